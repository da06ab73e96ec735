import fc from 'fast-check';
import { expect, test } from 'vitest';
import { refusalOf } from '../../../firmware-model/avis/refusal.ts';
import { flybackDb } from './sampled-iq.ts';
import { DESIGN, offerFor, planned, STEADY, sweepOf } from './support.ts';

const BANDS_MHZ = [
  [2900, 3260],
  [3267, 3332],
  [3339, 3345.8],
  [3358, 3600],
];

const designs = fc
  .record({
    referenceHz: fc.integer({ min: 10e6, max: 260e6 }),
    ppmPerC: fc.oneof(fc.constant(0), fc.integer({ min: -300, max: 300 })),
    ppmPerV: fc.integer({ min: -100, max: 100 }),
    overshootHz: fc.constantFrom(0, 0, 0.5e6, 5e6),
  })
  .map((design) => ({ ...DESIGN, ...design }));
const nearEdge = fc
  .tuple(fc.constantFrom(...BANDS_MHZ.flat()), fc.integer({ min: -10e6, max: 10e6 }))
  .map(([edgeMHz, offHz]) => edgeMHz * 1e6 + offHz);
const hertz = fc.oneof(nearEdge, fc.integer({ min: 2800e6, max: 3700e6 }));
const rates = fc.oneof(
  fc.constantFrom(4000, 50_000),
  fc.integer({ min: 1, max: 600_000 }).map((tenths) => tenths / 10),
);
const sweeps = fc.record({ fromHz: hertz, toHz: hertz, rateHz: rates });

/** The request if it is accepted, and otherwise the offer, typed back. */
const legal = (design, sweep) => (refusalOf(design, sweep) ? sweepOf(...offerFor(design, sweep)) : sweep);

test('for any radio and request, what is offered is accepted, and keeps the rules at every corner', () => {
  const property = fc.property(designs, sweeps, (design, asked) => {
    const sweep = legal(design, asked);
    expect(refusalOf(design, sweep)).toBeUndefined();
    const { fromHz, toHz, rateHz } = planned(design, sweep);
    expect(Math.abs(rateHz / sweep.rateHz - 1)).toBeLessThanOrEqual(0.01);
    for (const celsius of [-21, 51]) {
      for (const volts of [2.785, 3.815]) {
        const ratio = 1 + (design.ppmPerC * (celsius - 25) + design.ppmPerV * (volts - 3.3)) / 1e6;
        const ends = [fromHz - Math.sign(toHz - fromHz) * design.overshootHz, toHz].map((hz) => (hz * ratio) / 1e6);
        expect(BANDS_MHZ.some(([low, high]) => ends.every((end) => end > low + 1.4999 && end < high - 1.4999))).toBe(
          true,
        );
        expect(rateHz * ratio).toSatisfy((rate) => rate >= 4000 && rate <= 50_000);
      }
    }
  });
  fc.assert(property, { seed: 15251, numRuns: 200 });
});

test("its emission is 20 dB down at the band's edges, by sampled IQ", () => {
  const property = fc.property(sweeps, (asked) => {
    const { fromHz, toHz, rateHz } = planned(STEADY, legal(STEADY, asked));
    const [lowMHz, highMHz] = [Math.min(fromHz, toHz) / 1e6, Math.max(fromHz, toHz) / 1e6];
    const [bottom, top] = BANDS_MHZ.find(([, high]) => highMHz < high);
    const clearMHz = Math.min(lowMHz - bottom, top - highMHz, 20);
    expect(flybackDb({ spanMHz: highMHz - lowMHz, rateHz }, -clearMHz)).toBeLessThan(-20);
  });
  fc.assert(property, { seed: 15215, numRuns: 60 });
});
