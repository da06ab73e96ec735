import { counted } from '../../format.ts';
import type { CheckResult, ScenarioResult, Verdict } from '../../result.ts';
import { html, type Markup } from './markup.ts';

const OUTCOMES: Record<ScenarioResult['outcome'], string> = {
  passed: '✓ passed',
  failed: '✗ failed',
  error: '! error',
};

export function outcomeBadge(outcome: ScenarioResult['outcome']): Markup {
  return html`<b class="badge ${outcome}">${OUTCOMES[outcome]}</b>`;
}

export function countOf(checks: readonly CheckResult[], verdict: Verdict): number {
  return checks.filter((check) => check.verdict === verdict).length;
}

/** "12 checks: 9 pass, 1 fail, 2 not assessed". A scenario that passes by violating as expected must not read as clean. */
export function tally(...results: readonly Pick<ScenarioResult, 'checks' | 'expected'>[]): string {
  const checks = results.flatMap((result) => result.checks);
  if (checks.length === 0) return 'Nothing was assessed.';
  const failures = countOf(checks, 'fail');
  const meantToFail = results.flatMap((result) => result.checks.filter(({ id }) => result.expected.includes(id)));
  const foreseen = countOf(meantToFail, 'fail');
  const marginal = checks.filter((check) => check.marginal).length;
  const asExpected = foreseen === 0 ? '' : ` (${foreseen < failures ? `${foreseen} ` : ''}as expected)`;
  const counts = `${countOf(checks, 'pass')} pass, ${failures} fail${asExpected}, ${countOf(checks, 'not-assessed')} not assessed`;
  return `${counted(checks.length, 'check')}: ${counts}${marginal > 0 ? `; ${marginal} marginal` : ''}.`;
}
