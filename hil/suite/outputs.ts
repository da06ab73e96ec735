import { existsSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import { InputError } from '../errors.ts';
import { WholeFile, writeWhole } from '../files/write.ts';
import { formatJunit } from '../report/junit.ts';
import type { RunResult } from '../result.ts';
import type { JobResult } from './job.ts';

export interface Outputs {
  json?: string | undefined;
  junit?: string | undefined;
  html?: string | undefined;
  vcd?: string | undefined;
}

const FORMATS = {
  json: (done: readonly JobResult[]): string => {
    const run: RunResult = { format: 1, scenarios: done.map(({ result }) => result) };
    return `${JSON.stringify(run, undefined, 2)}\n`;
  },
  junit: (done: readonly JobResult[]): string => formatJunit(done.map(({ result }) => result)),
  html: async (done: readonly JobResult[]): Promise<string> =>
    (await import('../report/html/index.ts')).renderReport([...done]),
};

const FLAGS = ['json', 'junit', 'html'] as const;

/** What a flag swallows when its own argument is forgotten, as in `--json first.yaml second.yaml`. */
const INPUT_EXTENSIONS = ['.yaml', '.yml', '.hex', '.elf', '.ts', '.vcd', '.csv'];

/** Finds out before a long run that its results can be saved, and that saving them destroys no input. */
export function checkOutputs(outputs: Outputs, scenarioFiles: readonly string[]): void {
  const taken = new Map(scenarioFiles.map((file) => [resolve(file), 'one of the scenarios']));
  for (const flag of FLAGS) {
    const file = outputs[flag];
    if (file === undefined) continue;
    const isInput = INPUT_EXTENSIONS.includes(extname(file).toLowerCase()) && existsSync(file);
    const clash = taken.get(resolve(file)) ?? (isInput ? 'what looks like an input' : undefined);
    if (clash) throw new InputError(`--${flag} would overwrite ${clash}`, { file });
    taken.set(resolve(file), `the file of --${flag}`);
    if (!existsSync(file) || !file.startsWith('/dev/')) new WholeFile(file).discard();
  }
  if (outputs.vcd !== undefined) new WholeFile(join(outputs.vcd, 'scenario.vcd')).discard();
}

/** Tries every file before it throws, so that one that cannot be written costs no other. */
export async function writeOutputs(outputs: Outputs, done: readonly JobResult[]): Promise<void> {
  const failures: unknown[] = [];
  for (const flag of FLAGS) {
    const file = outputs[flag];
    try {
      if (file !== undefined) writeWhole(file, await FORMATS[flag](done));
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

/** A name for each file's waveforms: its own, with its folder's and then a number where that is not enough. */
export function waveformStems(files: readonly string[]): Map<string, string> {
  const stemOf = (file: string): string => basename(file, extname(file));
  const uses = new Map<string, number>();
  for (const file of files) uses.set(stemOf(file), (uses.get(stemOf(file)) ?? 0) + 1);
  const given = new Set<string>();
  return new Map(
    files.map((file) => {
      const wanted =
        uses.get(stemOf(file)) === 1 ? stemOf(file) : `${basename(dirname(resolve(file)))}-${stemOf(file)}`;
      let stem = wanted;
      for (let number = 2; given.has(stem.toLowerCase()); number++) stem = `${wanted}-${number}`;
      given.add(stem.toLowerCase());
      return [file, stem];
    }),
  );
}
