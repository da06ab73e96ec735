/** txbench's checksummed SysEx frames, as docs/board.md lays them out. firmware-model/uno/frames.h is the board's copy. */
import { MICROSECOND } from '../signals/time.ts';
import { FIRMATA, SYSEX } from './firmata.ts';
import type { Wiring } from './link.ts';

export const FIRMWARE = { name: 'txbench', major: 1, minor: 0 } as const;

export const FRAME = {
  setup: 1,
  key: 2,
  unkey: 3,
  spi: 4,
  spiRead: 5,
  watch: 6,
  sync: 7,
  trace: 0x20,
  play: 0x21,
  status: 0x40,
  readings: 0x41,
  reply: 0x42,
  pins: 0x43,
  sweeps: 0x44,
  word: 0x45,
} as const;

/** `asked`: the host wants the pin up, and has yet to quote a fresh token. */
export const TRANSMIT = { off: 0, asked: 1, keyed: 2 } as const;
export const DROP = { none: 0, lease: 1, lock: 2, lostCommand: 3 } as const;

export const NO_PIN = 0x7f;
export const NO_SESSION = 0;
export const COUNT_MASK = 0x3fff;
export const TOKEN_MASK = 0xfffffff;
/** The unit of tokens and of the lease. */
export const TICK_NS = 64 * MICROSECOND;

const CHECKSUM_SEPTETS = 3;

/** Taken off the lease, for the interrupt that ends it. */
const DROP_LATENCY_NS = 20 * MICROSECOND;

/** Whether keying `number` comes after `last`. They count modulo 128. */
export function isNewerKeying(number: number, last: number): boolean {
  return ((number - last - 1) & 0x7f) < 63;
}

/** CRC-16/MCRF4XX, which is avr-libc's `_crc_ccitt_update` started at 0xFFFF. */
export function checksum(septets: readonly number[], from: number, to: number): number {
  let sum = 0xffff;
  for (let index = from; index < to; index++) {
    let mixed = ((septets[index] ?? 0) ^ sum) & 0xff;
    mixed = (mixed ^ (mixed << 4)) & 0xff;
    sum = ((mixed << 8) | (sum >> 8)) ^ (mixed >> 4) ^ (mixed << 3);
  }
  return sum;
}

/** The content of a SysEx message that carries `frame`, whose first septet is its kind. */
export function sealFrame(frame: readonly number[]): number[] {
  const sum = checksum(frame, 0, frame.length);
  return [SYSEX.txbench, ...frame, sum & 0x7f, (sum >> 7) & 0x7f, sum >> 14];
}

/** `frame` as it goes on the wire. */
export function frameMessage(frame: readonly number[]): number[] {
  return [FIRMATA.startSysex, ...sealFrame(frame), FIRMATA.endSysex];
}

/** Takes what follows the SysEx identifier, and gives the frame without its checksum if that is right. */
export function openFrame(sealed: readonly number[]): number[] | undefined {
  const length = sealed.length - CHECKSUM_SEPTETS;
  const sum = get14(sealed, length) | ((sealed[length + 2] ?? 0) << 14);
  return length > 0 && sum === checksum(sealed, 0, length) ? sealed.slice(0, length) : undefined;
}

export function get14(septets: readonly number[], at: number): number {
  return (septets[at] ?? 0) | ((septets[at + 1] ?? 0) << 7);
}

export function get28(septets: readonly number[], at: number): number {
  return get14(septets, at) | (get14(septets, at + 2) << 14);
}

export function put14(septets: number[], value: number): number[] {
  septets.push(value & 0x7f, (value >> 7) & 0x7f);
  return septets;
}

export function put28(septets: number[], value: number): number[] {
  return put14(put14(septets, value), value >> 14);
}

/** Appends groups of a septet of top bits, the first byte's lowest, and then the low bits of up to seven bytes. */
export function putBytes(septets: number[], bytes: readonly number[]): number[] {
  for (let first = 0; first < bytes.length; first += 7) {
    const topsAt = septets.push(0) - 1;
    let tops = 0;
    for (let bit = 0; bit < 7 && first + bit < bytes.length; bit++) {
      const byte = bytes[first + bit] ?? 0;
      tops |= ((byte >> 7) & 1) << bit;
      septets.push(byte & 0x7f);
    }
    septets[topsAt] = tops;
  }
  return septets;
}

export function getBytes(septets: readonly number[], from: number): number[] {
  const bytes: number[] = [];
  for (let topsAt = from; topsAt < septets.length; topsAt += 8) {
    const tops = septets[topsAt] ?? 0;
    for (let bit = 0; bit < 7 && topsAt + 1 + bit < septets.length; bit++) {
      bytes.push((septets[topsAt + 1 + bit] ?? 0) | (((tops >> bit) & 1) << 7));
    }
  }
  return bytes;
}

export function setupFrame(session: number, wiring: Wiring, leaseNs: number): number[] {
  const pins = [wiring.presence, wiring.lock ?? NO_PIN, wiring.enable, wiring.select ?? NO_PIN];
  return put14([FRAME.setup, session, ...pins], Math.floor((leaseNs - DROP_LATENCY_NS) / TICK_NS));
}

export interface Status {
  session: number;
  /** How many transfers and watch commands the board has carried out in this session. */
  count: number;
  present: boolean;
  locked: boolean;
  /** One of `TRANSMIT`. */
  transmit: number;
  /** One of `DROP`. */
  why: number;
  /** Modulo 8. */
  presenceFalls: number;
  lockFalls: number;
  /** The newest keying that the board knows of. */
  keying: number;
  token: number;
}

export function readStatus(frame: readonly number[]): Status {
  const flags = frame[4] ?? 0;
  const falls = frame[5] ?? 0;
  return {
    session: frame[1] ?? NO_SESSION,
    count: get14(frame, 2),
    present: (flags & 1) !== 0,
    locked: (flags & 2) !== 0,
    transmit: (flags >> 2) & 3,
    why: (flags >> 4) & 3,
    presenceFalls: falls & 7,
    lockFalls: falls >> 3,
    keying: frame[6] ?? 0,
    token: get28(frame, 7),
  };
}

export function statusFrame(status: Status): number[] {
  const frame = put14([FRAME.status, status.session], status.count);
  frame.push(
    Number(status.present) | (Number(status.locked) << 1) | (status.transmit << 2) | (status.why << 4),
    (status.presenceFalls & 7) | ((status.lockFalls & 7) << 3),
    status.keying,
  );
  return put28(frame, status.token);
}
