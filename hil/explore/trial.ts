import { cornerName } from '../bench/corners.ts';
import { formatNumber } from '../format.ts';
import { isMapping } from '../scenario/fields.ts';
import type { Scenario } from '../scenario/scenario.ts';
import type { Fault, Vehicle } from '../scenario/sections/timeline.ts';
import { MICROSECOND } from '../signals/time.ts';
import { type Stay, stayIn } from '../world/occupancy.ts';

/** Times are whole microseconds, so that a saved trial reads back as the very same run. */
export interface Car {
  atUs: number;
  speedKmh: number;
  lengthM: number;
  stop?: Vehicle['stop'];
}

export interface Outage {
  atUs: number;
  fault: Fault;
  forUs: number;
}

/** One variation of a scenario. */
export interface Trial {
  cars: Car[];
  outages: Outage[];
  /** The scenario's other events that it keeps, by their place in the timeline. */
  kept: number[];
  temperatureC: number;
  supplyV: number;
  bounceUs: number;
  /** The run lasts at least this long. */
  leastUs: number;
}

/** Emission that outlasts the last vehicle or fault needs time to show. */
const TAIL_US = 100_000;

export function roundTo(value: number, step: number): number {
  return Number((Math.round(value / step) * step).toPrecision(12));
}

/** The scenario as it is written, once for each of its corners. `expect` events belong to its own traffic, and go. */
export function writtenTrials({ timeline, corners, site, durationNs }: Scenario): Trial[] {
  const cars = timeline.flatMap((event): Car[] => {
    if (event.kind !== 'vehicle') return [];
    const { speedMps, lengthM, stop } = event.vehicle;
    return [{ atUs: Math.round(event.atNs / MICROSECOND), speedKmh: roundTo(speedMps * 3.6, 1e-6), lengthM, stop }];
  });
  const kept = timeline.flatMap(({ kind }, index) => (kind === 'vehicle' || kind === 'expect' ? [] : [index]));
  const [bounceUs, leastUs] = [Math.round(site.sensor.bounceNs / MICROSECOND), Math.ceil(durationNs / MICROSECOND)];
  return corners.map((conditions) => ({
    cars: cars.toSorted(byTime),
    outages: [],
    kept,
    ...conditions,
    bounceUs,
    leastUs,
  }));
}

export function byTime(a: { atUs: number }, b: { atUs: number }): number {
  return a.atUs - b.atUs;
}

/** When a car overlaps a stretch of the lane, in microseconds. */
function stayOf(car: Car, zoneM: readonly [number, number], { site }: Scenario): { fromUs: number; toUs: number } {
  const vehicle = { speedMps: car.speedKmh / 3.6, lengthM: car.lengthM, stop: car.stop };
  const { startNs, endNs }: Stay = stayIn(zoneM, vehicle, site.fieldM[0], car.atUs * MICROSECOND);
  return { fromUs: startNs / MICROSECOND, toUs: endNs / MICROSECOND };
}

/** When a car drives the sensor. */
export function sensed(car: Car, scenario: Scenario): { fromUs: number; toUs: number } {
  return stayOf(car, scenario.site.sensor.zoneM, scenario);
}

/** How much later `car` has to come so as never to touch `leader`; negative when it has room. */
export function crowding(leader: Car, car: Car, scenario: Scenario): number {
  const { fieldM, sensor } = scenario.site;
  const endsM = [Math.min(fieldM[0], sensor.zoneM[0]), Math.max(fieldM[1], sensor.zoneM[1])];
  return Math.max(
    ...endsM.map((atM) => stayOf(leader, [atM, atM], scenario).toUs - stayOf(car, [atM, atM], scenario).fromUs),
  );
}

export function durationUs(trial: Trial, scenario: Scenario): number {
  const { fieldM, sensor } = scenario.site;
  const ends = [
    ...trial.cars.flatMap((car) => [
      car.atUs,
      stayOf(car, fieldM, scenario).toUs,
      stayOf(car, sensor.zoneM, scenario).toUs + trial.bounceUs,
    ]),
    ...trial.outages.map(({ atUs, forUs }) => atUs + forUs),
    ...trial.kept.map((index) => (scenario.timeline[index]?.atNs ?? 0) / MICROSECOND - TAIL_US),
  ];
  const lastUs = ends.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), -TAIL_US);
  return Math.max(trial.leastUs, Math.ceil(lastUs / TAIL_US + 1) * TAIL_US);
}

function time(microseconds: number): string {
  return `${microseconds / 1000} ms`;
}

function carEvent({ atUs, speedKmh, lengthM, stop }: Car): object {
  const halt = stop && {
    stop: { front: `${stop.frontM} m`, ...(stop.forNs < Infinity && { for: time(stop.forNs / MICROSECOND) }) },
  };
  return { at: time(atUs), vehicle: { speed: `${speedKmh} km/h`, length: `${lengthM} m`, ...halt } };
}

/** A trial as an ordinary scenario's data. It expects no violation, so it fails if there is one. */
export function sourceOf(trial: Trial, scenario: Scenario): Record<string, unknown> {
  const { explore: _ranges, expect: _expected, timeline, conditions: _corners, ...source } = scenario.source;
  const written: unknown[] = Array.isArray(timeline) ? timeline : [];
  const events = [
    ...trial.kept.map((index) => ({ atUs: (scenario.timeline[index]?.atNs ?? 0) / MICROSECOND, data: written[index] })),
    ...trial.cars.map((car) => ({ atUs: car.atUs, data: carEvent(car) })),
    ...trial.outages.map(({ atUs, fault, forUs }) => ({ atUs, data: { at: time(atUs), fault, for: time(forUs) } })),
  ];
  const site = isMapping(source.site) ? source.site : {};
  const sensor = { ...(isMapping(site.sensor) && site.sensor), bounce: time(trial.bounceUs) };
  return {
    name: scenario.name,
    ...source,
    duration: time(durationUs(trial, scenario)),
    ...(trial.bounceUs * MICROSECOND !== scenario.site.sensor.bounceNs && { site: { ...site, sensor } }),
    conditions: { temperature: `${trial.temperatureC} degC`, supply: `${trial.supplyV} V` },
    timeline: events.sort(byTime).map(({ data }) => data),
  };
}

export function describeTrial({ cars, outages, temperatureC, supplyV }: Trial): string {
  const fastest = formatNumber(cars.reduce((most, car) => Math.max(most, car.speedKmh), 0));
  const traffic =
    cars.length === 1 ? `a vehicle at ${fastest} km/h` : `${cars.length} vehicles at up to ${fastest} km/h`;
  const faults = new Set(outages.map(({ fault }) => fault));
  return [...(cars.length > 0 ? [traffic] : []), ...faults, cornerName({ temperatureC, supplyV })].join(', ');
}
