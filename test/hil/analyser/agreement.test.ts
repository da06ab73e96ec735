import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { toDb } from '../../../hil/analyser/decibels.ts';
import { crestFactor } from '../../../hil/analyser/emitters.ts';
import { SweepAnalyser } from '../../../hil/analyser/sweep-analyser.ts';
import { sampledCrestDb, sampledSweep } from './sampled.ts';
import { carrier, leg, lengthNs, randomFrom } from './signals.ts';

/** Plays a sweep for 110 ms, leaving its `silent` legs out. */
function analysed(legs) {
  const edges = { lowHz: Infinity, highHz: -Infinity };
  const analyser = new SweepAnalyser({
    judged: true,
    onOccupied(lowHz, highHz) {
      edges.lowHz = Math.min(edges.lowHz, lowHz);
      edges.highHz = Math.max(edges.highHz, highHz);
    },
  });
  const periodNs = lengthNs(legs);
  const repeats = Math.ceil(110e6 / periodNs);
  const heard = legs.filter(({ silent }) => !silent);
  if (heard.length === legs.length) analyser.observe(carrier(legs, { repeats }));
  else for (let index = 0; index < repeats; index++) analyser.observe(carrier(heard, { startNs: index * periodNs }));
  return { ...analyser.read(), ...edges };
}

const within = (value, wanted, tolerance) =>
  expect(Math.abs(value - wanted), `${value} for ${wanted}`).toBeLessThan(tolerance);

describe('the reference readings', () => {
  const rows = readFileSync(new URL('readings.csv', import.meta.url), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => line.split(','));

  test.each(rows)('%s, %s Hz wide at %s/s, in %s Hz: %s is %s dB', (signal, width, rate, rbw, detector, reading) => {
    const spanMHz = width / 1e6;
    const got = signal.startsWith('sawtooth')
      ? analysed([leg(1e6 / rate, 3000, 3000 + spanMHz)]).trace(detector, [3000e6 + width / 2])[0]
      : toDb(crestFactor({ shape: 'gaussian', bandwidthHz: +width, prfHz: +rate }, +rbw));
    within(got, +reading, 0.1);
  });
});

const SWEEPS = {
  sawtooth: (us, span) => [leg(us, 3000, 3000 + span)],
  'falling sawtooth': (us, span) => [leg(us, 3000 + span, 3000)],
  triangle: (us, span) => [leg(us / 2, 3000, 3000 + span), leg(us / 2, 3000 + span, 3000)],
  'ramp that rests at its top': (us, span, random) => [
    leg(us, 3000, 3000 + span),
    leg(10 ** random(-1.3, 0.7), 3000 + span, 3000 + span),
  ],
  'sawtooth with overshoot': (us, span, random) => [
    leg(us * 0.02, 3000 - random(1, 6), 3000 + span * 0.02),
    leg(us * 0.98, 3000 + span * 0.02, 3000 + span),
  ],
  'sawtooth with a timed flyback': (us, span, random) => [
    leg(us, 3000, 3000 + span),
    leg(random(0.2, 3), 3000 + span, 3000),
  ],
  'blanked sawtooth': (us, span, random) => [
    leg(us, 3000, 3000 + span),
    { ...leg(random(0.3, 8), 3000, 3000), silent: true },
  ],
  staircase: (us, span) => [0, 1, 2, 3].map((step) => leg(us / 4, 3000 + (span * step) / 3, 3000 + (span * step) / 3)),
};

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 2) }, (_, index) => index + 1);

describe.each(Object.keys(SWEEPS))('a random %s against sampled IQ', (name) => {
  test.each(SEEDS)('seed %i', (seed) => {
    const random = randomFrom(100 * seed + name.length);
    const spanMHz = seed % 2 ? random(30, 150) : random(2, 20);
    const legs = SWEEPS[name](random(20, 30), spanMHz, random);
    const [reading, sampled] = [analysed(legs), sampledSweep(legs, spanMHz > 20 ? 8192 : 2048)];
    const corners = [...new Set(legs.flatMap(({ fromHz, toHz }) => [fromHz, toHz]))];
    const hertz = corners
      .flatMap((each) => Array.from({ length: 81 }, (_, index) => each + (index - 40) * 0.2e6))
      .sort((a, b) => a - b);
    const truth = hertz.map(sampled);
    const highest = (detector) => Math.max(...truth.map((each) => each[detector]));

    within(reading.averageDbm, highest('average'), 0.3);
    for (const detector of ['peak', 'rms', 'average']) {
      within(Math.max(...reading.trace(detector, hertz)), highest(detector), 0.3);
    }
    const occupied = hertz.filter((_, index) => truth[index].peak >= highest('peak') - 20);
    within(reading.lowHz, occupied[0] - 0.1e6, 0.3e6);
    within(reading.highHz, occupied.at(-1) + 0.1e6, 0.3e6);
  });
});

describe.each(['gaussian', 'raised-cosine'])('random %s pulses against sampled IQ', (shape) => {
  test.each(SEEDS)('seed %i', (seed) => {
    const random = randomFrom(seed + shape.length);
    const rbwHz = random(5e6, 50e6);
    const signal = { shape, bandwidthHz: random(60e6, 700e6), prfHz: rbwHz * 10 ** random(-0.7, 0.4) };
    within(toDb(crestFactor(signal, rbwHz)), sampledCrestDb(signal, rbwHz, random), 0.3);
  });
});
