import { expect, test } from 'vitest';
import { driftOf, whyOutOfRange } from '../../../firmware-model/avis/envelope.ts';
import { DESIGN } from './support.ts';

test.each([
  [-20.5, 2.795],
  [50.5, 3.805],
])('%f °C and %f V could be a rated corner, misread', (celsius, volts) => {
  expect(whyOutOfRange(DESIGN, celsius, volts)).toBeUndefined();
});

test.each([
  [50.6, 3.3, 'the temperature read 50.6 °C, outside −20 to 50 °C'],
  [-20.6, 3.3, 'the temperature read −20.6 °C, outside −20 to 50 °C'],
  [25, 2.794, 'the supply read 2.794 V, outside 2.805 to 3.795 V'],
  [25, 3.806, 'the supply read 3.806 V, outside 2.805 to 3.795 V'],
  [Number.NaN, 3.3, 'the temperature read NaN °C, outside −20 to 50 °C'],
])('%f °C and %f V cannot', (celsius, volts, why) => {
  expect(whyOutOfRange(DESIGN, celsius, volts)).toBe(why);
});

// It can be keyed from −21 to 51 °C, and 0.495 + 0.02 V either side of 3.3 V.
test.each([
  [10, 0, -460, 260],
  [-10, 0, -260, 460],
  [0, 1000, -515, 515],
  [10, -1000, -975, 775],
])('%i ppm/°C and %i ppm/V give %i to %i ppm', (ppmPerC, ppmPerV, lowPpm, highPpm) => {
  const { slowest, fastest } = driftOf({ ...DESIGN, ppmPerC, ppmPerV });
  expect((slowest - 1) * 1e6).toBeCloseTo(lowPpm, 6);
  expect((fastest - 1) * 1e6).toBeCloseTo(highPpm, 6);
});
