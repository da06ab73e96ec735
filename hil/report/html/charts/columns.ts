import { MICROSECOND, MILLISECOND, SECOND } from '../../../signals/time.ts';
import { html, type Markup } from '../markup.ts';
import { type Envelope, HIGH, LOW } from '../recording/strip.ts';
import { type Box, bottomAxis, LEFT, pathThrough, RIGHT } from './frame.ts';
import { linear, linearTicks, type Scale, tenths } from './scale.ts';

/** Each run of columns that pass `test`, as its first column and the one after its last. */
export function runsOf(count: number, test: (column: number) => boolean): [start: number, end: number][] {
  const runs: [number, number][] = [];
  for (let column = 0; column < count; column++) {
    if (!test(column)) continue;
    const last = runs.at(-1);
    if (last?.[1] === column) last[1]++;
    else runs.push([column, column + 1]);
  }
  return runs;
}

function columnScale(count: number): Scale {
  return linear([0, count], [LEFT, RIGHT]);
}

/** A path of rectangles over the columns that hold just `levels`. */
export function bars(lane: ArrayLike<number>, { top, bottom }: Box, levels: number): string {
  const x = columnScale(lane.length);
  return runsOf(lane.length, (column) => lane[column] === levels)
    .map(([start, end]) => `M${x(start)} ${top}H${x(end)}V${bottom}H${x(start)}Z`)
    .join('');
}

/** A logic trace. A column that saw both levels is solid, so a glitch of either polarity shows. */
export function logicLane(label: string, lane: ArrayLike<number>, box: Box): Markup {
  const x = columnScale(lane.length);
  const level = (levels: number, y: number): string[] =>
    runsOf(lane.length, (column) => lane[column] === levels).map(([start, end]) => `M${x(start)} ${y}H${x(end)}`);
  // An edge that falls between two columns is in neither.
  const edges = Array.from(lane, (levels, column) =>
    levels * (lane[column - 1] ?? 0) === LOW * HIGH ? `M${x(column)} ${box.top}V${box.bottom}` : '',
  );
  return html`${laneLabel(label, box)}
    <path class="level-high" d="${bars(lane, box, HIGH)}"/>
    <path class="level" d="${level(LOW, box.bottom)}${level(HIGH, box.top)}${edges}"/>
    <path class="level-both" d="${bars(lane, box, LOW | HIGH)}"/>`;
}

export function violationLane(label: string, lane: ArrayLike<number>, box: Box, labelStyle = ''): Markup {
  return html`${laneLabel(label, box, labelStyle)}<path class="violated" d="${bars(lane, box, HIGH)}"/>`;
}

export function laneLabel(label: string, { top, bottom }: Box, style = ''): Markup {
  return html`<text class="end ${style}" x="${LEFT - 8}" y="${(top + bottom) / 2}" dy="4">${label}</text>`;
}

/** The least and greatest value of a whole envelope, if it holds any. */
export function extentOf({ low, high }: Envelope): [least: number, greatest: number] | undefined {
  const [least, greatest] = [Math.min(...low), Math.max(...high)];
  return least <= greatest ? [least, greatest] : undefined;
}

/** The area between an envelope's extremes. It is outlined, so a single value in a single column shows. */
export function envelopeArea({ low, high }: Envelope, y: Scale): Markup {
  const x = columnScale(low.length);
  const outlines = runsOf(low.length, (column) => (low[column] ?? 1) <= (high[column] ?? 0)).map(([start, end]) => {
    const edge = (values: Float64Array): [number, number][] =>
      Array.from(values.subarray(start, end), (value, index) => [x(start + index + 0.5), y(value)]);
    return `${pathThrough([...edge(high), ...edge(low).reverse()])}Z`;
  });
  return html`<path class="envelope" d="${outlines}"/>`;
}

const TIME_UNITS = [
  ['min', 60 * SECOND, 10],
  ['s', SECOND, 2],
  ['ms', MILLISECOND, 2],
  ['µs', MICROSECOND, 2],
  ['ns', 1, 0],
] as const;

/** `title` follows the unit, as in "ms into the run". */
export function timeAxis(box: Box, fromNs: number, toNs: number, title: string): Markup {
  const [name, unitNs] = TIME_UNITS.find(([, ns, fewest]) => toNs - fromNs >= fewest * ns) ?? ['ns', 1];
  const span = [fromNs / unitNs, toNs / unitNs] as const;
  return bottomAxis(box, linear(span, [LEFT, RIGHT]), linearTicks(span, 12), `${name} ${title}`);
}

/** Stacks rows down a chart. */
export class Rows {
  bottom = 0;

  next(height: number, gap = 8): Box {
    const top = tenths(this.bottom + gap);
    this.bottom = top + height;
    return { top, bottom: this.bottom };
  }
}
