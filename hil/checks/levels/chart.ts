/** Turns readings into the spectra of a report. */
import type { Band } from '../../../firmware-model/part15/bands.ts';
import { FIELD_OVER_EIRP_DB, toDb } from '../../analyser/decibels.ts';
import { type Emitter, isPulsed, type Receiver, summitsOf, totalReading } from '../../analyser/emitters.ts';
import { limitAt, type Mask } from '../../analyser/mask.ts';
import { within } from '../../analyser/ranges.ts';
import type { Curve, Line, Marker, Point, Spectrum } from './exhibits.ts';
import { describeSettings, type Survey } from './traces/fitness.ts';
import type { Unit } from './wording.ts';

/** A curve in dBm EIRP, at frequencies in rising order. */
export interface Reading extends Omit<Curve, 'pieces'> {
  hertz: readonly number[];
  levelsDbm: readonly number[];
}

export interface Chart extends Band, Pick<Spectrum, 'kind' | 'title' | 'note'> {
  unit: Unit;
  readings: Reading[];
  masks: { label: string; mask: Mask }[];
  /** In dBm EIRP. */
  markers?: Marker[];
}

const COLUMNS = 480;
const MOST_MARKERS = 12;

/** The scale reaches this far below the lowest limit or top of a curve, but spans no more than `MOST_DB`. */
const DEPTH_DB = 20;
const MOST_DB = 150;

function isWide({ fromHz, toHz }: Band): boolean {
  return fromHz > 0 && toHz > 10 * fromHz;
}

/** Frequencies across a chart, with some that must be among them. */
export function gridOver(span: Band, alsoHz: readonly number[]): number[] {
  const { fromHz, toHz } = span;
  const even = Array.from({ length: COLUMNS + 1 }, (_, column) =>
    isWide(span) ? fromHz * (toHz / fromHz) ** (column / COLUMNS) : fromHz + ((toHz - fromHz) * column) / COLUMNS,
  );
  return [...even, ...alsoHz].filter((hertz) => hertz >= fromHz && hertz <= toHz).sort((a, b) => a - b);
}

/** The highest reading of any of some groups of emitters, as maximum hold shows them. */
export function holdOf(
  groups: readonly (readonly Emitter[])[],
  span: Band,
  receiverAt: (hertz: number) => Receiver,
): Pick<Reading, 'hertz' | 'levelsDbm'> {
  const sharpHz = new Set(groups.flatMap((group) => summitsOf(group.filter((emitter) => !isPulsed(emitter)))));
  const flanksHz = [...sharpHz].flatMap((hertz) =>
    [-4, -2, -1, 0, 1, 2, 4].map((away) => hertz + away * receiverAt(hertz).rbwHz),
  );
  const centresHz = new Set(groups.flat().map(({ fromHz, toHz }) => (fromHz + toHz) / 2));
  const hertz = gridOver(span, [...flanksHz, ...centresHz]);
  const levelsDbm = hertz.map((each) =>
    toDb(Math.max(0, ...groups.map((group) => totalReading(group, each, receiverAt(each))))),
  );
  return { hertz, levelsDbm };
}

/** The lowest and highest point of each column, in their order. */
function thinned(points: readonly Point[], span: Band): Point[] {
  const scale = isWide(span) ? Math.log : (hertz: number): number => hertz;
  const columns = new Map<number, [low: Point, high: Point]>();
  for (const point of points) {
    const column = Math.floor(
      (COLUMNS * (scale(point[0]) - scale(span.fromHz))) / (scale(span.toHz) - scale(span.fromHz)),
    );
    const [low, high] = columns.get(column) ?? [point, point];
    columns.set(column, [point[1] < low[1] ? point : low, point[1] > high[1] ? point : high]);
  }
  return [...columns.values()].flatMap(([low, high]) =>
    low === high ? [low] : [low, high].sort((a, b) => a[0] - b[0]),
  );
}

