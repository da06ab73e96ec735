import { describe, expect, test } from 'vitest';
import { carrier, leg, pulses, randomFrom } from '../../analyser/signals.ts';
import { judged } from './support.ts';

const exhibitsOf = (data, events) => judged(data, events).checks.exhibits(1e9);
const topOf = (line) => Math.max(...line.pieces.flat().map(([, level]) => level));
const sweep = carrier([leg(100, 2950, 3250)], { repeats: 2000, powerDbm: -42 });
const radio = {
  harmonics: [{ order: 2, level: '-30 dBc' }],
  spurs: [{ frequency: '433.92 MHz', level: '35 dBuV/m' }],
  'noise-floor': '-95 dBm/MHz',
};
const traces = [{ file: 'scenarios/avis-levels/lab/search.csv', distance: '3 m' }];

function manyPlans() {
  const random = randomFrom(5);
  return Array.from({ length: 600 }, (_, index) => {
    const from = random(2900, 3590);
    return carrier([leg(100, from, from + 0.2)], { startNs: index * 50e6, repeats: 100, powerDbm: random(-50, -40) });
  });
}

describe.each([
  ['an AVIS', { system: 'avis', radio, traces, model: {} }, [sweep]],
  ['an AVIS that keeps changing', { system: 'avis', radio }, manyPlans()],
  ['a carrier adrift', { system: 'avis' }, [carrier([leg(50, 2800, 3700)], { adrift: 'unlocked' })]],
  [
    'a hopping UWB radio',
    { system: 'uwb', radio },
    Array.from({ length: 900 }, (_, index) =>
      pulses(index * 700, index * 700 + 200, { centreHz: 6200e6 + index * 1e6 }),
    ),
  ],
  ['declarations alone', { system: 'uwb', radio }, []],
  ['traces alone', { system: 'avis', traces }, []],
])('the exhibits of %s', (_, data, events) => {
  test('are small, plain data, and keep within their scales', () => {
    const exhibits = exhibitsOf(data, events);
    expect(JSON.parse(JSON.stringify(exhibits))).toEqual(exhibits);
    expect(exhibits.spectra.length).toBeGreaterThan(0);
    for (const { fromHz, toHz, bottom, top, curves, masks } of exhibits.spectra) {
      for (const { pieces } of [...curves, ...masks]) {
        const points = pieces.flat();
        expect(points.length).toBeLessThanOrEqual(1100);
        expect(points.filter(([x, y]) => !(x >= fromHz && x <= toHz && y >= bottom && y <= top))).toEqual([]);
        expect(points.filter(([x], index) => x < points[index - 1]?.[0])).toEqual([]);
      }
    }
  });
});

test('the swept signal is drawn stopped and running', () => {
  const { curves } = exhibitsOf({ system: 'avis' }, [sweep]).spectra[0];
  expect(curves.map(({ label, judged }) => [label, judged])).toEqual([
    ['stopped', true],
    ['running, average', false],
    ['running, peak', false],
  ]);
  expect(topOf(curves[0])).toBeCloseTo(68.229, 3);
  expect(topOf(curves[1])).toBeCloseTo(68.229 - 42.71, 1);
});

test('a spur 1 MHz wide survives a chart of 20 GHz', () => {
  const search = exhibitsOf({ system: 'avis', radio }, [sweep]).spectra[1];
  const [, level] = search.curves[1].pieces.flat().find(([hertz]) => hertz === 433.92e6);
  expect(level).toBeCloseTo(35, 1);
});

test('every hop is drawn, also one that is never the worst', () => {
  const hops = [pulses(0, 500, { centreHz: 6200e6 }), pulses(5000, 5100, { centreHz: 6950e6 })];
  const [held] = exhibitsOf({ system: 'uwb' }, hops).spectra[0].curves;
  expect(held.pieces.flat().find(([hertz]) => hertz === 6950e6)[1]).toBeCloseTo(-51.3, 2);
});

test('the filing gives the four items of §15.251(g), as simulated', () => {
  const { filing, elevation, spectra } = exhibitsOf({ system: 'avis', radio }, [sweep]);
  expect(filing.map(({ clause, simulated }) => [clause, simulated])).toEqual(
    [1, 2, 3, 4].map((item) => [`15.251(g)(${item})`, true]),
  );
  // 2579 µV/m less 2.20, 24.50 and 43.76 dB.
  expect(filing[0].table.rows[1].slice(0, 4)).toEqual(['3100 MHz', '2579', '2002', '154']);
  expect(Number(filing[0].table.rows[1][4])).toBeCloseTo(16.7, 0);
  // 30° × √(16.19 / 12).
  expect(filing[1].text).toContain('34.8°');
  expect([spectra[filing[2].spectrum].kind, spectra[filing[3].spectrum].kind]).toEqual(['fundamental', 'search']);
  expect(filing[3].table.rows.map(([name]) => name)).toEqual(['2nd harmonic', 'spur', 'noise floor']);
  expect(elevation).toMatchObject({ aimDeg: -60, labelDeg: 45 });
  expect(elevation.points[30]).toEqual([-60, expect.closeTo(68.229, 3)]);
});

test('silence draws nothing', () => {
  expect(exhibitsOf({ system: 'uwb' }, [])).toEqual({ spectra: [], filing: [] });
  expect(exhibitsOf({ system: 'avis' }, [])).toMatchObject({ spectra: [], filing: { length: 4 } });
});
