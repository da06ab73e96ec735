/** The DW1000's register map, named as in its User Manual 2.12, chapter 7. */

/** Up to 6 bytes of a register file, least significant first. */
export interface Register {
  file: number;
  index: number;
  length: number;
}

function at(file: number, index: number, length: number): Register {
  return { file, index, length };
}

export const REG = {
  DEV_ID: at(0x00, 0, 4),
  EUI_HIGH: at(0x01, 4, 4),
  PANADR: at(0x03, 0, 4),
  SYS_CFG: at(0x04, 0, 4),
  SYS_TIME: at(0x06, 0, 5),
  TX_FCTRL: at(0x08, 0, 4),
  IFSDELAY: at(0x08, 4, 1),
  DX_TIME: at(0x0a, 0, 5),
  RX_FWTO: at(0x0c, 0, 2),
  SYS_CTRL: at(0x0d, 0, 4),
  SYS_MASK: at(0x0e, 0, 4),
  SYS_STATUS: at(0x0f, 0, 4),
  TX_STAMP: at(0x17, 0, 5),
  TX_RAWST: at(0x17, 5, 5),
  TX_ANTD: at(0x18, 0, 2),
  PMSC_STATE: at(0x19, 2, 1),
  ACK_RESP_T: at(0x1a, 0, 4),
  TX_POWER: at(0x1e, 0, 4),
  CHAN_CTRL: at(0x1f, 0, 4),
  SFD_LENGTH: at(0x21, 0, 1),
  EC_CTRL: at(0x24, 0, 1),
  GPIO_MODE: at(0x26, 0, 4),
  DRX_TUNE2: at(0x27, 0x08, 4),
  DRX_PRETOC: at(0x27, 0x24, 2),
  RF_TXCTRL: at(0x28, 0x0c, 3),
  RF_STATUS: at(0x28, 0x2c, 1),
  SAR_LVBAT: at(0x2a, 0x03, 1),
  SAR_LTEMP: at(0x2a, 0x04, 1),
  SAR_WVBAT: at(0x2a, 0x06, 1),
  SAR_WTEMP: at(0x2a, 0x07, 1),
  TC_PG_STATUS: at(0x2a, 0x09, 2),
  TC_PGDELAY: at(0x2a, 0x0b, 1),
  TC_PGTEST: at(0x2a, 0x0c, 1),
  FS_PLLCFG: at(0x2b, 0x07, 4),
  FS_PLLTUNE: at(0x2b, 0x0b, 1),
  AON_WCFG: at(0x2c, 0x00, 2),
  AON_CTRL: at(0x2c, 0x02, 1),
  AON_RDAT: at(0x2c, 0x03, 1),
  AON_ADDR: at(0x2c, 0x04, 1),
  AON_CFG0: at(0x2c, 0x06, 2),
  SLEEP_TIM: at(0x2c, 0x08, 2),
  AON_CFG1: at(0x2c, 0x0a, 2),
  OTP_ADDR: at(0x2d, 0x04, 2),
  OTP_CTRL: at(0x2d, 0x06, 2),
  OTP_RDAT: at(0x2d, 0x0a, 4),
  DIAG_TMC: at(0x2f, 0x24, 2),
  PMSC_CTRL0: at(0x36, 0x00, 4),
  SOFTRESET: at(0x36, 0x03, 1),
  PMSC_CTRL1: at(0x36, 0x04, 4),
} as const;

export const SYS_CFG = { HIRQ_POL: 1 << 9, DIS_STXP: 1 << 18, RXWTOE: 1 << 28 } as const;

export const SYS_CTRL = {
  TXSTRT: 1 << 1,
  TXDLYS: 1 << 2,
  TRXOFF: 1 << 6,
  WAIT4RESP: 1 << 7,
  RXENAB: 1 << 8,
  RXDLYE: 1 << 9,
} as const;

export const SYS_STATUS = {
  IRQS: 1,
  CPLOCK: 1 << 1,
  TXFRB: 1 << 4,
  TXPRS: 1 << 5,
  TXPHS: 1 << 6,
  TXFRS: 1 << 7,
  RXRFTO: 1 << 17,
  RXPTO: 1 << 21,
  SLP2INIT: 1 << 23,
  RFPLL_LL: 1 << 24,
  CLKPLL_LL: 1 << 25,
  HPDWARN: 1 << 27,
} as const;

