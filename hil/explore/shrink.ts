import { isDeepStrictEqual } from 'node:util';
import type { Interval } from '../scenario/fields.ts';
import { CRASH } from './attempt.ts';
import { rebodied } from './mutate.ts';
import type { RunTrials, Violation } from './search.ts';
import type { Space } from './space.ts';
import { type Car, crowding, roundTo, sensed, type Trial } from './trial.ts';

/** Simpler forms of a trial, the simplest first. */
type Simplifier = (trial: Trial, space: Space) => Generator<Trial>;

const MOST_RUNS = 1000;

const TIME_STEPS_US = [1e6, 1e5, 1e4, 1e3, 100, 10];

/** The neighbours of `value` on each grid that is coarser than its own, coarsest first. */
function* rounder(value: number, steps: readonly number[], [low, high]: Interval = [0, Infinity]): Generator<number> {
  const seen = new Set<number>();
  for (const step of steps) {
    if (roundTo(value, step) === value) return;
    for (const near of [roundTo(value, step), roundTo(value - step / 2, step), roundTo(value + step / 2, step)]) {
      if (near >= low && near <= high && !seen.has(near)) yield near;
      seen.add(near);
    }
  }
}

/** A list without one half, then without one quarter, and so on down to single items. */
function* thinned<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let size = items.length; size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let start = 0; start < items.length; start += size) yield items.toSpliced(start, size);
  }
}

function* fewerEvents(trial: Trial): Generator<Trial> {
  for (const cars of thinned(trial.cars)) yield { ...trial, cars };
  for (const outages of thinned(trial.outages)) yield { ...trial, outages };
  for (const kept of thinned(trial.kept)) yield { ...trial, kept };
}

function* plainerConditions(trial: Trial, { scenario, ...space }: Space): Generator<Trial> {
  const [usual] = scenario.corners;
  const settings = [
    ['temperatureC', usual?.temperatureC, [10, 1], space.temperatureC],
    ['supplyV', usual?.supplyV, [0.1, 0.01], space.supplyV],
    ['bounceUs', 0, TIME_STEPS_US, space.bounceUs],
  ] as const;
  for (const [name, plain, steps, range] of settings) {
    if (trial[name] === plain) continue;
    for (const value of [plain ?? trial[name], ...(range ? rounder(trial[name], steps, range) : [])])
      yield { ...trial, [name]: value };
  }
}

/** Many faults hang on the time of one edge, so a rounder vehicle is also tried with either edge held still. */
function* rounderBodies(trial: Trial, space: Space): Generator<Trial> {
  for (const [index, car] of trial.cars.entries()) {
    const bodies: Partial<Car>[] = [
      ...(car.stop ? [{ stop: undefined }] : []),
      ...[...rounder(car.speedKmh, [100, 10, 1], space.speedKmh)].map((speedKmh) => ({ speedKmh })),
      ...[...rounder(car.lengthM, [5, 1], space.lengthM)].map((lengthM) => ({ lengthM })),
    ];
    for (const body of bodies) {
      for (const edge of ['toUs', 'fromUs'] as const)
        yield { ...trial, cars: trial.cars.with(index, rebodied(car, body, edge, space)) };
      // Whatever follows a vehicle may hang on the gap behind it.
      const changed = { ...car, ...body };
      const laterUs = Math.round(sensed(changed, space.scenario).toUs - sensed(car, space.scenario).toUs);
      if (Number.isFinite(laterUs))
        yield shifted({ ...trial, cars: trial.cars.with(index, changed) }, car.atUs + 1, laterUs);
    }
  }
}

/** The trial with every event from `fromUs` on moved by `byUs`. */
function shifted(trial: Trial, fromUs: number, byUs: number): Trial {
  const move = <Event extends { atUs: number }>(event: Event): Event =>
    event.atUs >= fromUs ? { ...event, atUs: event.atUs + byUs } : event;
  return { ...trial, cars: trial.cars.map(move), outages: trial.outages.map(move) };
}

const EARLY_US = 100_000;

function* earlier(trial: Trial): Generator<Trial> {
  const firstUs = Math.min(...[...trial.cars, ...trial.outages].map(({ atUs }) => atUs));
  if (firstUs > EARLY_US && firstUs < Infinity) yield shifted(trial, 0, EARLY_US - firstUs);
  if (trial.leastUs > EARLY_US) yield { ...trial, leastUs: EARLY_US };
}

function* rounderTimes(trial: Trial, space: Space): Generator<Trial> {
  for (const [index, car] of trial.cars.entries()) {
    for (const atUs of rounder(car.atUs, TIME_STEPS_US)) {
      yield shifted(trial, car.atUs, atUs - car.atUs);
      yield { ...trial, cars: trial.cars.with(index, { ...car, atUs }) };
    }
  }
  for (const [index, outage] of trial.outages.entries()) {
    const changes = [
      ...[...rounder(outage.atUs, TIME_STEPS_US)].map((atUs) => ({ atUs })),
      ...[...rounder(outage.forUs, TIME_STEPS_US, space.faultUs)].map((forUs) => ({ forUs })),
    ];
    for (const change of changes) yield { ...trial, outages: trial.outages.with(index, { ...outage, ...change }) };
  }
}

/** Times come last, since rounding anything else moves them. */
const SIMPLIFIERS: readonly Simplifier[] = [
  fewerEvents,
  plainerConditions,
  rounderBodies,
  fewerEvents,
  earlier,
  rounderTimes,
  fewerEvents,
];

function collisions({ cars }: Trial, { scenario }: Space): number {
  return cars.filter((car, index) =>
    cars.slice(Math.max(index - 1, 0), index).some((leader) => crowding(leader, car, scenario) > 0),
  ).length;
}

function stillBreaks(before: Violation['attempt'], now: Violation['attempt'] | undefined): now is Violation['attempt'] {
  if (before.broke === CRASH) return now?.broke === CRASH;
  return (
    now?.result.checks.some(({ id, verdict }) => id === before.broke && verdict === 'fail') === true &&
    now.result.outcome !== 'error'
  );
}

/** The fewest and roundest events that still break the same check, found one run at a time. */
export async function shrink(
  found: Violation,
  space: Space,
  runTrials: RunTrials,
  signal: AbortSignal | undefined,
): Promise<Violation> {
  let best = found;
  let runs = 0;
  const improve = async (simplify: Simplifier): Promise<boolean> => {
    for (const trial of simplify(best.trial, space)) {
      const possible =
        [...trial.cars, ...trial.outages].every(({ atUs }) => atUs >= 0) &&
        collisions(trial, space) <= collisions(best.trial, space);
      if (!possible || isDeepStrictEqual(trial, best.trial)) continue;
      if (runs++ >= MOST_RUNS || signal?.aborted) return false;
      const [attempt] = await runTrials([trial]);
      if (!stillBreaks(found.attempt, attempt)) continue;
      best = { trial, attempt };
      return true;
    }
    return false;
  };
  for (const simplify of SIMPLIFIERS) while (await improve(simplify));
  return best;
}
