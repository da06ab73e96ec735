import type { AvisPlan } from '../../../firmware-model/avis/design.ts';
import { MICROSECOND, MILLISECOND, SECOND } from '../../signals/time.ts';
import { type Fields, section } from '../fields.ts';
import { LIMITS } from '../limits.ts';
import { FREQUENCY, RATE, TIME } from '../units/kinds.ts';
import { quantity } from '../units/quantity.ts';
import { RADIO_FREQUENCIES } from './radio-common.ts';

/** Keys of an AVIS scenario's `model` block, and of a `configure` command. What is legal is the model's to say. */
export const AVIS_PLAN_KEYS = {
  sweep: section({
    from: quantity(FREQUENCY, RADIO_FREQUENCIES).prefault('2950 MHz').describe('Where each ramp starts.'),
    to: quantity(FREQUENCY, RADIO_FREQUENCIES).prefault('3250 MHz').describe('Below "from" for a falling ramp.'),
    rate: quantity(RATE, { above: 0 }).prefault('10000/s').describe('Sweeps a second.'),
  }).prefault({}),
  debounce: quantity(TIME, { min: 0, max: SECOND })
    .prefault('5 ms')
    .describe('How long the sensor must be on before it counts as a vehicle.'),
  'max-presence': quantity(TIME, { min: MILLISECOND, max: LIMITS.durationNs })
    .prefault('60 s')
    .describe('How long the sensor may be on before it counts as stuck.'),
};

export function readAvisPlan(given: Fields<typeof AVIS_PLAN_KEYS>): AvisPlan {
  return {
    fromHz: Math.round(given.sweep.from),
    toHz: Math.round(given.sweep.to),
    rateHz: given.sweep.rate,
    debounceUs: Math.round(given.debounce / MICROSECOND),
    maxPresenceUs: Math.round(given['max-presence'] / MICROSECOND),
  };
}
