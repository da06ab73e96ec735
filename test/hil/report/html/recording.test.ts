import { serialize } from 'node:v8';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CloseUps } from '../../../../hil/report/html/recording/close-ups.ts';
import { COLUMNS, emptyStrip, HIGH, LOW, paint } from '../../../../hil/report/html/recording/strip.ts';
import { entryOf, hourWithGlitch, LATE, TRAFFIC } from './runs.ts';

const columnsWith = (lane, level) => [...lane.keys()].filter((column) => lane[column] & level);
const span = (columns) => [columns[0], columns.at(-1)];

describe('a recording', () => {
  test('puts the vehicle, the sensor and the violation where the geometry does', async () => {
    const [{ strip, sweepRate }] = (await entryOf(LATE)).recordings;
    const column = (ms) => Math.floor((ms / 600) * COLUMNS);
    // At 30 m/s, 4.5 m long: in the field for 8.5 m, and at the sensor from 1.5 m to 9.5 m.
    expect(span(columnsWith(strip.lanes.vehicle, HIGH))).toEqual([column(100), column(100 + 8.5 / 0.03)]);
    expect(span(columnsWith(strip.lanes.sensor, HIGH))).toEqual([column(150), column(100 + 9.5 / 0.03)]);
    expect(columnsWith(strip.violations['avis.gating'], HIGH)[0]).toBe(column(100 + 8.5 / 0.03));
    expect(strip.frequencyHz.low[column(250)] / 1e6).toBeCloseTo(2950, 0);
    expect(strip.frequencyHz.high[column(250)] / 1e6).toBeCloseTo(3250, 0);
    expect(sweepRate.low[column(250)]).toBeCloseTo(10_000, -1);
    expect(sweepRate.low[column(50)]).toBe(Infinity);
  });

  test('crosses to another thread unchanged', async () => {
    const { recordings } = await entryOf(TRAFFIC);
    expect(structuredClone(recordings)).toStrictEqual(recordings);
  });

  test('of an hour keeps a 50 ns glitch, shows it close up, and is no larger than that of six minutes', () => {
    const [hour] = hourWithGlitch().recordings;
    const middle = COLUMNS / 2;
    expect([...hour.strip.lanes.transmit.subarray(middle - 1, middle + 2)]).toEqual([LOW, LOW | HIGH, LOW]);
    expect(columnsWith(hour.strip.violations['avis.gating'], HIGH)).toEqual([middle]);
    const [{ violated, strip }] = hour.closeUps;
    expect(violated).toBe('avis.gating');
    expect((columnsWith(strip.lanes.transmit, HIGH).length * (strip.toNs - strip.fromNs)) / COLUMNS).toBeCloseTo(50, 0);
    expect(serialize(hour).length).toBeLessThan(1.1 * serialize(hourWithGlitch(360).recordings[0]).length);
  });
});

test('a strip holds the frequency of every instant of a carrier, at any scale', () => {
  const hertz = fc.integer({ min: 2900, max: 3600 }).map((megahertz) => megahertz * 1e6);
  const leg = fc.record({ durationNs: fc.integer({ min: 1, max: 30_000 }), fromHz: hertz, toHz: hertz });
  const shape = [fc.array(leg, { minLength: 1, maxLength: 3 }), fc.integer({ min: 1, max: 50 })];
  const holds = fc.property(...shape, fc.integer({ min: 2, max: 8 }), fc.nat(999), (legs, repeats, decades, share) => {
    const periodNs = legs.reduce((sum, { durationNs }) => sum + durationNs, 0);
    const strip = emptyStrip(0, 10 ** decades);
    paint(strip, { kind: 'carrier', startNs: -7, endNs: periodNs * repeats - 7, legs, repeats });
    const atNs = ((share + 0.37) / 1000) * Math.min(strip.toNs, periodNs * repeats - 7);
    fc.pre(atNs > 0);
    let intoNs = (atNs + 7) % periodNs;
    const { durationNs, fromHz, toHz } = legs.find((each) => {
      if (intoNs < each.durationNs) return true;
      intoNs -= each.durationNs;
      return false;
    });
    const column = Math.floor((atNs / strip.toNs) * COLUMNS);
    const trueHz = fromHz + ((toHz - fromHz) * intoNs) / durationNs;
    expect(strip.frequencyHz.low[column]).toBeLessThanOrEqual(trueHz + 1);
    expect(strip.frequencyHz.high[column]).toBeGreaterThanOrEqual(trueHz - 1);
  });
  fc.assert(holds, { seed: 11, numRuns: 300 });
});

test('a close-up never reaches back into what has been forgotten', () => {
  const closeUps = new CloseUps(1e9);
  for (let atNs = 0; atNs < 100_000; atNs += 10) {
    closeUps.add({ kind: 'level', lane: 'sensor', high: atNs % 20 === 0, startNs: atNs, endNs: atNs + 10 });
  }
  closeUps.add({ kind: 'violation', id: 'avis.band', startNs: 1000, endNs: 2000 });
  closeUps.add({ kind: 'violation', id: 'avis.gating', startNs: 90_000, endNs: 190_000 });
  const [only, ...others] = closeUps.list();
  expect([only.violated, others]).toEqual(['avis.gating', []]);
  expect(only.strip.lanes.sensor[0]).toBe(LOW | HIGH);
});
