/** SPI transfers for a DW1000 that only sends, named as in its User Manual 2.12, chapter 7. */
import type { ChannelNumber, DataRateKbps, FrameFormat, PrfMhz } from './dw1000-phy.ts';

/** The bytes of one transfer. */
export type Transfer = readonly number[];

type Address = readonly [file: number, index: number];

const DEV_ID: Address = [0x00, 0];
const SYS_CFG: Address = [0x04, 0];
const TX_FCTRL: Address = [0x08, 0];
const SYS_CTRL: Address = [0x0d, 0];
const SYS_STATUS: Address = [0x0f, 0];
const TX_POWER: Address = [0x1e, 0];
const CHAN_CTRL: Address = [0x1f, 0];
const EC_CTRL: Address = [0x24, 0];
const RF_TXCTRL: Address = [0x28, 0x0c];
const ADC_BIAS: Address = [0x28, 0x11];
const ADC_ENABLE: Address = [0x28, 0x12];
const TC_SARC: Address = [0x2a, 0x00];
const TC_SARL: Address = [0x2a, 0x03];
const TC_PGDELAY: Address = [0x2a, 0x0b];
const TC_PGTEST: Address = [0x2a, 0x0c];
const FS_PLLCFG: Address = [0x2b, 0x07];
const FS_PLLTUNE: Address = [0x2b, 0x0b];
const OTP_ADDR: Address = [0x2d, 0x04];
const OTP_CTRL: Address = [0x2d, 0x06];
const OTP_RDAT: Address = [0x2d, 0x0a];
const DIAG_TMC: Address = [0x2f, 0x24];

function transfer(command: number, [file, index]: Address, length: number, value: number): Transfer {
  const header = index === 0 ? [command | file] : [command | 0x40 | file, index];
  return [...header, ...Array.from({ length }, (_, byte) => (value >>> (8 * byte)) & 0xff)];
}

function write(address: Address, length: number, value: number): Transfer {
  return transfer(0x80, address, length, value);
}

function read(address: Address, length: number): Transfer {
  return transfer(0, address, length, 0);
}

/** The data comes last in a reply, least significant byte first. */
function dataOf(reply: Transfer, length: number): number {
  return reply.slice(-length).reduceRight((value, byte) => value * 256 + byte, 0);
}

export const READ_IDENTITY = read(DEV_ID, 4);

export function isDw1000(reply: Transfer): boolean {
  return dataOf(reply, 4) === 0xdeca0130;
}

export const START_FRAME = write(SYS_CTRL, 1, 0x02);
export const SWITCH_OFF = write(SYS_CTRL, 1, 0x40);

/** The clock PLL locks once after each reset, so while this stays clear the registers hold what was written. */
const CPLOCK = 1 << 1;
/** RFPLL_LL and CLKPLL_LL. */
const LOCK_LOST = 0b11 << 24;

export const READ_STATUS = read(SYS_STATUS, 4);
export const CLEAR_LOCK_LOST = write(SYS_STATUS, 4, LOCK_LOST);

export function decodeStatus(reply: Transfer): { restarted: boolean; lockLost: boolean } {
  const status = dataOf(reply, 4);
  return { restarted: (status & CPLOCK) !== 0, lockLost: (status & LOCK_LOST) !== 0 };
}

/** What no frame format changes. It also ends any test mode that earlier firmware left on. */
export const SET_UP: readonly Transfer[] = [
  SWITCH_OFF,
  write(TC_PGTEST, 1, 0),
  write(DIAG_TMC, 1, 0),
  // PLLLDT, without which the chip flags a lost lock when there is none.
  write(EC_CTRL, 1, 0x04),
  write(SYS_STATUS, 4, CPLOCK | LOCK_LOST),
  // Smart power off, on top of the power-on value: it would trust that frames are a millisecond apart.
  write(SYS_CFG, 4, 0x0004_1200),
  write(ADC_BIAS, 1, 0x80),
  write(ADC_ENABLE, 1, 0x0a),
  write(ADC_ENABLE, 1, 0x0f),
];

