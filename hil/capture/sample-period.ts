const KEPT_INTERVALS = 4096;
const MOST_DIVISORS = 200_000;

/**
 * Infers how often an analyser sampled from the intervals between its timestamps: the longest period of which each is
 * a multiple, allowing for the rounding of times. The true period fits too, so the answer is never the shorter.
 */
export class PeriodEstimator {
  private intervalsNs = new Set<number>();
  private longestKeptNs = Number.POSITIVE_INFINITY;
  private instants = 0;
  private lastNs = 0;
  private pendingNs = 0;

  /** Takes each instant's time in turn. The first and the last are where the export was cut, which may be off the grid. */
  add(atNs: number): void {
    if (++this.instants > 3 && this.pendingNs < this.longestKeptNs) this.keep(this.pendingNs);
    this.pendingNs = atNs - this.lastNs;
    this.lastNs = atNs;
  }

  /** `resolutionNs` is the step in which the file writes times. */
  periodNs(resolutionNs: number): number {
    const intervalsNs = this.intervalsNs.size > 0 ? [...this.intervalsNs] : [this.lastNs];
    const steps = [...new Set(intervalsNs.map((interval) => Math.round(interval / resolutionNs)))]
      .filter((count) => count > 0)
      .sort((a, b) => a - b);
    const exact = steps.reduce(greatestCommonDivisor, 0) || 1;
    const range = roundedGrid(steps, exact);
    return range
      ? roundest(range.low * resolutionNs, range.high * resolutionNs)
      : Number((exact * resolutionNs).toPrecision(12));
  }

  private keep(intervalNs: number): void {
    this.intervalsNs.add(Math.round(intervalNs * 1e6) / 1e6);
    if (this.intervalsNs.size < 2 * KEPT_INTERVALS) return;
    // Short intervals say most about the period, and leaving any out can only make the answer longer.
    const shortest = [...this.intervalsNs].sort((a, b) => a - b).slice(0, KEPT_INTERVALS);
    this.intervalsNs = new Set(shortest);
    this.longestKeptNs = shortest.at(-1) ?? 0;
  }
}

interface Range {
  low: number;
  high: number;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** The longest period above `exact` that fits intervals whose ends were each rounded to a whole step. */
function roundedGrid(steps: readonly number[], exact: number): Range | undefined {
  // The difference of two intervals is a multiple of the period too, and is often far shorter than either.
  let base = { length: steps[0] ?? 0, slack: 1 };
  for (const [index, count] of steps.entries()) {
    const gap = count - (steps[index - 1] ?? count);
    if (gap > 4 && gap < base.length) base = { length: gap, slack: 2 };
  }
  for (let divisor = 1; divisor <= MOST_DIVISORS; divisor++) {
    const low = (base.length - base.slack) / divisor;
    const high = (base.length + base.slack) / divisor;
    // Anything fits a period of two steps or less.
    if (base.length / divisor <= Math.max(exact, 2)) return undefined;
    // Two roundings can cost a whole step, but to allow that for a very short period would let anything fit it too.
    const range = narrowed(steps, { low, high }, low > 4 ? 1.001 : 0.95);
    // A few long intervals may leave several periods open, of which the longest is the safe one.
    if (range && range.low > 2) return { low: Math.max(range.low, range.high - 1.01), high: range.high };
  }
  return { low: base.length / MOST_DIVISORS, high: base.length / MOST_DIVISORS };
}

function narrowed(steps: readonly number[], { low, high }: Range, slack: number): Range | undefined {
  const range = { low, high };
  for (const count of steps) {
    const fewest = Math.max(1, Math.ceil((count - slack) / range.high));
    const most = Math.floor((count + slack) / range.low);
    if (fewest > most) return undefined;
    range.low = Math.max(range.low, (count - slack) / most);
    range.high = Math.min(range.high, (count + slack) / fewest);
  }
  return range;
}

/** The period within a range that is, or whose rate is, written with fewest digits. */
function roundest(lowNs: number, highNs: number): number {
  const middleNs = (lowNs + highNs) / 2;
  for (let digits = 1; digits <= 4; digits++) {
    const candidatesNs = [Number(middleNs.toPrecision(digits)), 1e9 / Number((1e9 / middleNs).toPrecision(digits))];
    const periodNs = candidatesNs.find((candidate) => candidate >= lowNs && candidate <= highNs);
    if (periodNs) return periodNs;
  }
  return highNs;
}
