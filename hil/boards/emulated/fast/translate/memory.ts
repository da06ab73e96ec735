import type { Instruction } from '../../core/decode.ts';
import { COUNTERS, FRESH_UNTIL, RAMP_DOUBLES, RAMPS, REWRITABLE, WATCHDOG_KICK } from '../../core/io-state.ts';
import { DATA_END, FLASH_BYTE_MASK, IO_START, SPH, SPL, SRAM_BYTES, SRAM_START, SREG } from '../../core/memory-map.ts';
import { DISCARD, FLASH, HORIZON } from '../layout.ts';
import * as w from '../wasm/code.ts';
import { IMPORTED } from '../wasm/module.ts';
import type { BlockWriter, Translator } from './block-writer.ts';
import { pack } from './flags.ts';
import { writeStatus } from './status.ts';

/** The instructions that reach the data space or flash. A peripheral is called only when it has something to do. */

export function outside(value: w.Value, first: number, count: number): w.Code {
  return w.notBelow(w.subtract(value, first), count);
}

function now(out: BlockWriter): w.Code {
  return w.double.subtract(w.double.load(HORIZON), w.double.of(out.left));
}

/** Brings an I/O register's byte in memory up to date. */
export function refresh(out: BlockWriter, { pc }: Instruction, address: w.Value): w.Code {
  const stale = w.double.atLeast(now(out), w.double.load(w.shiftLeft(address, 3), FRESH_UNTIL));
  return w.when(stale, out.setLeft(w.call(IMPORTED.read, address, pc, out.left)));
}

/** The same for an address that is known now. A timer's count is worked out on the spot while it runs straight on. */
function refreshKnown(out: BlockWriter, instruction: Instruction): w.Code {
  const index = COUNTERS.findIndex(({ address }) => address === instruction.k);
  const ask = refresh(out, instruction, instruction.k);
  if (index < 0) return ask;
  const ramp = (field: number): w.Code => w.double.load(RAMPS + 8 * (RAMP_DOUBLES * index + field));
  const count = w.double.truncate(w.double.add(ramp(1), w.double.multiply(ramp(2), now(out))));
  const store = COUNTERS[index]?.wide ? w.store16 : w.store8;
  const expired = w.double.atLeast(now(out), ramp(0));
  return w.block('counted', w.when(expired, ask, w.branch('counted')), store(instruction.k, count));
}

function writeIo(out: BlockWriter, { pc }: Instruction, address: w.Value, value: w.Code, mask = 0xff): w.Code {
  const matters = w.or(w.differ(w.load8(address), value), w.isZero(w.load8(address, REWRITABLE)));
  return w.when(matters, out.setLeft(w.call(IMPORTED.write, address, value, mask, pc, out.left)));
}

export function isPeripheral(address: number): boolean {
  return address >= IO_START && address < SRAM_START && (address < SPL || address > SREG);
}

/** The address that a pointer instruction uses. */
function pointedAt(out: BlockWriter, { r, k, step }: Instruction): number {
  out.saveFlags();
  return out.variable(w.add(out.pair(r), k + Math.min(step, 0)));
}

/** Runs `access` if the address is a peripheral's. Whatever else lies outside SRAM is left to the interpreter. */
function ifNotSram(out: BlockWriter, instruction: Instruction, address: w.Code, ...access: w.Code[]): void {
  const isCore = w.or(outside(address, IO_START, SRAM_START - IO_START), w.below(w.subtract(address, SPL), 3));
  out.emit(w.when(outside(address, SRAM_START, SRAM_BYTES), w.when(isCore, out.decline(instruction)), access));
}

function changeBit(set: boolean): Translator {
  return (out, instruction) => {
    const { k, bit } = instruction;
    out.emit(refresh(out, instruction, k));
    const value = out.keep(set ? w.or(w.load8(k), 1 << bit) : w.and(w.load8(k), ~(1 << bit)));
    out.emit(writeIo(out, instruction, k, value, 1 << bit));
    out.recheckBudget(instruction);
  };
}

export const MEMORY = {
  lds: (out, instruction) => {
    const { d, k } = instruction;
    if (k >= DATA_END) out.emit(out.decline(instruction));
    if (isPeripheral(k)) out.emit(refreshKnown(out, instruction));
    out.setRegister(d, k === SREG ? pack((flag) => out.storedFlag(flag)) : w.load8(k));
    if (isPeripheral(k)) out.recheckBudget(instruction);
  },
  sts: (out, instruction) => {
    const { d, k } = instruction;
    const value = out.register(d);
    if (k >= DATA_END) out.emit(out.decline(instruction));
    else if (k < IO_START) out.setRegister(k, value);
    else if (k === SREG) writeStatus(out, instruction, value);
    else if (isPeripheral(k)) {
      out.emit(writeIo(out, instruction, k, value));
      out.recheckBudget(instruction);
    } else out.emit(w.store8(k, value));
    if (k === SPL || k === SPH) out.forgetSp();
  },
  ld: (out, instruction) => {
    const { d, r, step } = instruction;
    const address = w.get(pointedAt(out, instruction));
    ifNotSram(out, instruction, address, refresh(out, instruction, address));
    if (step < 0) out.setPair(r, address);
    out.setRegister(d, w.load8(address));
    if (step > 0) out.setPair(r, w.add(address, 1));
    out.recheckBudget(instruction);
  },
  st: (out, instruction) => {
    const { d, r, step } = instruction;
    const value = out.register(d);
    const target = pointedAt(out, instruction);
    const address = w.get(target);
    ifNotSram(out, instruction, address, writeIo(out, instruction, address, value), w.set(target, DISCARD));
    out.emit(w.store8(address, value));
    if (step !== 0) out.setPair(r, w.add(out.pair(r), step));
    out.recheckBudget(instruction);
  },
  sbi: changeBit(true),
  cbi: changeBit(false),
  lpm: (out, { d, r, step }) => {
    const address = out.keep(out.pair(r));
    out.setRegister(d, w.load8(w.and(address, FLASH_BYTE_MASK), FLASH));
    if (step > 0) out.setPair(r, w.add(address, 1));
  },
  push: (out, instruction) => {
    out.declineIf(outside(out.sp, SRAM_START, SRAM_BYTES), instruction);
    out.emit(w.store8(out.sp, out.register(instruction.d)));
    out.setSp(w.subtract(out.sp, 1));
  },
  pop: (out, instruction) => {
    out.declineIf(outside(out.sp, SRAM_START - 1, SRAM_BYTES), instruction);
    out.setSp(w.add(out.sp, 1));
    out.setRegister(instruction.d, w.load8(out.sp));
  },
  wdr: (out) => out.emit(w.double.store(WATCHDOG_KICK, now(out))),
} satisfies Record<string, Translator>;
