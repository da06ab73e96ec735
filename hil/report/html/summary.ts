import { CHECK_IDS, CHECKS, type CheckId } from '../../checks/catalogue.ts';
import { counted } from '../../format.ts';
import type { CheckResult, ScenarioResult } from '../../result.ts';
import { type Content, html, type Markup } from './markup.ts';
import { countOf, outcomeBadge, tally } from './outcome.ts';
import { anchorOf } from './scenario.ts';
import { checkName, marginOf, verdictLabel } from './verdicts.ts';

/** What needs attention comes first. */
const ORDER: readonly ScenarioResult['outcome'][] = ['failed', 'error', 'passed'];

/** "3 scenarios: 1 failed, 2 passed". */
export function headline(results: readonly ScenarioResult[]): string {
  const counts = ORDER.flatMap((outcome) => {
    const count = results.filter((result) => result.outcome === outcome).length;
    return count === 0 ? [] : [`${count} ${outcome === 'error' ? 'ended in an error' : outcome}`];
  });
  return `${counted(results.length, 'scenario')}${counts.length > 0 ? `: ${counts.join(', ')}` : ''}`;
}

export function summarySection(results: readonly ScenarioResult[]): Markup {
  const passed = outcomeTable(results, ['passed']);
  return html`<section class="summary"><header><h2>${headline(results)}</h2></header>
    <p class="tally">${tally(...results)}</p>
    ${outcomeTable(results, ['failed', 'error'])}${leastMargins(results)}
    ${passed && html`<h3>Scenarios that passed</h3>${passed}`}</section>`;
}

function outcomeTable(results: readonly ScenarioResult[], outcomes: typeof ORDER): Content {
  const rows = outcomes.flatMap((outcome) =>
    results.flatMap((result, index) => (result.outcome === outcome ? row(result, index) : [])),
  );
  return (
    rows.length > 0 &&
    html`<div class="scroll"><table><thead><tr><th>Outcome</th><th>Scenario</th><th class="figure">Pass</th>
    <th class="figure">Fail</th><th class="figure">Not assessed</th><th>Remarks</th></tr></thead>
    <tbody>${rows}</tbody></table></div>`
  );
}

function link({ name }: ScenarioResult, index: number): Markup {
  return html`<a href="#${anchorOf(index)}">${name}</a>`;
}

function row(result: ScenarioResult, index: number): Markup {
  const { outcome, checks, expected, problems } = result;
  const titled = (heading: string, test: (check: CheckResult) => boolean): string[] => {
    const titles = checks.filter(test).map(({ id }) => CHECKS[id].title);
    return titles.length > 0 ? [`${heading}: ${titles.join(', ')}`] : [];
  };
  const violations = titled('violates', ({ id, verdict }) => verdict === 'fail' && !expected.includes(id));
  const remarks = [
    ...(violations.length > 0 && outcome !== 'error' ? violations : problems.slice(0, 1)),
    ...titled('violates as expected', ({ id, verdict }) => verdict === 'fail' && expected.includes(id)),
    ...titled('marginal', ({ marginal }) => marginal === true),
  ];
  const counts = (['pass', 'fail', 'not-assessed'] as const).map((verdict) => countOf(checks, verdict));
  return html`<tr><td>${outcomeBadge(outcome)}</td><th scope="row">${link(result, index)}</th>
    ${counts.map((count) => html`<td class="figure${count === 0 && ' faint'}">${count}</td>`)}
    <td class="finding">${remarks.join('; ')}</td></tr>`;
}

/** For each check, the scenario that came nearest to its limit or went furthest past it. */
function leastMargins(results: readonly ScenarioResult[]): Content {
  const rows = CHECK_IDS.flatMap((id) => tightest(id, results) ?? []).map(
    ({ check, result, index }) => html`<tr><td class="verdict">${verdictLabel(check)}</td>
      <th scope="row">${checkName(check)}</th><td class="figure">${marginOf(check)}</td><td>${check.basis}</td>
      <td>${check.verdict === 'not-assessed' ? 'in any of them' : link(result, index)}</td></tr>`,
  );
  return (
    rows.length > 0 &&
    html`<h3>Least margin on each check</h3>
    <p class="remark">Over the scenarios that expect no violation.</p>
    <div class="scroll"><table class="margins"><thead><tr><th>Verdict</th><th>Check</th><th class="figure">Margin</th><th>Basis</th>
    <th>Where</th></tr></thead><tbody>${rows}</tbody></table></div>`
  );
}

function tightest(
  id: CheckId,
  results: readonly ScenarioResult[],
): { check: CheckResult; result: ScenarioResult; index: number } | undefined {
  const rank = ({ verdict }: CheckResult): number => ['fail', 'pass', 'not-assessed'].indexOf(verdict);
  // A pass against a limit of zero has no margin to speak of, only headroom.
  const room = ({ headroom, margin, limit }: CheckResult): number =>
    headroom ?? (margin === undefined || (limit === 0 && margin === 0) ? Number.MAX_VALUE : margin);
  return results
    .flatMap((result, index) =>
      result.checks
        .filter((check) => check.id === id && result.expected.length === 0)
        .map((check) => ({ check, result, index })),
    )
    .sort((a, b) => rank(a.check) - rank(b.check) || room(a.check) - room(b.check))[0];
}
