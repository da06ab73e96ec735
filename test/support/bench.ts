import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { openMemoryBus } from '../../brokers/memory-bus.ts';
import { runScenario } from '../../hil/bench/run.ts';
import { simulatedRig } from '../../hil/bench/simulated.ts';
import { parseScenario } from '../../hil/scenario/load.ts';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A scenario from plain data. Its paths are relative to the project's root. */
export const scenarioOf = (data) => parseScenario(data, { file: join(ROOT, 'test.yaml') });

/** Runs plain scenario data, by default on the virtual board and without sockets. `check(id)` finds one verdict. */
export async function judge(data, { board = 'virtual', ...options } = {}) {
  const defaults = { board, openRig: simulatedRig(board), openBus: async () => openMemoryBus() };
  const result = await runScenario(scenarioOf(data), { ...defaults, ...options });
  return { ...result, check: (id) => result.checks.find((check) => check.id === id) };
}

/** A folder that holds `files` until the test ends. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'txbench-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts the command line from source. `output` grows as it runs, and `done` resolves when it has exited. */
export function startTxbench(args, { cwd = ROOT, env = {} } = {}) {
  const loader = new URL('../../node_modules/tsx/dist/loader.mjs', import.meta.url).href;
  const child = spawn(process.execPath, ['--import', loader, join(ROOT, 'hil/cli/txbench.ts'), ...args], {
    cwd,
    env: { ...process.env, GITHUB_ACTIONS: '', FORCE_COLOR: '0', ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const done = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
  return { child, output, done };
}

export const txbench = (args, options) => startTxbench(args, options).done;
