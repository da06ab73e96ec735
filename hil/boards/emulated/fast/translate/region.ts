import type { Instruction, Operation } from '../../core/decode.ts';
import { PC_MASK } from '../../core/memory-map.ts';
import { addressAfter, fallsThrough, type Program } from '../../core/program.ts';
import { LEFT, STEPWISE, STOP } from '../layout.ts';
import type { Region } from '../regions.ts';
import * as w from '../wasm/code.ts';
import { ARITHMETIC } from './arithmetic.ts';
import { BlockWriter, type Exits, LOCAL, type Translator } from './block-writer.ts';
import { CONTROL, leaveToInterpreter } from './control.ts';
import { skipCountdown } from './countdown.ts';
import { slotFor } from './entrance.ts';
import { MEMORY } from './memory.ts';
import { skipSpinning } from './spin.ts';
import { STATUS } from './status.ts';

const TRANSLATORS: Record<Operation, Translator> = { ...ARITHMETIC, ...STATUS, ...MEMORY, ...CONTROL };

/**
 * A region is translated in up to two grains. `blocks` is the quick one, which checks the budget once for each block.
 * `steps` checks it before every instruction, and serves for the last cycles before an event and the first after it.
 */
export type Grain = 'blocks' | 'steps';

function leave(destination: number): w.Code {
  return [w.set(LOCAL.pc, destination), w.branch('out')];
}

/** Writes the routine for a region. On its way out it hands over to the routine for its destination, if there is one. */
class RegionWriter {
  private readonly entries: ReadonlySet<number>;
  /** The entries that this routine jumps to by itself. From a leader, steps go back to blocks. */
  private readonly targets: ReadonlySet<number>;
  private readonly selfLoops = new Set<number>();

  constructor(
    private readonly program: Program,
    private readonly region: Region,
    private readonly grain: Grain,
  ) {
    const leaders = new Set(region.leaders);
    this.entries = grain === 'blocks' ? leaders : new Set(region.starts);
    this.targets = grain === 'blocks' ? leaders : new Set(region.starts.filter((pc) => !leaders.has(pc)));
  }

  /**
   * WebAssembly has no goto. So the blocks nest, the first innermost, each with its code just after its end: a jump
   * forward is then a plain branch, and a jump back goes through the table in the middle.
   */
  write(): w.Code {
    const { start, end } = this.region;
    const labels = Array.from({ length: end - start }, (_, at) => (this.entries.has(start + at) ? start + at : 'out'));
    const slot = w.get(LOCAL.temporaries);
    let nest = w.branchTable(w.subtract(w.get(LOCAL.pc), start), labels, 'out');
    for (const pc of this.entries) nest = [w.block(pc, nest), this.writeBlock(pc)];
    return [
      w.block('out', w.loop('table', nest)),
      w.set(LOCAL.temporaries, slotFor(w.get(LOCAL.pc))),
      w.set(LOCAL.pc, w.and(w.get(LOCAL.pc), PC_MASK)),
      w.when(slot, w.jumpToSlot(slot, w.get(LOCAL.pc), w.get(LOCAL.budget))),
      w.store32(LEFT, w.get(LOCAL.budget)),
      w.get(LOCAL.pc),
    ];
  }

  private writeBlock(first: number): w.Code {
    const { instructions, next } = this.gather(first);
    const lastOffset = instructions.slice(0, -1).reduce((cycles, instruction) => cycles + instruction.cycles, 0);
    const written: Instruction[] = [];
    const exits = this.exitsFrom(first, (turnCycles) => (out.feedsBack ? [] : skipSpinning(written, turnCycles)));
    const out: BlockWriter = new BlockWriter(this.program, exits, lastOffset);
    const tooLate = w.atMost(w.get(LOCAL.budget), lastOffset);
    out.emit(w.when(tooLate, leave(first | (this.grain === 'blocks' ? STEPWISE : STOP))));
    if (first !== 0) out.emit(skipCountdown(instructions, lastOffset));
    for (const instruction of instructions) {
      written.push(instruction);
      // The interpreter remarks on a return to the reset vector.
      (instruction.pc === 0 ? leaveToInterpreter : TRANSLATORS[instruction.op])(out, instruction);
      out.finish(instruction);
    }
    if (next !== undefined) out.emit(out.jump(next, 0));
    return this.selfLoops.has(first) ? w.loop('again', out.code) : out.code;
  }

  /** The instructions from `first` to the next entry, and the address that they run on into, if they do. */
  private gather(first: number): { instructions: Instruction[]; next?: number } {
    const instructions: Instruction[] = [];
    for (let pc = first; ; ) {
      const instruction = this.program.at(pc);
      instructions.push(instruction);
      if (!fallsThrough(instruction) || instruction.op === 'call' || instruction.op === 'icall')
        return { instructions };
      pc = addressAfter(instruction);
      const ends = this.grain === 'steps' || this.entries.has(pc) || pc >= this.region.end || pc < first;
      if (ends) return { instructions, next: pc };
    }
  }

  private exitsFrom(first: number, afterTurn: (turnCycles: number) => w.Code): Exits {
    const dispatch = (target: w.Value): w.Code => [
      w.set(LOCAL.pc, target),
      w.branch(this.grain === 'blocks' ? 'table' : 'out'),
    ];
    const jump = (target: number, cycles: number): w.Code => {
      if (!this.targets.has(target)) return leave(target);
      if (target !== first) return target > first ? w.branch(target) : dispatch(target);
      this.selfLoops.add(first);
      return [afterTurn(cycles), w.branch('again')];
    };
    return { jump, dispatch, leave };
  }
}

export function translateRegion(program: Program, region: Region, grain: Grain): w.Code {
  return new RegionWriter(program, region, grain).write();
}
