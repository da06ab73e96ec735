import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitSawtooth, programWords, r0Word, stepRateHz, wordBytes } from '../../../firmware-model/drivers/adf4158.ts';
import { decode } from '../avis/support.ts';

test('4200 to 4450 MHz in 1024 steps has the worked values of an open driver', () => {
  expect(fitSawtooth(20e6, 4200e6, 4450e6, 1024)).toEqual({
    doubler: 0,
    rCounter: 1,
    int: 210,
    frac: 0,
    dev: 25600,
    devOffset: 4,
    steps: 1024,
  });
});

const RAMP = { doubler: 1, rCounter: 3, int: 147, frac: 0x1234567, dev: -2, devOffset: 5, steps: 1000 };

test('each field stands where the register map has it', () => {
  const bits = (text) => Number.parseInt(text.replaceAll(' ', ''), 2);
  expect(programWords(RAMP)).toEqual([
    bits('111'),
    bits('0 00000000001111101000 110'), // word 1, steps
    bits('0 0101 1111111111111110 101'), // word 1, DEV_OFFSET, DEV
    bits('11 11 000000000001 0000 100'), // ramp complete, ramp divider, CLK2
    bits('00 0 0 0 1 0 0 0 011'), // sawtooth, positive polarity
    bits('0111 0 1 0 1 00011 000000000010 010'), // charge pump, 8/9, T, D, R, CLK1
    bits('0010101100111 000000000000 001'), // FRAC low
    bits('1 0110 000010010011 100100011010 000'), // ramp on, lock detect, INT, FRAC high
  ]);
  expect(r0Word(RAMP, 'ramp')).toBe(bits('1 1111 000010010011 100100011010 000'));
});

test('a word goes out most significant byte first', () => {
  expect(wordBytes(0xf8e4c2a1)).toEqual([0xf8, 0xe4, 0xc2, 0xa1]);
});

test.each([
  [10e6, 20e6],
  [16e6, 32e6],
  [19.2e6, 19.2e6],
  [32e6, 32e6],
  [40e6, 20e6],
  [100e6, 25e6],
])('a reference of %i Hz gives a PFD of %i Hz', (referenceHz, pfdHz) => {
  expect(decode(programWords(fitSawtooth(referenceHz, 3e9, 3.1e9, 500)), referenceHz).pfdHz).toBe(pfdHz);
  expect(stepRateHz(referenceHz)).toBe(pfdHz / 2);
});

test('DEV uses its whole range before DEV_OFFSET grows', () => {
  // With a PFD of 2^24 Hz, a unit of DEV is 0.5 Hz.
  expect(fitSawtooth(2 ** 24, 3e9, 3e9 + 32767 * 50, 100)).toMatchObject({ dev: 32767, devOffset: 0 });
  expect(fitSawtooth(2 ** 24, 3e9, 3e9 + 32768 * 50, 100)).toMatchObject({ dev: 16384, devOffset: 1 });
});

test('rounding keeps a ramp inside what was asked, within 1 Hz at its start and 25 kHz at its end', () => {
  const hertz = fc.integer({ min: 2900e6, max: 3260e6 });
  const property = fc.property(
    fc.integer({ min: 10e6, max: 260e6 }),
    hertz,
    hertz,
    fc.integer({ min: 160, max: 4000 }),
    (referenceHz, fromHz, toHz, steps) => {
      fc.pre(Math.abs(toHz - fromHz) >= 100e3);
      const ramp = fitSawtooth(referenceHz, fromHz, toHz, steps);
      const got = decode(programWords(ramp), referenceHz);
      const inward = Math.sign(toHz - fromHz);
      expect(inward * (got.fromHz - fromHz)).toSatisfy((byHz) => byHz > -1e-5 && byHz < 1);
      expect(inward * (toHz - got.toHz)).toSatisfy((byHz) => byHz > -1e-5 && byHz < 25e3);
      expect(ramp.devOffset).toBeLessThanOrEqual(9);
      expect(ramp.int).toBeGreaterThanOrEqual(75);
    },
  );
  fc.assert(property, { seed: 4158, numRuns: 500 });
});
