import * as z from 'zod';
import type { System } from '../../checks/catalogue.ts';
import { byKind, section } from '../fields.ts';
import { ANGLE, DECIBELS, GAIN } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';

export type AntennaSettings =
  | { kind: 'horn'; gainDbi: number; beamwidthDeg: number; floorDb: number; elevationDeg: number }
  | { kind: 'isotropic'; gainDbi: number };

const horn = section({
  kind: z.literal('horn').optional(),
  gain: quantity(GAIN).prefault('15 dBi'),
  beamwidth: quantity(ANGLE, { above: 0, max: 360 }).prefault('30 deg'),
  floor: quantity(DECIBELS, { min: 0 }).prefault('25 dB'),
  elevation: quantity(ANGLE, { min: -90, max: 90 }).prefault('-60 deg'),
}).transform(
  ({ gain, beamwidth, floor, elevation }): AntennaSettings => ({
    kind: 'horn',
    gainDbi: gain,
    beamwidthDeg: beamwidth,
    floorDb: floor,
    elevationDeg: elevation,
  }),
);

const isotropic = section({
  kind: z.literal('isotropic').optional(),
  gain: quantity(GAIN).prefault('0 dBi'),
}).transform(({ gain }): AntennaSettings => ({ kind: 'isotropic', gainDbi: gain }));

export function antennaSection(system: System): z.ZodType<AntennaSettings> {
  return byKind({ horn, isotropic }, system === 'avis' ? 'horn' : 'isotropic');
}
