import type { AirEvent, Cause, Leg } from '../signals/air.ts';

/** How a carrier's frequency moves from some moment on. */
export interface Pattern {
  /** It rests here before the first sweep, for `leadNs`. */
  startHz: number;
  leadNs: number;
  /** Played in turn; none for a carrier that stands still. */
  sweeps: readonly (readonly Leg[])[];
  /** Where it stays after its one sweep. Absent when the sweeps repeat for ever. */
  restHz?: number;
}

/** Why nothing holds the frequency, and where it may then be. */
export interface Adrift {
  reason: string;
  rangeHz: readonly [number, number];
}

export function standstill(hertz: number): Pattern {
  return { startHz: hertz, leadNs: Infinity, sweeps: [] };
}

function lengthOf(legs: readonly Leg[]): number {
  return legs.reduce((sum, leg) => sum + leg.durationNs, 0);
}

/** The part of `legs` between two times from their start, resting at `restHz` past their end. */
export function sliceLegs(legs: readonly Leg[], fromNs: number, toNs: number, restHz: number | undefined): Leg[] {
  const slice: Leg[] = [];
  let legStartNs = 0;
  for (const { durationNs, fromHz, toHz } of legs) {
    const firstNs = Math.max(fromNs - legStartNs, 0);
    const lastNs = Math.min(toNs - legStartNs, durationNs);
    const slope = (toHz - fromHz) / durationNs;
    const lastHz = lastNs === durationNs ? toHz : fromHz + slope * lastNs;
    if (lastNs > firstNs) slice.push({ durationNs: lastNs - firstNs, fromHz: fromHz + slope * firstNs, toHz: lastHz });
    legStartNs += durationNs;
  }
  const restNs = toNs - Math.max(fromNs, legStartNs);
  if (restHz !== undefined && restNs > 0) slice.push({ durationNs: restNs, fromHz: restHz, toHz: restHz });
  return slice;
}

const LEAD_IN = -1;

/** A swept oscillator behind an RF switch. It tells what it emitted only when something changes, however long that takes. */
export class Sweeper {
  private pattern: Pattern;
  /** When each of the pattern's sweeps starts, from the first, and last when the pattern repeats. */
  private offsetsNs: number[] = [0];
  private firstSweepNs = Infinity;
  private index = LEAD_IN;
  private startTold = true;
  private cursorNs = 0;
  private keyed = false;
  private adrift: Adrift | undefined;
  private cause: Cause = {};

  constructor(
    initialHz: number,
    private readonly powerDbm: number,
    private readonly air: (event: AirEvent) => void,
  ) {
    this.pattern = standstill(initialHz);
  }

  get emitting(): boolean {
    return this.keyed;
  }

  key(atNs: number, keyed: boolean, keyedBy: Cause['keyedBy']): void {
    this.advance(atNs);
    this.keyed = keyed;
    if (keyedBy) this.cause = { ...this.cause, keyedBy };
  }

  start(atNs: number, pattern: Pattern, tunedBy?: Cause['tunedBy']): void {
    this.advance(atNs);
    this.adopt(pattern);
    this.firstSweepNs = atNs + pattern.leadNs;
    this.index = LEAD_IN;
    this.startTold = true;
    if (tunedBy) this.cause = { ...this.cause, tunedBy };
  }

  /** Plays one leg that is part of no sweep. */
  pass(atNs: number, leg: Leg, tunedBy: Cause['tunedBy']): void {
    this.start(atNs, standstill(leg.toHz), tunedBy);
    if (this.keyed) this.tellCarrier(atNs + leg.durationNs, [leg], 1);
    this.cursorNs = atNs + leg.durationNs;
  }

  /** Carries on from the same point of the sweep with `pattern`, which is the present one slowed by `factor`. */
  stretch(atNs: number, pattern: Pattern, factor: number): void {
    this.advance(atNs);
    this.adopt(pattern);
    this.firstSweepNs = atNs - (atNs - this.firstSweepNs) * factor;
  }

  setAdrift(atNs: number, adrift: Adrift | undefined): void {
    this.advance(atNs);
    this.adrift = adrift;
  }

  /** When the sweep in progress at `atNs` ends. */
  sweepEndAfter(atNs: number): number {
    this.advance(atNs);
    const { restHz, sweeps } = this.pattern;
    const endNs =
      restHz === undefined ? this.startOf(Math.max(this.index, 0) + 1) : this.firstSweepNs + lengthOf(sweeps[0] ?? []);
    return endNs > atNs ? endNs : Infinity;
  }

  advance(toNs: number): void {
    while (this.cursorNs < toNs) {
      const nextStartNs = this.startOf(this.index + 1);
      this.tellPart(Math.min(toNs, nextStartNs));
      if (nextStartNs > toNs) return;
      this.index++;
      this.startTold = false;
      this.tellWholeSweeps(toNs);
    }
  }

  private adopt(pattern: Pattern): void {
    if (pattern === this.pattern) return;
    this.pattern = pattern;
    this.offsetsNs = [0];
    for (const legs of pattern.sweeps) this.offsetsNs.push((this.offsetsNs.at(-1) ?? 0) + lengthOf(legs));
  }

  /** Computed from the index, so that rounding does not build up over millions of sweeps. */
  private startOf(index: number): number {
    const count = this.pattern.sweeps.length;
    if (index === 0) return this.firstSweepNs;
    if (count === 0 || this.pattern.restHz !== undefined) return Infinity;
    return (
      this.firstSweepNs +
      Math.floor(index / count) * (this.offsetsNs[count] ?? 0) +
      (this.offsetsNs[index % count] ?? 0)
    );
  }

  private tellPart(endNs: number): void {
    const startNs = this.cursorNs;
    if (endNs <= startNs) return;
    if (this.keyed) {
      const { sweeps, restHz, startHz } = this.pattern;
      const legs = this.index === LEAD_IN ? undefined : sweeps[this.index % sweeps.length];
      const originNs = legs ? this.startOf(this.index) : startNs;
      const part = sliceLegs(legs ?? [], startNs - originNs, endNs - originNs, legs ? restHz : startHz);
      if (part.length > 0) this.tellCarrier(endNs, part, 1);
    } else if (!this.startTold) {
      this.air({ kind: 'silent-sweeps', startNs, periodNs: 0, count: 1 });
    }
    this.startTold = true;
    this.cursorNs = endNs;
  }

  private tellWholeSweeps(toNs: number): void {
    const { sweeps, restHz } = this.pattern;
    const [legs] = sweeps;
    if (!legs || sweeps.length > 1 || restHz !== undefined) return;
    const periodNs = lengthOf(legs);
    let count = Math.floor((toNs - this.cursorNs) / periodNs);
    if (this.startOf(this.index + count) > toNs) count--;
    if (count < 1) return;
    this.index += count;
    const endNs = this.startOf(this.index);
    if (this.keyed) this.tellCarrier(endNs, legs, count);
    else this.air({ kind: 'silent-sweeps', startNs: this.cursorNs, periodNs, count });
    this.cursorNs = endNs;
  }

  private tellCarrier(endNs: number, legs: readonly Leg[], repeats: number): void {
    const { adrift, powerDbm } = this;
    this.air({
      kind: 'carrier',
      startNs: this.cursorNs,
      endNs,
      legs: adrift ? [{ durationNs: lengthOf(legs), fromHz: adrift.rangeHz[0], toHz: adrift.rangeHz[1] }] : legs,
      repeats,
      startsSweep: !this.startTold,
      powerDbm,
      adrift: adrift?.reason,
      keyedBy: this.cause.keyedBy,
      tunedBy: this.cause.tunedBy,
    });
  }
}
