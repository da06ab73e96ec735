import type { Row, Sheet } from '../sheet.ts';
import { notNumbers } from '../tables.ts';
import { parseFrequencyUnit } from '../units.ts';
import type { Draft, Family } from './draft.ts';
import { Settings } from './settings.ts';

const isCount = ({ cells }: Row): boolean => cells[0] === 'Values';

/**
 * The ASCII export of Rohde & Schwarz's analysers and receivers. Settings hold until they are given again, and each
 * `Values;N` starts a trace. With the auto peak detector a third column holds the minima, which judge nothing.
 */
export const rohdeSchwarz: Family = {
  name: 'Rohde & Schwarz ASCII',
  recognises: ({ rows }: Sheet) =>
    rows.some(isCount) && rows.some(({ cells }) => /^(?:Type|[xy]-Unit)$/i.test(cells[0] ?? '')),
  read(sheet: Sheet): Draft[] {
    const settings = new Settings(sheet);
    const drafts: Draft[] = [];
    const scanRbws = new Set<number | undefined>();
    const notes = new Set<string>();
    let data: Row[] | undefined;
    let heading: Row | undefined;
    let inScan = false;
    for (const row of sheet.rows) {
      const [key = ''] = row.cells;
      if (data && (key === '' || sheet.figure(key))) {
        data.push(row);
        continue;
      }
      if (data && data.length < (drafts.at(-1)?.count ?? 0)) throw notNumbers(sheet, row);
      data = undefined;
      settings.add([row]);
      if (/^Trace(?: ?\d+.*)?$/i.test(key)) heading = row;
      if (/^Scan \d/i.test(key)) inScan = true;
      if (inScan && key === 'RBW') scanRbws.add(settings.hertz(['rbw'], 'Hz'));
      if (!isCount(row)) continue;
      data = [];
      // A receiver's final measurement is a list of spot frequencies, which covers nothing between them.
      if (/final/i.test(heading?.text ?? '')) {
        notes.add('its final measurements are left out');
        continue;
      }
      for (const [column, cell] of row.cells.entries()) {
        if (cell === 'Values') drafts.push(draftAt(column, data, settings, nameIn(heading, column, drafts.length)));
      }
    }
    // Other windows, such as one in zero span, may be saved beside a spectrum.
    const spectra = drafts.filter(({ frequencyUnit = 'Hz' }) => parseFrequencyUnit(frequencyUnit));
    if (spectra.length === 0) return drafts;
    const varies = scanRbws.size > 1;
    if (varies) notes.add('the scan changes its RBW from range to range: export each range on its own');
    return spectra.map((draft) => ({
      ...draft,
      rbwHz: varies ? undefined : draft.rbwHz,
      notes: [...draft.notes, ...notes],
    }));
  },
};

function draftAt(column: number, rows: Row[], settings: Settings, name: string): Draft {
  const position = { column, index: 0 };
  const blank = /blank/i.test(settings.text(['tracemode'], position) ?? '');
  return {
    ...settings.ofTrace(position, 'Hz'),
    name,
    rows: blank ? [] : rows,
    frequencyColumn: column,
    levelColumn: column + 1,
    frequencyUnit: settings.text(['xunit'], position) ?? settings.quantity(['start'], position)?.unit,
    levelUnit: settings.text(['yunit'], position),
    count: blank ? 0 : settings.quantity(['values'], position)?.value,
  };
}

/** `Trace 1:;;` on older instruments, and `Trace;1;` on newer ones. */
function nameIn(heading: Row | undefined, column: number, earlier: number): string {
  const number = /\d+/.exec(heading?.cells.slice(column, column + 2).join(' ') ?? '')?.[0];
  return `Trace ${number ?? earlier + 1}`;
}
