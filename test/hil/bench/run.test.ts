import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openMemoryBus } from '../../../brokers/memory-bus.ts';
import { Journal } from '../../../hil/bench/journal.ts';
import { runOn } from '../../../hil/bench/select.ts';
import { SerialLog } from '../../../hil/bench/serial-log.ts';
import { loadScenario } from '../../../hil/scenario/load.ts';
import { findScenarios } from '../../../hil/suite/discover.ts';
import { folderWith, judge, ROOT } from '../../support/bench.ts';

const VCO = { kind: 'ramp-vco', from: '2950 MHz', slope: '3 MHz/us', ceiling: '3700 MHz' };
const CAR = { at: '100 ms', vehicle: { speed: '108 km/h' } };
const MODEL = { system: 'avis', duration: '500 ms', timeline: [CAR] };
const READER = { ...MODEL, firmware: 'scenarios/avis/firmware/sound.hex', radio: VCO };

describe('expectations', () => {
  test.each([
    [{ timeline: [] }, /nothing was emitted, which proves nothing/],
    [{ expect: { emits: false } }, /it emitted, and the scenario expects silence/],
    [{ expect: { violations: ['avis.gating'] } }, /avis\.gating was expected to fail, and passed/],
    [{ expect: { violations: ['avis.out-of-sweep'] } }, /expected to fail, and was not assessed/],
    [
      { timeline: [CAR, { at: '0 s', expect: { pin: 'D8', level: 'high', within: '149 ms' } }] },
      /expected D8 high within 149 ms of 0 s$/,
    ],
    [
      { timeline: [CAR, { at: '0 s', expect: { line: 'ready', within: '1 s' } }] },
      /a line with "ready".*the run ended first/,
    ],
  ])('%j fails the scenario', async (keys, problem) => {
    const { outcome, problems } = await judge({ ...READER, ...keys });
    expect([outcome, problems]).toEqual(['failed', [expect.stringMatching(problem)]]);
  });
});

describe('corners', () => {
  test('each check names its worst', async () => {
    const result = await judge({
      ...READER,
      radio: { ...VCO, drift: '20 ppm/degC' },
      conditions: { temperature: ['-20 degC', '85 degC', '25 degC'] },
    });
    // The top of the ramp, 3250 MHz, rises by 60 × 20 ppm.
    expect(result.check('avis.band')).toMatchObject({
      margin: expect.closeTo(10e6 - 3.9e6, 0),
      corner: '85 °C, 3.3 V',
    });
  });

  test('one that stays silent is not hidden by one that passes', async () => {
    const result = await judge({ ...MODEL, conditions: { temperature: ['25 degC', '85 degC'] } });
    expect(result.check('avis.band').verdict).toBe('not-assessed');
    expect(result.problems).toEqual([expect.stringMatching(/nothing was emitted.*\[85 °C, 3\.3 V\]/)]);
  });

  test('a change in mid-run moves only what comes after it', async () => {
    const heated = (at) =>
      judge({
        ...READER,
        radio: { ...VCO, drift: '20 ppm/degC' },
        timeline: [CAR, { at, conditions: { temperature: '85 degC' } }],
      });
    expect((await heated('400 ms')).check('avis.band').margin).toBe(10e6);
    expect((await heated('300 ms')).check('avis.band').margin).toBeCloseTo(6.1e6, 0);
  });
});

describe('captures', () => {
  /** Sweeps every 100 µs until `endUs`, keyed from 150 ms to `offUs`. */
  const captured = (endUs, offUs, more = []) => {
    const edges = [
      [0, '0! 0"'],
      [150_050, '1!'],
      [offUs, '0!'],
    ];
    edges.push(...more);
    for (let at = 100; at < endUs; at += 100) edges.push([at, '1"'], [at + 1, '0"']);
    const body = edges
      .filter(([at]) => at < endUs)
      .sort((a, b) => a[0] - b[0])
      .map(([at, change]) => `#${at} ${change}`);
    const head = '$timescale 1 us $end $var wire 1 ! EN $end $var wire 1 " SYNC $end $enddefinitions $end';
    const file = join(folderWith({ 'c.vcd': [head, ...body, ''].join('\n') }), 'c.vcd');
    return judge({ ...MODEL, radio: VCO, capture: { file, channels: { D8: 'EN', D9: 'SYNC' } } });
  };

  test('one that ends after the last vehicle is judged, and says how much it covers', async () => {
    const result = await captured(400_000, 333_350);
    expect(result.check('avis.gating').verdict).toBe('pass');
    expect(result.notes).toEqual([expect.stringContaining('the verdicts cover the first 399.9 ms')]);
  });

  test.each([
    ['in its last sample', [[399_999, '1!']]],
    ['within one timestamp', [[390_050, '1! 0!']]],
  ])('keying %s is seen', async (_, edges) => {
    expect((await captured(400_000, 333_350, edges)).check('avis.gating')).toMatchObject({
      verdict: 'fail',
      marginal: true,
    });
  });

  test('one whose last edge is the release hides nothing', async () => {
    expect((await captured(333_351, 333_350)).check('avis.gating').verdict).toBe('pass');
  });

  test('one that ends with the transmitter on passes nothing', async () => {
    expect((await captured(300_000, 333_350)).check('avis.gating').verdict).toBe('not-assessed');
  });
});

