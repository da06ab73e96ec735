import type { Pin } from '../../signals/pins.ts';
import type { Fields } from '../fields.ts';
import { VOLTAGE } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';
import { type Drift, driftTerms, NO_DRIFT } from './drift.ts';
import { readUnwanted, UNWANTED_KEYS, type Unwanted } from './unwanted.ts';

export interface RadioCommon {
  /** The board's pins that it is wired to, each under its key in the scenario. */
  pins: Readonly<Record<string, Pin | undefined>>;
  drift: Drift;
  nominalSupplyV: number;
  unwanted: Unwanted;
}

export const RADIO_FREQUENCIES = { min: 1e6, max: 100e9 };
export const RADIO_POWERS = { min: -200, max: 70 };

/** Keys of every `radio` block. */
export const COMMON_RADIO_KEYS = {
  drift: driftTerms.optional(),
  supply: quantity(VOLTAGE, { min: 1, max: 48 }).prefault('3.3 V').describe('Its nominal supply.'),
  ...UNWANTED_KEYS,
};

/** `usualDrift` holds the terms that this kind of radio has unless the scenario gives them. */
export function readRadioCommon(
  given: Fields<typeof COMMON_RADIO_KEYS>,
  usualDrift: Partial<Drift> = {},
): Omit<RadioCommon, 'pins'> {
  return {
    drift: { ...NO_DRIFT, ...usualDrift, ...given.drift },
    nominalSupplyV: given.supply,
    unwanted: readUnwanted(given),
  };
}
