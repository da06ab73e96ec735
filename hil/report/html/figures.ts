import { CHECKS, type CheckId } from '../../checks/catalogue.ts';
import type { FilingExhibit } from '../../checks/levels/exhibits.ts';
import { formatNs } from '../../format.ts';
import type { CheckResult } from '../../result.ts';
import { antennaChart, antennaKey } from './charts/antenna.ts';
import { spectrumChart } from './charts/spectrum.ts';
import { sweepRateChart } from './charts/sweep-rate.ts';
import { closeUpChart, timelineChart } from './charts/timeline.ts';
import { type Content, html, type Markup } from './markup.ts';
import type { Recording } from './recording/index.ts';
import { COLUMNS } from './recording/strip.ts';

const SWEEP_CHECKS: readonly CheckId[] = ['avis.sweep-rate-min', 'avis.sweep-rate-max'];
const TIMELINE_CHECKS: readonly CheckId[] = ['avis.gating', 'avis.band', ...SWEEP_CHECKS, 'uwb.average', 'uwb.band'];
const ANTENNA_CHECKS: readonly CheckId[] = ['avis.horizontal', 'avis.label'];
const FILING_CHECKS: readonly CheckId[] = ['avis.field-strength'];
const SPECTRUM_CHECKS: readonly CheckId[] = [
  ...FILING_CHECKS,
  'avis.band',
  'avis.occupied-band',
  'avis.out-of-sweep',
  'avis.peak',
  'avis.restricted-bands',
  'uwb.average',
  'uwb.band',
  'uwb.bandwidth',
  'uwb.gps',
  'uwb.peak',
  'uwb.peak-window',
  'uwb.low-band',
];
const MOST_CORNERS = 3;

/** `corner` names the conditions for a caption, and is empty when the scenario has only one set. */
type Draw = (recording: Recording, corner: Content) => Content;

/** Every chart of one scenario, each drawn for the corners that decided the checks it explains. */
export function figures(checks: readonly CheckResult[], recordings: readonly Recording[]): Content {
  const draw = (ids: readonly CheckId[], figure: Draw): Content =>
    decisive(ids, checks, recordings).map((recording) =>
      figure(recording, recordings.length > 1 && html` <span class="faint">at ${recording.corner}</span>`),
    );
  return [
    draw(SPECTRUM_CHECKS, spectra),
    draw(TIMELINE_CHECKS, timeline),
    draw(SWEEP_CHECKS, sweepRate),
    draw(ANTENNA_CHECKS, antenna),
    draw(FILING_CHECKS, filing),
  ];
}

/** The corners in which any of `ids` fails or is marginal; without any, the worst corner of the first assessed. */
function decisive(ids: readonly CheckId[], checks: readonly CheckResult[], all: readonly Recording[]): Recording[] {
  const assessed = ids.flatMap((id) => checks.filter((check) => check.id === id && check.verdict !== 'not-assessed'));
  const troubled = [
    ...assessed.filter(({ verdict }) => verdict === 'fail'),
    ...assessed.filter(({ marginal }) => marginal),
  ];
  const chosen = (troubled.length > 0 ? troubled : assessed.slice(0, 1)).flatMap(
    ({ corner }) => all.find((recording) => recording.corner === corner) ?? [],
  );
  return chosen.length > 0 ? [...new Set(chosen)].slice(0, MOST_CORNERS) : all.slice(0, 1);
}

function figure(caption: Content, body: Content, remark?: string): Markup {
  return html`<figure><figcaption>${caption}</figcaption>${body}${remark && html`<p class="remark">${remark}</p>`}</figure>`;
}

function spectra({ exhibits }: Recording, corner: Content): Content {
  // The first stands at the top whatever else shows it; the others need not appear twice.
  const inExhibit = (index: number): boolean => exhibits.filing.some(({ spectrum }) => spectrum === index);
  return exhibits.spectra.map(
    (spectrum, index) =>
      (index === 0 || !inExhibit(index)) && figure([spectrum.title, corner], spectrumChart(spectrum)),
  );
}

function timeline(recording: Recording, corner: Content): Content {
  const { strip, closeUps, endNs } = recording;
  const column = formatNs((strip.toNs - strip.fromNs) / COLUMNS);
  const remark = `Each column covers ${column} and keeps its extremes: a solid bar saw both levels. Frequency is modelled; the hatching lies outside the bands.`;
  return [
    endNs > 0 && figure(['Timeline', corner], timelineChart(recording), remark),
    closeUps.map((closeUp) => {
      const subject = closeUp.violated ? `violation: ${CHECKS[closeUp.violated].title}` : 'emission';
      return figure([`Close-up of the first ${subject}`, corner], closeUpChart(recording, closeUp));
    }),
  ];
}

function sweepRate(recording: Recording, corner: Content): Content {
  const chart = sweepRateChart(recording);
  const remark =
    'The slowest and fastest single sweep in each column, never a mean, as the radio is modelled. A cross marks a violation.';
  return chart && figure(['Sweep rate', corner], chart, remark);
}

function antenna({ exhibits: { elevation, label } }: Recording, corner: Content): Content {
  if (!elevation && !label) return undefined;
  const wording =
    label && html`<h4>Label, §15.19(a)(3) and §15.251(f)</h4><blockquote class="label">${label}</blockquote>`;
  return figure(
    ['Antenna pattern in elevation', corner],
    html`<div class="beside">${elevation && antennaChart(elevation)}<div>${elevation && antennaKey(elevation)}${wording}</div></div>`,
  );
}

function filing({ exhibits }: Recording, corner: Content): Content {
  const exhibit = ({ clause, title, simulated, text, table, spectrum }: FilingExhibit): Markup => {
    const shown = spectrum === undefined ? undefined : exhibits.spectra[spectrum];
    return figure(
      html`§${clause} ${title} <span class="tag">${simulated ? 'simulated' : 'from attached traces'}</span>`,
      html`<p>${text}</p>${table && plainTable(table)}${shown && spectrumChart(shown, simulated ? 'SIMULATED' : undefined)}`,
    );
  };
  return (
    exhibits.filing.length > 0 &&
    html`<div class="filing"><h3>Exhibits for §15.251(g)${corner}</h3>
      <p class="remark">A simulated exhibit shows what to expect in the test lab. It cannot be filed in place of a measurement.</p>
      ${exhibits.filing.map(exhibit)}</div>`
  );
}

function plainTable({ columns, rows }: NonNullable<FilingExhibit['table']>): Markup {
  return html`<div class="scroll"><table><thead><tr>${columns.map((column) => html`<th>${column}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>`)}</tbody></table></div>`;
}
