import type { RampVcoSettings } from '../scenario/sections/radio-avis.ts';
import type { Leg } from '../signals/air.ts';
import type { Level, Pin } from '../signals/pins.ts';
import { expandTrain, type PulseTrain } from '../signals/wires.ts';
import type { Radio, RadioContext } from './radio.ts';
import { type Pattern, Sweeper, sliceLegs } from './sweeper.ts';

/** A VCO on an analogue ramp that each rising edge of `sync` restarts. */
export class RampVco implements Radio {
  private readonly climb: readonly Leg[];
  private readonly oneRamp: Pattern;
  private readonly sweeper: Sweeper;
  /** Rising edges that the sweeper has yet to hear of. Evenly spaced ones go to it, and so to the checks, as one. */
  private readonly rises = { count: 0, firstNs: 0, lastNs: 0, periodNs: 0 };

  constructor(
    private readonly settings: RampVcoSettings,
    private readonly context: RadioContext,
  ) {
    const { fromHz, ceilingHz, slopeHzPerNs, powerDbm } = settings;
    this.climb = [{ durationNs: (ceilingHz - fromHz) / slopeHzPerNs, fromHz, toHz: ceilingHz }];
    this.oneRamp = { startHz: fromHz, leadNs: 0, sweeps: [this.climb], restHz: ceilingHz };
    this.sweeper = new Sweeper(ceilingHz, powerDbm, context.air);
  }

  pin(atNs: number, pin: Pin, level: Level): void {
    const { pins } = this.settings;
    const high = level === 'high';
    if (pin === pins.sync) {
      // A capture's first sample is a level, not an edge.
      if (high && atNs > 0) this.rise(atNs);
    } else if (pin === pins.enable) {
      this.tellRises();
      this.sweeper.key(atNs, high, high ? this.context.callStack() : undefined);
    }
  }

  pulseTrain(train: PulseTrain): void {
    const { pins } = this.settings;
    if (train.pin === pins.enable) expandTrain(train, this);
    if (train.pin !== pins.sync) return;
    const { firstRiseNs, periodNs, count } = train;
    this.tellRises();
    Object.assign(this.rises, { count, periodNs, firstNs: firstRiseNs, lastNs: firstRiseNs + (count - 1) * periodNs });
  }

  spi(): number {
    return 0;
  }

  flush(atNs: number): void {
    this.tellRises();
    this.sweeper.advance(atNs);
  }

  private rise(atNs: number): void {
    const { rises } = this;
    // Tested as the sweeper will count, so that rounding cannot leave a sliver of a sweep after the last.
    const even = rises.periodNs > 0 && atNs === rises.firstNs + rises.count * rises.periodNs;
    if (rises.count > 1 && !even) this.tellRises();
    if (rises.count++ === 0) rises.firstNs = atNs;
    else if (rises.count === 2) rises.periodNs = atNs - rises.lastNs;
    rises.lastNs = atNs;
  }

  private tellRises(): void {
    const { count, firstNs, lastNs, periodNs } = this.rises;
    const { fromHz, ceilingHz } = this.settings;
    this.rises.count = 0;
    if (count === 2) this.sweeper.start(firstNs, this.oneRamp);
    if (count > 2)
      this.sweeper.start(firstNs, {
        startHz: fromHz,
        leadNs: 0,
        sweeps: [sliceLegs(this.climb, 0, periodNs, ceilingHz)],
      });
    if (count > 0) this.sweeper.start(lastNs, this.oneRamp);
  }
}
