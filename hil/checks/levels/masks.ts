/** The limits of Part 15 as the analyser reads against them. */
import type { Band } from '../../../firmware-model/part15/bands.ts';
import {
  AVIS_FIELD_LIMITS,
  AVIS_SEARCH,
  GENERAL_DETECTORS,
  GENERAL_LIMITS,
  PEAK_ALLOWANCE_DB,
  UWB_AVERAGE_LIMITS,
  UWB_GPS_LIMITS,
  UWB_LOW_BAND_TOP_HZ,
} from '../../../firmware-model/part15/limits.ts';
import { RESTRICTED_BANDS } from '../../../firmware-model/part15/restricted-bands.ts';
import { eirpOf } from '../../analyser/decibels.ts';
import { STANDARD_RBW_HZ } from '../../analyser/filter.ts';
import type { Mask, Step } from '../../analyser/mask.ts';
import { overlap, within, without } from '../../analyser/ranges.ts';

/** §15.209(a), carried to 3 m. */
export const GENERAL_MASK: Mask = GENERAL_LIMITS.flatMap((limit) =>
  GENERAL_DETECTORS.flatMap((receiver): Step[] => {
    const shared = overlap(limit, receiver);
    if (!shared || shared.fromHz === shared.toHz) return [];
    const step = { ...receiver, ...shared, limitDbm: eirpOf(limit.microvoltsPerMetre, limit.distanceM) };
    return [limit.overKilohertz ? { ...step, fallsFromHz: 1e3 } : step];
  }),
);

/** §15.205(b). */
export const RESTRICTED_MASK: Mask = within(GENERAL_MASK, RESTRICTED_BANDS);

/** §15.250(d)(4). */
export const LOW_BAND_MASK: Mask = GENERAL_MASK.filter(({ toHz }) => toHz <= UWB_LOW_BAND_TOP_HZ);

export const UWB_AVERAGE_MASK: Mask = UWB_AVERAGE_LIMITS.map(({ fromHz, toHz, eirpDbm }) => ({
  fromHz,
  toHz,
  limitDbm: eirpDbm,
  rbwHz: STANDARD_RBW_HZ,
  detector: 'rms',
}));

export const UWB_GPS_MASK: Mask = UWB_GPS_LIMITS.map(({ fromHz, toHz, eirpDbm }) => ({
  fromHz,
  toHz,
  limitDbm: eirpDbm,
  rbwHz: 1e3,
  detector: 'rms',
}));

/** §15.251(b), as EIRP. */
export const AVIS_LIMITS_DBM = {
  anyDirection: eirpOf(AVIS_FIELD_LIMITS.anyDirection),
  horizontal: eirpOf(AVIS_FIELD_LIMITS.horizontal),
  outOfSweep: eirpOf(AVIS_FIELD_LIMITS.outOfSweep),
};

/** One of §15.251(b)'s limits over some bands. */
export function avisMask(bands: readonly Band[], limitDbm: number): Mask {
  return bands.map(({ fromHz, toHz }) => ({ fromHz, toHz, limitDbm, rbwHz: STANDARD_RBW_HZ, detector: 'average' }));
}

export function outOfSweepMask(swept: readonly Band[]): Mask {
  return avisMask(without([AVIS_SEARCH], swept), AVIS_LIMITS_DBM.outOfSweep);
}

/** §15.35(b): the peak limit that goes with each average limit of a mask. */
export function peakMask(mask: Mask): Mask {
  return mask
    .filter(({ detector }) => detector === 'average')
    .map((step) => ({ ...step, detector: 'peak', limitDbm: step.limitDbm + PEAK_ALLOWANCE_DB }));
}
