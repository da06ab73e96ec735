import { expect, test, vi } from 'vitest';
import { inspect } from '../../../hil/cli/inspect.ts';
import { txbench } from '../../support/bench.ts';
import { asVcd } from '../capture/recordings.ts';
import { EXPORTS, MSI } from '../lab/exports.ts';
import { saved } from '../lab/files.ts';

const CAPTURE = asVcd(
  [
    [1000, 'EN', 1],
    [3000, 'EN', 0],
  ],
  5000,
  'Acquisition with 1/8 channels at 4 MHz',
);

async function printed(text: string, json = false) {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    expect(await inspect(saved(text), { json })).toBe(0);
    return write.mock.calls.map(([chunk]) => chunk).join('');
  } finally {
    write.mockRestore();
  }
}

test.each([
  [
    EXPORTS.xSeries.replace('dBm', 'dBuV'),
    {
      kind: 'trace',
      points: 3,
      firstHz: 6.4e9,
      lastHz: 6.6e9,
      peakHz: 6.5e9,
      peakLevel: -41.25,
      unit: 'dBuV',
      rbwHz: 1e6,
      traces: [{ name: 'Trace2' }, { peakLevel: -31 }],
    },
  ],
  ['MHz,Level\n1,-2.5\n2,-3\n', { kind: 'trace', unit: null, detector: null }],
  [CAPTURE, { kind: 'capture', points: 4, duration: 5e-6, samplePeriod: 250e-9, channels: [{ name: 'EN', edges: 2 }] }],
  [MSI, { kind: 'antenna', peakGainDbi: 15, peakDeg: -10 }],
  ['Angle,Gain (dBi)\n-30,3\n0,15\n30,5\n', { kind: 'antenna', points: 3, firstDeg: -30, lastDeg: 30 }],
])('--json tells the kind of file and its figures (%#)', async (text, expected) => {
  expect(JSON.parse(await printed(text, true))).toMatchObject(expected);
});

test('a person is told what was read, and what to supply', async () => {
  const trace = await printed(EXPORTS.dsa);
  expect(trace).toMatch(/peak +−41.25 dBm at 6500 MHz/);
  expect(trace).toMatch(/RBW +not stated: set `rbw`/);
  expect(await printed(CAPTURE)).toMatch(/sample period +250 ns as the file states[\s\S]*EN +2 edges/);
  expect(await printed(MSI)).toMatch(/peak gain +15 dBi/);
});

test("a file's control characters do not reach the terminal", async () => {
  expect(await printed(CAPTURE.replace(' EN ', ' \x1b[2JEN '))).toContain('?[2JEN');
});

test('an unknown file exits 2 with its cause, and prints no JSON', async () => {
  const { status, stdout, stderr } = await txbench(['inspect', saved('Dear Sir\n', 'letter.txt'), '--json']);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain('letter.txt: this is not a trace, capture or antenna pattern');
});
