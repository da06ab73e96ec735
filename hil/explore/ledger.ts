import { worse } from '../bench/corners.ts';
import type { CheckId } from '../checks/catalogue.ts';
import type { CheckResult } from '../result.ts';
import type { Attempt, Lag } from './attempt.ts';
import type { Random } from './random.ts';
import type { Trial } from './trial.ts';

/** A trial worth varying, and the car in it to vary. */
export interface Lead {
  trial: Trial;
  suspect: number | undefined;
}

export interface Closest {
  check: CheckResult;
  trial: Trial;
  /** In how many runs the check was assessed. */
  runs: number;
}

const LAGS = ['arrival', 'release'] as const;

/** What a search has seen: the least margin on each check, and the trials that look nearest to a violation. */
export class Ledger {
  runs = 0;
  silentRuns = 0;
  cars = 0;
  outages = 0;
  readonly closest = new Map<CheckId, Closest>();
  /** One for each check whose margin has moved, and for each order of magnitude that a lag has had. */
  private readonly leads = new Map<string, Lead & { us?: number }>();
  /** The leads that were set lately: they have been varied the least. */
  private recent: Lead[] = [];

  add(trial: Trial, attempt: Attempt): void {
    this.runs++;
    this.cars += trial.cars.length;
    this.outages += trial.outages.length;
    if (!attempt.emitted) this.silentRuns++;
    for (const check of attempt.result.checks) this.addCheck(trial, check, attempt.release);
    // In a run that stayed silent every arrival is late, and varying it would only give more silence.
    for (const kind of attempt.emitted ? LAGS : []) {
      const lag = attempt[kind];
      const name = `${kind} ${Math.ceil(Math.log2(Math.max(lag?.us ?? 1, 1)))}`;
      if (lag && lag.us > (this.leads.get(name)?.us ?? -Infinity))
        this.follow(name, { trial, suspect: lag.car, us: lag.us });
    }
  }

  pickLead(random: Random): Lead | undefined {
    return random.pick(random.chance(0.5) ? this.recent : [...this.leads.values()]);
  }

  private addCheck(trial: Trial, check: CheckResult, release: Lag | undefined): void {
    const before = this.closest.get(check.id);
    const assessed = check.verdict !== 'not-assessed';
    const runs = (before?.runs ?? 0) + Number(assessed);
    const nearer = !before || (assessed && (before.runs === 0 || worse(before.check, check) === check));
    this.closest.set(check.id, nearer ? { check, trial, runs } : { ...before, runs });
    if (nearer && runs > 1) this.follow(check.id, { trial, suspect: release?.car });
  }

  private follow(name: string, lead: Lead & { us?: number }): void {
    this.leads.set(name, lead);
    this.recent = [...this.recent.slice(-5), lead];
  }
}
