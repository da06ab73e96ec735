import { expect, test } from 'vitest';
import { sidebandHz } from '../../../firmware-model/avis/sidebands.ts';
import { flybackDb } from './sampled-iq.ts';

const sawtooths = [4000, 15_000, 50_000].flatMap((rateHz) =>
  [0.1, 1, 3, 10, 60, 150, 350].map((spanMHz) => ({ spanMHz, rateHz })),
);

const widthMHz = ({ spanMHz, rateHz, overshootMHz = 0 }) => sidebandHz(spanMHz * 1e6, rateHz, overshootMHz * 1e6) / 1e6;

test.each(sawtooths.filter(({ spanMHz }) => spanMHz >= 1))(
  '$spanMHz MHz at $rateHz/s is 20 dB down at the width given, and not yet at 94% of it',
  (sawtooth) => {
    const width = widthMHz(sawtooth);
    expect(flybackDb(sawtooth, sawtooth.spanMHz + width)).toBeLessThan(-20);
    expect(flybackDb(sawtooth, -width)).toBeLessThan(-20);
    expect(flybackDb(sawtooth, -0.94 * width)).toBeGreaterThan(-20);
  },
);

test.each([0.1, 0.5, 0.8])('a sweep of %f MHz is 20 dB down within the least guard', (spanMHz) => {
  const sawtooth = { spanMHz, rateHz: 4000 };
  expect(flybackDb(sawtooth, -Math.max(1.5, widthMHz(sawtooth)))).toBeLessThan(-20);
});

test.each(sawtooths.flatMap((each) => [1, 5, 100].map((overshootMHz) => ({ ...each, overshootMHz }))))(
  '$spanMHz MHz at $rateHz/s with $overshootMHz MHz of overshoot is 20 dB down at the width given',
  (sawtooth) => {
    const width = widthMHz(sawtooth);
    expect(flybackDb(sawtooth, sawtooth.spanMHz + width)).toBeLessThan(-20);
    expect(flybackDb(sawtooth, -sawtooth.overshootMHz - width)).toBeLessThan(-20);
  },
);
