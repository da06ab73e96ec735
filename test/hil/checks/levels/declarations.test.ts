import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, scenarioOf } from '../../../support/bench.ts';

const read = (data) => scenarioOf({ system: 'avis', duration: '1 s', ...data });

test.each([
  [{ radio: { harmonics: [{ order: 1, level: '-30 dBc' }] } }, 'order must be a whole number from 2 to 20'],
  [{ radio: { harmonics: [{ order: 2, level: '30 dBc' }] } }, 'must be at most 0 dBc'],
  [{ radio: { harmonics: [{ order: 2, level: '-30 dBm' }] } }, 'use a unit as in -45 dBc'],
  [{ radio: { harmonics: [2, 2].map((order) => ({ order, level: '-30 dBc' })) } }, 'gives the same order twice'],
  [{ radio: { spurs: [{ frequency: '1 GHz', level: -80 }] } }, 'needs a unit'],
  [{ radio: { spurs: [{ frequency: '1 GHz', level: '0 uV/m' }] } }, 'is not a possible value'],
  [{ radio: { 'noise-floor': [{ from: '2 GHz', to: '1 GHz', level: '-90 dBm/MHz' }] } }, 'must lie above "from"'],
  [{ radio: { uncertainty: '-1 dB' } }, 'must be at least 0 dB'],
  [{ method: { rbw: '51 MHz' } }, 'must be at most 50 MHz'],
  [{ method: { rbw: '300 kHz' } }, 'must be at least 1 MHz'],
  [{ antenna: { file: 'scenarios/avis-levels/lab/stopped.csv' } }, 'stopped.csv'],
])('%j is refused', (data, message) => {
  expect(() => read(data)).toThrow(message);
});

test('a pattern of relative gain needs its peak gain', () => {
  const file = join(folderWith({ 'cut.csv': 'Angle (deg),Gain (dB)\n-30,-12\n0,0\n30,-12\n' }), 'cut.csv');
  expect(() => read({ antenna: { file } })).toThrow('add "gain"');
  expect(read({ antenna: { file, gain: '10 dBd' } }).antenna).toMatchObject({ kind: 'pattern', gainDbi: 12.15 });
});

test('a scenario with a pattern and traces is plain data, which a worker can be sent', () => {
  const scenario = read({
    antenna: { file: 'scenarios/avis-levels/lab/horn.csv' },
    traces: [{ file: 'scenarios/avis-levels/lab/search.csv', distance: '3 m', 'cable-loss': '1 dB' }],
  });
  expect(structuredClone(scenario)).toEqual(scenario);
});
