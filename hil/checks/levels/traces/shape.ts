/** What stands out of a trace. */
import type { Band } from '../../../../firmware-model/part15/bands.ts';
import { STANDARD_RBW_HZ } from '../../../analyser/filter.ts';
import type { Survey } from './fitness.ts';

export interface Point {
  hertz: number;
  dbm: number;
}

/** Less than this above a trace's floor is taken for noise. */
export const PROMINENCE_DB = 10;

/** A point this far above the floor is signal more than noise. */
export const CLEAR_OF_NOISE_DB = 6;

/** This share of the points makes an end of a trace: on noise, the last one alone may be low by chance. */
const END_SHARE = 0.02;

export function holds({ fromHz, toHz }: Band, hertz: number): boolean {
  return hertz >= fromHz && hertz <= toHz;
}

export function widthOf({ fromHz, toHz }: Band): number {
  return toHz - fromHz;
}

export function spanOf({ frequenciesHz }: Survey): Band {
  return { fromHz: frequenciesHz[0] ?? 0, toHz: frequenciesHz.at(-1) ?? 0 };
}

export function pointsIn({ frequenciesHz, levelsDbm }: Survey, band: Band): Point[] {
  return frequenciesHz.flatMap((hertz, index) =>
    holds(band, hertz) ? [{ hertz, dbm: levelsDbm[index] ?? -Infinity }] : [],
  );
}

/** The first of the highest. */
export function topOf(points: readonly Point[]): Point {
  return points.reduce((top, point) => (point.dbm > top.dbm ? point : top), { hertz: 0, dbm: -Infinity });
}

export function endCount(points: readonly Point[]): number {
  return Math.max(1, Math.floor(END_SHARE * points.length));
}

/** The level of the quietest tenth, or of both ends if an emission fills the rest of the span. */
export function floorOf(points: readonly Point[]): number {
  const levels = Float64Array.from(points, ({ dbm }) => dbm).sort();
  const count = endCount(points);
  const ends = topOf([...points.slice(0, count), ...points.slice(-count)]);
  return Math.min(levels[Math.max(0, Math.ceil(levels.length / 10) - 1)] ?? Infinity, ends.dbm);
}

/** Each unbroken run of points at or above a level. */
export function runsAbove(points: readonly Point[], levelDbm: number): Point[][] {
  const runs: Point[][] = [];
  for (const [index, point] of points.entries()) {
    if (point.dbm < levelDbm) continue;
    if ((points[index - 1]?.dbm ?? -Infinity) < levelDbm) runs.push([]);
    runs.at(-1)?.push(point);
  }
  return runs;
}

export function extentOf(points: readonly Point[]): Band {
  return { fromHz: points[0]?.hertz ?? 0, toHz: points.at(-1)?.hertz ?? 0 };
}

/** The index of the first frequency that is no lower than `hertz`, or else their count. */
function indexFrom(frequenciesHz: readonly number[], hertz: number): number {
  let [low, high] = [0, frequenciesHz.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((frequenciesHz[middle] ?? Infinity) < hertz) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** How far apart a trace's points lie at a frequency. */
export function stepAt({ frequenciesHz }: Survey, hertz: number): number {
  const index = Math.max(1, indexFrom(frequenciesHz, hertz));
  return (frequenciesHz[index] ?? 0) - (frequenciesHz[index - 1] ?? 0);
}

/** The finest detail that a trace can show at a frequency. */
export function resolutionAt(survey: Survey, hertz: number): number {
  return Math.max(survey.rbwHz ?? STANDARD_RBW_HZ, stepAt(survey, hertz));
}

/** The higher of the points on either side of a frequency. Undefined outside the span. */
export function levelAt({ frequenciesHz, levelsDbm }: Survey, hertz: number): number | undefined {
  const above = indexFrom(frequenciesHz, hertz);
  const [before, after] = [levelsDbm[frequenciesHz[above] === hertz ? above : above - 1], levelsDbm[above]];
  return before === undefined || after === undefined ? undefined : Math.max(before, after);
}

/** The range between two of a trace's points, with its skirts for as long as they keep falling. */
export function withSkirts({ frequenciesHz, levelsDbm }: Survey, { fromHz, toHz }: Band): Band {
  const foot = (start: number, direction: number): number | undefined => {
    let index = start;
    while ((levelsDbm[index + direction] ?? Infinity) < (levelsDbm[index] ?? -Infinity)) index += direction;
    return frequenciesHz[index];
  };
  const [first, last] = [indexFrom(frequenciesHz, fromHz), indexFrom(frequenciesHz, toHz)];
  return { fromHz: Math.min(fromHz, foot(first, -1) ?? fromHz), toHz: Math.max(toHz, foot(last, 1) ?? toHz) };
}
