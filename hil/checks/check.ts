import type { CheckResult } from '../result.ts';
import type { AirEvent, CallStack } from '../signals/air.ts';
import type { CheckId } from './catalogue.ts';

/** A check's own part of a result. The bench adds the clause and the corner, and turns `culprit` into `source`. */
export interface Finding extends Omit<CheckResult, 'clause' | 'corner' | 'source'> {
  culprit?: { did: 'keyed' | 'tuned'; stack: CallStack };
}

/** Marks a stretch of time in which a check was violated, for timelines. Stretches may overlap and come late. */
export type MarkViolation = (id: CheckId, startNs: number, endNs: number) => void;

/** Judges one or more clauses from a stream of events, in memory that does not grow with the run. */
export interface Check {
  observe(event: AirEvent): void;
  /** The verdicts if the run ended at `endNs`. It disturbs nothing, so a live view may ask again and again. */
  findings(endNs: number): Finding[];
}

export function notAssessed(id: CheckId, reason: string): Finding {
  return { id, verdict: 'not-assessed', summary: reason };
}
