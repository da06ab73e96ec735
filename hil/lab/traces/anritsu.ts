import { scaled } from '../numbers.ts';
import type { Row, Sheet } from '../sheet.ts';
import { notNumbers } from '../tables.ts';
import type { Draft, Family } from './draft.ts';

const SECTION = /^Begin TRACE (\w+) (Setup|Data)/;

/**
 * Anritsu's handhelds. Each trace has a `# Begin TRACE A Setup` and a `# Begin TRACE A Data` section. A point is
 * `P_0=level , frequency MHz` in a .spa file, and `P_0,level , frequency ,MHz` in a .csv.
 */
export const anritsu: Family = {
  name: 'Anritsu Spectrum Master',
  recognises: ({ rows }: Sheet) =>
    rows[0]?.text.startsWith('<ANRITSU>') || rows.some((row) => row.comment && SECTION.test(row.cells.join(' '))),
  read(sheet: Sheet): Draft[] {
    const setups = new Map<string, Map<string, number>>();
    const traces = new Map<string, Row[]>();
    let setup: Map<string, number> | undefined;
    let data: Row[] | undefined;
    for (const row of sheet.rows) {
      if (row.comment) {
        const [, letter = '', kind] = SECTION.exec(row.cells.join(' ')) ?? [];
        setup = kind === 'Setup' ? new Map() : undefined;
        data = kind === 'Data' ? [] : undefined;
        if (setup) setups.set(letter, setup);
        if (data) traces.set(letter, data);
        continue;
      }
      const [key = '', ...values] = fields(sheet, row);
      const value = sheet.figure(values[0])?.value;
      if (value !== undefined) setup?.set(key, value);
      if (data && !/^P_\d+$/.test(key)) throw notNumbers(sheet, row);
      data?.push({ ...row, cells: values });
    }
    if (data) throw sheet.error('the file is truncated: its last trace has no "# Data Done"', sheet.rows.at(-1));
    return [...traces].map(([letter, rows]) => draftOf(letter, rows, setups));
  },
};

function fields(sheet: Sheet, { text, cells }: Row): string[] {
  const resaved = sheet.separator !== ' ' && cells.length > 1 && !text.includes('=');
  return resaved ? cells : text.split(/[=,\s]+/).filter(Boolean);
}

function draftOf(letter: string, rows: Row[], setups: ReadonlyMap<string, ReadonlyMap<string, number>>): Draft {
  // A stored trace may have been taken with other settings than trace A's, so it borrows only the display's unit.
  const setup = setups.get(letter) ?? new Map<string, number>();
  const unitCode = setup.get('UNITS') ?? setups.get('A')?.get('UNITS');
  const positive = (key: string, factor: number): number | undefined =>
    scaled(Math.max(0, setup.get(key) ?? 0), factor) || undefined;
  // Anritsu publishes no table of these codes. That unit 0 is dBm shows in headers that spell the unit out beside it.
  const notes: string[] = [];
  if (unitCode) notes.push(`the file gives its level unit only as code ${unitCode}`);
  if (setup.has('DETECTION')) notes.push(`the file gives its detector only as code ${setup.get('DETECTION')}`);
  const offset = setup.get('REF_LEVEL_OFFSET');
  if (offset) notes.push(`the analyser had a level offset of ${offset} dB`);
  return {
    name: `Trace ${letter}`,
    rows,
    frequencyColumn: 1,
    levelColumn: 0,
    frequencyUnit: rows[0]?.cells[2],
    levelUnit: unitCode === 0 ? 'dBm' : undefined,
    count: rows.length > 0 ? setup.get('UI_DATA_POINTS') : 0,
    rbwHz: positive('RBW', 1e6),
    vbwHz: positive('VBW', 1e6),
    detector: undefined,
    sweepTimeNs: positive('MEAS_SWEEP_TIME', 1e9),
    notes,
  };
}
