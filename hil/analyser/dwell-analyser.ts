import { UWB_DWELL_NS } from '../../firmware-model/part15/limits.ts';
import type { Emission } from '../signals/air.ts';
import { fromDb } from './decibels.ts';
import type { Emitter } from './emitters.ts';
import { type Approach, closestApproach, type Mask } from './mask.ts';
import { type Part, type Tally, WorstWindow } from './worst-window.ts';

/** One of a transmitter's spectra, with its harmonics, for a fundamental of 1 mW. Its amount is mW × share of 1 ms. */
export interface Spread extends Part {
  emitters: readonly Emitter[];
}

export interface DwellReading extends Approach {
  startNs: number;
  emission: Emission;
}

/** A spectrum that reaches only this share of a mask at 1 mW cannot matter to it at any power. */
const NEGLIGIBLE = 1e-9;

/** Less than what `marginDb` rounds away. */
const ROUNDING = 1e-7;

/** The RMS detector of §15.250(e)(1): the expected reading in the worst 1 ms, wherever that starts, against a mask. */
export class DwellAnalyser {
  private readonly window: WorstWindow<Spread>;

  /** `steady` emitters are on all the time. `onExcess` is told of each window that passes the mask. */
  constructor(
    private readonly mask: Mask,
    private readonly steady: readonly Emitter[],
    onExcess: (startNs: number, endNs: number) => void,
  ) {
    this.window = new WorstWindow({
      lengthNs: UWB_DWELL_NS,
      score: (tally) => this.overLimit(this.emittersOf(tally)),
      tolerance: () => ROUNDING,
      limit: 1 + ROUNDING,
      onExcess,
    });
  }

  /** Prepares a spectrum for `observe`. Undefined if it puts nothing under the mask. */
  spreadOf(emitters: readonly Emitter[]): Spread | undefined {
    const largest = this.overLimit(emitters);
    return largest > NEGLIGIBLE ? { emitters, largest } : undefined;
  }

  observe(emission: Emission, spread: Spread, milliwatts: number): void {
    const { startNs, endNs } = emission;
    this.window.add(startNs, endNs, [[spread, (milliwatts * (endNs - startNs)) / UWB_DWELL_NS]], emission);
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

  private overLimit(emitters: readonly Emitter[]): number {
    const approach = closestApproach(emitters, this.mask);
    return approach ? fromDb(approach.levelDbm - approach.limitDbm) : 0;
  }
}
