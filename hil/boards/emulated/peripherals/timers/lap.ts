import type { PinMask } from '../pins.ts';

/** A stretch after which an undisturbed timer is back where it was, and so does the same again for ever. */
export interface Lap {
  cycles: number;
  /** All the flags that it raises. */
  flags: number;
  /** `silent` moves no pin. `pulse` raises one pin once and lowers it once. */
  shape: 'silent' | 'pulse' | 'other';
  /** For a pulse: its pin, a cycle at which that rose, and how long it stays high. */
  pin: PinMask;
  riseCycle: number;
  highCycles: number;
}

/** No lap has more eventful ticks: two turns of the counter, with two ends and four compare matches each. */
export const LONGEST_LAP_TICKS = 12;

/** Watches a timer's eventful ticks until its state repeats. */
export class LapFinder {
  lap: Lap | undefined = undefined;
  private ticks = LONGEST_LAP_TICKS;
  private markSignature = -1;
  private markCycle = 0;
  private flags = 0;
  private edges = 0;
  private pins: PinMask = 0;
  private riseCycle = 0;
  private fallCycle = 0;

  /** Forgets all, after a write to the timer. */
  disturb(): void {
    this.lap = undefined;
    this.markSignature = -1;
    this.ticks = LONGEST_LAP_TICKS;
  }

  record(cycle: number, signature: number, flags: number, rose: PinMask, fell: PinMask): void {
    this.flags |= flags;
    this.pins |= rose | fell;
    if (rose | fell) this.edges++;
    if (rose) this.riseCycle = cycle;
    if (fell) this.fallCycle = cycle;
    if (signature === this.markSignature) this.lap = this.describe(cycle - this.markCycle);
    // The mark may lie before the timer settled, and then never comes round again.
    else if (++this.ticks > LONGEST_LAP_TICKS) this.mark(cycle, signature);
  }

  private mark(cycle: number, signature: number): void {
    this.markCycle = cycle;
    this.markSignature = signature;
    this.ticks = this.flags = this.edges = this.pins = 0;
  }

  private describe(cycles: number): Lap {
    const { flags, edges, pins: pin, riseCycle, fallCycle } = this;
    const isPulse = edges === 2 && (pin & (pin - 1)) === 0;
    const shape = edges === 0 ? 'silent' : isPulse ? 'pulse' : 'other';
    return { cycles, flags, shape, pin, riseCycle, highCycles: (fallCycle - riseCycle + cycles) % cycles };
  }
}
