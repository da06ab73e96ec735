import type { Band } from '../../firmware-model/part15/bands.ts';
import { toDb } from './decibels.ts';
import { type Emitter, type Receiver, readingOf, summitsOf, totalReading } from './emitters.ts';

/** A limit over a range, both ends included, and how a level is read against it. */
export interface Step extends Band, Receiver {
  /** As EIRP. */
  limitDbm: number;
  /** Set for a limit that falls by 20 dB a decade: `limitDbm` is then its value at this frequency. */
  fallsFromHz?: number;
}

/** Steps that meet both hold at their boundary, so the tighter one decides there. */
export type Mask = readonly Step[];

export function limitAt({ limitDbm, fallsFromHz }: Step, hertz: number): number {
  return fallsFromHz === undefined ? limitDbm : limitDbm - 2 * toDb(hertz / fallsFromHz);
}

/** A level and its limit at one frequency. */
export interface Approach {
  hertz: number;
  levelDbm: number;
  limitDbm: number;
  step: Step;
  /** What gives most of the level. */
  emitter: Emitter;
}

/** Every place at which the sum of some emitters, in any proportions, may have least margin to a mask. */
export function placesToTry(emitters: readonly Emitter[], mask: Mask): { step: Step; hertz: number }[] {
  const summitsHz = summitsOf(emitters);
  const places = [];
  for (const step of mask) {
    for (const hertz of [...summitsHz, step.fromHz, step.toHz]) {
      if (hertz >= step.fromHz && hertz <= step.toHz && hertz < Infinity) places.push({ step, hertz });
    }
  }
  return places;
}

/** Where the sum of some emitters has least margin to a mask. Undefined if it reads nothing there at all. */
export function closestApproach(emitters: readonly Emitter[], mask: Mask): Approach | undefined {
  if (emitters.length === 0) return undefined;
  let closest: Omit<Approach, 'emitter'> | undefined;
  for (const { step, hertz } of placesToTry(emitters, mask)) {
    const levelDbm = toDb(totalReading(emitters, hertz, step));
    const limitDbm = limitAt(step, hertz);
    const closer = levelDbm - limitDbm > (closest ? closest.levelDbm - closest.limitDbm : -Infinity);
    if (closer) closest = { hertz, levelDbm, limitDbm, step };
  }
  if (!closest) return undefined;
  const { hertz, step } = closest;
  const emitter = emitters.reduce((a, b) => (readingOf(b, hertz, step) > readingOf(a, hertz, step) ? b : a));
  return { ...closest, emitter };
}
