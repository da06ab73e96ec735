import { CHECKS, checksOf, type System } from '../checks/catalogue.ts';
import { type Finding, notAssessed } from '../checks/check.ts';
import type { CheckResult } from '../result.ts';
import type { CallStack } from '../signals/air.ts';

export type DescribeStack = (stack: CallStack) => string | undefined;

/** A result for each of a system's checks, in order. One that has no finding is not assessed, for `otherwise`. */
export function resultsOf(
  system: System,
  findings: readonly Finding[],
  otherwise: string,
  describe?: DescribeStack,
): CheckResult[] {
  return checksOf(system).map((id) => {
    const { culprit, id: _, ...finding } = findings.find((each) => each.id === id) ?? notAssessed(id, otherwise);
    const place = culprit && describe?.(culprit.stack);
    const source = culprit && place ? { source: `${culprit.did} in ${place}` } : {};
    return { id, clause: CHECKS[id].clause, ...finding, ...source };
  });
}

/** A failure stands on part of a run, but a pass needs all of it, unless it never rested on the run. */
export function withoutPass(result: CheckResult, reason: string): CheckResult {
  const { id, clause, verdict, basis, summary } = result;
  if (verdict !== 'pass' || basis === 'declared' || basis === 'measured') return result;
  return { id, clause, verdict: 'not-assessed', summary: `${reason}; in what was seen, ${summary}` };
}
