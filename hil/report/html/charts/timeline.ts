import { AVIS_BANDS, type Band, UWB_BAND } from '../../../../firmware-model/part15/bands.ts';
import { CHECKS, checksOf } from '../../../checks/catalogue.ts';
import { formatNs, formatNumber } from '../../../format.ts';
import { type Content, html, type Markup } from '../markup.ts';
import type { CloseUp } from '../recording/close-ups.ts';
import type { Recording } from '../recording/index.ts';
import { COLUMNS, type Envelope, HIGH, LANES, type Strip } from '../recording/strip.ts';
import { bars, envelopeArea, extentOf, laneLabel, logicLane, Rows, timeAxis, violationLane } from './columns.ts';
import { AXIS_HEIGHT, type Box, border, chart, forbidden, LEFT, RIGHT } from './frame.ts';
import { linear } from './scale.ts';

const LANE_HEIGHT = 16;
const FREQUENCY_HEIGHT = 110;
const TEXT_HEIGHT = 12;

export function timelineChart(recording: Recording): Markup {
  const { strip, notes } = recording;
  const rows = new Rows();
  const events = notes.length > 0 && eventRow(recording, rows.next(9, 2));
  const lanes = stripRows(recording, strip, rows);
  const axis = timeAxis({ top: 4, bottom: rows.bottom }, strip.fromNs, strip.toNs, 'into the run');
  return chart('Timeline of the run', rows.bottom + AXIS_HEIGHT, [axis, lanes, events]);
}

export function closeUpChart(recording: Recording, { strip, atNs }: CloseUp): Markup {
  const rows = new Rows();
  const lanes = stripRows(recording, strip, rows);
  const axis = timeAxis(
    { top: 4, bottom: rows.bottom },
    strip.fromNs - atNs,
    strip.toNs - atNs,
    `from ${formatNs(atNs)}`,
  );
  return chart(`Close-up at ${formatNs(atNs)}`, rows.bottom + AXIS_HEIGHT, [axis, lanes]);
}

function stripRows({ system, laneLabels, endNs }: Recording, strip: Strip, rows: Rows): Markup {
  const top = rows.bottom + 4;
  const violations = checksOf(system).flatMap((id) => {
    const lane = strip.violations[id];
    return lane ? [{ lane, label: `✗ ${CHECKS[id].title}`, box: rows.next(LANE_HEIGHT - 4) }] : [];
  });
  const lanes = LANES.map((lane) => {
    const label = laneLabels[lane];
    return label !== undefined && logicLane(label, strip.lanes[lane], rows.next(LANE_HEIGHT, 10));
  });
  const bands = system === 'avis' ? AVIS_BANDS : [UWB_BAND];
  const frequency = frequencyRow(strip.frequencyHz, bands, rows.next(FREQUENCY_HEIGHT, 14));
  const all = { top, bottom: rows.bottom };
  const anyViolation = Array.from({ length: COLUMNS }, (_, column) =>
    Math.max(0, ...violations.map(({ lane }) => lane[column] ?? 0)),
  );
  return html`${lanes}${frequency}<path class="violated-through" d="${bars(anyViolation, all, HIGH)}"/>
    ${violations.map(({ lane, label, box }) => violationLane(label, lane, box, 'failing'))}
    ${endNs < strip.toNs && notRun(strip, endNs, all)}`;
}

/** The frequencies emitted, between the nearest band edges around them, with all that is outside the bands hatched. */
function frequencyRow(envelope: Envelope, bands: readonly Band[], box: Box): Markup {
  const middle = (box.top + box.bottom) / 2;
  const title = html`<text class="mid faint" transform="translate(${LEFT - 68} ${middle}) rotate(-90)">emitted, MHz</text>`;
  const extent = extentOf(envelope);
  if (!extent) {
    return html`${title}${border(box)}<text class="mid faint halo" x="${(LEFT + RIGHT) / 2}" y="${middle}" dy="4">no emission seen</text>`;
  }
  const edges = bands.flatMap(({ fromHz, toHz }) => [fromHz, toHz]);
  const lowHz = edges.findLast((edge) => edge <= extent[0]) ?? extent[0];
  const highHz = edges.find((edge) => edge >= extent[1] && edge > lowHz) ?? extent[1];
  const paddingHz = Math.max(1e6, (highHz - lowHz) / 12);
  const y = linear([lowHz - paddingHz, highHz + paddingHz], [box.bottom, box.top]);
  const outside = [0, ...edges, Infinity].map(y);
  const labelled: number[] = [];
  for (const hertz of [lowHz, highHz, ...extent, ...edges.filter((edge) => edge > lowHz && edge < highHz)]) {
    if (labelled.every((other) => Math.abs(y(other) - y(hertz)) >= TEXT_HEIGHT)) labelled.push(hertz);
  }
  return html`${title}
    ${outside.map((bottom, index) => index % 2 === 0 && forbidden(outside[index + 1] ?? bottom, bottom))}
    ${envelopeArea(envelope, y)}
    <path class="limit thin" d="${edges.map((edge) => y(edge) > box.top && y(edge) < box.bottom && `M${LEFT} ${y(edge)}H${RIGHT}`)}"/>
    ${labelled.map((hertz) => html`<text class="end" x="${LEFT - 8}" y="${y(hertz)}" dy="4">${formatNumber(hertz / 1e6, 1)}</text>`)}
    ${border(box)}`;
}

function eventRow({ strip, notes }: Recording, box: Box): Markup {
  const x = linear([strip.fromNs, strip.toNs], [LEFT, RIGHT]);
  return html`${laneLabel('events', box)}${notes.map(
    ({ atNs, text }) =>
      html`<path class="event" d="M${x(atNs)} ${box.bottom}l-4 -8h8Z"><title>${formatNs(atNs)}: ${text}</title></path>`,
  )}`;
}

/** An empty stretch after a crash or an error must not read as silence. */
function notRun(strip: Strip, endNs: number, { top, bottom }: Box): Content {
  const start = linear([strip.fromNs, strip.toNs], [LEFT, RIGHT])(endNs);
  return html`<path class="not-run" d="M${start} ${top}H${RIGHT}V${bottom}H${start}Z"/>
    <text class="end halo" x="${RIGHT - 8}" y="${top + 16}">the run ended at ${formatNs(endNs)}</text>`;
}
