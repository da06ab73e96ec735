import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, judge, scenarioOf } from '../../support/bench.ts';
import { asSaleae, asVcd, type Change } from './recordings.ts';

const [US, MS] = [1e3, 1e6];
const SPI = { D10: 'CS', D11: 'MOSI', D13: 'SCK' };
/** In the field from 1 ms until long after the run. */
const VEHICLE = [{ at: '1 ms', vehicle: { speed: '36 km/h', length: '4.5 m' } }];

/** Transfers in SPI mode 0 at 2 MHz, 50 µs apart. */
function spi(startNs: number, transfers: number[][]): Change[] {
  return transfers.flatMap((bytes, index) => {
    const fromNs = startNs + index * 50 * US;
    const bits = bytes.flatMap((byte) => [7, 6, 5, 4, 3, 2, 1, 0].map((bit) => ((byte >> bit) & 1) as 0 | 1));
    const clocked = bits.flatMap((bit, at): Change[] => [
      [fromNs + 500 * at + 125, 'MOSI', bit],
      [fromNs + 500 * at + 375, 'SCK', 1],
      [fromNs + 500 * at + 625, 'SCK', 0],
    ]);
    return [[fromNs, 'CS', 0], ...clocked, [fromNs + 500 * bits.length + 250, 'CS', 1]] as Change[];
  });
}

const keyed = (fromNs: number, toNs: number): Change[] => [
  [fromNs, 'EN', 1],
  [toNs, 'EN', 0],
];

