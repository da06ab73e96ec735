import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { avisClearance, BandCheck } from '../../../../hil/checks/timing/band.ts';
import { EXACT } from '../../../../hil/checks/timing/context.ts';
import { GatingCheck } from '../../../../hil/checks/timing/gating.ts';
import { SweepRateCheck } from '../../../../hil/checks/timing/sweep-rate.ts';
import { RampVco } from '../../../../hil/radios/ramp-vco.ts';
import { expandTrain } from '../../../../hil/signals/wires.ts';
import { Occupancy } from '../../../../hil/world/occupancy.ts';

const US = 1e3;
const [ENABLE, SYNC] = [8, 9];
const VCO = {
  pins: { enable: ENABLE, sync: SYNC },
  fromHz: 2950e6,
  slopeHzPerNs: 1000,
  ceilingHz: 3700e6,
  powerDbm: -42,
};

/** Judges a ramp VCO that `play` drives, with vehicles in the field during `stays`. */
function findingsOf(play, endNs, { stays = [], timebase = EXACT, silenceExpected = false } = {}) {
  const context = { timebase, markViolation() {} };
  const field = new Occupancy();
  for (const [start, end] of stays) field.add({ startNs: start * US, endNs: end * US });
  const checks = [
    new BandCheck(context, 0),
    new SweepRateCheck(context, 'observed'),
    new GatingCheck(context, field, silenceExpected),
  ];
  const radio = new RampVco(VCO, {
    air(event) {
      for (const check of checks) check.observe(event);
    },
    callStack() {},
  });
  play(radio, checks);
  radio.flush(endNs);
  const [band, slowest, fastest, gating] = checks.flatMap((check) => check.findings(endNs));
  return { band, slowest, fastest, gating };
}

/** The same from times in microseconds: when sweeps start, and when it is keyed. */
function judged(syncs, keyed, end, options) {
  const edges = [
    ...syncs.map((at) => [at, SYNC, 'high']),
    ...keyed.flatMap(([on, off]) => [
      [on, ENABLE, 'high'],
      [off, ENABLE, 'low'],
    ]),
  ].sort((a, b) => a[0] - b[0]);
  const play = (radio) => {
    for (const [at, pin, level] of edges) radio.pin(at * US, pin, level);
  };
  return findingsOf(play, end * US, options);
}

const every = (period, count, first = 10) => Array.from({ length: count }, (_, n) => first + n * period);

describe('band', () => {
  test.each([
    [2950, 3250, 10],
    [2900, 3260, 0],
    [2899, 3000, -1],
    [3200, 3261, -1],
    [3200, 3300, -3.5],
    [3300, 3400, -6.1],
    [3340, 3345, 0.8],
    [3500, 3700, -100],
  ])('from %d to %d MHz leaves %d MHz', (low, high, margin) => {
    expect(avisClearance(low * 1e6, high * 1e6).marginHz / 1e6).toBeCloseTo(margin, 9);
  });

  test('counts only what is emitted', () => {
    // The ramp reaches 3350 MHz in each sweep, but is keyed only up to 3050.
    const { band } = judged([10, 410], [[10, 110]], 500);
    expect(band).toMatchObject({ verdict: 'pass', margin: 50e6 });
  });

  test('names the moment at which a ramp is deepest in a gap', () => {
    const { band } = judged([10], [[10, 340]], 500);
    expect(band).toMatchObject({ verdict: 'fail', measured: 3263.5e6, at: 323.5e-6 });
    expect(band.summary).toContain('restricted band from 3260 MHz to 3267 MHz');
  });

  test('a pull-up does not key the radio', () => {
    expect(findingsOf((radio) => radio.pin(0, ENABLE, 'pull-up'), 1000).band.verdict).toBe('not-assessed');
  });
});

