import { setImmediate as nextTurn } from 'node:timers/promises';
import type { SimulatedBoard } from '../bench/simulated.ts';
import { InputError } from '../errors.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { ThreadPool } from '../suite/threads.ts';
import { type Attempt, type Batch, isFinal, Runner } from './attempt.ts';
import type { Ledger } from './ledger.ts';
import { type RunTrials, search, type Violation } from './search.ts';
import { shrink } from './shrink.ts';
import { type Space, spaceOf } from './space.ts';

export interface ExploreOptions {
  board: SimulatedBoard;
  runs: number;
  seed: number;
  jobs: number;
  signal?: AbortSignal;
  onProgress?(runs: number): void;
  /** Called before the violation is shrunk. */
  onFound?(runs: number, violation: Violation): void;
}

export interface Exploration {
  space: Space;
  ledger: Ledger;
  violation: Violation | undefined;
}

/** Small enough that a round's slow trials spread over the threads. */
const TRIALS_TO_A_TASK = 4;

/** Searches for a violation, and shrinks the first that it finds. The outcome depends on the seed alone. */
export async function exploreScenario(scenario: Scenario, options: ExploreOptions): Promise<Exploration> {
  const { board, jobs, signal } = options;
  if (scenario.subject.kind === 'capture' || scenario.subject.kind === 'traces') {
    throw new InputError('explore needs the model or firmware: a recording cannot answer to other traffic', {
      file: scenario.file,
    });
  }
  const space = spaceOf(scenario);
  const runner = new Runner();
  const here: RunTrials = async (trials) => {
    // A run in virtual time may never give the event loop a turn, and Ctrl-C needs one.
    await nextTurn();
    return runner.run({ scenario, board, trials }, signal);
  };
  const pool = jobs > 1 ? new ThreadPool<Batch, Attempt[]>('explore', jobs) : undefined;
  const spread: RunTrials = async (trials) => {
    const tasks = Array.from({ length: Math.ceil(trials.length / TRIALS_TO_A_TASK) }, (_, task) =>
      trials.slice(task * TRIALS_TO_A_TASK, (task + 1) * TRIALS_TO_A_TASK),
    );
    const attempts = (
      await Promise.all(tasks.map((some) => pool?.run({ scenario, board, trials: some }) ?? []))
    ).flat();
    return attempts.slice(0, attempts.findIndex(isFinal) + 1 || undefined);
  };
  try {
    const { ledger, violation } = await search(space, {
      ...options,
      signal,
      runTrials: pool ? spread : here,
      onProgress: (runs) => options.onProgress?.(runs),
    });
    if (violation) options.onFound?.(ledger.runs, violation);
    return { space, ledger, violation: violation && (await shrink(violation, space, here, signal)) };
  } finally {
    await pool?.close();
  }
}
