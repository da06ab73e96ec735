import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { besideBench } from './workloads.ts';

const COMMAND = besideBench('../../dist/txbench.js');

/** Extra certificates slow the start of every Node process, `node -e 0` included. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function execute(command: string, args: string[]): { seconds: number; stderr: string } {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    env: ENVIRONMENT,
  });
  const seconds = (performance.now() - start) / 1000;
  // A run that ended early, or judged wrongly, has no time worth printing.
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}\n${stdout}${stderr}`);
  return { seconds, stderr };
}

/** The wall-clock seconds of a whole process: the least of some runs, since all that disturbs one only adds. */
export function timeProcess(command: string, args: string[], runs = 1): number {
  return Math.min(...Array.from({ length: runs }, () => execute(command, args).seconds));
}

/** Runs scenarios with the installed command. */
export class Runner {
  private written = 0;

  constructor(private readonly folder: string) {}

  time(scenario: object, runs: number, board = 'emulated'): number {
    return timeProcess(process.execPath, this.argumentsFor(scenario, board), runs);
  }

  timeAndMemory(scenario: object, board: string): { seconds: number; peakMegabytes: number } {
    const args = ['--require', besideBench('peak-memory.cjs'), ...this.argumentsFor(scenario, board)];
    const { seconds, stderr } = execute(process.execPath, args);
    return { seconds, peakMegabytes: Number(/peak kB: (\d+)/.exec(stderr)?.[1]) / 1024 };
  }

  private argumentsFor(scenario: object, board: string): string[] {
    const file = join(this.folder, `scenario-${this.written++}.yaml`);
    writeFileSync(file, stringify(scenario, { aliasDuplicateObjects: false }));
    return [COMMAND, 'run', file, '--board', board];
  }
}

/** A row of a Markdown table. */
export const row = (...cells: (string | number)[]): string => `| ${cells.join(' | ')} |`;

export const heading = (...cells: string[]): string => `\n${row(...cells)}\n${row(...cells.map(() => '---'))}`;

export const verdict = (met: boolean): string => (met ? 'met' : '**missed**');
