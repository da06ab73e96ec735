import { AVIS_SWEEP_RATE } from '../../../../firmware-model/part15/bands.ts';
import { formatNumber } from '../../../format.ts';
import { html, type Markup } from '../markup.ts';
import type { Recording } from '../recording/index.ts';
import { envelopeArea, extentOf, runsOf, timeAxis } from './columns.ts';
import { AXIS_HEIGHT, border, chart, forbidden, LEFT, leftAxis, RIGHT } from './frame.ts';
import { linear, logarithmic, logTicks } from './scale.ts';

const BOX = { top: 8, bottom: 158 };

/** Undefined when no sweep was rated. */
export function sweepRateChart({ strip, sweepRate }: Recording): Markup | undefined {
  const extent = extentOf(sweepRate);
  if (!extent) return undefined;
  const { min, max } = AVIS_SWEEP_RATE;
  const span = [Math.min(min, extent[0]) / 2, Math.max(max, extent[1]) * 2] as const;
  const y = logarithmic(span, [BOX.bottom, BOX.top]);
  const x = linear([0, sweepRate.low.length], [LEFT, RIGHT]);
  // A rate just past a limit is drawn on the limit's line, so each stretch of them gets a cross as well.
  const crosses = (rates: Float64Array, breaks: (rate: number) => boolean, worst: typeof Math.min): string[] =>
    runsOf(rates.length, (column) => breaks(rates[column] ?? Number.NaN)).map(
      ([start, end]) => `M${x((start + end) / 2)} ${y(worst(...rates.subarray(start, end)))}m-4 -4l8 8m0 -8l-8 8`,
    );
  return chart(
    `Sweep rate from ${formatNumber(extent[0], 0)} to ${formatNumber(extent[1], 0)} a second, against its limits`,
    BOX.bottom + AXIS_HEIGHT,
    html`${timeAxis(BOX, strip.fromNs, strip.toNs, 'into the run')}
      ${leftAxis(BOX, y, logTicks(span, 2.5, formatNumber), 'sweeps a second')}
      ${forbidden(BOX.top, y(max))}${forbidden(y(min), BOX.bottom)}
      <path class="limit" d="M${LEFT} ${y(max)}H${RIGHT}M${LEFT} ${y(min)}H${RIGHT}"/>
      <text class="end halo" x="${RIGHT - 6}" y="${y(max)}" dy="14">at most ${formatNumber(max)}</text>
      <text class="end halo" x="${RIGHT - 6}" y="${y(min)}" dy="-6">at least ${formatNumber(min)}</text>
      <g class="bold">${envelopeArea(sweepRate, y)}</g>
      <path class="cross" d="${crosses(sweepRate.low, (rate) => rate < min, Math.min)}${crosses(sweepRate.high, (rate) => rate > max, Math.max)}"/>
      ${border(BOX)}`,
  );
}
