import type { Carrier, Emission } from '../../signals/air.ts';
import { PIN_COUNT } from '../../signals/pins.ts';
import type { Spool } from './spool.ts';
import { tickOf } from './writer.ts';

/** Numbered on from the pins. */
export const AIR_SIGNALS = { emitting: PIN_COUNT, sweep: PIN_COUNT + 1, frequency: PIN_COUNT + 2 } as const;

/** Turns emissions into whether anything is emitted, a wire that toggles as each sweep starts, and the frequency. */
export class AirChanges {
  /** The end of the emission in progress, which the next may carry on. */
  private untilTick: number | undefined;
  private sweep = 0;

  constructor(private readonly spool: Spool) {}

  add(emission: Emission): void {
    const startTick = tickOf(emission.startNs);
    this.fallSilentBefore(startTick);
    if (this.untilTick === undefined) this.spool.add(startTick, AIR_SIGNALS.emitting, 1);
    if (emission.kind === 'carrier') this.addCarrier(emission);
    else this.addLeg(emission.startNs, emission.endNs, emission.centreHz, emission.centreHz);
  }

  /** Ends the emission in progress, unless it lasts to `tick`. */
  fallSilentBefore(tick: number): void {
    if (this.untilTick === undefined || this.untilTick >= tick) return;
    this.spool.add(this.untilTick, AIR_SIGNALS.emitting, 0);
    this.spool.add(this.untilTick, AIR_SIGNALS.frequency, Number.NaN);
    this.untilTick = undefined;
  }

  private addCarrier({ startNs, endNs, legs, repeats, startsSweep, adrift }: Carrier): void {
    for (let repeat = 0; repeat < repeats; repeat++) {
      let atNs = startNs + ((endNs - startNs) * repeat) / repeats;
      if (startsSweep) {
        this.sweep ^= 1;
        this.spool.add(tickOf(atNs), AIR_SIGNALS.sweep, this.sweep);
      }
      for (const { durationNs, fromHz, toHz } of legs) {
        this.addLeg(atNs, atNs + durationNs, adrift ? Number.NaN : fromHz, adrift ? Number.NaN : toHz);
        atNs += durationNs;
      }
    }
  }

  /** Both ends of a straight line, which GTKWave joins when it shows the signal as interpolated. */
  private addLeg(startNs: number, endNs: number, fromHz: number, toHz: number): void {
    const [startTick, endTick] = [tickOf(startNs), tickOf(endNs)];
    // Two values in one step would push later edges along, so a leg within one step goes unplotted.
    if (endTick > startTick) this.spool.add(startTick, AIR_SIGNALS.frequency, megahertz(fromHz));
    if (endTick - 1 > startTick) this.spool.add(endTick - 1, AIR_SIGNALS.frequency, megahertz(toHz));
    this.untilTick = endTick;
  }
}

function megahertz(hertz: number): number {
  return Math.round(hertz) / 1e6;
}
