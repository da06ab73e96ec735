import { type AvisState, NEVER } from './state.ts';

/** A sensor that is off for less than this has bounced. No two vehicles are so close. */
const LEAST_GAP_US = 5000;

export function notePresence(state: AvisState, present: boolean, nowUs: number): void {
  if (present !== (state.present === true)) {
    if (present && nowUs - state.changedUs >= LEAST_GAP_US) state.occupiedUs = nowUs;
    state.changedUs = nowUs;
  }
  state.present = present;
}

/** From when the sensor counts as a vehicle, if it stays as it is. */
export function vehicleFromUs({ present, plan, changedUs }: AvisState): number {
  return present && plan ? changedUs + plan.debounceUs : NEVER;
}

/** From when it counts as stuck. The time runs whether armed or not, so arming again grants no more of it. */
export function stuckFromUs({ present, plan, occupiedUs }: AvisState): number {
  return present && plan ? occupiedUs + plan.maxPresenceUs : NEVER;
}
