import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { vcdProbe } from '../../../../hil/report/vcd/index.ts';
import { Stretches } from '../../../../hil/report/vcd/stretches.ts';
import { folderWith, judge, scenarioOf } from '../../../support/bench.ts';
import { dumpAt } from './dump.ts';

function record(play, { endNs = 1e6 } = {}) {
  const folder = folderWith();
  const file = join(folder, 'run.vcd');
  const probe = vcdProbe(file, scenarioOf({ system: 'avis', duration: '1 s' }));
  play(probe);
  expect(existsSync(file)).toBe(false);
  probe.finish(endNs);
  expect(readdirSync(folder)).toEqual(['run.vcd']);
  return dumpAt(file);
}

const sweeps = (startNs, repeats) => ({
  kind: 'carrier',
  startNs,
  endNs: startNs + repeats * 1000,
  legs: [{ durationNs: 1000, fromHz: 2950e6, toHz: 3250e6 }],
  repeats,
  startsSweep: true,
  powerDbm: -42,
});

describe('a waveform file', () => {
  test('names the wired pins by their roles, and holds any other that was driven', () => {
    const { signals } = record((probe) => {
      probe.pin(0, 5, 'float');
      probe.pin(100, 14, 'high');
    });
    const pins = ['D2_sensor', 'D3_muxout', 'D8_enable', 'D10_select', 'D11_data', 'D13_clock', 'A0'];
    expect(Object.keys(signals)).toEqual(['vehicle_in_field', ...pins, 'emitting', 'sweep', 'frequency_mhz']);
  });

  test('never shows a pull-up as high', () => {
    const { signals } = record((probe) => {
      for (const [index, level] of ['low', 'pull-up', 'high', 'float'].entries()) probe.pin(100 * index, 8, level);
    });
    expect(signals.D8_enable.join(' ')).toBe('0,0 100,z 200,1 300,z');
  });

  test('keeps a pulse that is shorter than its time step', () => {
    const { signals } = record((probe) => {
      probe.pin(0, 8, 'low');
      probe.pin(501, 8, 'high');
      probe.pin(502, 8, 'low');
    });
    expect(signals.D8_enable.join(' ')).toBe('0,0 500,1 510,0');
  });

  test('puts emissions and violations, which are told late, in their place', () => {
    const { signals, times } = record((probe) => {
      probe.pin(900_000, 8, 'low');
      probe.air(sweeps(1000, 1));
      probe.air(sweeps(2000, 1));
      probe.violation('avis.gating', 2000, 3000);
      probe.violation('avis.gating', 1500, 2500);
      probe.violation('avis.band', 0, 0);
    });
    expect(signals.emitting.join(' ')).toBe('0,0 1000,1 3000,0');
    expect(signals.sweep.join(' ')).toBe('0,0 1000,1 2000,0');
    expect(signals.frequency_mhz.join(' ')).toBe('0,NaN 1000,2950 1990,3250 2000,2950 2990,3250 3000,NaN');
    expect(signals.fail_avis_gating.join(' ')).toBe('0,0 1500,1 3000,0');
    expect(signals.fail_avis_band.join(' ')).toBe('0,1 10,0');
    expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
    expect(times.at(-1)).toBe(1e6);
  });

  test('keeps each period of exactly 320 cycles at 20 µs, through more edges than it holds in memory', () => {
    const train = { pin: 9, firstRiseNs: 1062.5, periodNs: 20_000, highNs: 125, count: 30_000 };
    const { signals } = record((probe) => probe.pulseTrain(train), { endNs: 1e9 });
    const rises = signals.D9.filter(([, value]) => value === 1).map(([atNs]) => atNs);
    expect(rises).toHaveLength(30_000);
    expect(new Set(rises.slice(1).map((atNs, index) => atNs - rises[index]))).toEqual(new Set([20_000]));
  });

  test.each([
    ['spaced out', 5000],
    ['all stamped at one time', 0],
  ])('draws SPI bytes that are %s inside their select', (_, gapNs) => {
    const play = (probe) => {
      probe.pin(0, 10, 'high');
      probe.pin(1000, 10, 'low');
      probe.spi(1000 + gapNs, 0xa5, 0);
      probe.spi(1000 + 2 * gapNs, 0x3c, 0);
      probe.pin(1000 + 2 * gapNs, 10, 'high');
    };
    const { signals } = record(play);
    const rises = signals.D13_clock.filter(([, value]) => value === 1).map(([atNs]) => atNs);
    const sampled = (changes) => rises.map((rise) => changes.findLast(([atNs]) => atNs < rise)[1]).join('');
    expect(sampled(signals.D11_data)).toBe('1010010100111100');
    expect(sampled(signals.D10_select)).toBe('0'.repeat(16));
  });

  test('that cannot be written is refused before the run', () => {
    const file = join(folderWith({ taken: '' }), 'taken', 'run.vcd');
    expect(() => vcdProbe(file, scenarioOf({ system: 'avis', duration: '1 s' }))).toThrow(/run\.vcd: cannot write it/);
  });
});

