import type { Band } from './bands.ts';

/** A row of a table of limits. Where two rows meet, the tighter one holds. */
export interface EirpLimit extends Band {
  eirpDbm: number;
}

/** §15.250(d)(1): RMS in 1 MHz. */
export const UWB_AVERAGE_LIMITS: readonly EirpLimit[] = [
  { fromHz: 960e6, toHz: 1610e6, eirpDbm: -75.3 },
  { fromHz: 1610e6, toHz: 1990e6, eirpDbm: -63.3 },
  { fromHz: 1990e6, toHz: 3100e6, eirpDbm: -61.3 },
  { fromHz: 3100e6, toHz: 5925e6, eirpDbm: -51.3 },
  { fromHz: 5925e6, toHz: 7250e6, eirpDbm: -41.3 },
  { fromHz: 7250e6, toHz: 10_600e6, eirpDbm: -51.3 },
  { fromHz: 10_600e6, toHz: Infinity, eirpDbm: -61.3 },
];

/** §15.250(d)(2): RMS in no less than 1 kHz. */
export const UWB_GPS_LIMITS: readonly EirpLimit[] = [
  { fromHz: 1164e6, toHz: 1240e6, eirpDbm: -85.3 },
  { fromHz: 1559e6, toHz: 1610e6, eirpDbm: -85.3 },
];

/** §15.250(e)(1): the analyser's dwell on each frequency. */
export const UWB_DWELL_NS = 1e6;

/** §15.250(d)(3): the window around the highest emission, and the resolution bandwidths that may measure its peak. */
export const UWB_PEAK = { windowHz: 50e6, minRbwHz: 1e6, maxRbwHz: 50e6 } as const;

/** §15.250(d)(3). */
export function uwbPeakLimitDbm(rbwHz: number): number {
  return 20 * Math.log10(rbwHz / UWB_PEAK.windowHz);
}

/** §15.250(d)(4): §15.209 holds at and below this. */
export const UWB_LOW_BAND_TOP_HZ = 960e6;

/** §15.251(b): average µV/m in 1 MHz at 3 m. */
export const AVIS_FIELD_LIMITS = { anyDirection: 3000, horizontal: 400, outOfSweep: 100 } as const;

/** §15.251(b): the horizontal limit holds this far above and below the horizontal plane. */
export const AVIS_WEDGE_DEG = 10;

/** §15.251(b) and (g)(4): where emissions outside the sweep are measured. */
export const AVIS_SEARCH: Band = { fromHz: 30e6, toHz: 20e9 };

/** §15.35(b): how far a peak may lie above an average limit. */
export const PEAK_ALLOWANCE_DB = 20;

/** §15.35(c): the longest time over which an average is taken. */
export const AVERAGING_TIME_NS = 100e6;

/** §15.33(a)(1): the search ends at the tenth harmonic, or at 40 GHz if that is lower. */
export function searchTopHz(highestFundamentalHz: number): number {
  return Math.min(10 * highestFundamentalHz, 40e9);
}

export interface FieldLimit extends Band {
  microvoltsPerMetre: number;
  /** The figure is to be divided by the frequency in kHz. */
  overKilohertz?: true;
  distanceM: number;
}

/** §15.209(a). */
export const GENERAL_LIMITS: readonly FieldLimit[] = [
  { fromHz: 9e3, toHz: 490e3, microvoltsPerMetre: 2400, overKilohertz: true, distanceM: 300 },
  { fromHz: 490e3, toHz: 1705e3, microvoltsPerMetre: 24_000, overKilohertz: true, distanceM: 30 },
  { fromHz: 1705e3, toHz: 30e6, microvoltsPerMetre: 30, distanceM: 30 },
  { fromHz: 30e6, toHz: 88e6, microvoltsPerMetre: 100, distanceM: 3 },
  { fromHz: 88e6, toHz: 216e6, microvoltsPerMetre: 150, distanceM: 3 },
  { fromHz: 216e6, toHz: 960e6, microvoltsPerMetre: 200, distanceM: 3 },
  { fromHz: 960e6, toHz: Infinity, microvoltsPerMetre: 500, distanceM: 3 },
];

/** §15.35(a) and (b): quasi-peak in the CISPR bandwidths up to 1000 MHz, and the average in 1 MHz above. */
export const GENERAL_DETECTORS: readonly (Band & { detector: 'quasi-peak' | 'average'; rbwHz: number })[] = [
  { fromHz: 9e3, toHz: 150e3, detector: 'quasi-peak', rbwHz: 200 },
  { fromHz: 150e3, toHz: 30e6, detector: 'quasi-peak', rbwHz: 9e3 },
  { fromHz: 30e6, toHz: 1000e6, detector: 'quasi-peak', rbwHz: 120e3 },
  { fromHz: 1000e6, toHz: Infinity, detector: 'average', rbwHz: 1e6 },
];
