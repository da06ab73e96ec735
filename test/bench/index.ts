/**
 * npm run bench [-- PART... --baseline-seconds N]
 * Prints the tables of docs/performance.md. It needs the Debian packages of the system tests.
 */
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { endurance, firmware, model, startup } from './emulator.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'baseline-seconds': { type: 'string', default: '60' } },
});

const PARTS: Record<string, (folder: string) => Iterable<string> | Promise<string[]>> = {
  firmware: (folder) => firmware(folder, Number(values['baseline-seconds'])),
  model,
  endurance,
  startup,
  analyser: async () => ['', ...(await (await import('./analyser.ts')).run())],
  capture: async () => ['', ...(await (await import('./capture.ts')).run())],
};

const unknown = positionals.find((name) => !Object.hasOwn(PARTS, name));
if (unknown || !(Number(values['baseline-seconds']) > 0)) {
  console.error(`usage: npm run bench -- [${Object.keys(PARTS).join('|')}]... [--baseline-seconds N]`);
  process.exit(2);
}

console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0]?.model.trim()}`);
const folder = mkdtempSync(join(tmpdir(), 'txbench-bench-'));
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
    for (const line of await PARTS[name](folder)) console.log(line);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
