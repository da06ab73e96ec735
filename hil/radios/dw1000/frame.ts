import { BenchError } from '../../errors.ts';
import { hex } from '../../format.ts';
import { REG, type Registers, SYS_CFG } from './registers.ts';

/** A frame's timing and layout, with times from its first pulse. */
export interface Frame {
  prf: Prf;
  /** The end of preamble and delimiter, which is the instant that the chip stamps. */
  headerNs: number;
  dataNs: number;
  endNs: number;
  /** Which byte of TX_POWER holds for the header, and which for all the rest. */
  headerPowerByte: number;
  bodyPowerByte: number;
  /** How many pulses make one burst in the header and in the data. */
  headerBurst: number;
  dataBurst: number;
}

export interface Prf {
  name: 16 | 64;
  meanHz: number;
  /** Of one preamble symbol. */
  symbolNs: number;
}

/** IEEE 802.15.4 counts every UWB time in chips of 499.2 MHz. */
export const CHIP_NS = 1e3 / 499.2;

const PRFS: Record<number, Prf> = {
  1: { name: 16, meanHz: 15.6e6, symbolNs: 496 * CHIP_NS },
  2: { name: 64, meanHz: 62.4e6, symbolNs: 508 * CHIP_NS },
};

/** Chips in one symbol of the header and of the data, for 110 kb/s, 850 kb/s and 6.8 Mb/s. */
const RATES = [
  { header: 4096, data: 4096 },
  { header: 512, data: 512 },
  { header: 512, data: 64 },
];
const [SLOWEST, FASTEST] = [0, 2];

/** By TXPSR and PE together (User Manual, table 16). 16 symbols is the standard's shortest. */
const PREAMBLES: Record<number, number> = {
  0: 16,
  1: 64,
  5: 128,
  9: 256,
  13: 512,
  2: 1024,
  6: 1536,
  10: 2048,
  3: 4096,
};

const HEADER_SYMBOLS = 21;
const DWSFD = 1 << 17;
const TNSSFD = 1 << 20;

export function readPrf(registers: Registers): Prf | undefined {
  return PRFS[(registers.get(REG.TX_FCTRL) >> 16) & 3];
}

/** The frame that the chip would send now. */
export function readFrame(registers: Registers): Frame {
  const control = registers.get(REG.TX_FCTRL);
  const rateCode = (control >> 13) & 3;
  const prf = readPrf(registers) ?? reserved('pulse repetition frequency', control);
  const chips = RATES[rateCode] ?? reserved('bit rate', control);
  const preamble = PREAMBLES[(control >> 18) & 15] ?? reserved('preamble length', control);
  const bytes = control & 0x3ff;
  const delimiter = rateCode === SLOWEST ? 64 : shortDelimiter(registers);
  const headerNs = (preamble + delimiter) * prf.symbolNs;
  const dataNs = headerNs + HEADER_SYMBOLS * chips.header * CHIP_NS;
  // Reed-Solomon coding adds 48 bits to each block of 330.
  const dataSymbols = 8 * bytes + 48 * Math.ceil((8 * bytes) / 330);
  const manual = registers.has(REG.SYS_CFG, SYS_CFG.DIS_STXP);
  const boost = rateCode === FASTEST ? smartBoost(preamble, delimiter, bytes) : 0;
  const pulsesPerChip = (prf.meanHz * CHIP_NS) / 1e9;
  return {
    prf,
    headerNs,
    dataNs,
    endNs: dataNs + dataSymbols * chips.data * CHIP_NS,
    headerPowerByte: manual ? 1 : 0,
    bodyPowerByte: manual ? 2 : boost,
    headerBurst: Math.round(chips.header * pulsesPerChip),
    dataBurst: Math.round(chips.data * pulsesPerChip),
  };
}

function reserved(field: string, control: number): never {
  throw new BenchError(
    `the DW1000 was told to send with a reserved ${field} (TX_FCTRL is ${hex(control, 8)}), which is not modelled`,
  );
}

/** The standard's has 8 symbols; Decawave's and the user's have 8 to 16 (tables 21 and 22). */
function shortDelimiter(registers: Registers): number {
  if (!registers.has(REG.CHAN_CTRL, DWSFD | TNSSFD)) return 8;
  return Math.min(16, Math.max(8, registers.get(REG.SFD_LENGTH)));
}

/** Smart power's byte for a frame at 6.8 Mb/s. The chip goes by these lengths, not by the true air time (§7.2.31.2). */
function smartBoost(preamble: number, delimiter: number, bytes: number): number {
  const upTo = (longestPreamble: number, mostBytes: number): boolean =>
    preamble <= longestPreamble && bytes <= mostBytes;
  if (upTo(64, 15) || (delimiter <= 12 && upTo(64, 19)) || (delimiter === 8 && upTo(64, 23))) return 3;
  if (upTo(64, 123) || upTo(128, 67)) return 2;
  return upTo(64, 333) || upTo(128, 281) || upTo(256, 166) ? 1 : 0;
}