/** Channel 5 at 6.8 Mb/s and 16 MHz, with smart power (§2.5). All else starts at zero. */
const POWER_ON: readonly (readonly [Register, number])[] = [
  [REG.DEV_ID, 0xdeca0130],
  [REG.EUI_HIGH, 0xffffffff],
  [REG.PANADR, 0xffffffff],
  [REG.SYS_CFG, 0x00001200],
  [REG.TX_FCTRL, 0x0015400c],
  [REG.TX_POWER, 0x0e080222],
  [REG.CHAN_CTRL, 0x00000055],
  [REG.DRX_TUNE2, 0x311e0035],
  [REG.TC_PGDELAY, 0xc5],
  [REG.FS_PLLCFG, 0x0800041d],
  [REG.FS_PLLTUNE, 0x46],
  [REG.AON_CFG0, 0x1fee],
  [REG.SLEEP_TIM, 0x50ff],
  [REG.AON_CFG1, 0x0007],
  [REG.PMSC_CTRL0, 0xf0300200],
  [REG.PMSC_CTRL1, 0x81020738],
];

/** The identifier, the counter, what was received, the transmit stamp and the state. */
const READ_ONLY_FILES = new Set([0x00, 0x06, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x17, 0x19]);

/** The transmit buffer and the leading-edge detector are the only long files that take writes. */
const LONG_FILES: Record<number, number> = { 9: 1024, 46: 0x2806 };
const FILE_BYTES = 64;

/** One SPI write. */
export interface Write {
  file: number;
  index: number;
  bytes: readonly number[];
}

export function touches({ file, index, bytes }: Write, register: Register): boolean {
  return file === register.file && index < register.index + register.length && index + bytes.length > register.index;
}

/** What a write puts in a register of up to 4 bytes, with zeros for the bytes that it leaves out. */
export function bitsWritten({ file, index, bytes }: Write, register: Register): number {
  if (file !== register.file) return 0;
  let bits = 0;
  for (let byte = 0; byte < register.length; byte++) bits |= (bytes[register.index + byte - index] ?? 0) << (8 * byte);
  return bits;
}

export type Snapshot = readonly (Uint8Array | undefined)[];

export class Registers {
  private files: (Uint8Array | undefined)[] = [];

  constructor() {
    this.reset();
  }

  reset(): void {
    this.files = [];
    for (const [register, value] of POWER_ON) this.set(register, value);
  }

  byte(file: number, index: number): number {
    return this.files[file]?.[index] ?? 0;
  }

  get({ file, index, length }: Register): number {
    let value = 0;
    for (let byte = length - 1; byte >= 0; byte--) value = value * 256 + this.byte(file, index + byte);
    return value;
  }

  has(register: Register, bits: number): boolean {
    return (this.get(register) & bits) !== 0;
  }

  set({ file, index, length }: Register, value: number): void {
    const bytes = this.file(file);
    for (let byte = 0, rest = value; byte < length; byte++, rest = Math.floor(rest / 256)) {
      bytes[index + byte] = rest % 256;
    }
  }

  /** Whether `write` would change `register`. */
  changes(write: Write, register: Register): boolean {
    if (!touches(write, register)) return false;
    return write.bytes.some((byte, offset) => {
      const index = write.index + offset;
      const inside = index >= register.index && index < register.index + register.length;
      return inside && byte !== this.byte(write.file, index);
    });
  }

  /** Bytes past the end of a file are lost. */
  write({ file, index, bytes }: Write): void {
    if (READ_ONLY_FILES.has(file)) return;
    const held = this.file(file);
    if (index < held.length) held.set(bytes.slice(0, held.length - index), index);
  }

  snapshot(): Snapshot {
    return this.files.map((bytes) => bytes?.slice());
  }

  restore(snapshot: Snapshot): void {
    this.files = snapshot.map((bytes) => bytes?.slice());
  }

  private file(file: number): Uint8Array {
    this.files[file] ??= new Uint8Array(LONG_FILES[file] ?? FILE_BYTES);
    return this.files[file];
  }
}
