import { join } from 'node:path';
import { expect } from 'vitest';
import { folderWith } from '../../../support/bench.ts';
import { judged } from './support.ts';

/** A plain table from `from` to `to` MHz. */
export function table(from, to, step, levelAt, unit = 'dBm') {
  const megahertz = Array.from({ length: Math.round((to - from) / step) + 1 }, (_, index) => from + index * step);
  const rows = megahertz.flatMap((each) =>
    levelAt(each) === undefined ? [] : [`${each.toFixed(4)},${levelAt(each)}`],
  );
  const head = `Frequency (MHz),Level${unit ? ` (${unit})` : ''}`;
  return join(folderWith({ 'trace.csv': [head, ...rows].join('\n') }), 'trace.csv');
}

export const hump =
  (top, centre = 6500, width = 500) =>
  (megahertz) =>
    Math.max(top - 10 * ((2 * (megahertz - centre)) / width) ** 2, -90);
export const RMS = { kind: 'eirp', rbw: '1 MHz', detector: 'rms' };
export const PEAK = { kind: 'eirp', rbw: '1 MHz', detector: 'peak' };
export const uwb = (traces, events = [], more = {}) => judged({ system: 'uwb', traces, ...more }, events);
export const avis = (traces, events = [], more = {}) => judged({ system: 'avis', traces, ...more }, events);
export const saying = (verdict, text) => ({ verdict, summary: expect.stringContaining(text) });
