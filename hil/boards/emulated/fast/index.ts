import type { Engine, Interpreter } from '../core/interpreter.ts';
import { IdleSkipper } from './idle.ts';
import type { Translation } from './translation.ts';

/**
 * Does exactly what the interpreter would, sooner: it skips idle loops, runs hot code as WebAssembly, and hands
 * whatever is cold, rare or wrong to the interpreter itself.
 */
export class FastEngine implements Engine {
  private readonly idle: IdleSkipper;

  constructor(
    private readonly interpreter: Interpreter,
    private readonly translation: Translation,
  ) {
    this.idle = new IdleSkipper(interpreter);
  }

  run(): void {
    const { cpu } = this.interpreter;
    do {
      if (cpu.cycles >= this.idle.nextLookCycle) this.idle.look();
      else this.advance();
    } while (!cpu.needsAttention);
  }

  private advance(): void {
    const { cpu } = this.interpreter;
    const { machine } = this.translation;
    if (machine?.canRunFrom(cpu.pc) && !cpu.interruptsHeld) {
      machine.run(cpu, this.idle.nextLookCycle);
      if (cpu.needsAttention || cpu.cycles >= this.idle.nextLookCycle) return;
    }
    this.translation.warm(cpu);
    this.interpreter.run();
  }
}