/** The converter's counts, now or in the factory at 3.3 V and 23 °C (§6.4). */
export interface SensorCounts {
  supply: number;
  temperature: number;
}

const OTP_ADDRESSES: SensorCounts = { supply: 0x008, temperature: 0x009 };

/** The last transfer's reply holds the count. */
export function readFactoryCount(sensor: keyof SensorCounts): readonly Transfer[] {
  return [
    write(OTP_ADDR, 2, OTP_ADDRESSES[sensor]),
    write(OTP_CTRL, 1, 0x03),
    write(OTP_CTRL, 1, 0),
    read(OTP_RDAT, 1),
  ];
}

export function decodeFactoryCount(reply: Transfer): number {
  return dataOf(reply, 1);
}

/** The last transfer's reply holds the counts. */
export const READ_SENSORS: readonly Transfer[] = [write(TC_SARC, 1, 1), write(TC_SARC, 1, 0), read(TC_SARL, 2)];

export function decodeSensors(reply: Transfer, factory: SensorCounts): { celsius: number; volts: number } {
  const counts = dataOf(reply, 2);
  return {
    celsius: 23 + ((counts >> 8) - factory.temperature) * 1.14,
    volts: 3.3 + ((counts & 0xff) - factory.supply) / 173,
  };
}

type Tuning = readonly [pllConfig: number, pllTune: number, txControl: number, pulseDelay: number];

const TUNINGS: Record<ChannelNumber, Tuning> = {
  1: [0x09000407, 0x1e, 0x005c40, 0xc9],
  2: [0x08400508, 0x26, 0x045ca0, 0xc2],
  3: [0x08401009, 0x56, 0x086cc0, 0xc5],
  4: [0x08400508, 0x26, 0x045c80, 0x95],
  5: [0x0800041d, 0xbe, 0x1e3fe3, 0xc0],
  7: [0x0800041d, 0xbe, 0x1e7de0, 0x93],
};

/** One of the preamble codes that the standard allows on each channel. */
const PREAMBLE_CODES: Record<PrfMhz, Record<ChannelNumber, number>> = {
  16: { 1: 1, 2: 3, 3: 5, 4: 7, 5: 3, 7: 7 },
  64: { 1: 9, 2: 9, 3: 9, 4: 17, 5: 9, 7: 17 },
};

const PRF_BITS: Record<PrfMhz, number> = { 16: 1, 64: 2 };
const RATE_BITS: Record<DataRateKbps, number> = { 110: 0, 850: 1, 6800: 2 };
const PREAMBLE_BITS = { 64: 0x1, 128: 0x5, 256: 0x9, 512: 0xd, 1024: 0x2, 1536: 0x6, 2048: 0xa, 4096: 0x3 };

export function formatWrites({ channel, prfMhz, dataRateKbps, preambleSymbols, bytes }: FrameFormat): Transfer[] {
  const [pllConfig, pllTune, txControl, pulseDelay] = TUNINGS[channel];
  const prf = PRF_BITS[prfMhz];
  const code = PREAMBLE_CODES[prfMhz][channel];
  return [
    write(FS_PLLCFG, 4, pllConfig),
    write(FS_PLLTUNE, 1, pllTune),
    write(RF_TXCTRL, 3, txControl),
    write(TC_PGDELAY, 1, pulseDelay),
    write(CHAN_CTRL, 4, channel | (channel << 4) | (prf << 18) | (code << 22) | (code << 27)),
    write(TX_FCTRL, 4, bytes | (RATE_BITS[dataRateKbps] << 13) | (prf << 16) | (PREAMBLE_BITS[preambleSymbols] << 18)),
  ];
}

/** Power bytes for the header, and for the preamble and data. */
export interface FramePower {
  header: number;
  body: number;
}

/** The two bytes that only smart power reads are set to the header's. */
export function powerWrite({ header, body }: FramePower): Transfer {
  return write(TX_POWER, 4, header | (header << 8) | (body << 16) | (header << 24));
}
