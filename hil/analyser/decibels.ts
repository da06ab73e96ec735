/** dBµV/m at 3 m less dBm EIRP, in free space: E = √(30 P) / d. */
export const FIELD_OVER_EIRP_DB = 95.229;

/** The distance at which the rules state field strength. */
export const REFERENCE_DISTANCE_M = 3;

export function toDb(powerRatio: number): number {
  return 10 * Math.log10(powerRatio);
}

export function fromDb(decibels: number): number {
  return 10 ** (decibels / 10);
}

/** µV/m at 3 m. */
export function fieldOf(eirpDbm: number): number {
  return 10 ** ((eirpDbm + FIELD_OVER_EIRP_DB) / 20);
}

/** What gives this field at `distanceM`, falling by 20 dB a decade as in §15.31(f)(1). */
export function eirpOf(microvoltsPerMetre: number, distanceM: number = REFERENCE_DISTANCE_M): number {
  return 20 * Math.log10((microvoltsPerMetre * distanceM) / REFERENCE_DISTANCE_M) - FIELD_OVER_EIRP_DB;
}

/** Rounded to a millionth of a decibel, so that a level exactly at its limit does not fail on rounding. */
export function marginDb(limitDb: number, levelDb: number): number {
  return Math.round((limitDb - levelDb) * 1e6) / 1e6 || 0;
}
