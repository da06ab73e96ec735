import { formatNumber } from '../../../format.ts';

/** Maps a value to a position on a chart, to a tenth of a pixel. */
export type Scale = (value: number) => number;

export interface Tick {
  value: number;
  /** Empty for a line of the grid that has no label. */
  label: string;
}

type Span = readonly [from: number, to: number];

export function tenths(pixels: number): number {
  return Math.round(pixels * 10) / 10;
}

/** Values beyond `domain` are held at its ends. */
export function linear([from, to]: Span, [start, end]: Span): Scale {
  return (value) => tenths(start + (end - start) * Math.min(1, Math.max(0, (value - from) / (to - from) || 0)));
}

export function logarithmic([from, to]: Span, range: Span): Scale {
  const scale = linear([Math.log(from), Math.log(to)], range);
  return (value) => scale(Math.log(value));
}

const MANTISSAS = [1, 2, 5];

/** At most about `most` ticks at round values, labelled in multiples of `unit`. */
export function linearTicks([from, to]: Span, most: number, unit = 1): Tick[] {
  const least = (to - from) / most;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * (MANTISSAS.find((mantissa) => mantissa * decade >= least) ?? 10);
  const decimals = Math.min(12, Math.max(0, Math.ceil(-Math.log10(step / unit) - 1e-9)));
  const first = Math.ceil(from / step - 1e-9);
  const count = Math.floor(to / step + 1e-9) - first + 1;
  return Array.from({ length: Number.isFinite(count) ? count : 0 }, (_, index) => {
    const value = (first + index) * step;
    return { value, label: formatNumber(value / unit, decimals) };
  });
}

/** Ticks at 1, 2 and 5 in each decade. Past `mostDecades` only the decades have labels. */
export function logTicks([from, to]: Span, mostDecades: number, label: (value: number) => string): Tick[] {
  const first = Math.floor(Math.log10(from));
  const decades = Math.log10(to / from);
  return Array.from({ length: Number.isFinite(decades) ? Math.ceil(decades) + 1 : 0 }, (_, index) =>
    MANTISSAS.map((mantissa) => {
      const value = mantissa * 10 ** (first + index);
      return { value, label: mantissa === 1 || decades <= mostDecades ? label(value) : '' };
    }),
  )
    .flat()
    .filter(({ value }) => value >= from && value <= to);
}
