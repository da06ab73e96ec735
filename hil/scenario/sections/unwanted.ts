import type { Fields } from '../fields.ts';
import { DECIBELS } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';

/** What a scenario declares of any radio beyond its fundamental. */
export interface Unwanted {
  uncertaintyDb: number;
}

/** Keys of every `radio` block. */
export const UNWANTED_KEYS = {
  uncertainty: quantity(DECIBELS, { min: 0, max: 20 }).prefault('0 dB'),
};

export function readUnwanted(given: Fields<typeof UNWANTED_KEYS>): Unwanted {
  return { uncertaintyDb: given.uncertainty };
}
