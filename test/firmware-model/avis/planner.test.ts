import { describe, expect, test } from 'vitest';
import { objectionsTo } from '../../../firmware-model/avis/planner.ts';
import { refusalOf } from '../../../firmware-model/avis/refusal.ts';
import { DESIGN, offerFor, planned, STEADY, sweepOf } from './support.ts';

const accepts = (design, ...sweep) => refusalOf(design, sweepOf(...sweep)) === undefined;

describe('the rate', () => {
  test('is exact where the registers can hold it and nothing drifts', () => {
    for (const rateHz of [4000, 10_000, 50_000])
      expect(planned(STEADY, sweepOf(2950, 3250, rateHz)).rateHz).toBe(rateHz);
  });

  test('is one step inside each limit when the reference drifts', () => {
    expect(planned(DESIGN, sweepOf(2950, 3250, 4000)).rateHz).toBe(10e6 / 2499);
    expect(planned(DESIGN, sweepOf(2950, 3250, 50_000)).rateHz).toBe(10e6 / 201);
  });

  test('is otherwise the nearest that the registers hold', () => {
    expect(planned(DESIGN, sweepOf(2950, 3250, 30_000)).rateHz).toBe(10e6 / 333);
    expect(planned(DESIGN, sweepOf(2950, 3250, 15_000)).rateHz).toBe(10e6 / 667);
  });

  test.each([
    [3999.9, 4000],
    [50_000.5, 50_000],
    [1e6, 50_000],
  ])('%f/s is refused for %i/s', (rateHz, nearest) => {
    expect(refusalOf(DESIGN, sweepOf(2950, 3250, rateHz))).toBe(
      `§15.251(c): ${rateHz} sweeps a second is outside 4000 to 50000. ` +
        `The nearest legal plan is sweep: { from: 2950 MHz, to: 3250 MHz, rate: ${nearest}/s }`,
    );
  });

  test('is refused if drift would move it by over 1%', () => {
    // 500 ppm/°C is 2.3% slow at −21 °C and 1.3% fast at 51 °C.
    const design = { ...DESIGN, ppmPerC: 500 };
    expect(objectionsTo(design, sweepOf(3050, 3150, 4000))).toEqual([
      "§15.251(c): 4000 sweeps a second would have to become 4095 to allow for the reference's drift",
    ]);
    expect(offerFor(design, sweepOf(3050, 3150, 4000))).toEqual([3050, 3150, 4095]);
    expect(offerFor(design, sweepOf(3050, 3150, 50_000))).toEqual([3050, 3150, 49_358]);
  });
});

