import type { Sheet } from '../sheet.ts';
import { findTables } from '../tables.ts';
import type { Draft, Family } from './draft.ts';
import { Settings } from './settings.ts';
import { draftsOfTable } from './table.ts';

const COLUMN_NAMES = /^DATA (?!UNIT)/;

/** Keysight's FieldFox: `!` comments name the columns and units of each table between `BEGIN` and `END`. */
export const fieldFox: Family = {
  name: 'Keysight FieldFox',
  recognises: ({ rows }: Sheet) =>
    rows.some(({ cells, comment }) => comment && COLUMN_NAMES.test(cells[0] ?? '')) &&
    rows.some(({ cells }) => cells[0] === 'BEGIN'),
  read(sheet: Sheet): Draft[] {
    const last = sheet.rows.findLast(({ cells }) => cells[0] === 'BEGIN' || cells[0] === 'END');
    if (last?.cells[0] !== 'END') throw sheet.error('the file is truncated: its data has no END', sheet.rows.at(-1));
    const settings = new Settings(sheet);
    return findTables(sheet, () => false).flatMap((table) => {
      settings.add(table.preamble);
      const names = table.preamble.findLast(({ cells }) => COLUMN_NAMES.test(cells[0] ?? ''))?.cells ?? [];
      return draftsOfTable(sheet, { ...table, labels: names.map((name) => name.replace(COLUMN_NAMES, '')) }, settings);
    });
  },
};
