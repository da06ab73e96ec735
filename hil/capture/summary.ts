import { openRecording } from './open.ts';
import type { OnReading, Reading } from './recording.ts';
import { type Survey, survey } from './survey.ts';

export interface CaptureSummary extends Survey {
  format: string;
  /** Each under the shortest name that a scenario can call it by. */
  channels: { name: string; edges: number }[];
}

/** Reads a capture through and counts its edges. Returns nothing for a file of another kind. */
export async function summariseCapture(file: string): Promise<CaptureSummary | undefined> {
  const source = openRecording(file, undefined);
  if (!source) return undefined;
  const { format, channels } = source.recording;
  const readings = new Map<number, Reading>();
  const edges = new Map<number, number>();
  let started = false;
  const onReading: OnReading = (signal, reading) => {
    if (readings.get(signal) === reading) return;
    readings.set(signal, reading);
    if (started) edges.set(signal, (edges.get(signal) ?? 0) + 1);
  };
  const surveyed = await survey(source, undefined, onReading, () => {
    started = true;
  }).finally(() => source.lines.close());
  const uses = new Map<string, number>();
  for (const { name } of channels) uses.set(name, (uses.get(name) ?? 0) + 1);
  return {
    ...surveyed,
    format,
    channels: channels.map(({ name, path, signal }) => ({
      name: uses.get(name) === 1 ? name : path,
      edges: edges.get(signal) ?? 0,
    })),
  };
}
