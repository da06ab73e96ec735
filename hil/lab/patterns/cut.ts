import type { Row, Sheet } from '../sheet.ts';
import type { Pattern } from '../trace.ts';

/** A half-wave dipole's gain, which turns dBd into dBi. */
export const DIPOLE_DBI = 2.15;

export interface Sample {
  row: Row;
  elevationDeg: number;
  gainDb: number;
}

/** Both ends of a measured circle may differ by this much and still be one direction. */
const SAME_DIRECTION_DB = 3;

/** Puts samples in order from −180° to 180°, with gain relative to `peakDb`. */
export function toCut(
  sheet: Sheet,
  samples: readonly Sample[],
  peakDb: number,
): Pick<Pattern, 'elevationsDeg' | 'relativeDb'> {
  const byElevation = new Map<number, number>();
  const given = new Map<number, number>();
  for (const { row, elevationDeg, gainDb } of samples) {
    if (Number.isNaN(elevationDeg) || Number.isNaN(gainDb))
      throw sheet.error('this row lacks its angle or its gain', row);
    if (Math.abs(elevationDeg) > 360) throw sheet.error(`${Math.abs(elevationDeg)}° is more than a full circle`, row);
    if (Math.abs((given.get(elevationDeg) ?? gainDb) - gainDb) > SAME_DIRECTION_DB) {
      throw sheet.error('this angle comes twice with different gains: keep one cut, at one frequency, to a table', row);
    }
    given.set(elevationDeg, gainDb);
    const turns = Math.abs(elevationDeg) > 180 ? Math.sign(elevationDeg) : 0;
    const wrapped = Number((elevationDeg - 360 * turns).toFixed(9)) + 0;
    byElevation.set(wrapped, Math.max(gainDb, byElevation.get(wrapped) ?? gainDb));
  }
  if (byElevation.size < 3) throw sheet.error('a pattern needs three angles or more', samples[0]?.row);
  const cut = [...byElevation].sort(([a], [b]) => a - b);
  return {
    elevationsDeg: cut.map(([elevationDeg]) => elevationDeg),
    relativeDb: cut.map(([, gainDb]) => gainDb - peakDb + 0),
  };
}

export function highestGain(samples: readonly Sample[]): number {
  return samples.reduce((highest, { gainDb }) => Math.max(gainDb, highest), Number.NEGATIVE_INFINITY);
}