describe('sweep rate', () => {
  const rates = ({ slowest, fastest }) => [slowest.verdict, slowest.measured, fastest.verdict, fastest.measured];

  test('both limits are themselves allowed', () => {
    expect(rates(judged([10, 260, 280], [[10, 290]], 300))).toEqual(['pass', 4000, 'pass', 50_000]);
  });

  test('one sweep decides, never a mean', () => {
    const syncs = [...every(100, 50), ...every(100, 50, 5230), 10_140];
    expect(rates(judged(syncs, [[10, 10_150]], 10_200))).toEqual(['fail', 3125, 'fail', 100_000]);
  });

  test('sweeps without emission are not rated', () => {
    expect(rates(judged([1, 2, 3, 1000, 1100, 1200, 1300, 9000], [[1000, 1300]], 9500))).toEqual([
      'pass',
      10_000,
      'pass',
      10_000,
    ]);
  });

  test('the pause between two transmissions is not a slow sweep', () => {
    const syncs = [...every(100, 5), ...every(100, 5, 5000)];
    expect(
      rates(
        judged(
          syncs,
          [
            [10, 450],
            [5000, 5450],
          ],
          9000,
        ),
      ),
    ).toEqual(['pass', 10_000, 'pass', 10_000]);
  });

  test('a carrier that never sweeps is rated by how long it lasts', () => {
    expect(judged([], [[100, 1100]], 2000).slowest).toMatchObject({ verdict: 'fail', measured: 1000 });
  });

  test('a last sweep that runs on for over 250 µs is rated by its emission', () => {
    expect(judged(every(100, 5), [[10, 810]], 5000).slowest).toMatchObject({ verdict: 'fail', measured: 2500 });
  });

  test('a still carrier sent in short bursts is not passed on the strength of earlier sweeps', () => {
    const bursts = every(1000, 5, 1000).map((at) => [at, at + 200]);
    const { slowest } = judged(every(100, 5), [[10, 410], ...bursts], 9000);
    expect([slowest.verdict, slowest.summary]).toEqual([
      'not-assessed',
      expect.stringContaining('1 ms was emitted in short bursts'),
    ]);
  });

  test('blanking does not hide a slow sweep', () => {
    const blanked = (count) =>
      judged(
        every(1000, count),
        every(1000, count).map((at) => [at, at + 100]),
        9000,
      ).slowest;
    expect(blanked(2).verdict).toBe('not-assessed');
    expect(blanked(3)).toMatchObject({ verdict: 'fail', measured: 1000 });
  });

  test('nor does leaving every other slow sweep out', () => {
    const keyed = every(2000, 3).map((at) => [at, at + 100]);
    expect(judged(every(1000, 6), keyed, 9000).slowest).toMatchObject({ verdict: 'fail', measured: 1000 });
  });

  test("a capture's sample period makes a near result marginal", () => {
    const { slowest, fastest } = judged([10, 259.5], [[10, 270]], 300, {
      timebase: { resolutionNs: US, tolerance: 0 },
    });
    expect([slowest.marginal, fastest.marginal]).toEqual([true, false]);
  });
});

describe('gating', () => {
  test('sums all emission outside the field, with no grace time', () => {
    const { gating } = judged(
      [],
      [
        [90, 150],
        [180, 330],
      ],
      400,
      {
        stays: [
          [100, 200],
          [300, 320],
        ],
      },
    );
    expect(gating).toMatchObject({ verdict: 'fail', measured: 120e-6, margin: -120e-6, at: 90e-6 });
    expect(gating.summary).toContain('in 3 stretches');
  });

  test('emission from edge to edge passes, and says how near it came', () => {
    expect(judged([], [[100, 200]], 400, { stays: [[100, 200]] }).gating).toMatchObject({
      verdict: 'pass',
      margin: 0,
      headroom: 0,
    });
    expect(judged([], [[130, 180]], 400, { stays: [[100, 200]] }).gating.headroom).toBe(20e-6);
  });

  test('a field that is never empty is said to cover no release', () => {
    expect(judged([], [[10, 400]], 400, { stays: [[0, 500]] }).gating.summary).toContain(
      'no arrival or release is covered',
    );
  });

  test('silence is a pass only where silence is the point', () => {
    expect(judged([], [], 400).gating.verdict).toBe('not-assessed');
    expect(judged([], [], 400, { silenceExpected: true }).gating.verdict).toBe('pass');
  });
});

test('a pulse train gives the verdicts of its edges, however often they are flushed and asked for', () => {
  const step = fc.record({
    keyed: fc.boolean(),
    waitCycles: fc.integer({ min: 1, max: 6000 }),
    cycles: fc.integer({ min: 200, max: 6000 }),
    count: fc.integer({ min: 1, max: 6 }),
  });
  const figures = (findings) => Object.values(findings).map(({ verdict, margin }) => [verdict, margin?.toPrecision(9)]);
  fc.assert(
    fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
      const play = (byEdges) => (radio, checks) => {
        let nowNs = 0;
        for (const { keyed, waitCycles, cycles, count } of steps) {
          radio.pin(nowNs, ENABLE, keyed ? 'high' : 'low');
          const train = {
            pin: SYNC,
            firstRiseNs: nowNs + waitCycles * 62.5,
            periodNs: cycles * 62.5,
            highNs: 125,
            count,
          };
          const pin = (atNs, ...edge) => {
            radio.flush(atNs - 62.5);
            for (const check of checks) check.findings(atNs - 62.5);
            radio.pin(atNs, ...edge);
          };
          if (byEdges) expandTrain(train, { pin });
          else radio.pulseTrain(train);
          nowNs = train.firstRiseNs + (count - 0.5) * train.periodNs;
        }
      };
      const options = { stays: [[500, 4000]] };
      expect(figures(findingsOf(play(false), 25e6, options))).toEqual(figures(findingsOf(play(true), 25e6, options)));
    }),
    { seed: 4, numRuns: 300 },
  );
});
