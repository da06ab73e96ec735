import type { Instruction } from '../../core/decode.ts';
import { FLAG } from '../../core/memory-map.ts';
import * as w from '../wasm/code.ts';
import { LOCAL } from './block-writer.ts';

const MOST_COUNTER_BYTES = 4;

/** The registers that an instruction adds to a decrement of `lower`, low byte first, if it carries that on. */
function decremented({ op, d, r, k }: Instruction, lower: readonly Instruction[]): number[] | undefined {
  if (lower.length > 0) return op === 'sbc' && r < 0 && k === 0 && lower[0]?.op !== 'dec' ? [d] : undefined;
  if (op === 'sbiw' && k === 1) return [d, d + 1];
  return op === 'dec' || (op === 'sub' && r < 0 && k === 1) ? [d] : undefined;
}

/** The counter and the length of a turn, if the block opens with a loop that does nothing but count down to zero. */
function findCountdown(block: readonly Instruction[]): { registers: number[]; turnCycles: number } | undefined {
  const steps: Instruction[] = [];
  const registers: number[] = [];
  let turnCycles = 0;
  for (const instruction of block) {
    const { op, bit, k } = instruction;
    turnCycles += instruction.cycles;
    if (op === 'brbc' && bit === FLAG.Z && k === block[0]?.pc) {
      const sound = steps.length > 0 && new Set(registers).size === registers.length;
      return sound && registers.length <= MOST_COUNTER_BYTES ? { registers, turnCycles: turnCycles + 1 } : undefined;
    }
    if (op === 'nop') continue;
    const more = decremented(instruction, steps);
    if (!more) return undefined;
    steps.push(instruction);
    registers.push(...more);
  }
  return undefined;
}

/**
 * Code for the top of a block that takes the turns of a delay loop all at once. It leaves the counter and the budget
 * enough for the block to run once more, and that turn sets the flags as every turn would have.
 */
export function skipCountdown(block: readonly Instruction[], lastOffset: number): w.Code {
  const countdown = findCountdown(block);
  if (!countdown) return [];
  const { registers, turnCycles } = countdown;
  const [counter, turns, room] = [LOCAL.temporaries, LOCAL.temporaries + 1, LOCAL.temporaries + 2];
  const bytes = registers.map((register, index) => w.shiftLeft(w.load8(register), 8 * index));
  return [
    w.set(
      counter,
      bytes.reduce((low, high) => w.or(low, high)),
    ),
    w.set(turns, w.and(w.subtract(w.get(counter), 1), (-1 >>> (32 - 8 * registers.length)) | 0)),
    w.set(room, w.divide(w.subtract(w.get(LOCAL.budget), lastOffset + 1), turnCycles)),
    w.set(turns, w.choose(w.below(w.get(room), w.get(turns)), w.get(room), w.get(turns))),
    w.set(LOCAL.budget, w.subtract(w.get(LOCAL.budget), w.multiply(w.get(turns), turnCycles))),
    w.set(counter, w.subtract(w.get(counter), w.get(turns))),
    registers.map((register, index) => w.store8(register, w.shiftRight(w.get(counter), 8 * index))),
  ];
}
