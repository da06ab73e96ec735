import { setImmediate } from 'node:timers/promises';
import { InputError } from '../errors.ts';
import { formatHz, formatNs } from '../format.ts';
import type { OpenRecording } from './open.ts';
import type { OnReading } from './recording.ts';
import { PeriodEstimator } from './sample-period.ts';

export interface Survey {
  /** From the first timestamp to the last. */
  lengthNs: number;
  instants: number;
  samplePeriodNs: number;
  /** Whether neither file nor scenario states the sample rate. The period may then be longer than the true one. */
  inferred: boolean;
}

/** Reading is synchronous for speed, and gives way this often so that a signal or a broker is still heard. */
export const INSTANTS_PER_TURN = 50_000;

/** Reads a recording to its end, so that damage shows before anything is judged. `onInstant` follows each instant's readings. */
export async function survey(
  { recording, lines }: OpenRecording,
  rateHz: number | undefined,
  onReading: OnReading,
  onInstant: (atNs: number) => void,
): Promise<Survey> {
  const { statedRateHz } = recording;
  if (rateHz && statedRateHz && Math.abs(rateHz / statedRateHz - 1) > 0.01) {
    const cause = `the file says that it was sampled at ${formatHz(statedRateHz)}, not ${formatHz(rateHz)}`;
    throw new InputError(`${cause}: drop \`sample-rate\` from the scenario`, { file: lines.file });
  }
  const estimator = new PeriodEstimator();
  let lengthNs = 0;
  let instants = 0;
  let closestNs = Infinity;
  while (recording.nextNs !== undefined) {
    if (recording.nextNs > lengthNs) closestNs = Math.min(closestNs, recording.nextNs - lengthNs);
    lengthNs = recording.nextNs;
    estimator.add(lengthNs);
    recording.advance(onReading);
    onInstant(lengthNs);
    if (++instants % INSTANTS_PER_TURN === 0) await setImmediate();
  }
  const knownHz = statedRateHz ?? rateHz;
  const { resolutionNs } = recording;
  if (rateHz && closestNs + resolutionNs < 0.5e9 / rateHz) {
    const cause = `it has edges ${formatNs(closestNs)} apart, which sampling at ${formatHz(rateHz)} cannot give`;
    throw new InputError(`${cause}: correct \`sample-rate\` in the scenario`, { file: lines.file });
  }
  const samplePeriodNs = knownHz ? Math.max(1e9 / knownHz, resolutionNs) : estimator.periodNs(resolutionNs);
  return { lengthNs, instants, samplePeriodNs, inferred: !knownHz };
}
