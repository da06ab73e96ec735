import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawTrial } from '../../../hil/explore/generate.ts';
import { exploreScenario } from '../../../hil/explore/index.ts';
import { mutate } from '../../../hil/explore/mutate.ts';
import { Random } from '../../../hil/explore/random.ts';
import { spaceOf } from '../../../hil/explore/space.ts';
import { sourceOf, writtenTrials } from '../../../hil/explore/trial.ts';
import { loadScenario } from '../../../hil/scenario/load.ts';
import { folderWith, ROOT, scenarioOf, txbench } from '../../support/bench.ts';

const RACE = join(ROOT, 'test/cases/avis-race/scenario.yaml');
const MODEL = { system: 'avis', duration: '500 ms', timeline: [{ at: '100 ms', vehicle: { speed: '108 km/h' } }] };
const explore = (scenario, options) =>
  exploreScenario(scenario, { board: 'virtual', runs: 1500, seed: 1, jobs: 1, ...options });

test.each([1, 2, 3])('finds the 2 ms window of a race from seed %d, and shrinks it to one vehicle', async (seed) => {
  const { violation } = await explore(loadScenario(RACE), { seed });
  const [car, ...others] = violation.trial.cars;
  expect([violation.attempt.broke, others, car.atUs % 1000]).toEqual(['avis.gating', [], 0]);
  // The firmware is deaf for the last 2 ms of every 99. The car's tail leaves the sensor 2.5 m into the field.
  const leavesMs = car.atUs / 1000 + (3600 * (2.5 + car.lengthM)) / car.speedKmh;
  expect(leavesMs % 99).toBeGreaterThan(96.9);
});

test('the seed fixes the outcome whatever the number of jobs, and the saved scenario fails from another folder', async () => {
  const cwd = folderWith();
  const found = await Promise.all(
    [1, 3].map((jobs) =>
      txbench(['explore', RACE, '--seed', '7', '--jobs', `${jobs}`, '--out', `${jobs}/found.yaml`], { cwd }),
    ),
  );
  expect(found.map(({ status }) => status)).toEqual([1, 1]);
  expect(readFileSync(join(cwd, '3/found.yaml'), 'utf8')).toBe(readFileSync(join(cwd, '1/found.yaml'), 'utf8'));
  const replay = await txbench(['run', join(cwd, '1/found.yaml')]);
  expect([replay.status, replay.stdout]).toEqual([1, expect.stringContaining('✗ §15.251(e) gating')]);
});

test('finding nothing, it says what it tried and the least margins', async () => {
  const { status, stdout } = await txbench(['explore', 'scenarios/avis/30-firmware-sound.yaml', '--runs', '40']);
  expect(stdout).toMatch(/No violation in 40 runs.*\nTried:\n +\d+ vehicles at 5 to 200 km\/h/);
  // 1.5 m from the sensor to the field's edge at 200 km/h.
  expect(stdout).toMatch(/gating +27 ms, with .*200 km\/h/);
  expect(stdout).toMatch(/out of sweep +not assessed in any run/);
  expect(status).toBe(0);
});

test('finds a fault that takes two vehicles', async () => {
  // It ignores a departure if the vehicle came within 3 ms of 200 ms after the one before.
  const module = join(
    folderWith({
      'flawed.ts': `import sound from ${JSON.stringify(join(ROOT, 'scenarios/avis/controllers/simple.ts'))};
        export default {
          initial: { inner: sound.initial, leftUs: -1e9, deaf: false },
          status: (state) => sound.status(state.inner),
          step(state, input, nowUs) {
            if (state.deaf) return { state, commands: [] };
            const { state: inner, commands } = sound.step(state.inner, input, nowUs);
            const deaf = input.present === true && Math.abs(nowUs - state.leftUs - 200_000) < 3000;
            return { state: { inner, deaf, leftUs: state.inner.present && input.present === false ? nowUs : state.leftUs }, commands };
          },
        };`,
    }),
    'flawed.ts',
  );
  const { violation } = await explore(scenarioOf({ ...MODEL, model: { module } }));
  expect([violation.attempt.broke, violation.trial.cars.length]).toEqual(['avis.gating', 2]);
});

test('an explore block adds faults, of which it keeps only the one that matters', async () => {
  const explored = {
    faults: ['broker-down', 'host-freeze'],
    temperature: ['-20 degC', '50 degC'],
    bounce: ['0 ms', '2 ms'],
  };
  const { violation } = await explore(scenarioOf({ ...MODEL, board: { lease: '40 ms' }, explore: explored }));
  expect(violation.trial).toMatchObject({
    cars: [{}],
    outages: [{ fault: 'host-freeze' }],
    temperatureC: 25,
    bounceUs: 0,
  });
});

test('it finds the temperature at which a VCO leaves its band', async () => {
  const { source } = loadScenario(join(ROOT, 'scenarios/avis/35-firmware-drifts-into-gap.yaml'));
  const { violation } = await explore(
    scenarioOf({ ...source, conditions: {}, explore: { temperature: ['0 degC', '73 degC'] } }),
  );
  // The ramp's top reaches 3260 MHz at 69 °C, and its sidebands somewhat earlier.
  expect(violation.trial.temperatureC).toBeGreaterThan(50);
  expect(Number.isInteger(violation.trial.temperatureC)).toBe(true);
});

test('silence is not a violation', async () => {
  const { violation, ledger } = await explore(scenarioOf({ ...MODEL, model: { sweep: { rate: '10/s' } } }), {
    runs: 10,
  });
  expect([violation, ledger.silentRuns]).toEqual([undefined, 10]);
});

test('every trial is a valid scenario within its ranges, in which no vehicle overtakes and all have left by the end', () => {
  const scenario = scenarioOf({ ...MODEL, explore: { faults: ['link-down'], supply: ['85 %', '115 %'] } });
  const space = spaceOf(scenario);
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = new Random(seed, 0);
      let trial = drawTrial(writtenTrials(scenario)[0], space, random);
      for (let step = 0; step < seed % 5; step++) trial = mutate(trial, undefined, space, random);
      const { timeline, durationNs, corners } = scenarioOf(sourceOf(trial, scenario));
      const tailsPassNs = [0, 0];
      for (const { atNs, vehicle } of timeline.filter(({ kind }) => kind === 'vehicle')) {
        expect(vehicle.speedMps * 3.6).toSatisfy((kmh) => kmh > 4.999 && kmh < 200.001);
        for (const [end, metres] of [0, 4].entries()) {
          expect(atNs + (1e9 * metres) / vehicle.speedMps).toBeGreaterThan(tailsPassNs[end] - 1);
          tailsPassNs[end] = atNs + (1e9 * (metres + vehicle.lengthM)) / vehicle.speedMps;
        }
      }
      expect(durationNs).toBeGreaterThan(tailsPassNs[1]);
      expect(corners[0].supplyV).toSatisfy((volts) => volts >= 2.805 && volts <= 3.795);
    }),
    { seed: 5, numRuns: 200 },
  );
});
