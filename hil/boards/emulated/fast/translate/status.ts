import type { Instruction } from '../../core/decode.ts';
import { FLAG } from '../../core/memory-map.ts';
import { PENDING } from '../layout.ts';
import * as w from '../wasm/code.ts';
import type { BlockWriter, Translator } from './block-writer.ts';
import { ALL_FLAGS, storedFrom, unpack } from './flags.ts';

/**
 * One more instruction runs after interrupts are enabled, and only the interpreter keeps track of that. It cannot
 * matter unless an interrupt is waiting, or an alarm rings as this instruction ends; in those cases it is declined.
 */
export function guardEnabling(out: BlockWriter, instruction: Instruction, enables: w.Value = 1): void {
  const matters = w.or(w.load8(PENDING), w.atMost(out.left, instruction.cycles));
  out.declineIf(w.and(enables, matters), instruction);
}

export function writeStatus(out: BlockWriter, instruction: Instruction, sreg: w.Code): void {
  guardEnabling(out, instruction, w.shiftRight(sreg, FLAG.I));
  for (const flag of ALL_FLAGS) out.setFlag(flag, unpack(flag, sreg));
}

export const STATUS = {
  bset: (out, instruction) => {
    if (instruction.bit === FLAG.I) guardEnabling(out, instruction);
    out.setFlag(instruction.bit, storedFrom(instruction.bit, 1));
  },
  bclr: (out, { bit }) => out.setFlag(bit, storedFrom(bit, 0)),
} satisfies Record<string, Translator>;