describe.each([asVcd, asSaleae])('a capture (%#)', (write) => {
  function run(changes: Change[], channels: object, rest: object) {
    const file = join(folderWith({ capture: write(changes, 10 * MS) }), 'capture');
    return judge({ system: 'avis', duration: '10 ms', capture: { file, channels, 'sample-rate': '8 MS/s' }, ...rest });
  }

  describe('of a ramp VCO', () => {
    const radio = { kind: 'ramp-vco', from: '2950 MHz', slope: '1 MHz/us', ceiling: '3700 MHz', drift: '0 ppm/degC' };
    const sweeps = (periodNs: number) =>
      Array.from({ length: Math.floor((9 * MS) / periodNs) }, (_, at): Change[] => [
        [(at + 1) * periodNs, 'SYNC', 1],
        [(at + 1) * periodNs + US, 'SYNC', 0],
      ]).flat();
    const ramp = (periodNs: number, fromNs: number) =>
      run([...sweeps(periodNs), ...keyed(fromNs, 8 * MS)], { D8: 'EN', D9: 'SYNC' }, { radio, timeline: VEHICLE });

    test('passes at 10,000 sweeps a second', async () => {
      const { check } = await ramp(100 * US, 2 * MS);
      expect(check('avis.sweep-rate-min')).toMatchObject({ verdict: 'pass', measured: expect.closeTo(10_000, 3) });
      expect(check('avis.band')).toMatchObject({ verdict: 'pass', margin: expect.closeTo(50e6, 0) });
      expect(check('avis.gating').verdict).toBe('pass');
    });

    test('fails when it is slow, and keyed before the vehicle', async () => {
      const { check } = await ramp(400 * US, 800 * US);
      expect(check('avis.sweep-rate-min')).toMatchObject({ verdict: 'fail', measured: expect.closeTo(2500, 3) });
      expect(check('avis.gating')).toMatchObject({ verdict: 'fail', measured: expect.closeTo(200e-6, 9) });
    });

    test('refuses a sample rate that could not have seen its pulses', async () => {
      const file = join(folderWith({ capture: write(sweeps(100 * US), 10 * MS) }), 'capture');
      const capture = { file, channels: { D8: 'SYNC', D9: 'SYNC' }, 'sample-rate': '1 kS/s' };
      const { problems } = await judge({ system: 'avis', duration: '10 ms', radio, capture });
      expect(problems).toEqual([expect.stringContaining('edges 1 µs apart')]);
    });

    test('counts its sample period as uncertainty', async () => {
      const { uncertainty } = (await ramp(250 * US, 2 * MS)).check('avis.sweep-rate-min');
      // One sample of 125 ns in a sweep of 250 µs is 2 in 4,000.
      expect(uncertainty).toBeGreaterThanOrEqual(1.99);
      expect(uncertainty).toBeLessThan(4.1);
    });
  });

  describe('of an ADF4158', () => {
    // A 20 MHz PFD. Each of 1,000 steps is 20 MHz / 2^25 × 25,600 × 2^4 = 244.14 kHz, and lasts 2 / 20 MHz.
    const words = (integer: number) =>
      [
        7,
        (1000 << 3) | 6,
        (4 << 19) | (25_600 << 3) | 5,
        (3 << 19) | (1 << 7) | 4,
        3,
        (1 << 22) | (1 << 15) | (2 << 3) | 2,
        1,
        (1 << 31) | (integer << 15),
      ].map((word) => [24, 16, 8, 0].map((shift) => (word >>> shift) & 0xff));
    const synthesiser = (changes: Change[]) =>
      run([[0, 'CS', 1], ...changes, ...keyed(2 * MS, 8 * MS)], { D8: 'EN', ...SPI }, { timeline: VEHICLE });

    test('gives the sweep that its registers were set to', async () => {
      const { check } = await synthesiser(spi(100 * US, words(148)));
      expect(check('avis.sweep-rate-max')).toMatchObject({ verdict: 'pass', measured: expect.closeTo(10_000, 0) });
      expect(check('avis.band').verdict).toBe('pass');
    });

    test('fails when that sweep enters the gap from 3260 to 3267 MHz', async () => {
      expect((await synthesiser(spi(100 * US, words(155)))).check('avis.band')).toMatchObject({ verdict: 'fail' });
    });

    test('passes nothing of registers whose transfer lost a clock edge', async () => {
      const changes = spi(100 * US, [...words(148), [0, 0, 0, 14]]);
      const lost = changes.findLastIndex(([, name, level]) => name === 'SCK' && level === 1);
      const { check, assumptions } = await synthesiser(changes.toSpliced(lost, 2));
      expect([check('avis.band').verdict, check('avis.gating').verdict]).toEqual(['not-assessed', 'pass']);
      expect(assumptions).toEqual([expect.stringContaining('sample at 4 times the SPI clock')]);
    });

    test('passes nothing of a sweep that was set before the capture began', async () => {
      const { check } = await synthesiser([
        [0, 'MOSI', 0],
        [0, 'SCK', 0],
      ]);
      expect([check('avis.band').verdict, check('avis.sweep-rate-min').verdict]).toEqual([
        'not-assessed',
        'not-assessed',
      ]);
    });
  });

  describe('of a DW1000', () => {
    const setUp = (channel: number, pll: number[], tune: number, txControl: number[], delay: number) => [
      [0x9f, channel * 0x11, 0x00, 0x48, 0x4a],
      [0xeb, 0x07, ...pll],
      [0xeb, 0x0b, tune],
      [0xe8, 0x0c, ...txControl],
      [0xea, 0x0b, delay],
      [0x9e, 0x85, 0x85, 0x85, 0x85],
      [0x88, 12, 0x40, 0x16, 0x00],
    ];
    const CHANNEL_5 = setUp(5, [0x1d, 0x04, 0x00, 0x08], 0xbe, [0xe3, 0x3f, 0x1e], 0xc0);
    const CHANNEL_2 = setUp(2, [0x08, 0x05, 0x40, 0x08], 0x26, [0xa0, 0x5c, 0x04], 0xc2);
    const tag = (transfers: number[][]) =>
      run([[0, 'CS', 1], ...spi(100 * US, transfers), ...spi(3 * MS, [[0x8d, 0x02]])], SPI, { system: 'uwb' });

    test('passes on channel 5, with the air time of its frame', async () => {
      const { check } = await tag(CHANNEL_5);
      expect(check('uwb.band').verdict).toBe('pass');
      // 178.4 µs at the reference power, in a window of 1 ms.
      expect(check('uwb.average').measured).toBeCloseTo(-41.3 + 10 * Math.log10(0.1784), 1);
    });

    test('fails on channel 2', async () => {
      expect((await tag(CHANNEL_2)).check('uwb.band').verdict).toBe('fail');
    });

    test('passes nothing of a radio that was set before the capture began', async () => {
      expect((await tag([])).check('uwb.band').verdict).toBe('not-assessed');
    });
  });
});

test.each([
  [{ channels: {} }, 'at least one pin'],
  [{ channels: { D8: 'EN', 8: 'TX' } }, 'D8 is mapped twice'],
  [{ channels: { D8: 'EN' }, 'sample-rate': 24 }, 'sample-rate'],
])('the scenario refuses a capture block that makes no sense (%#)', (block, cause) => {
  expect(() => scenarioOf({ system: 'avis', duration: '1 s', capture: { file: 'a.vcd', ...block } })).toThrow(cause);
});
