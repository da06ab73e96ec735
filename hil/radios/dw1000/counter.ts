/** 499.2 MHz × 128. */
const TICKS_PER_NS = 63.8976;
const WRAP_TICKS = 2 ** 40;
/** The counter moves at 124.8 MHz, so its low 9 bits are always zero. */
const STEP_TICKS = 512;

/** About 8.6 s. A delayed start that lies further off was most likely asked for too late. */
export const HALF_PERIOD_NS = WRAP_TICKS / 2 / TICKS_PER_NS;
export const COUNTER_STEP_NS = STEP_TICKS / TICKS_PER_NS;

export function wrapped(ticks: number): number {
  return ((ticks % WRAP_TICKS) + WRAP_TICKS) % WRAP_TICKS;
}

function wholeSteps(ticks: number): number {
  return Math.floor(ticks / STEP_TICKS) * STEP_TICKS;
}

/** SYS_TIME: 40 bits that start from zero at each reset and wake-up. */
export class Counter {
  private zeroNs = 0;

  restart(atNs: number): void {
    this.zeroNs = atNs;
  }

  /** To the nearest step, so that a time which came from `reaches` gives back the count that was asked for. */
  ticksAt(atNs: number): number {
    return wrapped(wholeSteps((atNs - this.zeroNs) * TICKS_PER_NS + STEP_TICKS / 2));
  }

  /** The first time from `fromNs` on at which it shows `ticks`, whose low 9 bits are ignored. */
  reaches(ticks: number, fromNs: number): number {
    return fromNs + wrapped(wholeSteps(ticks) - (fromNs - this.zeroNs) * TICKS_PER_NS) / TICKS_PER_NS;
  }
}
