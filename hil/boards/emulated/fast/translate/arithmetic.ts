import type { Instruction } from '../../core/decode.ts';
import { FLAG } from '../../core/memory-map.ts';
import * as w from '../wasm/code.ts';
import type { BlockWriter, Translator } from './block-writer.ts';

/** The instructions that touch only registers and flags, after the AVR Instruction Set Manual. */

function source(out: BlockWriter, { r, k }: Instruction): w.Value {
  return r < 0 ? k : out.register(r);
}

/** Sets N, V and S from bit 7 of `result` and of `overflow`. */
function setSigns(out: BlockWriter, result: w.Code, overflow: w.Value): void {
  out.setFlag(FLAG.N, result);
  out.setFlag(FLAG.V, overflow);
  out.setFlag(FLAG.S, w.xor(result, out.storedFlag(FLAG.V)));
}

/** Puts a byte in register `d`, with Z, N, V and S to match. */
function deliver(out: BlockWriter, d: number, byte: w.Code, overflow: (result: w.Code) => w.Value): void {
  const result = out.keep(byte);
  out.setFlag(FLAG.Z, result);
  setSigns(out, result, overflow(result));
  out.setRegister(d, result);
}

function addition(withCarry: boolean): Translator {
  return (out, { d, r }) => {
    const [left, right] = [out.register(d), out.register(r)];
    const sum = out.keep(withCarry ? w.add(w.add(left, right), out.flag(FLAG.C)) : w.add(left, right));
    out.setFlag(FLAG.C, w.shiftRight(sum, 8));
    out.setFlag(FLAG.H, w.xor(w.xor(left, right), sum));
    deliver(out, d, w.and(sum, 0xff), () => w.and(w.xor(left, sum), w.xor(right, sum)));
  };
}

/** Sets all six flags for a subtraction, and returns its result. With a borrow, Z stays set only if it was. */
function difference(out: BlockWriter, left: w.Value, right: w.Value, withBorrow: boolean): w.Code {
  const plain = w.subtract(left, right);
  const wide = out.keep(withBorrow ? w.subtract(plain, out.flag(FLAG.C)) : plain);
  const result = out.keep(w.and(wide, 0xff));
  out.setFlag(FLAG.C, w.shiftRight(wide, 31));
  out.setFlag(FLAG.H, w.xor(w.xor(left, right), wide));
  out.setFlag(FLAG.Z, withBorrow ? w.or(result, out.storedFlag(FLAG.Z)) : result);
  setSigns(out, result, w.and(w.xor(left, right), w.xor(left, wide)));
  return result;
}

function subtraction(withBorrow: boolean, keepsResult: boolean): Translator {
  return (out, instruction) => {
    const result = difference(out, out.register(instruction.d), source(out, instruction), withBorrow);
    if (keepsResult) out.setRegister(instruction.d, result);
  };
}

function logic(operator: (left: w.Value, right: w.Value) => w.Code): Translator {
  return (out, instruction) => {
    deliver(out, instruction.d, operator(out.register(instruction.d), source(out, instruction)), () => 0);
  };
}

/** INC or DEC. The step overflows when it arrives at `limit`. */
function count(step: number, limit: number): Translator {
  return (out, { d }) => {
    deliver(out, d, w.and(w.add(out.register(d), step), 0xff), (result) => w.shiftLeft(w.equal(result, limit), 7));
  };
}

/** A shift to the right. `topBit` is what comes in at bit 7. */
function shift(topBit: (out: BlockWriter, value: w.Code) => w.Value): Translator {
  return (out, { d }) => {
    const value = out.register(d);
    const shifted = out.keep(w.or(w.shiftRight(value, 1), topBit(out, value)));
    out.setFlag(FLAG.C, w.and(value, 1));
    deliver(out, d, shifted, (result) => w.xor(result, w.shiftLeft(value, 7)));
  };
}

/** ADIW or SBIW. */
function wordStep(sign: number): Translator {
  return (out, { d, k }) => {
    const before = out.keep(out.pair(d));
    const wide = out.keep(w.add(before, sign * k));
    const flipped = w.and(w.xor(before, wide), sign > 0 ? wide : before);
    out.setPair(d, wide);
    out.setFlag(FLAG.C, w.and(w.shiftRight(wide, 16), 1));
    out.setFlag(FLAG.Z, w.or(out.register(d), out.register(d + 1)));
    setSigns(out, out.register(d + 1), w.shiftRight(flipped, 8));
  };
}

/** The first `signedOperands` of Rd and Rr are signed. A fractional product is shifted left by one. */
function product(signedOperands: number, fractional: boolean): Translator {
  return (out, { d, r }) => {
    const left = signedOperands > 0 ? w.signExtend8(out.register(d)) : out.register(d);
    const right = signedOperands > 1 ? w.signExtend8(out.register(r)) : out.register(r);
    const result = out.keep(w.multiply(left, right));
    out.setPair(0, fractional ? w.shiftLeft(result, 1) : result);
    out.setFlag(FLAG.C, w.and(w.shiftRight(result, 15), 1));
    out.setFlag(FLAG.Z, w.or(out.register(0), out.register(1)));
  };
}

export const ARITHMETIC = {
  add: addition(false),
  adc: addition(true),
  sub: subtraction(false, true),
  sbc: subtraction(true, true),
  cp: subtraction(false, false),
  cpc: subtraction(true, false),
  and: logic(w.and),
  or: logic(w.or),
  eor: logic(w.xor),
  inc: count(1, 0x80),
  dec: count(-1, 0x7f),
  lsr: shift(() => 0),
  asr: shift((_out, value) => w.and(value, 0x80)),
  ror: shift((out) => w.shiftLeft(out.flag(FLAG.C), 7)),
  adiw: wordStep(1),
  sbiw: wordStep(-1),
  mul: product(0, false),
  mulsu: product(1, false),
  muls: product(2, false),
  fmul: product(0, true),
  fmulsu: product(1, true),
  fmuls: product(2, true),
  neg: (out, { d }) => out.setRegister(d, difference(out, 0, out.register(d), false)),
  com: (out, { d }) => {
    out.setFlag(FLAG.C, 1);
    deliver(out, d, w.xor(out.register(d), 0xff), () => 0);
  },
  swap: (out, { d }) => {
    const value = out.register(d);
    out.setRegister(d, w.or(w.and(w.shiftLeft(value, 4), 0xf0), w.shiftRight(value, 4)));
  },
  mov: (out, instruction) => out.setRegister(instruction.d, source(out, instruction)),
  movw: (out, { d, r }) => {
    out.setRegister(d, out.register(r));
    out.setRegister(d + 1, out.register(r + 1));
  },
  bst: (out, { d, bit }) => out.setFlag(FLAG.T, w.and(w.shiftRight(out.register(d), bit), 1)),
  bld: (out, { d, bit }) => {
    out.setRegister(d, w.or(w.and(out.register(d), ~(1 << bit)), w.shiftLeft(out.flag(FLAG.T), bit)));
  },
  nop: () => {},
} satisfies Record<string, Translator>;
