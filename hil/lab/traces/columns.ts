/** Which columns of a table hold frequencies, and which hold levels. */
import type { Sheet } from '../sheet.ts';
import { type Column, type Table, valueAt } from '../tables.ts';
import { parseFrequencyUnit, parseLevelUnit, unitInLabel } from '../units.ts';

/** No reading, even in a unit of level. */
const DERIVED = /limit|margin|marker|delta|blank|^corr(?:ection)? *(?:factor *)?(?:[([]|$)/i;
const AUXILIARY =
  /index|^(?:#|no?\.?|nr\.?|id|points?|samples?|bins?)$|phase|^time|\bdate|corr(?!ected)|factor|loss|height|angle|azimuth|[rv]bw *(?:[([]|$)|bandwidth/i;
const LEVEL_WORDS =
  /trace(?! data)|level|pegel|(?<!pre.?)amp|magn|power|corrected|final|result|total|eirp|field|peak|hold/i;
const CORRECTED = /corrected|final|result|eirp/i;

function isAbsolute(unit: string | undefined): boolean {
  return (parseLevelUnit(unit ?? '') ?? 'dB') !== 'dB';
}

/** "Level with cable loss (dBm)" is a level by its unit, whatever else its label names. */
function isNoTrace(label: string, unit: string | undefined = unitInLabel(label)): boolean {
  return DERIVED.test(label) || (!isAbsolute(unit) && AUXILIARY.test(label));
}

export function isFrequency(label: string): boolean {
  const unit = unitInLabel(label) ?? '';
  if (isNoTrace(label) || parseLevelUnit(unit)) return false;
  return parseFrequencyUnit(unit) !== undefined || /^(?:f\b|fr[eé][qck])/i.test(label);
}

export function axisColumns(sheet: Sheet, table: Table, columns: readonly Column[]): Column[] {
  const named = columns.filter(({ label, unit }) => isFrequency(label) || (!label && parseFrequencyUnit(unit ?? '')));
  const inCells = columns.filter(({ label, unit }) => parseFrequencyUnit(unit ?? '') && !isNoTrace(label));
  return inCells.length > 0 ? inCells : named.length > 0 ? named : unnamedAxes(sheet, table, columns);
}

export function levelColumns(
  sheet: Sheet,
  table: Table,
  columns: readonly Column[],
  axes: readonly Column[],
): Column[] {
  const others = columns.filter((column) => !axes.includes(column) && !isNoTrace(column.label, column.unit));
  const candidates = others.length > 1 ? others.filter((column) => !countsRows(sheet, table, column)) : others;
  const surplus = candidates.find(({ index, unit }) => table.labels.length > 0 && !unit && !table.labels[index]);
  const unlabelled = table.labels.length === 0 && candidates.length > 2 && candidates.every(({ unit }) => !unit);
  const whole = table.rows.every(({ text }) => !text.includes('.'));
  if ((surplus || unlabelled) && sheet.separator === ',' && whole) {
    throw sheet.error(
      'the columns are ambiguous, as commas seem to both separate them and mark decimals: separate them by semicolons',
      table.rows[0],
    );
  }
  if (!candidates.some(({ unit }) => isAbsolute(unit))) return candidates;
  return candidates.filter(({ unit, label }) => isAbsolute(unit) || (unit ? CORRECTED : LEVEL_WORDS).test(label));
}

/** Without labels, frequencies are the column that runs one way, and any that repeats it for a trace beside. */
function unnamedAxes(sheet: Sheet, table: Table, columns: readonly Column[]): Column[] {
  const plausible = columns.filter(({ unit = '', label }) => !parseLevelUnit(unit) && !LEVEL_WORDS.test(label));
  const candidates = columns.length > 2 ? plausible.filter((column) => !countsRows(sheet, table, column)) : plausible;
  const figures = candidates.map((column) => {
    const values = table.rows.map((row) => valueAt(sheet, row, column.index)).filter((value) => !Number.isNaN(value));
    const [first = 0, last = 0] = [values[0], values.at(-1)];
    const runs = values.every((value, index) => (value - (values[index - 1] ?? value)) * (last - first) >= 0);
    return { column, first, last, runs: runs && first !== last, top: Math.max(first, last) };
  });
  const best = figures.filter(({ runs }) => runs).sort((a, b) => b.top - a.top)[0] ?? figures[0];
  if (!best) throw sheet.error('no column holds frequencies: head one as in "Frequency (MHz)"', table.rows[0]);
  return figures
    .filter(
      (each) =>
        each === best ||
        (each.runs && each.first === best.first && each.last === best.last) ||
        (each.runs && each.top > 1e5),
    )
    .map(({ column }) => column);
}

function countsRows(sheet: Sheet, { rows }: Table, { index, unit }: Column): boolean {
  const first = sheet.figure(rows[0]?.cells[index])?.value;
  if (unit || (first !== 0 && first !== 1)) return false;
  return rows.every(({ cells }, at) => sheet.figure(cells[index])?.value === first + at);
}
