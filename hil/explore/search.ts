import { BenchError } from '../errors.ts';
import { type Attempt, isFinal } from './attempt.ts';
import { drawTrial } from './generate.ts';
import { Ledger } from './ledger.ts';
import { mutate } from './mutate.ts';
import { Random } from './random.ts';
import { type Space, variesAnything } from './space.ts';
import { type Trial, writtenTrials } from './trial.ts';

/** Runs trials and answers in their order. The answer may end at the first attempt that is final. */
export type RunTrials = (trials: Trial[]) => Promise<Attempt[]>;

export interface SearchOptions {
  runs: number;
  seed: number;
  runTrials: RunTrials;
  signal: AbortSignal | undefined;
  onProgress(runs: number): void;
}

export interface Violation {
  trial: Trial;
  attempt: Attempt;
}

/** Trials are chosen a round at a time, from earlier rounds only, so the number of jobs cannot change them. */
const ROUND = 32;

/** The share of trials that vary a lead. The rest are fresh, since many faults give no warning at all. */
const STEERED = 0.35;

/** Tries the scenario as written, and then variations of it, until one violates. An interrupted search returns early. */
export async function search(space: Space, options: SearchOptions): Promise<{ ledger: Ledger; violation?: Violation }> {
  const written = writtenTrials(space.scenario);
  const runs = variesAnything(space) ? options.runs : Math.min(options.runs, written.length);
  const ledger = new Ledger();
  const trialOf = (run: number): Trial[] => {
    if (run < written.length) return written.slice(run, run + 1);
    const random = new Random(options.seed, run);
    const lead = random.chance(STEERED) ? ledger.pickLead(random) : undefined;
    const base = random.pick(written);
    return lead ? [mutate(lead.trial, lead.suspect, space, random)] : base ? [drawTrial(base, space, random)] : [];
  };
  while (ledger.runs < runs && !options.signal?.aborted) {
    const first = ledger.runs;
    const trials = Array.from({ length: Math.min(ROUND, runs - first) }, (_, index) => trialOf(first + index)).flat();
    const attempts = await options.runTrials(trials);
    if (options.signal?.aborted) break;
    for (const [index, trial] of trials.entries()) {
      const attempt = attempts[index];
      if (!attempt || (isFinal(attempt) && !attempt.broke))
        throw new BenchError(attempt?.result.problems.join('\n') ?? 'a run was lost');
      ledger.add(trial, attempt);
      if (attempt.broke) return { ledger, violation: { trial, attempt } };
    }
    options.onProgress(ledger.runs);
  }
  return { ledger };
}
