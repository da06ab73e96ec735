import { describe, expect, test } from 'vitest';
import { fromDb, toDb } from '../../../hil/analyser/decibels.ts';
import { DwellAnalyser } from '../../../hil/analyser/dwell-analyser.ts';
import { SweepAnalyser } from '../../../hil/analyser/sweep-analyser.ts';
import { UWB_AVERAGE_MASK } from '../../../hil/checks/levels/masks.ts';
import { sliceLegs } from '../../../hil/radios/sweeper.ts';
import { carrier, leg, pulses, randomFrom } from './signals.ts';

const SAWTOOTH = [leg(100, 2950, 3250)];

function averageOf(events, judged = true) {
  const analyser = new SweepAnalyser({ judged });
  for (const event of events) analyser.observe(event);
  return analyser.read().averageDbm;
}

const near = (value, wanted, toleranceDb) =>
  expect(Math.abs(value - wanted), `${value} for ${wanted}`).toBeLessThan(toleranceDb);

describe('the worst 100 ms of a running sweep', () => {
  const unbroken = averageOf([carrier(SAWTOOTH, { repeats: 5000 })]);
  const burst = (startMs, ms, rest) => carrier(SAWTOOTH, { startNs: startMs * 1e6, repeats: ms * 10, ...rest });
  const still = (startMs, ms, megahertz) => carrier([leg(ms * 1e3, megahertz, megahertz)], { startNs: startMs * 1e6 });

  test('is higher near the flyback than the −43.76 dB of mid-sweep', () => near(unbroken, -42.71, 0.06));

  test.each([
    ['one of 10 ms', [burst(3, 10)], 0.1],
    ['two that share a window', [burst(70, 20), burst(140, 30)], 0.5],
    ['two that share one in part', [burst(0, 40), burst(90, 40)], 0.5],
    ['two that do not', [burst(0, 20), burst(120, 30)], 0.3],
    ['a strong one after a long one', [burst(0, 300), burst(500, 10, { powerDbm: 40 })], 10],
    ['a step in power', [burst(0, 200), burst(200, 50, { powerDbm: 20 })], 5.5],
  ])('averages the voltage of transmissions: %s', (_, events, share) => {
    near(averageOf(events), unbroken + 20 * Math.log10(share), 0.05);
  });

  test('takes a carrier that stands still at its duty cycle', () => {
    near(averageOf([still(0, 250, 3100)]), 0, 1e-6);
    near(averageOf([still(0, 10, 3100), still(85, 10, 3100)]), 20 * Math.log10(0.2), 0.02);
    near(averageOf([still(0, 10, 3100), still(85, 10, 3200)]), -20, 0.02);
  });

  test('finds the top between two tones that share the filter', () => {
    near(averageOf([still(0, 10, 3100), still(50, 10, 3100.7)]), 20 * Math.log10(0.2) - 3.0103 * 0.7 ** 2, 0.05);
  });

  test('finds a stall in the middle of a long run', () => {
    const stalled = [burst(0, 5000), still(5000, 5, 3100), burst(5005, 5000)];
    near(averageOf(stalled), 20 * Math.log10(0.05 + 0.95 * 10 ** (-43.76 / 20)), 0.05);
    near(averageOf(stalled, false), averageOf(stalled), 0.1);
  });

  test('takes a carrier adrift to stand still', () => {
    near(averageOf([carrier([leg(50_000, 2800, 3700)], { adrift: 'lock is lost' })]), 20 * Math.log10(0.5), 1e-6);
  });

  test('counts a pass of a very slow sweep whole, not as its share of a long time', () => {
    const onePassS = (1e6 * Math.sqrt(Math.PI / (2 * Math.LN2))) / 100e6;
    near(averageOf([carrier([leg(1e6, 3000, 3100)], { repeats: 5 })]), 20 * Math.log10(onePassS / 0.1), 0.05);
  });

  test('does not count two plans at one frequency', () => {
    const other = carrier([leg(100, 3400, 3550)], { startNs: 50e6, repeats: 500 });
    near(averageOf([burst(0, 50), other]), averageOf([other]), 0.03);
  });

  test.each([1, 2, 3])('is the same however the events are cut, seed %i', (seed) => {
    const random = randomFrom(seed);
    const events = Array.from({ length: 1200 }, (_, sweep) => {
      const cuts = [0, ...(random() < 0.5 ? [random(0, 1e5), random(0, 1e5)] : []), 1e5].sort((a, b) => a - b);
      return cuts
        .slice(1)
        .map((toNs, index) => carrier(sliceLegs(SAWTOOTH, cuts[index], toNs), { startNs: sweep * 1e5 + cuts[index] }));
    });
    near(averageOf(events.flat()), unbroken, 0.04);
  });

  test.each([0.5, 30])('follows the rate of sweeps that jitter by %s µs', (jitterUs) => {
    const random = randomFrom(7);
    const events = [];
    while ((events.at(-1)?.endNs ?? 0) < 300e6) {
      const us = 100 + random(-jitterUs, jitterUs);
      events.push(carrier([leg(us, 2950, 2950 + 3 * us)], { startNs: events.at(-1)?.endNs ?? 0 }));
    }
    const most = Math.max(
      ...events.map(
        ({ startNs }) => events.filter((each) => each.startNs >= startNs && each.startNs < startNs + 100e6).length,
      ),
    );
    const excessDb = averageOf(events) - unbroken - 20 * Math.log10(most / 1000);
    expect(excessDb).toBeGreaterThan(-0.05);
    expect(excessDb).toBeLessThan(jitterUs < 1 ? 0.05 : 0.4);
  });

  test('reads a harmonic as the wider, faster sweep that it is', () => {
    const analyser = new SweepAnalyser({ judged: true, order: 2 });
    analyser.observe(burst(0, 200));
    near(analyser.read().averageDbm, averageOf([carrier([leg(100, 5900, 6500)], { repeats: 2000 })]), 1e-6);
  });
});

