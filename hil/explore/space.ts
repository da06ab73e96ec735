import { hasSensor } from '../scenario/coherence.ts';
import type { Interval } from '../scenario/fields.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { supplyVolts } from '../scenario/sections/conditions.ts';
import type { Fault } from '../scenario/sections/timeline.ts';
import { MICROSECOND } from '../signals/time.ts';
import { roundTo } from './trial.ts';

/** What a search may vary, in the units of a trial. */
export interface Space {
  scenario: Scenario;
  /** Zero where no vehicle matters, as on a UWB bench. */
  mostCars: number;
  speedKmh: Interval;
  lengthM: Interval;
  temperatureC: Interval | undefined;
  supplyV: Interval | undefined;
  bounceUs: Interval | undefined;
  faults: readonly Fault[];
  faultUs: Interval;
}

export function spaceOf(scenario: Scenario): Space {
  const { explore, radio } = scenario;
  const scaled = ([low, high]: Interval, factor: number, step: number): Interval => [
    roundTo(low * factor, step),
    roundTo(high * factor, step),
  ];
  const volts = explore.supply?.map((end) => supplyVolts(end, radio.nominalSupplyV));
  return {
    scenario,
    mostCars: hasSensor(scenario) ? explore.mostVehicles : 0,
    speedKmh: scaled(explore.speedMps, 3.6, 1e-6),
    lengthM: explore.lengthM,
    temperatureC: explore.temperatureC,
    supplyV: volts && [Math.min(...volts), Math.max(...volts)],
    bounceUs: explore.bounceNs && scaled(explore.bounceNs, 1 / MICROSECOND, 1),
    faults: explore.faults,
    faultUs: scaled(explore.faultTimeNs, 1 / MICROSECOND, 1),
  };
}

export function variesAnything({ mostCars, temperatureC, supplyV, bounceUs, faults }: Space): boolean {
  return mostCars > 0 || faults.length > 0 || [temperatureC, supplyV, bounceUs].some((range) => range !== undefined);
}

/** `value` on a grid of `step`, and within `range`. */
export function fit(value: number, step: number, [low, high]: Interval): number {
  return Math.min(Math.max(roundTo(value, step), low), high);
}
