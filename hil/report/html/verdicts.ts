import { CHECKS, type CheckId } from '../../checks/catalogue.ts';
import { formatHz, formatNs, formatNumber } from '../../format.ts';
import type { CheckResult, Verdict } from '../../result.ts';
import { SECOND } from '../../signals/time.ts';
import { type Content, html, type Markup } from './markup.ts';

/** A sign and a word each, so that nothing hangs on colour. */
const VERDICTS: Record<Verdict, string> = { pass: '✓ pass', fail: '✗ fail', 'not-assessed': '? not assessed' };

export function verdictTable(checks: readonly CheckResult[], expected: readonly CheckId[]): Markup {
  return html`<div class="scroll"><table class="verdicts">
    <thead><tr><th>Verdict</th><th>Check</th><th class="figure">Measured</th><th class="figure">Limit</th>
    <th class="figure">Margin</th><th>Basis</th></tr></thead>
    ${checks.map((check) => verdictRows(check, expected.includes(check.id)))}
    </table></div>`;
}

function verdictRows(check: CheckResult, expected: boolean): Markup {
  const { id, verdict, measured, limit, unit, basis, summary, marginal } = check;
  const label = html`<td rowspan="2" class="verdict">${verdictLabel(check)}
    ${expected && html`<small>${verdict === 'fail' ? 'as expected' : 'expected to fail'}</small>`}</td>`;
  return html`<tbody class="${verdict}${marginal && ' marginal'}" data-check="${id}">
    <tr>${label}<th scope="row">${checkName(check)}</th>
    <td class="figure">${formatFigure(measured, unit)}</td><td class="figure">${formatFigure(limit, unit)}</td>
    <td class="figure">${marginOf(check)}</td><td>${basis}</td></tr>
    <tr><td colspan="5" class="finding">${summary}${whereabouts(check)}</td></tr></tbody>`;
}

export function verdictLabel({ verdict, marginal }: CheckResult): Markup {
  return html`<b class="${verdict}">${VERDICTS[verdict]}</b>${marginal && html` <small class="doubt">△ marginal</small>`}`;
}

export function checkName({ id, clause }: CheckResult): Markup {
  return html`${CHECKS[id].title} <span class="faint">§${clause}</span>`;
}

function whereabouts({ at, corner, source, margin, summary }: CheckResult): Content {
  const time = at === undefined ? '' : formatNs(at * SECOND);
  const places = [
    !summary.includes(time) && `at ${time}`,
    corner !== undefined && margin !== undefined && `worst corner: ${corner}`,
  ].filter((place) => place !== false);
  return [
    places.length > 0 && html` <span class="where">${places.join(' · ')}</span>`,
    source !== undefined && html`<code class="source">${source}</code>`,
  ];
}

/** The margin with its sign and uncertainty, and for a field strength in decibels too, as a test lab would quote it. */
export function marginOf({ margin, headroom, uncertainty, unit, measured, limit }: CheckResult): Content {
  if (margin === undefined) return undefined;
  const doubt = uncertainty
    ? html` <span class="faint">± ${formatFigure(uncertainty, differenceUnit(unit))}</span>`
    : '';
  if (headroom !== undefined) return html`<b>${formatFigure(headroom, unit)} to spare</b>${doubt}`;
  const signed = (value: number, as: string | undefined): string =>
    `${value > 0 ? '+' : value < 0 ? '−' : ''}${formatFigure(Math.abs(value), as)}`;
  const decibels = unit?.startsWith('µV') && measured && limit && signed(20 * Math.log10(limit / measured), 'dB');
  return html`<b>${signed(margin, differenceUnit(unit))}</b>${decibels ? html` <span class="faint">(${decibels})</span>` : ''}${doubt}`;
}

function differenceUnit(unit: string | undefined): string | undefined {
  return unit?.startsWith('dB') ? 'dB' : unit;
}

function formatFigure(value: number | undefined, unit: string | undefined): string {
  if (value === undefined) return '';
  if (unit === 'Hz') return formatHz(value);
  if (unit === 's') return formatNs(value * SECOND);
  // A small figure keeps two significant digits: a margin that is not zero must not read as zero.
  const size = Math.abs(value);
  const number = formatNumber(value, size >= 100 ? 1 : Math.min(9, Math.max(2, 1 - Math.floor(Math.log10(size)))));
  if (unit === '1/s') return `${number}/s`;
  if (unit === 'deg' || unit === '°') return `${number}°`;
  return unit ? `${number} ${unit}` : number;
}