describe('the range', () => {
  test.each([4000, 4001, 10_000, 33_333, 49_999, 50_000])('every band is usable at %i/s', (rateHz) => {
    for (const [from, to] of [
      [2950, 3250],
      [3250, 2950],
      [3271, 3328],
      [3341, 3343.8],
      [3365, 3593],
    ]) {
      expect(refusalOf(DESIGN, sweepOf(from, to, rateHz))).toBeUndefined();
    }
  });

  test('keeps 1.5 MHz from an edge, however narrow the sweep', () => {
    expect(accepts(STEADY, 2901.5, 2901.6)).toBe(true);
    expect(accepts(STEADY, 3598.4, 3598.5)).toBe(true);
    expect(objectionsTo(STEADY, sweepOf(2901.499, 2901.6))).toEqual([
      '§15.215(c): 2901.499 MHz to 2901.6 MHz must keep 1.5 MHz from the edge at 2900 MHz, for its sidebands, drift and overshoot',
    ]);
    expect(objectionsTo(STEADY, sweepOf(3598.4, 3598.501))[0]).toContain('keep 1.5 MHz from the edge at 3600 MHz');
  });

  test('adds the drift toward each edge', () => {
    // 2901.5 MHz / (1 − 460 ppm) and 3598.5 MHz / (1 + 260 ppm).
    const design = { ...DESIGN, ppmPerC: 10 };
    expect([2902.835, 2902.836].map((from) => accepts(design, from, 2903))).toEqual([false, true]);
    expect([3597.564, 3597.565].map((to) => accepts(design, 3597.4, to))).toEqual([true, false]);
  });

  test('adds the overshoot at the end that the ramp flies back to, and there alone', () => {
    const design = { ...STEADY, overshootHz: 10e6 };
    expect([2912, 2913].map((from) => accepts(design, from, 2950))).toEqual([false, true]);
    expect([3248, 3247].map((from) => accepts(design, from, 3200))).toEqual([false, true]);
    expect(accepts(design, 3200, 3257)).toBe(true);
    expect(accepts(design, 2950, 2903)).toBe(true);
  });

  test('keeps further off for a faster chirp', () => {
    expect([4000, 50_000].map((rateHz) => accepts(DESIGN, 2904, 3256, rateHz))).toEqual([true, false]);
  });

  test.each([
    [3200, 3300, '§15.251 and §15.205(a): 3200 MHz to 3300 MHz enters the restricted band from 3260 MHz to 3267 MHz'],
    [3267, 3335, 'restricted band from 3332 MHz to 3339 MHz'],
    [3355, 3350, 'restricted band from 3345.8 MHz to 3358 MHz'],
    [2800, 3260, '§15.251: 2800 MHz to 3260 MHz does not lie within one of the four bands'],
    [3500, 3601, 'does not lie within one of the four bands'],
    [2900, 3000, 'from the edge at 2900 MHz'],
    [3000, 3260, 'from the edge at 3260 MHz'],
    [3000, 3000.099, '§15.251(a): 3000 MHz to 3000.099 MHz is no sweep, being under 0.1 MHz wide'],
  ])('%f to %f MHz is refused with its clause', (from, to, text) => {
    expect(objectionsTo(DESIGN, sweepOf(from, to))).toEqual([expect.stringContaining(text)]);
  });

  test('a wrong range and a wrong rate are both named', () => {
    expect(refusalOf(DESIGN, sweepOf(3200, 3300, 100))).toMatch(
      /^§15.251 and §15.205\(a\): .*\. §15.251\(c\): .*\. The nearest/,
    );
  });
});

describe('the nearest legal plan', () => {
  const near = (megahertz) => expect.closeTo(megahertz, 0);

  test.each([
    ['keeps the larger side of a gap', [3200, 3300], [3200, near(3257.3)]],
    ['keeps the larger side of a gap, above it', [3250, 3320], [near(3269.6), 3320]],
    ['keeps a falling ramp falling', [3300, 3200], [near(3257.3), 3200]],
    ['moves a sweep in from below, whole', [2400, 2450], [near(2902.6), near(2952.6)]],
    ['moves a sweep in from above, whole', [5800, 5850], [near(3547.4), near(3597.4)]],
    ['trims a sweep that is moved in and too wide', [1000, 2000], [near(2903.6), near(3256.4)]],
    ['fills the narrow band', [3339, 3345.8], [near(3341), near(3343.8)]],
    ['widens a carrier that stands still', [3000, 3000], [3000, 3000.1]],
  ])('%s', (_, asked, offered) => {
    expect(offerFor(DESIGN, sweepOf(...asked))).toEqual([...offered, 10_000]);
  });

  test('gives away no more than 20 kHz', () => {
    const [from, to] = offerFor(DESIGN, sweepOf(2900, 3260, 50_000));
    expect(accepts(DESIGN, from - 0.02, to, 50_000)).toBe(false);
    expect(accepts(DESIGN, from, to + 0.02, 50_000)).toBe(false);
    expect(offerFor(STEADY, sweepOf(2900, 2901.6))).toEqual([2901.5, 2901.6, 10_000]);
  });

  test('may not exist', () => {
    expect(refusalOf({ ...DESIGN, overshootHz: 400e6 }, sweepOf(2950, 3250))).toMatch(
      /\. No band has room for this radio's drift and overshoot$/,
    );
  });
});
