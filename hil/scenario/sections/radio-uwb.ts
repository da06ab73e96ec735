import * as z from 'zod';
import type { Pin } from '../../signals/pins.ts';
import { MICROSECOND } from '../../signals/time.ts';
import { byKind, oneOrMore, pin, reject, section } from '../fields.ts';
import { DENSITY, FREQUENCY, TIME } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';
import {
  COMMON_RADIO_KEYS,
  RADIO_FREQUENCIES,
  RADIO_POWERS,
  type RadioCommon,
  readRadioCommon,
} from './radio-common.ts';

export interface Dw1000Settings extends RadioCommon {
  kind: 'dw1000';
  pins: { select: Pin; data: Pin; clock: Pin };
}

export interface PulseSettings extends RadioCommon {
  kind: 'pulse';
  pins: { enable: Pin; hop: Pin | undefined };
  /** With several it hops among them in turn: on `pins.hop`, every `dwellNs`, or else from one burst to the next. */
  centresHz: number[];
  dwellNs: number | undefined;
  bandwidthHz: number;
  densityDbm: number;
  prfHz: number;
}

const dw1000 = section({
  kind: z.literal('dw1000').optional(),
  select: pin.prefault('D10'),
  data: pin.prefault('D11'),
  clock: pin.prefault('D13'),
  ...COMMON_RADIO_KEYS,
}).transform(
  (given): Dw1000Settings => ({
    kind: 'dw1000',
    pins: { select: given.select, data: given.data, clock: given.clock },
    ...readRadioCommon(given),
  }),
);

const pulse = section({
  kind: z.literal('pulse'),
  enable: pin.prefault('D8').describe('It emits while this is driven high.'),
  centre: oneOrMore(quantity(FREQUENCY, RADIO_FREQUENCIES)).describe('With a list it hops among them in turn.'),
  hop: pin.optional().describe('Each rising edge moves to the next centre.'),
  dwell: quantity(TIME, { min: MICROSECOND }).optional().describe('How long it stays on each centre, keyed or not.'),
  bandwidth: quantity(FREQUENCY, { min: 1e6, max: 20e9 }).describe('Between the -10 dB points.'),
  density: quantity(DENSITY, RADIO_POWERS).describe('The RMS reading at the centre with "enable" held high.'),
  prf: quantity(FREQUENCY, { min: 1e3, max: 20e9 }).describe('Pulses a second.'),
  ...COMMON_RADIO_KEYS,
}).transform((given, context): PulseSettings => {
  const pacing = (['hop', 'dwell'] as const).filter((key) => given[key] !== undefined);
  if (pacing.length > 1) return reject(context, 'hops are paced by "hop" or by "dwell", not by both', ['dwell']);
  if (pacing.length > 0 && given.centre.length === 1) {
    return reject(context, 'needs a list of two or more under "centre"', pacing);
  }
  if (given.bandwidth >= 2 * Math.min(...given.centre)) {
    return reject(context, 'would reach below 0 Hz: it must be under twice the centre', ['bandwidth']);
  }
  return {
    kind: 'pulse',
    pins: { enable: given.enable, hop: given.hop },
    centresHz: given.centre,
    dwellNs: given.dwell,
    bandwidthHz: given.bandwidth,
    densityDbm: given.density,
    prfHz: given.prf,
    ...readRadioCommon(given),
  };
});

export const uwbRadioSection = byKind({ dw1000, pulse }, 'dw1000');

export type UwbRadioSettings = z.output<typeof uwbRadioSection>;
