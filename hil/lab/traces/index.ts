import { quoted } from '../cells.ts';
import type { Sheet } from '../sheet.ts';
import type { Trace, TraceUnits } from '../trace.ts';
import { anritsu } from './anritsu.ts';
import { finishTrace } from './draft.ts';
import { fieldFox } from './fieldfox.ts';
import { rohdeSchwarz } from './rohde-schwarz.ts';
import { table } from './table.ts';
import { tektronix } from './tektronix.ts';

/** Every trace of a sheet that is not empty, and the name of the structure that it has. */
export function tracesOf(sheet: Sheet, units: TraceUnits): { format: string; traces: [Trace, ...Trace[]] } {
  const family = [anritsu, tektronix, rohdeSchwarz, fieldFox].find((each) => each.recognises(sheet)) ?? table;
  const read = family.read(sheet).map((draft) => ({ draft, trace: finishTrace(sheet, draft, units) }));
  const empty = read
    .filter(({ draft, trace }) => !trace && draft.rows.length > 0)
    .map(({ draft }) => quoted(draft.name));
  const notes = empty.length > 0 ? [`left out as empty: ${empty.join(', ')}`] : [];
  const [first, ...others] = read.flatMap(({ trace }) =>
    trace ? { ...trace, notes: [...trace.notes, ...notes] } : [],
  );
  if (!first) throw sheet.error('the file holds no trace with levels in it: save it again with a trace on display');
  return { format: family.name, traces: [first, ...others] };
}
