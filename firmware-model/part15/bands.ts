export interface Band {
  fromHz: number;
  toHz: number;
}

/** §15.251, heading. The three gaps between them are restricted bands under §15.205(a). */
export const AVIS_BANDS: readonly Band[] = [
  { fromHz: 2900e6, toHz: 3260e6 },
  { fromHz: 3267e6, toHz: 3332e6 },
  { fromHz: 3339e6, toHz: 3345.8e6 },
  { fromHz: 3358e6, toHz: 3600e6 },
];

/** §15.251(c), in sweeps a second. Both limits are themselves allowed. */
export const AVIS_SWEEP_RATE = { min: 4000, max: 50_000 } as const;

/** §15.250(a). */
export const UWB_BAND: Band = { fromHz: 5925e6, toHz: 7250e6 };

/** §15.250(b), between the −10 dB points. */
export const UWB_MIN_BANDWIDTH_HZ = 50e6;
