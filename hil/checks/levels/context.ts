import type { Scenario } from '../../scenario/scenario.ts';
import type { Check, MarkViolation } from '../check.ts';
import type { Exhibits } from './exhibits.ts';

export interface LevelContext {
  scenario: Scenario;
  markViolation: MarkViolation;
  /** Set when no emission can be heard, as on a real board: why what nothing else settles is not assessed. */
  unobserved?: string | undefined;
}

export interface LevelChecks extends Check {
  /** What a report draws, if the run ended at `endNs`. */
  exhibits(endNs: number): Exhibits;
}

/** Why nothing is known of the fundamental. */
export function whyUnknown({ scenario, unobserved }: LevelContext): string {
  return unobserved ?? (scenario.subject.kind === 'traces' ? 'no attached trace shows it' : 'nothing was emitted');
}
