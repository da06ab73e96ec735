#!/usr/bin/env node
import Module from 'node:module';
import { capYoungGeneration } from './heap.ts';
import { complain, main } from './main.ts';

/** npm and tsx each pass a terminal's Ctrl-C on, so one press can arrive several times. */
const SAME_PRESS_MS = 500;

const interrupt = new AbortController();
let interruptedAtMs = 0;

// The first signal ends the run in good order, with the transmitter off and the results saved. A second one insists.
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(name, () => {
    if (!interrupt.signal.aborted) interruptedAtMs = performance.now();
    else if (performance.now() - interruptedAtMs > SAME_PRESS_MS) process.exit(2);
    interrupt.abort();
  });
}

// A reader that leaves early, as `head` does, must not cost the result files.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

process.on('uncaughtException', (error) => process.exit(complain(error)));

// If a user's controller or a library ends the process in mid-run, that must not look like a pass.
let status: number | undefined;
process.on('exit', () => {
  process.exitCode = status ?? 2;
});

capYoungGeneration();
// From Node 22 on, this spares later starts the compiling of each command's code.
(Module as { enableCompileCache?(): void }).enableCompileCache?.();

status = await main(process.argv.slice(2), interrupt.signal);
