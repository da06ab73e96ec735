import { basename } from 'node:path';
import * as z from 'zod';
import type { System } from '../../checks/catalogue.ts';
import { readPattern } from '../../lab/index.ts';
import { byKind, delegate, either, isMapping, path, reject, section } from '../fields.ts';
import { ANGLE, DECIBELS, GAIN } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';
import { readAttached } from './attached.ts';

interface Aimed {
  /** The highest in any direction. */
  gainDbi: number;
  /** Where its axis points, up from the horizontal. */
  elevationDeg: number;
}

export type AntennaSettings =
  | (Aimed & { kind: 'horn'; beamwidthDeg: number; floorDb: number })
  | (Aimed & { kind: 'isotropic' })
  /** A vertical cut from a file: the gain less `gainDbi` at each angle, which rise from −180° to 180° at most. */
  | (Aimed & { kind: 'pattern'; name: string; offAxisDeg: number[]; relativeDb: number[]; notes: readonly string[] });

const gain = quantity(GAIN, { min: -100, max: 100 });
const elevation = quantity(ANGLE, { min: -90, max: 90 })
  .prefault('-60 deg')
  .describe('Where its axis points, up from the horizontal.');

const horn = section({
  kind: z.literal('horn').optional(),
  gain: gain.prefault('15 dBi'),
  beamwidth: quantity(ANGLE, { above: 0, max: 360 }).prefault('30 deg').describe('Between the -3 dB points.'),
  floor: quantity(DECIBELS, { min: 0, max: 200 }).prefault('25 dB').describe('The most that the gain falls by.'),
  elevation,
}).transform(
  (given): AntennaSettings => ({
    kind: 'horn',
    gainDbi: given.gain,
    beamwidthDeg: given.beamwidth,
    floorDb: given.floor,
    elevationDeg: given.elevation,
  }),
);

const isotropic = section({
  kind: z.literal('isotropic').optional(),
  gain: gain.prefault('0 dBi'),
}).transform((given): AntennaSettings => ({ kind: 'isotropic', gainDbi: given.gain, elevationDeg: 0 }));

/** A table whose ends are no further apart than this goes all the way round. */
const WIDEST_SEAM_DEG = 30;

/** Carries a table that goes all the way round on to both −180° and 180°. */
function closed(angles: readonly number[], levels: readonly number[]): { offAxisDeg: number[]; relativeDb: number[] } {
  const [first = 0, last = 0, firstDb = 0, lastDb = 0] = [angles[0], angles.at(-1), levels[0], levels.at(-1)];
  const seamDeg = first + 360 - last;
  if (seamDeg === 0 || seamDeg > WIDEST_SEAM_DEG) return { offAxisDeg: [...angles], relativeDb: [...levels] };
  const behindDb = lastDb + ((firstDb - lastDb) * (180 - last)) / seamDeg;
  return { offAxisDeg: [-180, ...angles, 180], relativeDb: [behindDb, ...levels, behindDb] };
}

function sparseness(angles: readonly number[]): string[] {
  const widestDeg = angles.reduce((most, angle, index) => Math.max(most, angle - (angles[index - 1] ?? angle)), 0);
  return widestDeg > WIDEST_SEAM_DEG ? [`straight lines join its points, up to ${Math.round(widestDeg)}° apart`] : [];
}

const pattern = section({
  kind: z.literal('pattern').optional(),
  file: path.describe('An MSI/Planet file, or a table of angle and gain.'),
  gain: gain.optional().describe("The peak gain, in place of the file's."),
  elevation,
}).transform((given, context): AntennaSettings => {
  const read = readAttached(given.file, readPattern, context);
  if (!read) return z.NEVER;
  const gainDbi = given.gain ?? read.peakGainDbi;
  if (gainDbi === undefined) {
    return reject(context, 'gives only gain relative to the peak: add "gain", such as 15 dBi', ['file']);
  }
  const cut = closed(read.elevationsDeg, read.relativeDb);
  return {
    kind: 'pattern',
    name: basename(given.file),
    gainDbi,
    elevationDeg: given.elevation,
    ...cut,
    notes: [...read.notes, ...sparseness(read.elevationsDeg)],
  };
});

export function antennaSection(system: System): z.ZodType<AntennaSettings> {
  const kinds = byKind({ horn, isotropic, pattern }, system === 'avis' ? 'horn' : 'isotropic');
  return either([horn, isotropic, pattern], (value, context) =>
    delegate(kinds, isMapping(value) && 'file' in value ? { kind: 'pattern', ...value } : value, context),
  );
}