/** The runs that rise above the bottom of the chart, each brought down to it at both ends. */
function visible(points: readonly Point[], bottom: number): Point[][] {
  const pieces: Point[][] = [];
  const shows = (index: number): boolean => (points[index]?.[1] ?? bottom) > bottom;
  for (const [index, [hertz, level]] of points.entries()) {
    if (!shows(index) && !shows(index - 1) && !shows(index + 1)) continue;
    if (index === 0 || (!shows(index) && !shows(index - 1))) pieces.push([]);
    pieces.at(-1)?.push([hertz, Math.max(level, bottom)]);
  }
  return pieces;
}

function maskLine(label: string, mask: Mask, place: (dbm: number) => number): Line {
  const pieces: Point[][] = [];
  for (const step of mask.toSorted((a, b) => a.fromHz - b.fromHz)) {
    if (pieces.at(-1)?.at(-1)?.[0] !== step.fromHz) pieces.push([]);
    pieces.at(-1)?.push([step.fromHz, place(limitAt(step, step.fromHz))], [step.toHz, place(limitAt(step, step.toHz))]);
  }
  return { label, pieces };
}

export function spectrumOf(chart: Chart): Spectrum {
  const { kind, title, note, fromHz, toHz, unit, readings, markers = [] } = chart;
  const offsetDb = unit === 'dBm' ? 0 : FIELD_OVER_EIRP_DB;
  const masks = chart.masks
    .map(({ label, mask }) => ({ label, mask: within(mask, [chart]).filter((step) => step.fromHz < step.toHz) }))
    .filter(({ mask }) => mask.length > 0);
  const landmarks = [
    ...masks.flatMap(({ mask }) => mask.map((step) => limitAt(step, step.fromHz))),
    ...readings.map(({ levelsDbm }) => levelsDbm.reduce((most, dbm) => Math.max(most, dbm), -Infinity)),
  ].flatMap((dbm) => (Number.isFinite(dbm) ? [dbm + offsetDb] : []));
  if (landmarks.length === 0) landmarks.push(offsetDb);
  const top = 10 * Math.ceil((Math.max(...landmarks) + 3) / 10);
  const bottom = Math.max(top - MOST_DB, 10 * Math.floor((Math.min(...landmarks) - DEPTH_DB) / 10));
  const place = (dbm: number): number => Math.min(Math.max(dbm + offsetDb, bottom), top);
  const curves = readings.map(({ hertz, levelsDbm, ...curve }): Curve => {
    const points = hertz.map((each, index): Point => [each, place(levelsDbm[index] ?? -Infinity)]);
    return { ...curve, pieces: visible(thinned(points, chart), bottom) };
  });
  return {
    kind,
    title,
    unit: unit === 'dBm' ? 'dBm EIRP' : 'dBµV/m at 3 m',
    fromHz,
    toHz,
    logFrequency: isWide(chart),
    bottom,
    top,
    curves,
    masks: masks.map(({ label, mask }) => maskLine(label, mask, place)),
    markers: markers
      .filter(({ hertz, level }) => hertz >= fromHz && hertz <= toHz && level + offsetDb > bottom)
      .sort((a, b) => b.level - a.level)
      .slice(0, MOST_MARKERS)
      .map((marker) => ({ ...marker, level: place(marker.level) })),
    ...(note ? { note } : {}),
  };
}

/** A marker on each harmonic and spur. */
export function markersOf(emitters: readonly Emitter[]): Marker[] {
  return emitters
    .filter(({ shape }) => shape !== 'noise')
    .map(({ name, fromHz, toHz, milliwatts }) => ({
      label: name.replace('the ', ''),
      hertz: (fromHz + toHz) / 2,
      level: toDb(milliwatts),
    }));
}

export function traceSpectrum(survey: Survey, unit: Unit, masks: Chart['masks']): Spectrum {
  const { name, frequenciesHz, levelsDbm, notes } = survey;
  const [fromHz = 0, toHz = 0] = [frequenciesHz[0], frequenciesHz.at(-1)];
  const reading: Reading = {
    label: name,
    settings: describeSettings(survey),
    basis: 'measured',
    judged: true,
    hertz: frequenciesHz,
    levelsDbm,
  };
  const note = notes.length > 0 ? `Of this file: ${notes.join('; ')}.` : undefined;
  return spectrumOf({ kind: 'trace', title: name, unit, fromHz, toHz, readings: [reading], masks, note });
}
