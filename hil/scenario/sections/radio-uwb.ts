import * as z from 'zod';
import type { Pin } from '../../signals/pins.ts';
import { byKind, pin, section } from '../fields.ts';
import { DENSITY, FREQUENCY } from '../units/kinds.ts';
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
  pins: { enable: Pin };
  centreHz: number;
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
  enable: pin.prefault('D8'),
  centre: quantity(FREQUENCY, RADIO_FREQUENCIES),
  bandwidth: quantity(FREQUENCY, { above: 0 }),
  density: quantity(DENSITY, RADIO_POWERS),
  prf: quantity(FREQUENCY, { above: 0 }),
  ...COMMON_RADIO_KEYS,
}).transform(
  (given): PulseSettings => ({
    kind: 'pulse',
    pins: { enable: given.enable },
    centreHz: given.centre,
    bandwidthHz: given.bandwidth,
    densityDbm: given.density,
    prfHz: given.prf,
    ...readRadioCommon(given),
  }),
);

export const uwbRadioSection = byKind({ dw1000, pulse }, 'dw1000');

export type UwbRadioSettings = z.output<typeof uwbRadioSection>;
