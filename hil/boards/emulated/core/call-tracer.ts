import type { CallStack } from '../../../signals/air.ts';
import type { Instruction } from './decode.ts';
import { DATA_END, FLASH_WORDS } from './memory-map.ts';
import type { Processor } from './processor.ts';
import { addressAfter, fallsThrough, type Program } from './program.ts';

/** Where the firmware stood at some moment. */
export interface Standpoint {
  pc: number;
  sp: number;
}

/** The code that runs from `entry` to its return, tail calls included. Undefined if a computed jump hides some. */
function bodyOf(program: Program, entry: number): Set<number> | undefined {
  const body = new Set([entry]);
  for (const pc of body) {
    const instruction = program.at(pc);
    if (instruction.op === 'ijmp') return undefined;
    if (fallsThrough(instruction)) body.add(addressAfter(instruction));
    const target = program.jumpTarget(instruction);
    if (target !== undefined) body.add(target);
  }
  return body;
}

/**
 * Finds the calls that led to an instruction by searching the stack for return addresses, so that calls and returns
 * cost nothing until someone asks. A pair of bytes counts only if it follows a call that can lead to the frame inside.
 */
export class CallTracer {
  /** Set while a peripheral reports what an earlier instruction began. */
  blamed: Standpoint | undefined = undefined;
  /** Where interrupts came in, outermost first. Some may have returned since. */
  private readonly interrupted: Standpoint[] = [];
  private readonly bodies = new Map<number, Set<number> | undefined>();

  constructor(private readonly cpu: Processor) {}

  enterInterrupt(): void {
    const { interrupted } = this;
    const { pc, SP: sp } = this.cpu;
    while (interrupted.length > 0 && (interrupted[interrupted.length - 1]?.sp ?? 0) <= sp) interrupted.pop();
    interrupted.push({ pc, sp });
  }

  callStack(): CallStack {
    const { pc, sp } = this.blamed ?? { pc: this.cpu.pc, sp: this.cpu.SP };
    // The code that an interrupt broke into did not call its handler.
    const entry = this.interrupted.findLast((at) => at.sp >= sp + 2 && this.wordAt(at.sp - 1) === at.pc);
    const last = entry ? entry.sp - 2 : DATA_END - 1;
    const stack = [2 * pc];
    let inner = pc;
    for (let address = sp + 1; address < last; address++) {
      const call = this.callBefore(this.wordAt(address));
      if (!call || !this.leadsTo(call, inner)) continue;
      stack.push(2 * call.pc);
      inner = call.pc;
      address++;
    }
    return stack;
  }

  private wordAt(address: number): number {
    return (this.cpu.peek(address) << 8) | this.cpu.peek(address + 1);
  }

  private callBefore(returnPc: number): Instruction | undefined {
    if (returnPc < 2 || returnPc >= FLASH_WORDS) return undefined;
    return [2, 1]
      .map((words) => this.cpu.program.at(returnPc - words))
      .find((call) => (call.op === 'call' || call.op === 'icall') && addressAfter(call) === returnPc);
  }

  private leadsTo(call: Instruction, pc: number): boolean {
    if (call.op === 'icall') return true;
    // Compilers call the very next instruction to make room for two bytes on the stack.
    if (call.k === addressAfter(call)) return false;
    if (!this.bodies.has(call.k)) this.bodies.set(call.k, bodyOf(this.cpu.program, call.k));
    return this.bodies.get(call.k)?.has(pc) ?? true;
  }
}
