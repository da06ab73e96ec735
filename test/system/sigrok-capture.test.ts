import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openCapture } from '../../hil/capture/index.ts';
import { folderWith } from '../support/bench.ts';

test.each([1e6, 16e6, 24e6])("sigrok-cli's VCD of samples at %i Hz gives back their edges", async (rateHz) => {
  const samples = Uint8Array.from({ length: 5000 }, (_, at) => Number(at % 97 < 13) << 2);
  const folder = folderWith({ 'samples.bin': samples });
  const file = join(folder, 'capture.vcd');
  const input = ['-I', `binary:numchannels=8:samplerate=${rateHz}`, '-i', join(folder, 'samples.bin')];
  execFileSync('sigrok-cli', [...input, '-O', 'vcd', '-o', file]);

  const capture = await openCapture({ file, channels: [{ pin: 8, name: '2' }] });
  const edges: [number, string][] = [];
  await capture.playUntil(Infinity, (atNs, _, level) => edges.push([Math.round(atNs / capture.samplePeriodNs), level]));
  await capture.close();

  expect(capture).toMatchObject({ samplePeriodNs: 1e9 / rateHz, inferred: false });
  expect(edges).toEqual(
    [...samples].flatMap((sample, at) => (sample === samples[at - 1] ? [] : [[at, sample ? 'high' : 'low']])),
  );
});
