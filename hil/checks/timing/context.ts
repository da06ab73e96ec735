import type { Cause } from '../../signals/air.ts';
import type { Finding, MarkViolation } from '../check.ts';

/** How well the times of events are known. Both are zero on a simulated board. */
export interface Timebase {
  /** How far the time between two events may be off: a capture's sample period. */
  resolutionNs: number;
  /** The clock's tolerance, as a fraction. */
  tolerance: number;
}

export const EXACT: Timebase = { resolutionNs: 0, tolerance: 0 };

export interface TimingContext {
  timebase: Timebase;
  markViolation: MarkViolation;
}

/** The fields that show a finding's uncertainty; none where there is none. */
export function doubt(distanceToLimit: number, uncertainty: number): Pick<Finding, 'uncertainty' | 'marginal'> {
  return uncertainty > 0 ? { uncertainty, marginal: Math.abs(distanceToLimit) < uncertainty } : {};
}

/** The code to blame: what did `likeliest`, or else whatever is known. */
export function blame({ keyedBy, tunedBy }: Cause, likeliest: 'keyed' | 'tuned'): Finding['culprit'] {
  if (tunedBy && likeliest === 'tuned') return { did: 'tuned', stack: tunedBy };
  return keyedBy && { did: 'keyed', stack: keyedBy };
}
