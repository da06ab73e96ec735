// Installs the packages in package-lock.json unless they are already there. It uses nothing but Node and npm.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const root = new URL('..', import.meta.url);
const read = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

const isInstalled = ([path, { version, optional }]) =>
  path === '' ||
  optional ||
  (existsSync(new URL(`${path}/package.json`, root)) && read(`${path}/package.json`).version === version);

// npm builds a git dependency by installing its clone, and under --global that install takes the place of the real one.
if (process.env.npm_config_global === 'true' && root.pathname.includes('git-clone')) {
  console.error('npm cannot install txbench globally from git. Run "npm pack URL", and install that tarball.');
  process.exit(2);
}

if (!Object.entries(read('package-lock.json').packages).every(isInstalled)) {
  console.error('Installing dependencies…');
  // No package needs its install script. The last flags undo what an outer npm command passes down.
  const command =
    'npm ci --ignore-scripts --no-audit --no-fund --include=dev --global=false --location=project --dry-run=false';
  const { status } = spawnSync(`${command} --prefix .`, {
    cwd: fileURLToPath(root),
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exitCode = status === 0 ? 0 : 2;
}
