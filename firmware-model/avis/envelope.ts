import type { AvisDesign } from './design.ts';
import { decimal } from './text.ts';

/** The conditions in which the transmitter works. The supply's are those of §15.31(e). */
const RATED = { coldestC: -20, hottestC: 50, lowestSupply: 0.85, highestSupply: 1.15 };

const CALIBRATED_AT_C = 25;

/** The most that a reading can be wrong by. */
const READING_ERROR = { celsius: 0.5, volts: 0.01 };

/** Why these readings show that the transmitter has left its rated conditions, if they do. */
export function whyOutOfRange(design: AvisDesign, celsius: number, volts: number): string | undefined {
  const { coldestC, hottestC } = RATED;
  if (!mayBeWithin(celsius, coldestC, hottestC, READING_ERROR.celsius)) {
    return `the temperature read ${decimal(celsius, 1)} °C, outside ${decimal(coldestC, 1)} to ${hottestC} °C`;
  }
  const lowV = RATED.lowestSupply * design.nominalSupplyV;
  const highV = RATED.highestSupply * design.nominalSupplyV;
  if (!mayBeWithin(volts, lowV, highV, READING_ERROR.volts)) {
    return `the supply read ${decimal(volts, 3)} V, outside ${decimal(lowV, 3)} to ${decimal(highV, 3)} V`;
  }
  return undefined;
}

/** Compares in thousandths, so that the last digit of a float decides nothing. */
function mayBeWithin(reading: number, low: number, high: number, error: number): boolean {
  return Math.round(Math.max(low - reading, reading - high) * 1000) <= error * 1000;
}

/**
 * The least and greatest ratio of the reference to its nominal frequency while the transmitter can be keyed.
 * That is up to two errors past the rated conditions: one that is allowed for, and one in the reading.
 */
export function driftOf({ ppmPerC, ppmPerV, nominalSupplyV }: AvisDesign): { slowest: number; fastest: number } {
  const coldPpm = ppmPerC * (RATED.coldestC - 2 * READING_ERROR.celsius - CALIBRATED_AT_C);
  const hotPpm = ppmPerC * (RATED.hottestC + 2 * READING_ERROR.celsius - CALIBRATED_AT_C);
  const lowPpm = ppmPerV * ((RATED.lowestSupply - 1) * nominalSupplyV - 2 * READING_ERROR.volts);
  const highPpm = ppmPerV * ((RATED.highestSupply - 1) * nominalSupplyV + 2 * READING_ERROR.volts);
  return {
    slowest: 1 + (Math.min(coldPpm, hotPpm) + Math.min(lowPpm, highPpm)) / 1e6,
    fastest: 1 + (Math.max(coldPpm, hotPpm) + Math.max(lowPpm, highPpm)) / 1e6,
  };
}
