/** What a DW1000 can send, how long it takes, and what its power byte does (User Manual 2.12, §7.2.31 and §10). */

export const CHANNEL_NUMBERS = [1, 2, 3, 4, 5, 7] as const;
export const PRFS_MHZ = [16, 64] as const;
export const DATA_RATES_KBPS = [110, 850, 6800] as const;
export const PREAMBLE_SYMBOLS = [64, 128, 256, 512, 1024, 1536, 2048, 4096] as const;
/** With the two bytes of the check sequence. The least is the standard's acknowledgement. */
export const FRAME_BYTES = { min: 5, max: 127 } as const;

export type ChannelNumber = (typeof CHANNEL_NUMBERS)[number];
export type PrfMhz = (typeof PRFS_MHZ)[number];
export type DataRateKbps = (typeof DATA_RATES_KBPS)[number];

export interface FrameFormat {
  channel: ChannelNumber;
  prfMhz: PrfMhz;
  dataRateKbps: DataRateKbps;
  preambleSymbols: (typeof PREAMBLE_SYMBOLS)[number];
  bytes: number;
}

export interface Channel {
  centreHz: number;
  /** Of IEEE 802.15.4's reference pulse, between its −10 dB points. */
  bandwidthHz: number;
  /** The power byte that Decawave gives for −41.3 dBm/MHz. */
  referencePower: Record<PrfMhz, number>;
}

export const CHANNELS: Record<ChannelNumber, Channel> = {
  1: { centreHz: 3494.4e6, bandwidthHz: 648e6, referencePower: { 16: 0x75, 64: 0x67 } },
  2: { centreHz: 3993.6e6, bandwidthHz: 648e6, referencePower: { 16: 0x75, 64: 0x67 } },
  3: { centreHz: 4492.8e6, bandwidthHz: 648e6, referencePower: { 16: 0x6f, 64: 0x8b } },
  4: { centreHz: 3993.6e6, bandwidthHz: 1727e6, referencePower: { 16: 0x5f, 64: 0x9a } },
  5: { centreHz: 6489.6e6, bandwidthHz: 648e6, referencePower: { 16: 0x48, 64: 0x85 } },
  7: { centreHz: 6489.6e6, bandwidthHz: 1408e6, referencePower: { 16: 0x92, 64: 0xd1 } },
};

export const MEAN_PRF_MHZ: Record<PrfMhz, number> = { 16: 15.6, 64: 62.4 };

const PREAMBLE_SYMBOL_US: Record<PrfMhz, number> = { 16: 0.99359, 64: 1.01763 };

/** The header goes at 850 kb/s even when the data goes faster. */
export const SYMBOL_US: Record<DataRateKbps, { header: number; data: number }> = {
  110: { header: 8.20513, data: 8.20513 },
  850: { header: 1.02564, data: 1.02564 },
  6800: { header: 1.02564, data: 0.12821 },
};

export function airTimeUs({ prfMhz, dataRateKbps, preambleSymbols, bytes }: FrameFormat): number {
  const delimiterSymbols = dataRateKbps === 110 ? 64 : 8;
  const bits = 8 * bytes;
  const parityBits = 48 * Math.ceil(bits / 330);
  const { header, data } = SYMBOL_US[dataRateKbps];
  return (preambleSymbols + delimiterSymbols) * PREAMBLE_SYMBOL_US[prfMhz] + 21 * header + (bits + parityBits) * data;
}

const FINE_STEP_DB = 0.5;
const MOST_FINE_STEPS = 31;
/** The coarse field counts down: 0 is the strongest, and 7 is off. */
const WEAKEST_COARSE = 6;

/**
 * The strongest power byte that lies at most `boostDb` above `reference`, or undefined if even the weakest is too
 * strong. It moves the coarse field as little as it can, since the size of that step is the least certain.
 */
export function powerByte(reference: number, boostDb: number, coarseStepDb: number): number | undefined {
  const [referenceCoarse, referenceFine] = [reference >> 5, reference & 31];
  const fineFor = (coarse: number): number =>
    referenceFine + Math.floor((boostDb + (coarse - referenceCoarse) * coarseStepDb) / FINE_STEP_DB);
  let coarse = referenceCoarse;
  while (coarse > 0 && fineFor(coarse) > MOST_FINE_STEPS) coarse--;
  while (coarse < WEAKEST_COARSE && fineFor(coarse) < 0) coarse++;
  const fine = Math.min(fineFor(coarse), MOST_FINE_STEPS);
  return fine < 0 ? undefined : (coarse << 5) | fine;
}
