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

if (!Object.entries(read('package-lock.json').packages).every(isInstalled)) {
  console.error('Installing dependencies…');
  // No package needs its install script. The last flags undo what `npm install --global git+…` passes down.
  const command =
    'npm ci --ignore-scripts --no-audit --no-fund --include=dev --global=false --location=project --dry-run=false';
  const { status } = spawnSync(`${command} --prefix .`, {
    cwd: fileURLToPath(root),
    shell: true,
    stdio: ['ignore', 2, 2],
  });
  process.exitCode = status === 0 ? 0 : 2;
}