test("the model's state, telemetry and verdicts leave through the bus", async () => {
  const published = [];
  const bus = openMemoryBus();
  const openBus = async () => Object.assign(bus, { publish: (channel, payload) => published.push([channel, payload]) });
  await judge({ ...MODEL, duration: '1500 ms' }, { openBus });
  const on = (wanted) => published.filter(([channel]) => channel === wanted).map(([, payload]) => payload);
  expect(
    on('state')
      .map(({ phase }) => phase)
      .slice(-3),
  ).toEqual(['armed', 'emitting', 'armed']);
  expect(on('telemetry')[1]).toMatchObject({
    at: expect.closeTo(1, 5),
    present: false,
    locked: true,
    temperatureC: expect.closeTo(25, 0),
  });
  expect(on('verdicts')).toMatchObject([{ outcome: 'passed' }]);
});

describe('the virtual board gives the verdicts of the emulated one', () => {
  const scenarios = findScenarios([join(ROOT, 'scenarios')])
    .map(loadScenario)
    .filter(({ subject }) => subject.kind === 'model');
  test.each(scenarios.map(({ name, source }) => [name, source]))('%s', async (_, source) => {
    const verdicts = async (board) => {
      const { outcome, checks } = await judge(source, { board });
      return [outcome, ...checks.map(({ id, verdict }) => `${id} ${verdict}`)];
    };
    expect(await verdicts('virtual')).toEqual(await verdicts('emulated'));
  });
});

test('runs that share a process and its load give the same figures, broker and all', async () => {
  const scenario = loadScenario(join(ROOT, 'scenarios/avis/18-broker-down.yaml'));
  const alone = await runOn(scenario, { board: 'emulated' });
  expect(await Promise.all([1, 2, 3].map(() => runOn(scenario, { board: 'emulated' })))).toEqual([alone, alone, alone]);
});

test('notes and serial output stay bounded, and say what they leave out', () => {
  const [journal, log] = [new Journal(), new SerialLog()];
  for (let n = 0; n < 1000; n++) journal.note(n * 1e6, `note ${n % 500}`);
  for (const byte of Buffer.from(`first\r\n${'.'.repeat(100_000)}last`)) log.add(byte);
  expect([journal.notes.length, journal.notes[1], journal.notes.at(-1)]).toEqual([
    101,
    'at 1 ms: note 1 (2 times)',
    'and 800 more notes',
  ]);
  expect(log.text).toMatch(/^first\n\.+\n\[67,243 bytes left out\]\n\.+last$/);
});

test('retuning over a spur does not undo the time when it lay outside the sweep', async () => {
  const radio = { spurs: [{ frequency: '3500 MHz', level: '48 dBuV/m' }] };
  const retune = { at: '250 ms', configure: { sweep: { from: '3370 MHz', to: '3590 MHz' } } };
  const result = await judge({ ...MODEL, radio, timeline: [CAR, retune] });
  expect(result.check('avis.out-of-sweep')).toMatchObject({
    verdict: 'fail',
    measured: expect.closeTo(10 ** (48 / 20), 0),
  });
  expect(result.check('avis.band').summary).toContain('more than one of the bands');
});

test('a UWB run that ends inside its first frame passes no average', async () => {
  const { source } = loadScenario(join(ROOT, 'test/cases/uwb-two-frames-in-1ms/scenario.yaml'));
  expect((await judge({ ...source, duration: '670 us' })).check('uwb.average').verdict).toBe('not-assessed');
});

test("firmware's verdicts go to a broker that was asked for", async () => {
  const published = [];
  const bus = Object.assign(openMemoryBus(), { publish: (channel, { outcome }) => published.push([channel, outcome]) });
  await judge(READER, { openBus: async () => bus, alwaysPublish: true });
  expect(published).toEqual([['verdicts', 'passed']]);
});
