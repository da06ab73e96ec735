import type { Emission } from '../signals/air.ts';

/** Something that one sliding window holds an amount of. */
export class Part {
  /** How much the window now holds, and in how many of its stretches. Kept here because a map is several times slower. */
  amount = 0;
  stretches = 0;

  /** `largest` is the most that an amount of one can change a window's score by. */
  constructor(readonly largest: number) {}
}

export interface Share<P> {
  part: P;
  amount: number;
}

export type Tally<P> = Iterable<readonly [P, number]>;

export interface Window<P> {
  tally: ReadonlyMap<P, number>;
  score: number;
  /** When its first emission starts. */
  startNs: number;
  /** The last emission in it. */
  emission: Emission;
}

export interface WindowRules<P> {
  lengthNs: number;
  score(tally: ReadonlyMap<P, number>): number;
  /** By what share a window of so many parts must be able to beat the worst to be worth scoring. */
  tolerance(parts: number): number;
  /** Each window that scores more than this is passed to `onExcess`, with a score that it is sure to reach. */
  limit: number;
  onExcess(startNs: number, endNs: number, score: number): void;
}

interface Stretch<P> {
  startNs: number;
  endNs: number;
  shares: readonly Share<P>[];
  /** How many times its shares it holds for each nanosecond. */
  rate: number;
  emission: Emission;
}

interface Scored<P> {
  tally: ReadonlyMap<P, number>;
  score: number;
  /** The sum of each amount times its part's `largest`. */
  mass: number;
}

const MOST_REMEMBERED = 16;

/**
 * Maximum hold over a window that slides through time, wherever it starts. Scoring is costly, so a window is scored only
 * if its distance from those scored before leaves room for it to be the worst, or to be on either side of the limit.
 */
export class WorstWindow<P extends Part> {
  private readonly stretches: Stretch<P>[] = [];
  private readonly parts: P[] = [];
  private readonly remembered: Scored<P>[] = [];
  private worst: Window<P> | undefined;
  private ceiling = 0;
  private endNs = -Infinity;
  private grown = false;

  constructor(private readonly rules: WindowRules<P>) {}

  /** Adds `scale` times some amounts, spread evenly over a stretch of time that is later than all before. */
  add(startNs: number, endNs: number, shares: readonly Share<P>[], scale: number, emission: Emission): void {
    const fromNs = Math.max(startNs, this.endNs);
    const toNs = Math.max(endNs, fromNs + 0.1);
    const stretch = { startNs: fromNs, endNs: toNs, shares, rate: scale / (toNs - fromNs), emission };
    this.slideTo(fromNs, undefined);
    this.stretches.push(stretch);
    for (const { part } of shares) if (part.stretches++ === 0) this.parts.push(part);
    this.slideTo(stretch.endNs, stretch);
  }

  /** The worst so far. Its `ceiling` is a score that no window passed, and lies within the tolerance of its own. */
  read(): (Window<P> & { ceiling: number }) | undefined {
    this.consider();
    return this.worst && { ...this.worst, ceiling: Math.max(this.ceiling, this.worst.score) };
  }

  /** The tallies of the windows scored last. */
  recent(): ReadonlyMap<P, number>[] {
    return this.remembered.map(({ tally }) => tally);
  }

  /** Every amount is linear in time between the stops made here, so no window between two stops is worse than both. */
  private slideTo(toNs: number, entering: Stretch<P> | undefined): void {
    const { lengthNs } = this.rules;
    for (let oldest = this.stretches[0]; oldest && this.endNs < toNs; oldest = this.stretches[0]) {
      const leaving = oldest.startNs + lengthNs <= this.endNs;
      const stopNs = Math.min(toNs, (leaving ? oldest.endNs : oldest.startNs) + lengthNs);
      if (leaving) {
        this.consider();
        this.shift(oldest, this.endNs - stopNs);
      }
      if (entering) {
        this.shift(entering, stopNs - this.endNs);
        this.grown = true;
      }
      this.endNs = stopNs;
      if (stopNs >= oldest.endNs + lengthNs) this.drop(oldest);
    }
    this.endNs = toNs;
  }

  private shift({ shares, rate }: Stretch<P>, byNs: number): void {
    for (const { part, amount } of shares) part.amount += amount * rate * byNs;
  }

  private drop(oldest: Stretch<P>): void {
    const { parts } = this;
    this.stretches.shift();
    for (const { part } of oldest.shares) {
      if (--part.stretches > 0) continue;
      part.amount = 0;
      const last = parts.pop();
      if (last && last !== part) parts[parts.indexOf(part)] = last;
    }
  }

  private consider(): void {
    if (!this.grown) return;
    const oldest = this.stretches[0];
    const newest = this.stretches[this.stretches.length - 1];
    if (!oldest || !newest) return;
    this.grown = false;
    const startNs = Math.max(oldest.startNs, this.endNs - this.rules.lengthNs);
    const score = this.estimate() ?? this.scoreNow(startNs, newest.emission);
    if (score > this.rules.limit) this.rules.onExcess(Math.min(startNs, newest.startNs), this.endNs, score);
  }

  /** A score that the window is sure to reach, if that and its upper bound settle all that matters. */
  private estimate(): number | undefined {
    if (!this.worst) return undefined;
    const slack = 1 + this.rules.tolerance(this.parts.length);
    const { limit } = this.rules;
    let mass = 0;
    for (const { amount, largest } of this.parts) mass += amount * largest;
    for (const known of this.remembered) {
      let gained = 0;
      for (const part of this.parts) {
        gained += Math.max(0, part.amount - (known.tally.get(part) ?? 0)) * part.largest;
      }
      const least = known.score - (known.mass - mass + gained);
      const most = known.score + gained;
      if (most > this.worst.score * slack || (least <= limit && most > limit * slack)) continue;
      this.ceiling = Math.max(this.ceiling, most);
      return least;
    }
    return undefined;
  }

  private scoreNow(startNs: number, emission: Emission): number {
    const tally = new Map<P, number>();
    let mass = 0;
    for (const part of this.parts) {
      tally.set(part, Math.max(part.amount, 0));
      mass += part.amount * part.largest;
    }
    const score = this.rules.score(tally);
    if (this.remembered.unshift({ tally, score, mass }) > MOST_REMEMBERED) this.remembered.pop();
    // The first of several equal windows stays, whatever their last digits.
    if (!this.worst || score > this.worst.score * (1 + 1e-9)) this.worst = { tally, score, startNs, emission };
    return score;
  }
}
