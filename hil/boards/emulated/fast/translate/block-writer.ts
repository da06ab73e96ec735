import type { Instruction } from '../../core/decode.ts';
import { FLAG, SPL } from '../../core/memory-map.ts';
import { addressAfter, type Program } from '../../core/program.ts';
import { STOP } from '../layout.ts';
import * as w from '../wasm/code.ts';
import { bitOf, homeOf } from './flags.ts';

/** The locals of a region's routine. `budget` is the cycles left before the horizon as the current block began. */
export const LOCAL = { pc: 0, budget: 1, sp: 2, flags: 3, registers: 11, temporaries: 43, count: 51 } as const;

/** How a block hands over to the rest of its region. */
export interface Exits {
  /** To a known address, after `cycles` in this block. */
  jump(target: number, cycles: number): w.Code;
  /** To an address that is computed. */
  dispatch(target: w.Code): w.Code;
  /** Out of the routine, with a destination. */
  leave(destination: number): w.Code;
}

/**
 * Collects the code of a block: a run of instructions that is entered at the top and may be left at many places.
 * Registers are read once, and written straight through to memory. Flags reach memory only on the way out, so the
 * compiler drops the many that are overwritten before then.
 */
export class BlockWriter {
  readonly code: w.Code[] = [];
  /** The cycles from the top of the block to the instruction being written. */
  private offset = 0;
  private temporaries = 0;
  /** Whether it has so far overwritten a register or flag that it first read. */
  feedsBack = false;
  private readonly inputs = new Set<number>();
  private readonly loaded = new Set<number>();
  private readonly unsavedFlags = new Set<number>();

  /** The block runs only while the budget exceeds `lastOffset`, at which its last instruction starts. */
  constructor(
    readonly program: Program,
    private readonly exits: Exits,
    private readonly lastOffset: number,
  ) {}

  /** The cycles left before the horizon as the current instruction starts. */
  get left(): w.Code {
    return w.subtract(w.get(LOCAL.budget), this.offset);
  }

  /** Takes a new figure for `left`, from a peripheral that may have moved the horizon. */
  setLeft(left: w.Code): w.Code {
    return w.set(LOCAL.budget, w.add(left, this.offset));
  }

  emit(...code: w.Code[]): void {
    this.code.push(code);
  }

  finish(instruction: Instruction): void {
    this.offset += instruction.cycles;
    this.temporaries = 0;
  }

  /** Evaluates `value` now, into a local that lasts to the end of the instruction. */
  variable(value: w.Value): number {
    const local = LOCAL.temporaries + this.temporaries++;
    this.emit(w.set(local, value));
    return local;
  }

  keep(value: w.Value): w.Code {
    return w.get(this.variable(value));
  }

  /** The expression follows the register: it has the new value once that is set. */
  register(index: number): w.Code {
    return this.cached(LOCAL.registers + index, w.load8(index));
  }

  /** `byte` must be from 0 to 255. */
  setRegister(index: number, byte: w.Value): void {
    this.emit(w.store8(index, this.assign(LOCAL.registers + index, byte)));
  }

  pair(low: number): w.Code {
    return w.or(this.register(low), w.shiftLeft(this.register(low + 1), 8));
  }

  setPair(low: number, value: w.Value): void {
    const word = this.keep(value);
    this.setRegister(low, w.and(word, 0xff));
    this.setRegister(low + 1, w.and(w.shiftRight(word, 8), 0xff));
  }

  get sp(): w.Code {
    return this.cached(LOCAL.sp, w.load16(SPL));
  }

  setSp(value: w.Value): void {
    this.emit(w.store16(SPL, this.assign(LOCAL.sp, value)));
  }

  /** For after a write to one of its bytes. */
  forgetSp(): void {
    this.loaded.delete(LOCAL.sp);
  }

  /** In the form in which it is stored. */
  storedFlag(flag: number): w.Code {
    return this.cached(LOCAL.flags + flag, w.load8(homeOf(flag)));
  }

  flag(flag: number): w.Code {
    return bitOf(flag, this.storedFlag(flag));
  }

  setFlag(flag: number, stored: w.Value): void {
    const value = this.assign(LOCAL.flags + flag, stored);
    if (flag === FLAG.I) this.emit(w.store8(homeOf(flag), value));
    else this.unsavedFlags.add(flag);
  }

  /** Code that spends `cycles` on the current instruction and goes on at `target`. */
  jump(target: number, cycles: number): w.Code {
    return [this.wrapUp(cycles), this.exits.jump(target, this.offset + cycles)];
  }

  dispatch(target: w.Code, cycles: number): w.Code {
    return [this.wrapUp(cycles), this.exits.dispatch(target)];
  }

  /** Leaves an instruction to the interpreter if `condition` holds. It must have changed nothing so far. */
  declineIf(condition: w.Value, instruction: Instruction): void {
    this.saveFlags();
    this.emit(w.when(condition, this.decline(instruction)));
  }

  decline({ pc }: Instruction): w.Code {
    return [this.wrapUp(0), this.exits.leave(STOP | pc)];
  }

  /** Ends the block after an instruction that called a peripheral, if the rest no longer fits. */
  recheckBudget(instruction: Instruction): void {
    if (this.offset === this.lastOffset) return;
    const leave = [this.wrapUp(instruction.cycles), this.exits.leave(addressAfter(instruction))];
    this.emit(w.when(w.atMost(w.get(LOCAL.budget), this.lastOffset), leave));
  }

  /** Stores the flags here and now, so that exits which are seldom taken need no code for it. */
  saveFlags(): void {
    this.emit(this.flagStores());
    this.unsavedFlags.clear();
  }

  private wrapUp(cycles: number): w.Code {
    return [this.flagStores(), w.set(LOCAL.budget, w.subtract(w.get(LOCAL.budget), this.offset + cycles))];
  }

  private flagStores(): w.Code {
    return [...this.unsavedFlags].map((flag) => w.store8(homeOf(flag), w.get(LOCAL.flags + flag)));
  }

  private cached(local: number, load: w.Code): w.Code {
    if (this.loaded.has(local)) return w.get(local);
    const value = this.assign(local, load);
    this.inputs.add(local);
    return value;
  }

  private assign(local: number, value: w.Value): w.Code {
    this.emit(w.set(local, value));
    this.loaded.add(local);
    this.feedsBack ||= this.inputs.has(local);
    return w.get(local);
  }
}

/** Writes the code for one instruction. */
export type Translator = (out: BlockWriter, instruction: Instruction) => void;