test('stretches stay few, and still cover all that was added', () => {
  const stretch = fc.tuple(fc.nat(100_000), fc.integer({ min: 1, max: 50 }));
  const covers = fc.property(fc.array(stretch, { maxLength: 200, size: 'max' }), (added) => {
    const stretches = new Stretches(8);
    for (const [start, length] of added) stretches.add(start, start + length);
    const joined = stretches.joined();
    expect(joined.length).toBeLessThan(16);
    for (const [start, length] of added) expect(joined.some(([a, b]) => a <= start && b >= start + length)).toBe(true);
  });
  fc.assert(covers, { seed: 3 });
});

test.each([
  ['within the limit', 'sound', 'pass'],
  ['one cycle too fast', 'too-fast', 'fail'],
])('sweeps that are %s read back with the same verdict', async (_, image, verdict) => {
  const radio = { kind: 'ramp-vco', from: '2950 MHz', slope: '3 MHz/us', ceiling: '3700 MHz' };
  const bench = {
    system: 'avis',
    duration: '200 ms',
    radio,
    timeline: [{ at: '5 ms', vehicle: { speed: '200 km/h' } }],
  };
  const data = { ...bench, firmware: `scenarios/avis/firmware/${image}.hex` };
  const file = join(folderWith(), 'run.vcd');
  await judge(data, { probes: () => [vcdProbe(file, scenarioOf(data))] });
  const replayed = await judge({ ...bench, capture: { file, channels: { D8: 'D8_enable', D9: 'D9_sync' } } });
  expect(replayed.check('avis.sweep-rate-max').verdict).toBe(verdict);
});

describe.each(['virtual', 'emulated'])('a run on the %s board reads back as a capture', (board) => {
  const SPI = { D10: 'D10_select', D11: 'D11_data', D13: 'D13_clock' };
  const vehicle = { at: '20 ms', vehicle: { speed: '200 km/h', length: '2 m' } };

  test.each([
    ['that complies', { system: 'avis', timeline: [vehicle] }, { ...SPI, D8: 'D8_enable' }, []],
    [
      'that violates',
      { system: 'avis', timeline: [vehicle], site: { sensor: { zone: ['-0.5 m', '3 m'] } } },
      { ...SPI, D8: 'D8_enable' },
      ['avis.gating'],
    ],
    ['of UWB frames', { system: 'uwb' }, SPI, []],
  ])('%s', async (_, settings, channels, violations) => {
    const data = { duration: '300 ms', ...settings };
    const file = join(folderWith(), 'run.vcd');
    const original = await judge(data, { board, probes: () => [vcdProbe(file, scenarioOf(data))] });
    const replayed = await judge({ ...data, capture: { file, channels } });
    const verdicts = ({ checks }) => checks.map(({ id, verdict }) => `${id} ${verdict}`);
    expect(original.checks.filter(({ verdict }) => verdict === 'fail').map(({ id }) => id)).toEqual(violations);
    expect(replayed.problems).toEqual(original.problems);
    expect(verdicts(replayed)).toEqual(verdicts(original));
  });
});
