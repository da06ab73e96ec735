import { quoted, splitCells } from './cells.ts';
import { isNoValue, type Row, type Sheet } from './sheet.ts';
import { isUnit, unitInLabel } from './units.ts';

/** A run of data rows, with the rows of text between it and the run before. */
export interface Table {
  preamble: Row[];
  rows: Row[];
  /** One for each column, or none. A row of units is joined to the names above it. */
  labels: string[];
}

/** A column that holds numbers. */
export interface Column {
  index: number;
  label: string;
  /** As the file spells it: in the column's cells, in the cells beside them, or in its label. */
  unit: string | undefined;
}

/** Tells the label of the column that the others are plotted against. */
export type IsAxis = (label: string) => boolean;

/** Finds the tables of a sheet. A damaged row is an error, since it would otherwise end its table in silence. */
export function findTables(sheet: Sheet, isAxis: IsAxis): Table[] {
  const tables: Table[] = [];
  let preamble: Row[] = [];
  let open: Table | undefined;
  for (const row of sheet.rows) {
    if (open && continues(sheet, open, row) && !labelsAbove(sheet, preamble, row).some(isAxis)) {
      open.rows.push(row);
      preamble = [];
      continue;
    }
    if (!row.comment) {
      if (open && resemblesData(sheet, row)) throw notNumbers(sheet, row);
      open = undefined;
      const labels = labelsAbove(sheet, preamble, row);
      if (sheet.isNumeric(row) || fitsLabels(sheet, row, labels, labels.findIndex(isAxis))) {
        const above = preamble.at(-1);
        if (above && isDamagedFirstRow(sheet, preamble, above, isAxis)) throw notNumbers(sheet, above);
        const announced = labels.some(isAxis) || preamble.some(({ text }) => /^\W*(?:trace|data|begin)/i.test(text));
        if (above && tables.length > 0 && !announced) throw notNumbers(sheet, preamble[0] ?? above);
        open = { preamble, rows: [row], labels };
        tables.push(open);
        preamble = [];
        continue;
      }
    }
    preamble.push(row);
  }
  return tables;
}

export function notNumbers(sheet: Sheet, row: Row): Error {
  return sheet.error(`${quoted(row.text.trim())} stands among the data, and is not a row of numbers`, row);
}

/** Under labels a row with words in it is data too, unless it is shaped like a setting: one number, and maybe a unit. */
function fitsLabels(sheet: Sheet, { cells }: Row, labels: readonly string[], axis: number): boolean {
  if (!sheet.figure(cells[axis]) || cells.some((cell, index) => isUnit(cell) && !labels[index])) return false;
  const others = cells.filter((_, index) => index !== axis);
  return others.some((cell) => sheet.figure(cell)) || others.every(isNoValue);
}

/** Whether a row has a number wherever the table's first has its first, or is the tail of a longer trace beside it. */
function continues(sheet: Sheet, table: Table, row: Row): boolean {
  if (row.comment) return false;
  const key = table.rows[0]?.cells.findIndex((cell) => sheet.figure(cell)) ?? 0;
  return sheet.figure(row.cells[key]) !== undefined || sheet.isNumeric(row);
}

/** A row with a number in it that starts mostly with digits, as a title, a setting or a footer does not. */
function resemblesData(sheet: Sheet, { comment, cells }: Row): boolean {
  const first = cells.find(Boolean) ?? '';
  const digits = first.replace(/\D/g, '').length > first.length / 2 || /^#[A-Z]/.test(first) || isNoValue(first);
  return !comment && digits && cells.some((cell) => sheet.figure(cell));
}

/** Whether `above`, which ends the preamble, is data in truth: by its looks, or because the labels stand over it. */
function isDamagedFirstRow(sheet: Sheet, preamble: readonly Row[], above: Row, isAxis: IsAxis): boolean {
  if (above.comment || !above.cells.some((cell) => sheet.figure(cell))) return false;
  return resemblesData(sheet, above) || labelsAbove(sheet, preamble.slice(-3, -1), above).some(isAxis);
}

function labelsAbove(sheet: Sheet, preamble: readonly Row[], first: Row): string[] {
  const words = (row: Row | undefined): string[] => {
    if (!row) return [];
    const cells = sheet.separator === ' ' ? alignWords(sheet, row, first) : row.cells;
    return cells.length > 1 && !cells.some((cell) => sheet.figure(cell)) ? cells : [];
  };
  const lower = words(preamble.at(-1));
  // "Y Axis Units,dBm" is a setting, though it may stand right above the data.
  if (/\b(?:units?|detector|type|mode)\W*$/i.test(lower[0] ?? '')) return [];
  const onlyUnits = lower.every((cell) => cell === '' || isUnit(cell.replace(/^[([]|[)\]]$/g, '')));
  if (lower.length === 0 || !onlyUnits) return lower;
  const upper = words(preamble.at(-2));
  return lower.map((unit, index) => `${upper[index] ?? ''} ${unit && `(${unit})`}`.trim());
}

/** Where white space separates the columns, a label may hold some too: tries the ways to give each column one. */
function alignWords(sheet: Sheet, row: Row, first: Row): string[] {
  const text = row.comment ? row.cells.join(' ') : row.text.trim();
  const spaced = row.cells.join(' ');
  const numbers = first.cells.flatMap((cell, index) => (sheet.figure(cell) ? [index] : []));
  const labels = [
    row.cells,
    text.split(/\s{2,}|\t/),
    spaced.split(/(?<!\bin) (?![([/]|in |[kMG]?Hz\b|dB|deg\b)/),
    spaced.split(/(?<=[)\]]) /),
    splitCells(spaced, ','),
  ].find(({ length }) => length === numbers.length);
  if (!labels) return row.cells.length === first.cells.length ? row.cells : [];
  return first.cells.map((_, index) => labels[numbers.indexOf(index)] ?? '');
}

export function numericColumns(sheet: Sheet, { rows, labels }: Table): Column[] {
  const columns = new Map<number, Column>();
  for (const { cells } of rows) {
    for (const [index, cell] of cells.entries()) {
      if (columns.has(index) || !sheet.figure(cell)) continue;
      const label = labels[index] ?? '';
      columns.set(index, { index, label, unit: unitInRow(sheet, cells, index) ?? unitInLabel(label) });
    }
  }
  return [...columns.values()].sort((a, b) => a.index - b.index);
}

/** The unit written after a number, in its cell or in the next. */
export function unitInRow(sheet: Sheet, cells: readonly string[], index: number): string | undefined {
  const next = cells[index + 1] ?? '';
  return sheet.figure(cells[index])?.suffix || (/^[a-zµμ°].|^°/i.test(next) && isUnit(next) ? next : undefined);
}

/** A cell's number, or NaN where the file says that there is none. */
export function valueAt(sheet: Sheet, row: Row, index: number): number {
  const cell = row.cells[index] ?? '';
  const value = sheet.figure(cell)?.value;
  if (value === undefined && !isNoValue(cell)) throw sheet.error(`${quoted(cell)} is not a number`, row);
  return value ?? Number.NaN;
}