describe('the worst 1 ms of pulses', () => {
  const limitAt = (megahertz) => (megahertz <= 5925 || megahertz >= 7250 ? -51.3 : -41.3);

  test.each([1, 2, 3, 4, 5, 6, 7, 8])('matches a search of every microsecond and frequency, seed %i', (seed) => {
    const random = randomFrom(seed);
    const centres = [0, 1, 2, 3].map(() => Math.round(random(6050, 7150)));
    const frames = [];
    for (let us = 0; us < 12_000; ) {
      const startUs = us + Math.round(10 ** random(0, 3));
      us = startUs + Math.round(10 ** random(1, 3.1));
      frames.push({ startUs, endUs: us, hop: Math.floor(random(0, 4)), dbm: random(-46, -37) });
    }

    const marks = [];
    const analyser = new DwellAnalyser(UWB_AVERAGE_MASK, [], (startNs, endNs) =>
      marks.push([startNs / 1e3, endNs / 1e3]),
    );
    const spreads = centres.map((centre) =>
      analyser.spreadOf([
        { name: '', shape: 'gaussian', fromHz: (centre - 250) * 1e6, toHz: (centre + 250) * 1e6, milliwatts: 1 },
      ]),
    );
    for (const { startUs, endUs, hop, dbm } of frames)
      analyser.observe(pulses(startUs, endUs), spreads[hop], fromDb(dbm));
    const { levelDbm, limitDbm } = analyser.read();

    const shares = Array.from({ length: 286 }, (_, index) => 5875 + 5 * index).map((megahertz) =>
      centres.map((centre) => fromDb(-10 * ((megahertz - centre) / 250) ** 2 - limitAt(megahertz))),
    );
    let worst = 0;
    for (let fromUs = 0; fromUs < frames.at(-1).endUs; fromUs++) {
      const energy = [0, 0, 0, 0];
      for (const { startUs, endUs, hop, dbm } of frames) {
        energy[hop] += (fromDb(dbm) * Math.max(0, Math.min(endUs, fromUs + 1000) - Math.max(startUs, fromUs))) / 1000;
      }
      let most = 0;
      for (const [a, b, c, d] of shares)
        most = Math.max(most, a * energy[0] + b * energy[1] + c * energy[2] + d * energy[3]);
      if (most > 1.001) expect(marks.some(([start, end]) => start < fromUs + 1000 && end > fromUs)).toBe(true);
      worst = Math.max(worst, most);
    }
    near(levelDbm - limitDbm, toDb(worst), 0.005);
    expect(marks.length > 0).toBe(worst > 1);
  });
});
