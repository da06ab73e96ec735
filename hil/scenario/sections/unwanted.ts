import * as z from 'zod';
import type { Band } from '../../../firmware-model/part15/bands.ts';
import { eirpOf, FIELD_OVER_EIRP_DB } from '../../analyser/decibels.ts';
import { formatNumber } from '../../format.ts';
import { parseLevelUnit } from '../../lab/units.ts';
import { choice, delegate, either, type Fields, isMapping, list, oneOrMore, reject, section } from '../fields.ts';
import { DECIBELS, DENSITY, FREQUENCY, type Kind, POWER } from '../units/kinds.ts';
import { quantity, quantityText, readQuantity } from '../units/quantity.ts';

export interface Harmonic {
  order: number;
  /** Relative to the fundamental. */
  dbc: number;
}

/** A level at the antenna port, or, if `radiated`, as EIRP. */
interface Level {
  dbm: number;
  radiated: boolean;
}

/** What a scenario declares of any radio beyond its fundamental. */
export interface Unwanted {
  harmonics: Harmonic[];
  spurs: (Level & { hertz: number; digital: boolean })[];
  /** Each level is the RMS reading in 1 MHz. */
  noise: (Level & Band)[];
  uncertaintyDb: number;
}

const LEVELS = { min: -250, max: 70 };
const SPECTRUM = { min: 9e3, max: 100e9 };
const MOST_SPURS = 1000;

const RELATIVE: Kind = {
  name: 'a level relative to the fundamental',
  example: '-45 dBc',
  read: (value, unit) => (unit === 'dBc' || unit === 'dB' ? value : undefined),
  show: (value) => `${formatNumber(value)} dBc`,
};

/** At 3 m, and held as dBm EIRP. */
const FIELD: Kind = {
  name: 'a field strength',
  example: '40 dBuV/m',
  read(value, unit) {
    const known = parseLevelUnit(unit.replace(/\/MHz$/, ''));
    if (known === 'dBµV/m') return value - FIELD_OVER_EIRP_DB;
    if (known === 'µV/m') return eirpOf(value);
    return known === 'mV/m' ? eirpOf(1000 * value) : undefined;
  },
  show: (value) => `${formatNumber(value + FIELD_OVER_EIRP_DB)} dBµV/m`,
};

/** A level of kind `conducted` at the antenna port, or a field strength at 3 m. */
function level(conducted: Kind): z.ZodType<Level, string> {
  return quantityText(conducted).transform((text, context): Level => {
    const radiated = /V\s*\/\s*m/i.test(text);
    const dbm = readQuantity(text, radiated ? FIELD : conducted, LEVELS);
    return typeof dbm === 'number' ? { dbm, radiated } : reject(context, dbm);
  });
}

const ORDER = 'must be a whole number from 2 to 20';

const harmonics = list(
  section({
    order: z.int({ error: ORDER }).min(2, ORDER).max(20, ORDER),
    level: quantity(RELATIVE, { min: -200, max: 0 }),
  }).transform((given): Harmonic => ({ order: given.order, dbc: given.level })),
).refine((all) => new Set(all.map(({ order }) => order)).size === all.length, 'gives the same order twice');

const spur = section({
  frequency: quantity(FREQUENCY, SPECTRUM),
  level: level(POWER).describe('A power at the antenna port, or a field strength at 3 m.'),
  source: choice(['transmitter', 'digital'])
    .prefault('transmitter')
    .describe('"digital" is circuitry that does not radiate from the antenna, as in §15.250(d)(5).'),
}).transform((given) => {
  const digital = given.source === 'digital';
  return { hertz: given.frequency, dbm: given.level.dbm, radiated: given.level.radiated || digital, digital };
});

const density = level(DENSITY).describe('A density at the antenna port, or a field strength in 1 MHz at 3 m.');

const noiseBand = section({
  from: quantity(FREQUENCY, SPECTRUM).prefault('9 kHz'),
  to: quantity(FREQUENCY, SPECTRUM).prefault('40 GHz'),
  level: density,
}).transform(({ from, to, level }, context) =>
  from < to ? { fromHz: from, toHz: to, ...level } : reject(context, 'must lie above "from"', ['to']),
);

const noise = either([density, noiseBand], (value, context) =>
  isMapping(value)
    ? delegate(noiseBand, value, context)
    : { fromHz: 9e3, toHz: 40e9, ...delegate(density, value, context) },
);

/** Keys of every `radio` block. */
export const UNWANTED_KEYS = {
  harmonics: harmonics.prefault([]).describe('They follow the fundamental in frequency and time.'),
  spurs: list(spur).max(MOST_SPURS, `must be no more than ${MOST_SPURS}`).prefault([]).describe('Steady tones.'),
  'noise-floor': oneOrMore(noise).optional().describe('One level from 9 kHz to 40 GHz, or a list of ranges.'),
  uncertainty: quantity(DECIBELS, { min: 0, max: 20 })
    .prefault('0 dB')
    .describe('Of every level. A smaller margin is shown as marginal.'),
};

export function readUnwanted(given: Fields<typeof UNWANTED_KEYS>): Unwanted {
  return {
    harmonics: given.harmonics,
    spurs: given.spurs,
    noise: given['noise-floor'] ?? [],
    uncertaintyDb: given.uncertainty,
  };
}
