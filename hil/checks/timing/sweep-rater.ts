import { AVIS_SWEEP_RATE } from '../../../firmware-model/part15/bands.ts';
import type { AirEvent, Carrier, Cause } from '../../signals/air.ts';
import { SECOND } from '../../signals/time.ts';

/** `count` sweeps in a row from `startNs`, each rated as 1 / `lengthNs`. */
export interface Rating {
  startNs: number;
  lengthNs: number;
  count: number;
  /** `unbroken`: a stretch of emission in which no new sweep began. `blanked`: one of a row that hold long silences. */
  as: 'whole' | 'unbroken' | 'blanked';
  cause: Cause;
}

/** The sweeps that carried emission and were left unrated, as the ends of transmissions. */
export interface Unrated {
  sweeps: number;
  mostEmittedNs: number;
}

/** The longest legal sweep. */
export const LONG_NS = SECOND / AVIS_SWEEP_RATE.min;

/** This many sweeps in a row that hold long silences are a slow sweep, not the ends of two transmissions. */
const ROW = 3;

interface Sweep {
  startNs: number;
  lengthNs: number;
  /** Cut by an end of the run. */
  cut: boolean;
  holdsLongSilence: boolean;
  /** Set once it has carried emission. */
  cause: Cause | undefined;
  emittedNs: number;
  quietSinceNs: number;
  burstStartNs: number;
  longestBurstStartNs: number;
  longestBurstNs: number;
}

function sweepFrom(startNs: number, cut: boolean): Sweep {
  const burst = { burstStartNs: startNs, longestBurstStartNs: startNs, longestBurstNs: 0 };
  return {
    startNs,
    lengthNs: 0,
    cut,
    holdsLongSilence: false,
    cause: undefined,
    emittedNs: 0,
    quietSinceNs: startNs,
    ...burst,
  };
}

/** To a picosecond, so that a capture's decimal timestamps do not tip a sweep that is exactly at a limit. */
function between(startNs: number, endNs: number): number {
  return Math.round((endNs - startNs) * 1e3) / 1e3;
}

/** Rates single sweeps, as "Sweep rate" in docs/rules.md defines it. */
export class SweepRater {
  private sweep = sweepFrom(0, true);
  /** Sweeps that only begin or end a transmission, unless the row grows. */
  private undecided: Sweep[] = [];
  private rowLength = 0;
  private readonly unrated: Unrated = { sweeps: 0, mostEmittedNs: 0 };

  constructor(private readonly onRated: (rating: Rating) => void) {}

  observe(event: AirEvent): void {
    if (event.kind === 'silent-sweeps') {
      this.startSweep(event.startNs);
      if (event.count === 1) return;
      this.startSweep(event.startNs + event.periodNs);
      this.sweep = sweepFrom(event.startNs + (event.count - 1) * event.periodNs, false);
    } else if (event.kind === 'carrier') {
      this.observeCarrier(event);
    }
  }

  /** The ratings still to come if the run ended at `endNs`, and all that would be left unrated. It changes nothing. */
  ending(endNs: number): { ratings: Rating[]; unrated: Unrated } {
    const ratings: Rating[] = [];
    const copy = new SweepRater((rating) => ratings.push(rating));
    copy.sweep = { ...this.sweep, cut: true };
    copy.undecided = [...this.undecided];
    copy.rowLength = this.rowLength;
    Object.assign(copy.unrated, this.unrated);
    copy.startSweep(endNs);
    copy.endRow();
    return { ratings, unrated: copy.unrated };
  }

  private observeCarrier(carrier: Carrier): void {
    let { startNs } = carrier;
    if (carrier.startsSweep) {
      this.startSweep(startNs);
      if (carrier.repeats > 1) {
        const lengthNs = between(
          0,
          carrier.legs.reduce((sum, leg) => sum + leg.durationNs, 0),
        );
        this.endRow();
        this.onRated({ startNs, lengthNs, count: carrier.repeats - 1, as: 'whole', cause: carrier });
        startNs = carrier.endNs - lengthNs;
        this.sweep = sweepFrom(startNs, false);
      }
    }
    const { sweep } = this;
    const silenceNs = between(sweep.quietSinceNs, startNs);
    if (silenceNs !== 0) sweep.burstStartNs = startNs;
    sweep.holdsLongSilence ||= silenceNs > LONG_NS;
    sweep.quietSinceNs = carrier.endNs;
    sweep.cause = carrier;
    sweep.emittedNs += carrier.endNs - startNs;
    const burstNs = between(sweep.burstStartNs, carrier.endNs);
    if (burstNs <= sweep.longestBurstNs) return;
    sweep.longestBurstNs = burstNs;
    sweep.longestBurstStartNs = sweep.burstStartNs;
  }

  private startSweep(atNs: number): void {
    const { sweep } = this;
    this.sweep = sweepFrom(atNs, false);
    sweep.lengthNs = between(sweep.startNs, atNs);
    sweep.holdsLongSilence ||= between(sweep.quietSinceNs, atNs) > LONG_NS;
    if (!sweep.cut && !sweep.holdsLongSilence) {
      this.endRow();
      this.rate(sweep, 'whole');
    } else if (sweep.cause) {
      this.extendRow(sweep);
    }
  }

  private extendRow(sweep: Sweep): void {
    if (++this.rowLength >= ROW) {
      // A cut sweep is at least as long as what was seen of it, which proves something only if that is too long.
      for (const earlier of this.undecided) if (earlier.lengthNs > LONG_NS) this.rate(earlier, 'blanked');
      this.undecided = [];
    }
    this.undecided.push(sweep);
  }

  private endRow(): void {
    if (this.rowLength === 0) return;
    for (const { longestBurstStartNs, longestBurstNs, emittedNs, cause } of this.undecided) {
      if (cause && longestBurstNs > LONG_NS) {
        this.onRated({ startNs: longestBurstStartNs, lengthNs: longestBurstNs, count: 1, as: 'unbroken', cause });
      } else {
        this.unrated.sweeps++;
        this.unrated.mostEmittedNs = Math.max(this.unrated.mostEmittedNs, emittedNs);
      }
    }
    this.undecided = [];
    this.rowLength = 0;
  }

  private rate({ startNs, lengthNs, cause }: Sweep, as: Rating['as']): void {
    if (cause && lengthNs > 0) this.onRated({ startNs, lengthNs, count: 1, as, cause });
  }
}
