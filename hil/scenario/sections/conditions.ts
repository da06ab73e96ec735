import { type Fields, oneOrMore, reject, section } from '../fields.ts';
import { LIMITS } from '../limits.ts';
import { PERCENT, TEMPERATURE, VOLTAGE } from '../units/kinds.ts';
import { quantity, quantityText, readQuantity } from '../units/quantity.ts';

export interface Conditions {
  temperatureC: number;
  /** The radio's supply. */
  supplyV: number;
}

/** A supply in volts, or as a share of the radio's nominal one, which is how §15.31(e) states it. */
export type Supply = { volts: number } | { percent: number };

export const POSSIBLE_TEMPERATURES = { above: -273.15, max: 300 };

export const temperature = quantity(TEMPERATURE, POSSIBLE_TEMPERATURES);

export const supply = quantityText(VOLTAGE).transform((text, context): Supply => {
  if (text.trim().toLowerCase() === 'nominal') return { percent: 100 };
  const share = text.includes('%');
  const value = share
    ? readQuantity(text, PERCENT, { above: 0, max: 200 })
    : readQuantity(text, VOLTAGE, { above: 0, max: 60 });
  if (typeof value === 'string') return reject(context, value);
  return share ? { percent: value } : { volts: value };
});

export function supplyVolts(given: Supply, nominalV: number): number {
  return 'volts' in given ? given.volts : Number(((nominalV * given.percent) / 100).toFixed(9));
}

const KEYS = {
  temperature: oneOrMore(temperature).prefault('25 degC'),
  supply: oneOrMore(supply).prefault('100 %').describe("In volts, or in % of the radio's nominal supply."),
};

export const conditionsSection = section(KEYS).refine(
  (given) => given.temperature.length * given.supply.length <= LIMITS.corners,
  `the lists make more than ${LIMITS.corners} combinations`,
);

export function cornersOf(given: Fields<typeof KEYS>, nominalV: number): Conditions[] {
  return given.temperature.flatMap((temperatureC) =>
    given.supply.map((each) => ({ temperatureC, supplyV: supplyVolts(each, nominalV) })),
  );
}
