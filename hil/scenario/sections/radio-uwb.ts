import * as z from 'zod';
import type { Pin } from '../../signals/pins.ts';
import { MICROSECOND } from '../../signals/time.ts';
import { byKind, delegate, either, oneOrMore, pin, reject, section } from '../fields.ts';
import { DECIBELS, DENSITY, FREQUENCY, TIME } from '../units/kinds.ts';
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
  pins: { select: Pin; data: Pin; clock: Pin } & Record<'miso' | 'reset' | 'irq' | 'wakeup', Pin | undefined>;
  /** At the antenna port while it sends, with Decawave's reference power word for the channel and PRF. */
  densityDbm: number;
  coarseStepDb: number;
  /** Between the −10 dB points, by channel, where the scenario gives them. */
  bandwidthsHz: Record<number, number | undefined>;
  /** Which figures the scenario gives. The others are usual ones, which verdicts list as assumptions. */
  stated: Record<'density' | 'coarseStep' | 'dbPerC' | 'dbPerV', boolean>;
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

const NONE = 'none';

/** A pin of the radio that a board may leave unconnected. */
const pinOrNone = either([pin, z.literal(NONE)], (value, context) =>
  String(value).trim().toLowerCase() === NONE ? undefined : delegate(pin, value, context),
);

const width = quantity(FREQUENCY, { min: 100e6, max: 3e9 }).optional();

const channelWidths = section({
  'channel-1': width,
  'channel-2': width,
  'channel-3': width,
  'channel-4': width,
  'channel-5': width,
  'channel-7': width,
}).transform((given) =>
  Object.fromEntries(Object.entries(given).map(([key, widthHz]) => [key.slice('channel-'.length), widthHz])),
);

/** Reported of channel 5, and confirmed by no source. */
const DW1000_DRIFT = { dbPerC: -0.065, dbPerV: 3.34 };

const dw1000 = section({
  kind: z.literal('dw1000').optional(),
  select: pin.prefault('D10').describe('SPICSn.'),
  data: pin.prefault('D11').describe('SPIMOSI.'),
  miso: pin.optional().describe('SPIMISO, if SPI is bit-banged and it is not on D12.'),
  clock: pin.prefault('D13').describe('SPICLK.'),
  reset: pinOrNone.prefault('D9').describe('RSTn, or none.'),
  irq: pinOrNone.prefault('D2').describe('IRQ, or none.'),
  wakeup: pinOrNone.prefault(NONE).describe('WAKEUP, or none.'),
  density: quantity(DENSITY, RADIO_POWERS)
    .optional()
    .describe("What Decawave's reference power word gives on this board. Assumed: -41.3 dBm/MHz."),
  'coarse-step': quantity(DECIBELS, { min: 1, max: 6 }).optional().describe('Of TX_POWER. Assumed: 3 dB.'),
  bandwidth: channelWidths.prefault({}).describe("Between the -10 dB points. Assumed: IEEE 802.15.4's pulse."),
  ...COMMON_RADIO_KEYS,
}).transform((given): Dw1000Settings => {
  const { select, data, miso, clock, reset, irq, wakeup, density, drift } = given;
  return {
    kind: 'dw1000',
    pins: { select, data, miso, clock, reset, irq, wakeup },
    densityDbm: density ?? -41.3,
    coarseStepDb: given['coarse-step'] ?? 3,
    bandwidthsHz: given.bandwidth,
    stated: {
      density: density !== undefined,
      coarseStep: given['coarse-step'] !== undefined,
      dbPerC: drift?.dbPerC !== undefined,
      dbPerV: drift?.dbPerV !== undefined,
    },
    ...readRadioCommon(given, DW1000_DRIFT),
  };
});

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
