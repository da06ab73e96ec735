import { isMsi, readMsi } from './patterns/msi.ts';
import { isAngleTable, readAngleTable } from './patterns/table.ts';
import { Sheet } from './sheet.ts';
import type { Pattern, Trace, TraceUnits } from './trace.ts';
import { tracesOf } from './traces/index.ts';

export type LabFile = { format: string } & (
  | { kind: 'trace'; traces: [Trace, ...Trace[]] }
  | { kind: 'antenna'; pattern: Pattern }
);

/** Every trace in a spectrum analyser's export that is not empty: at least one. Throws InputError for a bad file. */
export function readTraces(file: string, units: TraceUnits = {}): Trace[] {
  const sheet = new Sheet(file);
  if (isMsi(sheet) || isAngleTable(sheet)) throw sheet.error('this is an antenna pattern, not a spectrum trace');
  return tracesOf(sheet, units).traces;
}

/** The vertical cut in an MSI/Planet file or a table of angle and gain. Throws InputError for a bad file. */
export function readPattern(file: string): Pattern {
  const sheet = new Sheet(file);
  return isMsi(sheet) ? readMsi(sheet) : readAngleTable(sheet);
}

/** Reads a file that may be either. */
export function readLabFile(file: string): LabFile {
  const sheet = new Sheet(file);
  if (isMsi(sheet)) return { kind: 'antenna', format: 'MSI/Planet', pattern: readMsi(sheet) };
  if (isAngleTable(sheet)) return { kind: 'antenna', format: 'table', pattern: readAngleTable(sheet) };
  return { kind: 'trace', ...tracesOf(sheet, {}) };
}
