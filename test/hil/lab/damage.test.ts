import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readLabFile, readPattern, readTraces } from '../../../hil/lab/index.ts';
import { EXPORTS, MSI } from './exports.ts';
import { damaged, saved, unlessRefused } from './files.ts';

const rises = (values: readonly number[]) =>
  values.every((value, at) => Number.isFinite(value) && value >= (values[at - 1] ?? value));

test('a damaged export is refused, or gives sound traces', async () => {
  const samples = [...Object.values(EXPORTS), 'f (MHz) P (dBm)\n1,5 -2\n2,5 -3\n3,5 -4\n', '1e9,-2\n2e9,-3\n3e9,-4\n'];
  await fc.assert(
    fc.asyncProperty(damaged(samples), async (bytes) => {
      for (const { frequenciesHz, levels } of (await unlessRefused(() => readTraces(saved(bytes)))) ?? []) {
        expect(levels.length).toBeGreaterThan(1);
        expect(frequenciesHz).toHaveLength(levels.length);
        expect(rises(frequenciesHz) && levels.every(Number.isFinite)).toBe(true);
      }
    }),
    { seed: 250, numRuns: 1000 },
  );
});

test('a damaged pattern is refused, or gives a sound cut', async () => {
  await fc.assert(
    fc.asyncProperty(damaged([MSI, 'Angle (deg),Gain (dBi)\n-90,-10\n-30,3\n0,15\n30,5\n90,-10\n']), async (bytes) => {
      const pattern = await unlessRefused(() => readPattern(saved(bytes)));
      if (!pattern) return;
      expect(rises([-180, ...pattern.elevationsDeg, 180])).toBe(true);
      expect(pattern.relativeDb.every((gain) => Number.isFinite(gain) && gain <= 0)).toBe(true);
    }),
    { seed: 251, numRuns: 500 },
  );
});

test.each([' ', '1', '1,', '"', '(', '#', 'a_', '1 ', 'Hz '])(
  'a long run of "%s" does not hang the reader',
  async (piece) => {
    const run = piece.repeat(100_000);
    const contents = await unlessRefused(() => readLabFile(saved(`${run}x\nMHz,dBm\n1,-2.5\n2,-3\n${run}x\n`)));
    expect(contents?.kind ?? 'trace').toBe('trace');
  },
);
