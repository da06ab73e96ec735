import { drawBody, drawConditions, drawFollower, drawNudgeUs, drawOutage } from './generate.ts';
import type { Random } from './random.ts';
import type { Space } from './space.ts';
import { byTime, type Car, crowding, sensed, type Trial } from './trial.ts';

/** `focus` is the index of the car that made the trial worth keeping. */
type Mutation = (trial: Trial, focus: number, space: Space, random: Random) => Trial;

/** `car` with another body, leaving or reaching the sensor at the same moment as before. */
export function rebodied(car: Car, body: Partial<Car>, edge: 'fromUs' | 'toUs', { scenario }: Space): Car {
  const changed = { ...car, ...body };
  const shiftUs = sensed(car, scenario)[edge] - sensed(changed, scenario)[edge];
  return Number.isFinite(shiftUs) ? { ...changed, atUs: Math.round(car.atUs + shiftUs) } : changed;
}

function ofCar(change: (car: Car, space: Space, random: Random, leader: Car | undefined) => Car[]): Mutation {
  return (trial, focus, space, random) => ({
    ...trial,
    cars: trial.cars.flatMap((car, index) =>
      index === focus ? change(car, space, random, trial.cars[index - 1]) : [car],
    ),
  });
}

const nudge = ofCar((car, _space, random) => [{ ...car, atUs: car.atUs + drawNudgeUs(random) }]);

const TRAFFIC_MUTATIONS: readonly Mutation[] = [
  nudge,
  nudge,
  ofCar((car, space, random) => [
    rebodied(car, drawBody(space, random), random.chance(0.7) ? 'toUs' : 'fromUs', space),
  ]),
  // A slow release fails first on the vehicle that clears the field soonest.
  ofCar((car, space) => [rebodied(car, { speedKmh: space.speedKmh[1] }, 'toUs', space)]),
  // A moment at which an arrival is seen late, or not at all, may do the same to a departure.
  ofCar((car, space) => {
    const quick = { atUs: 0, speedKmh: space.speedKmh[1], lengthM: space.lengthM[0] };
    return [{ ...quick, atUs: Math.round(sensed(car, space.scenario).fromUs - sensed(quick, space.scenario).toUs) }];
  }),
  ofCar((car, space, random, leader) => [leader ? drawFollower(leader, car, space, random) : car]),
  ofCar((car, space, random) => [car, drawFollower(car, car, space, random)]),
  (trial, focus) => ({ ...trial, cars: trial.cars.slice(0, focus + 1) }),
];

const FAULT_MUTATIONS: readonly Mutation[] = [
  (trial, _focus, space, random) => ({
    ...trial,
    outages: [...trial.outages.slice(-3), ...drawOutage(trial, space, random)],
  }),
  (trial, _focus, _space, random) => ({
    ...trial,
    outages: trial.outages.map((outage) => ({ ...outage, atUs: Math.max(0, outage.atUs + drawNudgeUs(random)) })),
  }),
];

const reconditioned: Mutation = (trial, _focus, space, random) => drawConditions(trial, space, random);

/** Holds back any car that would start before time zero or run into the one ahead, and drops those that never can come. */
function spaced(cars: readonly Car[], space: Space): Car[] {
  const lane: Car[] = [];
  for (const car of cars.toSorted(byTime).slice(0, space.mostCars)) {
    const leader = lane.at(-1);
    const atUs = car.atUs + Math.max(0, -car.atUs, leader ? Math.ceil(crowding(leader, car, space.scenario)) : 0);
    if (Number.isFinite(atUs)) lane.push({ ...car, atUs });
  }
  return lane;
}

/** A neighbour of a trial that came close to failing. */
export function mutate(trial: Trial, suspect: number | undefined, space: Space, random: Random): Trial {
  const mutations = [
    ...(trial.cars.length > 0 ? TRAFFIC_MUTATIONS : []),
    ...(space.faults.length > 0 ? FAULT_MUTATIONS : []),
    space.temperatureC || space.supplyV || space.bounceUs ? reconditioned : nudge,
  ];
  const focus = suspect !== undefined && random.chance(0.8) ? suspect : Math.floor(random.share() * trial.cars.length);
  const changed = random.pick(mutations)?.(trial, focus, space, random) ?? trial;
  return { ...changed, cars: spaced(changed.cars, space), outages: changed.outages.toSorted(byTime) };
}
