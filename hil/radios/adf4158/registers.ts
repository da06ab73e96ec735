function field(word: number, high: number, low: number): number {
  return (word >>> low) & (2 ** (high - low + 1) - 1);
}

function bit(word: number, index: number): boolean {
  return field(word, index, index) === 1;
}

export interface RampWords {
  /** Signed, in units of fPFD / 2^25. */
  deviation: number;
  steps: number;
}

/** What the registers ask for, under the datasheet's names. */
export interface Program {
  /** fPFD / REFIN. */
  pfdRatio: number;
  int: number;
  frac: number;
  prescaler: '4/5' | '8/9';
  /** Set when the loop is switched off, with how. */
  halted: string | undefined;
  muxout: number;
  rampStatusToMuxout: boolean;
  ramping: boolean;
  rampMode: 'sawtooth' | 'triangle' | 'single sawtooth' | 'single burst';
  /** PFD cycles to a step. */
  stepCycles: number;
  ramps: RampWords[];
  /** PFD cycles before the first ramp, and between ramps. */
  startDelayCycles: number;
  rampDelayCycles: number;
  /** A feature that is switched on and that this model lacks. */
  unmodelled: string | undefined;
}

const RAMP_MODES = ['sawtooth', 'triangle', 'single sawtooth', 'single burst'] as const;

/** The ADF4158's eight write-only registers. */
export class Registers {
  private readonly written: (number | undefined)[] = [];
  /** R1 and R2 are double-buffered: they act from the next write to R0. */
  private active = { r1: 0, r2: undefined as number | undefined };
  /** R5 and R6 each hold two words, one for each ramp; bit 23 chooses. */
  private readonly deviations = [0, 0];
  private readonly steps = [0, 0];

  /** Returns the register's number. */
  latch(word: number): number {
    const register = field(word, 2, 0);
    this.written[register] = word;
    if (register === 0) this.active = { r1: this.written[1] ?? 0, r2: this.written[2] };
    if (register === 5) this.deviations[field(word, 23, 23)] = ((word << 13) >> 16) * 2 ** field(word, 22, 19);
    if (register === 6) this.steps[field(word, 23, 23)] = field(word, 22, 3);
    return register;
  }

  /** Undefined until both dividers have been loaded. */
  program(): Program | undefined {
    const [r0, , , r3 = 0, r4 = 0, r5 = 0, , r7 = 0] = this.written;
    const { r1, r2 } = this.active;
    if (r0 === undefined || r2 === undefined) return undefined;
    const clk1 = field(r2, 14, 3);
    const delayCycles = field(r7, 14, 3) * (bit(r7, 16) ? clk1 : 1);
    const ramping = bit(r0, 31) && field(r4, 20, 19) === 3;
    return {
      // An R counter of 0 divides by 32.
      pfdRatio: (1 + field(r2, 20, 20)) / ((field(r2, 19, 15) || 32) * (1 + field(r2, 21, 21))),
      int: field(r0, 26, 15),
      frac: field(r0, 14, 3) * 2 ** 13 + field(r1, 27, 15),
      prescaler: bit(r2, 22) ? '8/9' : '4/5',
      halted: firstSet([
        ['is powered down', bit(r3, 5)],
        ['has its charge pump in three-state', bit(r3, 4)],
        ['holds its counters in reset', bit(r3, 3)],
      ]),
      muxout: field(r0, 30, 27),
      rampStatusToMuxout: field(r4, 22, 21) === 3,
      ramping,
      rampMode: RAMP_MODES[field(r3, 11, 10)] ?? 'sawtooth',
      stepCycles: clk1 * field(r4, 18, 7),
      ramps: this.deviations
        .slice(0, bit(r5, 24) ? 2 : 1)
        .map((deviation, ramp) => ({ deviation, steps: this.steps[ramp] ?? 0 })),
      startDelayCycles: bit(r7, 15) ? delayCycles : 0,
      rampDelayCycles: bit(r7, 17) ? delayCycles : 0,
      unmodelled: firstSet([
        ['FSK', bit(r3, 8)],
        ['PSK', bit(r3, 9)],
        ['FSK on a ramp', ramping && bit(r5, 25)],
        ['ramp interrupts from TXDATA', ramping && field(r5, 27, 26) !== 0],
        ['the parabolic ramp', ramping && bit(r5, 28)],
        ['a ramp clocked by TXDATA', ramping && bit(r5, 29)],
        ['a ramp whose CLK1 or CLK2 is 0', ramping && (clk1 === 0 || field(r4, 18, 7) === 0)],
      ]),
    };
  }
}

function firstSet(flags: readonly (readonly [name: string, set: boolean])[]): string | undefined {
  return flags.find(([, set]) => set)?.[0];
}
