import { UWB_DWELL_NS } from '../../firmware-model/part15/limits.ts';
import type { Emission } from '../signals/air.ts';
import { fromDb } from './decibels.ts';
import { type Emitter, totalReading } from './emitters.ts';
import { type Approach, closestApproach, limitAt, type Mask, placesToTry } from './mask.ts';
import { Part, type Share, type Tally, WorstWindow } from './worst-window.ts';

/** One of a transmitter's spectra, with its harmonics, for a fundamental of 1 mW. Its amount is mW × share of 1 ms. */
export class Spread extends Part {
  readonly alone: readonly Share<Spread>[] = [{ part: this, amount: 1 }];

  constructor(
    readonly emitters: readonly Emitter[],
    largest: number,
  ) {
    super(largest);
  }
}

export interface DwellReading extends Approach {
  startNs: number;
  emission: Emission;
}

/** A spectrum that reaches only this share of a mask at 1 mW cannot matter to it at any power. */
const NEGLIGIBLE = 1e-9;

/** So many spectra that a window no longer holds are kept ready, since hopping comes back to them. */
const MOST_TABULATED = 64;

/** Less than what `marginDb` rounds away. */
const ROUNDING = 1e-7;

/** The RMS detector of §15.250(e)(1): the expected reading in the worst 1 ms, wherever that starts, against a mask. */
export class DwellAnalyser {
  private readonly window: WorstWindow<Spread>;
  /** What each reads, as a share of the limit, at the places where a sum of them may be worst. */
  private table = { steady: [] as number[], spreads: new Map<Spread, number[]>() };

  /** `steady` emitters are on all the time. `onExcess` is told of each window that passes the mask. */
  constructor(
    private readonly mask: Mask,
    private readonly steady: readonly Emitter[],
    onExcess: (startNs: number, endNs: number) => void,
  ) {
    this.window = new WorstWindow({
      lengthNs: UWB_DWELL_NS,
      score: (tally) => this.score(tally),
      tolerance: () => ROUNDING,
      limit: 1 + ROUNDING,
      onExcess,
    });
  }

  /** Prepares a spectrum for `observe`. Undefined if it puts nothing under the mask. */
  spreadOf(emitters: readonly Emitter[]): Spread | undefined {
    const approach = closestApproach(emitters, this.mask);
    const largest = approach ? fromDb(approach.levelDbm - approach.limitDbm) : 0;
    return largest > NEGLIGIBLE ? new Spread(emitters, largest) : undefined;
  }

  observe(emission: Emission, spread: Spread, milliwatts: number): void {
    const { startNs, endNs } = emission;
    this.window.add(startNs, endNs, spread.alone, (milliwatts * (endNs - startNs)) / UWB_DWELL_NS, emission);
  }

  /** Undefined if no emission reached the mask. */
  read(): DwellReading | undefined {
    const worst = this.window.read();
    const approach = worst && closestApproach(this.emittersOf(worst.tally), this.mask);
    if (!worst || !approach) return undefined;
    return { ...approach, startNs: worst.startNs, emission: worst.emission };
  }

  /** What is on the air in the worst window and in a few unlike it: together, the trace under maximum hold. */
  held(): Emitter[][] {
    const worst = this.window.read();
    return worst ? [worst.tally, ...this.window.recent()].map((tally) => this.emittersOf(tally)) : [];
  }

  private emittersOf(tally: Tally<Spread>): Emitter[] {
    const emitters = [...this.steady];
    for (const [spread, amount] of tally) {
      for (const emitter of spread.emitters) emitters.push({ ...emitter, milliwatts: emitter.milliwatts * amount });
    }
    return emitters;
  }

  /** The highest share of its limit that a window reads anywhere. */
  private score(tally: ReadonlyMap<Spread, number>): number {
    if (![...tally.keys()].every((spread) => this.table.spreads.has(spread))) this.tabulate(tally);
    const sums = this.table.steady.slice();
    for (const [spread, amount] of tally) {
      const shares = this.table.spreads.get(spread) ?? [];
      for (let place = 0; place < shares.length; place++)
        sums[place] = (sums[place] ?? 0) + amount * (shares[place] ?? 0);
    }
    let most = 0;
    for (const sum of sums) if (sum > most) most = sum;
    return most;
  }

  private tabulate(tally: ReadonlyMap<Spread, number>): void {
    const earlier = [...this.table.spreads.keys()].slice(-MOST_TABULATED);
    const spreads = [...new Set([...earlier, ...tally.keys()])];
    const places = placesToTry([...this.steady, ...spreads.flatMap(({ emitters }) => emitters)], this.mask);
    const sharesOf = (emitters: readonly Emitter[]): number[] =>
      places.map(({ step, hertz }) => totalReading(emitters, hertz, step) / fromDb(limitAt(step, hertz)));
    this.table = {
      steady: sharesOf(this.steady),
      spreads: new Map(spreads.map((spread) => [spread, sharesOf(spread.emitters)])),
    };
  }
}
