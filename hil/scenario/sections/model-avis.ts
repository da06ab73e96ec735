import { type Fields, section } from '../fields.ts';
import { FREQUENCY, RATE } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';
import { RADIO_FREQUENCIES } from './radio-common.ts';

/** Keys of an AVIS scenario's `model` block, and of a `configure` command. */
export const AVIS_PLAN_KEYS = {
  sweep: section({
    from: quantity(FREQUENCY, RADIO_FREQUENCIES).prefault('2950 MHz'),
    to: quantity(FREQUENCY, RADIO_FREQUENCIES).prefault('3250 MHz'),
    rate: quantity(RATE, { above: 0 }).prefault('10000/s'),
  }).prefault({}),
};

export function readAvisPlan({ sweep }: Fields<typeof AVIS_PLAN_KEYS>): {
  fromHz: number;
  toHz: number;
  rateHz: number;
} {
  return { fromHz: sweep.from, toHz: sweep.to, rateHz: sweep.rate };
}
