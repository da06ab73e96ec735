import type { Interval } from '../scenario/fields.ts';
import type { Random } from './random.ts';
import { fit, type Space } from './space.ts';
import { byTime, type Car, crowding, durationUs, type Outage, sensed, type Trial } from './trial.ts';

/** A run stops taking on vehicles once it is this long: each second of it costs time, and only its edges find faults. */
const ENOUGH_US = 4e6;

/** Bumper to bumper, at the least. */
const LEAST_GAP_M = 0.1;

/** Mostly quick and short, since such a vehicle leaves the least time and costs the least; yet anything in range. */
export function drawBody({ speedKmh, lengthM }: Space, random: Random): Pick<Car, 'speedKmh' | 'lengthM'> {
  const [slowest, fastest] = speedKmh;
  const speed = random.chance(0.06)
    ? random.scaled(speedKmh)
    : fastest - (fastest - slowest) * random.share() * random.share();
  const length = random.chance(0.3) ? random.toEnds(lengthM) : random.scaled(lengthM);
  const extreme = random.chance(0.1) ? (random.chance(0.1) ? slowest : fastest) : speed;
  return { speedKmh: fit(extreme, 0.1, speedKmh), lengthM: fit(length, 0.1, lengthM) };
}

/** A vehicle behind `leader`: close on its tail, about when the field empties, or a good while later. */
export function drawFollower(
  leader: Car,
  body: Pick<Car, 'speedKmh' | 'lengthM'>,
  { scenario }: Space,
  random: Random,
): Car {
  const car = { speedKmh: body.speedKmh, lengthM: body.lengthM, atUs: 0 };
  const usPerMetre = 3.6e6 / car.speedKmh;
  const fieldM = scenario.site.fieldM[1] - scenario.site.fieldM[0];
  const gapsUs = [
    random.between([0, fieldM]) * usPerMetre,
    random.between([1, 3]) * fieldM * usPerMetre,
    fieldM * usPerMetre + random.scaled([1e3, 1e6]),
    fieldM * usPerMetre + random.scaled([1e3, random.chance(0.1) ? 1e7 : 3e5]),
  ];
  return {
    ...car,
    atUs: Math.ceil(crowding(leader, car, scenario) + LEAST_GAP_M * usPerMetre + (random.pick(gapsUs) ?? 0)),
  };
}

function drawCars(base: Trial, space: Space, random: Random): Car[] {
  if (space.mostCars === 0) return [];
  const count = random.chance(0.25) ? Math.ceil(random.scaled([0.5, space.mostCars])) : space.mostCars;
  const windowUs = random.chance(0.1) ? random.scaled([1, 2e7]) : random.between([0, base.leastUs]);
  let last: Car = { ...drawBody(space, random), atUs: Math.floor(windowUs) };
  const cars = [last];
  const convoy = random.chance(0.4);
  // A fault that counts vehicles needs them all, so now and then a run takes as long as that needs.
  const untilUs = random.chance(0.05) ? Infinity : last.atUs + ENOUGH_US;
  while (cars.length < count && (cars.length < 2 || last.atUs < untilUs)) {
    const body = drawBody(space, random);
    last = drawFollower(last, convoy ? { ...body, speedKmh: last.speedKmh } : body, space, random);
    cars.push(last);
  }
  return cars;
}

/** A signed offset, as likely a few microseconds as some tens of milliseconds. */
export function drawNudgeUs(random: Random): number {
  return Math.round(random.scaled([1, 5e4])) * (random.chance(0.5) ? -1 : 1);
}

/** A fault anywhere in the run, or one that starts or ends close to an edge of the sensor. */
export function drawOutage(trial: Trial, space: Space, random: Random): Outage[] {
  const fault = random.pick(space.faults);
  if (!fault) return [];
  const forUs = fit(random.scaled(space.faultUs), 1, space.faultUs);
  const car = random.chance(0.7) ? random.pick(trial.cars) : undefined;
  const stay = car && sensed(car, space.scenario);
  const edgeUs =
    stay && (random.chance(0.7) ? stay.toUs : stay.fromUs) + drawNudgeUs(random) - (random.chance(0.3) ? forUs : 0);
  const atUs =
    edgeUs !== undefined && Number.isFinite(edgeUs) ? edgeUs : random.between([0, durationUs(trial, space.scenario)]);
  return [{ atUs: Math.max(0, Math.round(atUs)), fault, forUs }];
}

export function drawConditions(base: Trial, space: Space, random: Random): Trial {
  const draw = (range: Interval | undefined, step: number, written: number): number =>
    range ? fit(random.toEnds(range), step, range) : written;
  return {
    ...base,
    temperatureC: draw(space.temperatureC, 0.1, base.temperatureC),
    supplyV: draw(space.supplyV, 0.001, base.supplyV),
    bounceUs: draw(space.bounceUs, 1, base.bounceUs),
  };
}

/** A fresh trial, with the settings and other events of `base`. */
export function drawTrial(base: Trial, space: Space, random: Random): Trial {
  const trial = { ...drawConditions(base, space, random), cars: drawCars(base, space, random) };
  const outages = Array.from({ length: Math.floor(random.between([0, 4])) }, () => drawOutage(trial, space, random));
  return { ...trial, outages: outages.flat().sort(byTime) };
}
