import type { Interval } from '../scenario/fields.ts';

/** Scrambles 32 bits so that neighbouring inputs give unrelated outputs (the finaliser of MurmurHash3). */
function scramble(bits: number): number {
  const first = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}

const GOLDEN_RATIO = 0x9e3779b9;

/** Random numbers for one run of a search, fixed by the seed and the run's number alone. */
export class Random {
  private state: number;

  constructor(seed: number, run: number) {
    this.state = scramble(scramble(seed + GOLDEN_RATIO) + scramble(run));
  }

  /** From 0 up to 1. */
  share(): number {
    this.state = (this.state + GOLDEN_RATIO) >>> 0;
    return scramble(this.state) / 2 ** 32;
  }

  chance(probability: number): boolean {
    return this.share() < probability;
  }

  between([low, high]: Interval): number {
    return low + this.share() * (high - low);
  }

  /** As likely in each decade: faults live at every scale of time. */
  scaled([low, high]: Interval): number {
    return low * (high / low) ** this.share();
  }

  /** Like `between`, but often an end itself, where margins are least. */
  toEnds(range: Interval): number {
    return this.chance(0.3) ? range[this.chance(0.5) ? 0 : 1] : this.between(range);
  }

  pick<Item>(items: readonly Item[]): Item | undefined {
    return items[Math.floor(this.share() * items.length)];
  }
}
