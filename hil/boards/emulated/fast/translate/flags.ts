import { FLAG, SREG } from '../../core/memory-map.ts';
import { FLAGS } from '../layout.ts';
import { and, type Code, isZero, or, shiftLeft, shiftRight, type Value } from '../wasm/code.ts';

/**
 * Translated code keeps each flag in a byte of its own, in the form in which arithmetic yields it, so that setting a
 * flag costs little more than a store. Z is any byte that is zero when the flag is set. C and T are 0 or 1. The others
 * are one bit of their byte, whose other bits mean nothing.
 */
const PLACES = [0, 0, 7, 7, 7, 4, 0, 7] as const;

export const ALL_FLAGS = Object.values(FLAG);

/** I stays in SREG itself, where the peripherals look for it. */
export function homeOf(flag: number): number {
  return flag === FLAG.I ? SREG : FLAGS + flag;
}

/** 1 if the flag whose byte is `stored` is set, and otherwise 0. */
export function bitOf(flag: number, stored: Code): Code {
  if (flag === FLAG.Z) return isZero(stored);
  const place = PLACES[flag] ?? 0;
  return place === 0 ? stored : and(shiftRight(stored, place), 1);
}

/** The byte for a flag whose value, 0 or 1, is `bit`. */
export function storedFrom(flag: number, bit: Value): Code {
  return flag === FLAG.Z ? isZero(bit) : shiftLeft(bit, PLACES[flag] ?? 0);
}

export function unpack(flag: number, sreg: Value): Code {
  return storedFrom(flag, and(shiftRight(sreg, flag), 1));
}

export function pack(stored: (flag: number) => Code): Code {
  return ALL_FLAGS.map((flag) => shiftLeft(bitOf(flag, stored(flag)), flag)).reduce((left, right) => or(left, right));
}
