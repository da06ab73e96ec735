import { decode, type Instruction, type Operation } from './decode.ts';
import { FLASH_WORDS, PC_MASK } from './memory-map.ts';

export const ERASED_WORD = 0xffff;

const SKIPS: ReadonlySet<Operation> = new Set(['cpse', 'sbrc', 'sbrs', 'sbic', 'sbis']);
const DEAD_ENDS: ReadonlySet<Operation> = new Set(['jmp', 'ijmp', 'ret', 'reti', 'illegal']);

/** Whether the instruction that follows can come next. After a call it does, in the end. */
export function fallsThrough({ op }: Instruction): boolean {
  return !DEAD_ENDS.has(op);
}

export function addressAfter({ pc, words }: Instruction): number {
  return (pc + words) & PC_MASK;
}

/** The contents of flash, decoded on demand. Boards that run the same image share one. */
export class Program {
  readonly bytes = new Uint8Array(2 * FLASH_WORDS).fill(0xff);
  readonly words = new Uint16Array(this.bytes.buffer);
  private readonly decoded = new Array<Instruction | undefined>(FLASH_WORDS);

  constructor(flash: Uint8Array) {
    this.bytes.set(flash);
  }

  at(pc: number): Instruction {
    const known = this.decoded[pc];
    if (known) return known;
    const instruction = decode(this.words, pc);
    this.decoded[pc] = instruction;
    return instruction;
  }

  /** Where a jump, branch or skip leads, if the instruction is one and says so itself. Calls do not count. */
  jumpTarget(instruction: Instruction): number | undefined {
    const { op, pc, k } = instruction;
    if (op === 'jmp' || op === 'brbs' || op === 'brbc') return k;
    return SKIPS.has(op) ? (pc + 1 + this.at(pc + 1).words) & PC_MASK : undefined;
  }
}
