import { oneOrMore, reject } from '../fields.ts';
import type { Kind } from '../units/kinds.ts';
import { convert } from '../units/mathjs-units.ts';
import { quantityText, readQuantity } from '../units/quantity.ts';

/** How frequency and power move from their values at 25 °C and nominal supply. */
export interface Drift {
  ppmPerC: number;
  ppmPerV: number;
  dbPerC: number;
  dbPerV: number;
}

export const NO_DRIFT: Drift = { ppmPerC: 0, ppmPerV: 0, dbPerC: 0, dbPerV: 0 };

function driftIn(target: string): Kind {
  return {
    name: 'a drift in ppm or dB for each degC or V',
    example: '20 ppm/degC',
    read: (value, unit) => convert(value, unit, target),
    show: (value) => `${value} ${target}`,
  };
}

const PPM_PER_DEGREE = { name: 'ppmPerC', kind: driftIn('ppm/degC'), largest: 2000 };

const TERMS = [
  PPM_PER_DEGREE,
  { name: 'ppmPerV', kind: driftIn('ppm/V'), largest: 10_000 },
  { name: 'dbPerC', kind: driftIn('dB/degC'), largest: 1 },
  { name: 'dbPerV', kind: driftIn('dB/V'), largest: 20 },
];

/** The unit says which term a value is. */
const term = quantityText(PPM_PER_DEGREE.kind).transform((text, context): Partial<Drift> => {
  const { name, kind, largest } =
    TERMS.find((each) => typeof readQuantity(text, each.kind) === 'number') ?? PPM_PER_DEGREE;
  const value = readQuantity(text, kind, { min: -largest, max: largest });
  return typeof value === 'number' ? { [name]: value } : reject(context, value);
});

export const driftTerms = oneOrMore(term)
  .transform((terms, context): Partial<Drift> => {
    const drift: Partial<Drift> = Object.assign({}, ...terms);
    return Object.keys(drift).length === terms.length ? drift : reject(context, 'gives the same kind of drift twice');
  })
  .describe('One or more of ppm/degC, ppm/V, dB/degC and dB/V, from 25 degC and nominal supply.');
