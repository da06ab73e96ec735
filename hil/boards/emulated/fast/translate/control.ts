import type { Instruction } from '../../core/decode.ts';
import { STEADY_BITS } from '../../core/io-state.ts';
import { FLAG, PC_MASK, SRAM_BYTES, SRAM_START, Z } from '../../core/memory-map.ts';
import * as w from '../wasm/code.ts';
import type { BlockWriter, Translator } from './block-writer.ts';
import { storedFrom } from './flags.ts';
import { outside, refresh } from './memory.ts';
import { guardEnabling } from './status.ts';

/** The instructions that decide what runs next. */

function pushReturnAddress(out: BlockWriter, instruction: Instruction): void {
  const returnPc = instruction.pc + instruction.words;
  out.declineIf(outside(out.sp, SRAM_START + 1, SRAM_BYTES - 1), instruction);
  out.emit(w.store8(out.sp, returnPc & 0xff), w.store8(w.subtract(out.sp, 1), returnPc >> 8));
  out.setSp(w.subtract(out.sp, 2));
}

function jumpToZ(out: BlockWriter, { cycles }: Instruction): void {
  out.emit(out.dispatch(w.and(out.pair(Z), PC_MASK), cycles));
}

function returning(enablesInterrupts: boolean): Translator {
  return (out, instruction) => {
    out.declineIf(outside(out.sp, SRAM_START - 1, SRAM_BYTES - 1), instruction);
    if (enablesInterrupts) {
      guardEnabling(out, instruction);
      out.setFlag(FLAG.I, storedFrom(FLAG.I, 1));
    }
    const target = out.keep(w.and(w.or(w.shiftLeft(w.load8(out.sp, 1), 8), w.load8(out.sp, 2)), PC_MASK));
    out.setSp(w.add(out.sp, 2));
    out.emit(out.dispatch(target, instruction.cycles));
  };
}

/** A skip takes a cycle more for each word that it passes over. */
function skipIf(out: BlockWriter, instruction: Instruction, condition: w.Code): void {
  const { words } = out.program.at(instruction.pc + 1);
  out.emit(w.when(condition, out.jump((instruction.pc + 1 + words) & PC_MASK, 1 + words)));
}

function test(value: w.Code, wanted: boolean): w.Code {
  return wanted ? value : w.isZero(value);
}

function branchOnFlag(wanted: boolean): Translator {
  return (out, { k, bit }) => out.emit(w.when(test(out.flag(bit), wanted), out.jump(k, 2)));
}

function skipOnRegisterBit(wanted: boolean): Translator {
  return (out, instruction) => {
    skipIf(out, instruction, test(w.and(out.register(instruction.d), 1 << instruction.bit), wanted));
  };
}

function skipOnIoBit(wanted: boolean): Translator {
  return (out, instruction) => {
    const { k, bit } = instruction;
    out.emit(w.when(w.isZero(w.and(w.load8(STEADY_BITS + k), 1 << bit)), refresh(out, instruction, k)));
    skipIf(out, instruction, test(w.and(w.load8(k), 1 << bit), wanted));
    out.recheckBudget(instruction);
  };
}

export const leaveToInterpreter: Translator = (out, instruction) => out.emit(out.decline(instruction));

export const CONTROL = {
  jmp: (out, { k, cycles }) => out.emit(out.jump(k, cycles)),
  ijmp: jumpToZ,
  call: (out, instruction) => {
    pushReturnAddress(out, instruction);
    out.emit(out.jump(instruction.k, instruction.cycles));
  },
  icall: (out, instruction) => {
    pushReturnAddress(out, instruction);
    jumpToZ(out, instruction);
  },
  ret: returning(false),
  reti: returning(true),
  brbs: branchOnFlag(true),
  brbc: branchOnFlag(false),
  sbrs: skipOnRegisterBit(true),
  sbrc: skipOnRegisterBit(false),
  sbis: skipOnIoBit(true),
  sbic: skipOnIoBit(false),
  cpse: (out, instruction) =>
    skipIf(out, instruction, w.equal(out.register(instruction.d), out.register(instruction.r))),
  sleep: leaveToInterpreter,
  spm: leaveToInterpreter,
  illegal: leaveToInterpreter,
} satisfies Record<string, Translator>;
