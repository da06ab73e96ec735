import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { parse } from 'yaml';
import { openMemoryBus } from '../../../brokers/memory-bus.ts';
import { simulatedRig } from '../../../hil/bench/simulated.ts';
import { LiveProbe } from '../../../hil/drive/live.ts';
import { DriveLog } from '../../../hil/drive/log.ts';
import { inRealTime } from '../../../hil/drive/pace.ts';
import { DriveSession } from '../../../hil/drive/session.ts';
import { driveSetup } from '../../../hil/drive/setup.ts';
import { BenchError } from '../../../hil/errors.ts';
import { folderWith, scenarioOf } from '../../support/bench.ts';

const setupOf = (text, system) =>
  driveSetup(join(folderWith({ 'a.yaml': text, 'a.ts': '', 'a.hex': '' }), 'a.yaml'), system);

afterEach(() => vi.restoreAllMocks());

describe('the bench of a drive', () => {
  test('is the first corner of the file, without its timeline, and says so', () => {
    const { scenario, conditions, remarks } = setupOf(
      'system: avis\nduration: 1 s\nconditions: { temperature: [0 degC, 40 degC] }\ntimeline: [{ at: 0 s, command: arm }]',
    );
    expect([scenario.timeline, scenario.corners, conditions.temperatureC]).toEqual([[], [conditions], 0]);
    expect(remarks.join()).toMatch(/timeline is not played.*first of its 2 corners/);
  });

  test('needs a model, of the system asked for', () => {
    expect(() => setupOf('system: avis\nduration: 1 s\nfirmware: a.hex')).toThrow('a drive steers a model');
    expect(() => setupOf('system: avis\nduration: 1 s', 'uwb')).toThrow('--system says uwb');
  });
});

describe('the log', () => {
  test.each([
    ['yaml', parse],
    ['json', JSON.parse],
  ])('is saved as %s, with paths that are right for its folder', (extension, read) => {
    const { scenario } = setupOf('system: avis\nduration: 1 s\nmodel: { module: a.ts }');
    const file = join(scenario.file, `../saved/drive.${extension}`);
    expect(read(new DriveLog(scenario).text({ endNs: 1e9, emitted: true, file }))).toMatchObject({
      model: { module: '../a.ts' },
      timeline: [{ at: '0 ms', command: 'disarm' }],
    });
  });

  test('lasts to a vehicle that is still to come', () => {
    const log = new DriveLog(driveSetup().scenario);
    log.add(1.05e9, { vehicle: { speed: '30 km/h' } });
    expect(scenarioOf(parse(log.text({ endNs: 1e9, emitted: true, file: 'a.yaml' }))).durationNs).toBe(1.05e9);
  });

  test('once full ends the scenario there, so that what is replayed is true', () => {
    const log = new DriveLog(driveSetup().scenario, 200);
    for (let second = 1; second < 100; second++) log.add(second * 1e9, { command: 'arm' });
    const text = log.text({ endNs: 100e9, emitted: true, file: 'a.yaml' });
    const { durationNs, timeline } = scenarioOf(parse(text));
    expect(durationNs).toBe(timeline.at(-1).atNs + 1e9);
    expect(text).toContain(`It ends at ${durationNs / 1e9} s`);
  });
});

test('the live view keeps a glitch for 20 s, and then forgets it', () => {
  const probe = new LiveProbe(driveSetup().scenario);
  probe.pin(3600.01e9, 8, 'high');
  probe.pin(3600.01e9 + 50, 8, 'low');
  expect(probe.view(3601e9).lanes.transmit.history).toBe(`${'1'.repeat(380)}3${'1'.repeat(19)}`);
  expect(probe.view(3621e9).lanes.transmit.history).toBe('1'.repeat(400));
});

test('real time never runs ahead of the clock, and does not race after a stall', async () => {
  const realNow = performance.now.bind(performance);
  let stallMs = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => realNow() + stallMs);
  const rig = { nowNs: 0, advanceTo: async (atNs) => Object.assign(rig, { nowNs: atNs }) };
  const startMs = realNow();
  for await (const _ of inRealTime(rig, 500e6, new AbortController().signal)) stallMs = 60_000;
  expect(rig.nowNs).toBe(500e6);
  // Up to 250 ms of the stall is made up for. A busy machine can only lengthen this.
  expect(realNow() - startMs).toBeGreaterThan(200);
});

test('a bench that breaks ends the drive as an error, with the board released and the drive still to be saved', async () => {
  const close = vi.fn();
  const openRig = async (setup) => {
    const rig = await simulatedRig('virtual')(setup);
    close.mockImplementation(rig.close);
    const advanceTo = (atNs) => (atNs > 5e7 ? Promise.reject(new BenchError('unplugged')) : rig.advanceTo(atNs));
    return Object.create(rig, { advanceTo: { value: advanceTo }, close: { value: close } });
  };
  const { signal } = new AbortController();
  const session = new DriveSession({
    ...driveSetup(),
    board: 'virtual',
    openRig,
    bus: openMemoryBus(),
    display: {},
    signal,
  });
  expect(await session.run(() => {})).toMatchObject({ outcome: 'error', problems: ['unplugged'] });
  expect(close).toHaveBeenCalledOnce();
  expect(parse(session.scenarioText()).duration).toBe('50 ms');
});
