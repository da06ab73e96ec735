import * as z from 'zod';
import type { Pin } from '../../signals/pins.ts';
import { SECOND } from '../../signals/time.ts';
import { byKind, type Interval, interval, pin, reject, section } from '../fields.ts';
import { FREQUENCY, POWER, SLOPE, TIME } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';
import {
  COMMON_RADIO_KEYS,
  RADIO_FREQUENCIES,
  RADIO_POWERS,
  type RadioCommon,
  readRadioCommon,
} from './radio-common.ts';

export interface Adf4158Settings extends RadioCommon {
  kind: 'adf4158';
  pins: { enable: Pin; select: Pin; data: Pin; clock: Pin; muxout: Pin };
  referenceHz: number;
  powerDbm: number;
  overshootHz: number;
  lockTimeNs: number;
  holdoverNs: number;
  freeRunningHz: Interval;
}

export interface RampVcoSettings extends RadioCommon {
  kind: 'ramp-vco';
  pins: { enable: Pin; sync: Pin };
  fromHz: number;
  slopeHzPerNs: number;
  ceilingHz: number;
  powerDbm: number;
}

const KEYED_CARRIER = {
  enable: pin.prefault('D8').describe('The RF switch: it emits while this is driven high.'),
  power: quantity(POWER, RADIO_POWERS).prefault('-42 dBm').describe('At the antenna port.'),
  ...COMMON_RADIO_KEYS,
};

const delay = quantity(TIME, { min: 0, max: SECOND });

const adf4158 = section({
  kind: z.literal('adf4158').optional(),
  select: pin.prefault('D10').describe('LE.'),
  data: pin.prefault('D11'),
  clock: pin.prefault('D13'),
  muxout: pin.prefault('D3'),
  // The datasheet's range for REFIN.
  reference: quantity(FREQUENCY, { min: 10e6, max: 260e6 }).prefault('20 MHz').describe('At REFIN.'),
  overshoot: quantity(FREQUENCY, { min: 0, max: 1e9 })
    .prefault('0 MHz')
    .describe("How far a flyback passes the ramp's start."),
  'lock-time': delay.prefault('0 us').describe('How long the loop takes to lock after it is tuned.'),
  holdover: delay.prefault('20 us').describe('How long the carrier keeps to its ramp after lock is lost.'),
  'free-running': interval(FREQUENCY, RADIO_FREQUENCIES)
    .prefault(['2800 MHz', '3700 MHz'])
    .describe('Where the VCO may be while nothing holds it.'),
  ...KEYED_CARRIER,
}).transform(
  (given): Adf4158Settings => ({
    kind: 'adf4158',
    pins: { enable: given.enable, select: given.select, data: given.data, clock: given.clock, muxout: given.muxout },
    referenceHz: given.reference,
    powerDbm: given.power,
    overshootHz: given.overshoot,
    lockTimeNs: given['lock-time'],
    holdoverNs: given.holdover,
    freeRunningHz: given['free-running'],
    ...readRadioCommon(given, { ppmPerC: 0.5 }),
  }),
);

const rampVco = section({
  kind: z.literal('ramp-vco'),
  sync: pin.prefault('D9').describe('Each rising edge restarts the ramp.'),
  from: quantity(FREQUENCY, RADIO_FREQUENCIES),
  slope: quantity(SLOPE, { above: 0, max: 1e9 }),
  ceiling: quantity(FREQUENCY, RADIO_FREQUENCIES).describe('Where the ramp stops climbing.'),
  ...KEYED_CARRIER,
}).transform((given, context): RampVcoSettings => {
  if (given.ceiling <= given.from) return reject(context, 'must lie above "from"', ['ceiling']);
  return {
    kind: 'ramp-vco',
    pins: { enable: given.enable, sync: given.sync },
    fromHz: given.from,
    slopeHzPerNs: given.slope,
    ceilingHz: given.ceiling,
    powerDbm: given.power,
    ...readRadioCommon(given),
  };
});

export const avisRadioSection = byKind({ adf4158, 'ramp-vco': rampVco }, 'adf4158');

export type AvisRadioSettings = z.output<typeof avisRadioSection>;
