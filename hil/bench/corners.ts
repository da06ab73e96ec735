import { formatNumber } from '../format.ts';
import type { CheckResult, Verdict } from '../result.ts';
import type { Conditions } from '../scenario/scenario.ts';

export function cornerName({ temperatureC, supplyV }: Conditions): string {
  return `${formatNumber(temperatureC)} °C, ${formatNumber(supplyV, 3)} V`;
}

/** A corner that was not assessed is worse than any pass: nothing is known of it. */
const RANKS: Record<Verdict, number> = { fail: 0, 'not-assessed': 1, pass: 2 };

/** The worse of one check's results in two corners; the first if they are equal. */
export function worse(a: CheckResult, b: CheckResult): CheckResult {
  const order =
    RANKS[b.verdict] - RANKS[a.verdict] || (b.margin ?? 0) - (a.margin ?? 0) || (b.headroom ?? 0) - (a.headroom ?? 0);
  return order < 0 ? b : a;
}
