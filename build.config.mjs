// Bundles the installed command and the library into dist/. A checkout runs the source through tsx instead.
import { rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });

await build({
  entryPoints: {
    txbench: 'hil/cli/txbench.ts',
    index: 'hil/api/index.ts',
    vitest: 'hil/api/vitest.ts',
    'drive-worker': 'hil/drive/worker.ts',
    'explore-worker': 'hil/explore/worker.ts',
    'suite-worker': 'hil/suite/worker.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: ['serialport', 'tsx', 'vitest', 'johnny-five', 'firmata-io'],
  banner: {
    js: "import { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  // Less to parse at each start. Names stay, for the stack traces of TXBENCH_DEBUG.
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: 'warning',
});
