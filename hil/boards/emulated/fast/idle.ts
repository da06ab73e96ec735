import type { Interpreter } from '../core/interpreter.ts';
import { DATA_END } from '../core/memory-map.ts';

/** Translated code gets through fewer cycles than this in the time that a look takes. */
const WORTHWHILE_CYCLES = 2048;
/** A look may interpret one instruction for every so many cycles that it could save, up to a limit. */
const CYCLES_PER_STEP = 256;
const MOST_STEPS = 256;
/** The wait between looks doubles while they find nothing. The least lets a short interrupt handler finish. */
const LEAST_WAIT_CYCLES = 256;
const MOST_WAIT_CYCLES = 1 << 22;

/**
 * Skips loops that change nothing, whatever their shape. If the processor comes back to the same instruction with
 * every register and byte of memory as it was, and no peripheral was called on the way, then it will go round in just
 * that way until an alarm rings or a register that it reads goes stale.
 */
export class IdleSkipper {
  nextLookCycle = 0;
  private waitCycles = LEAST_WAIT_CYCLES;
  private readonly snapshot = Buffer.alloc(DATA_END);

  constructor(private readonly interpreter: Interpreter) {}

  /** Interprets a few instructions, or none, and skips ahead if they prove to be an idle loop. */
  look(): void {
    const paid = this.skip() >= WORTHWHILE_CYCLES;
    this.waitCycles = paid ? LEAST_WAIT_CYCLES : Math.min(2 * this.waitCycles, MOST_WAIT_CYCLES);
    this.nextLookCycle = this.interpreter.cpu.cycles + this.waitCycles;
  }

  /** Returns how many cycles it skipped. */
  private skip(): number {
    const { cpu } = this.interpreter;
    const { cycles: startCycle, watchdogKickCycle } = cpu;
    const room = cpu.timeline.nextCycle - startCycle;
    if (room < WORTHWHILE_CYCLES || !this.comesRound(Math.min(room / CYCLES_PER_STEP, MOST_STEPS))) return 0;
    const turnCycles = cpu.cycles - startCycle;
    const until = Math.min(cpu.timeline.nextCycle, cpu.repeatableUntil);
    const skipped = Math.floor((until - cpu.cycles) / turnCycles) * turnCycles;
    cpu.cycles += skipped;
    if (cpu.watchdogKickCycle !== watchdogKickCycle) cpu.watchdogKickCycle += skipped;
    return skipped;
  }

  private comesRound(steps: number): boolean {
    const { cpu } = this.interpreter;
    const { pc, interruptsHeld } = cpu;
    this.snapshot.set(cpu.data);
    cpu.repeatableUntil = Number.POSITIVE_INFINITY;
    for (let step = 0; step < steps; step++) {
      this.interpreter.run();
      if (cpu.needsAttention || cpu.cycles >= cpu.repeatableUntil) return false;
      if (cpu.pc === pc && cpu.interruptsHeld === interruptsHeld && this.snapshot.equals(cpu.data)) return true;
    }
    return false;
  }
}
