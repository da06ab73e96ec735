import { existsSync } from 'node:fs';
import { basename, extname, resolve } from 'node:path';
import type { SimulatedBoard } from '../bench/simulated.ts';
import { BenchError, InputError } from '../errors.ts';
import { exploreScenario } from '../explore/index.ts';
import { formatSearch } from '../explore/summary.ts';
import { sourceOf } from '../explore/trial.ts';
import { WholeFile, writeWhole } from '../files/write.ts';
import { counted, formatNumber } from '../format.ts';
import { Progress } from '../report/progress.ts';
import { formatScenario, plain, styleOf } from '../report/terminal.ts';
import { loadScenario } from '../scenario/load.ts';
import { formatSource } from '../scenario/save.ts';

export interface ExploreFlags {
  board: SimulatedBoard;
  runs: number;
  seed: number;
  jobs: number;
  out?: string;
  signal: AbortSignal;
}

/** How many plain lines of progress a log gets. */
const MILESTONES = 10;

/** A name in the working folder that overwrites nothing. */
function freeName(file: string): string {
  const stem = `${basename(file, extname(file))}-found`;
  let name = `${stem}.yaml`;
  for (let number = 2; existsSync(name); number++) name = `${stem}-${number}.yaml`;
  return name;
}

/** `txbench explore`. Returns the exit status. */
export async function explore(file: string, flags: ExploreFlags): Promise<number> {
  const scenario = loadScenario(file);
  const out = flags.out ?? freeName(file);
  if (resolve(out) === resolve(file))
    throw new InputError('--out would overwrite the scenario being explored', { file });
  if (flags.out !== undefined) new WholeFile(out).discard();

  const progress = new Progress(process.stderr, flags.runs);
  let milestone = 1;
  const { space, ledger, violation } = await exploreScenario(scenario, {
    ...flags,
    onProgress(runs) {
      const passed = (runs * MILESTONES) / flags.runs;
      if (passed < milestone) return progress.show(runs, 'runs');
      milestone = Math.floor(passed) + 1;
      progress.tell(runs, 'runs');
    },
    onFound: (runs, { attempt }) => progress.tell(runs, `found ${attempt.broke}; shrinking`),
  }).finally(() => progress.clear());

  if (!violation) {
    console.log(
      `No violation in ${counted(ledger.runs, 'run')} of ${plain(scenario.name)}, with seed ${flags.seed}.\n${formatSearch(space, ledger)}`,
    );
    if (flags.signal.aborted) throw new BenchError('the search was interrupted');
    return 0;
  }
  const found = `run ${formatNumber(ledger.runs)} with seed ${flags.seed}`;
  const name = `${scenario.name}: ${violation.attempt.broke}`;
  const source = { ...sourceOf(violation.trial, scenario), name };
  console.log(`${formatScenario({ ...violation.attempt.result, name, file: out }, styleOf(process.stdout))}\n`);
  writeWhole(out, formatSource(source, out, `Found by txbench explore, in ${found}.`));
  const board = flags.board === 'virtual' ? ' --board virtual' : '';
  console.log(`Found a violation in ${found}. Replay it with: txbench run ${plain(out)}${board}`);
  return 1;
}
