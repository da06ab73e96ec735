import type { Sheet } from '../sheet.ts';
import { type Column, findTables, numericColumns, type Table, valueAt } from '../tables.ts';
import { parseFrequencyUnit, parseLevelUnit, unitInLabel } from '../units.ts';
import type { Draft, Family } from './draft.ts';
import { type Position, parseDetector, parseMode, Settings } from './settings.ts';

const NOT_A_TRACE =
  /limit|margin|marker|index|^(?:#|no?\.?|nr\.?|id|points?|samples?|bins?)$|phase|^time|date|corr\w* *(?:\(|$)|factor|loss|delta|height|angle|azimuth|[rv]bw *(?:[([]|$)|bandwidth|blank/i;
const LEVEL_WORDS = /trace(?! data)|level|pegel|amp|magn|power/i;
const TRACE_NAME = /^trace ?\w$/i;

function isFrequency(label: string): boolean {
  const unit = unitInLabel(label) ?? '';
  if (NOT_A_TRACE.test(label) || parseLevelUnit(unit)) return false;
  return parseFrequencyUnit(unit) !== undefined || /^(?:f\b|fr[eé][qck])/i.test(label);
}

/**
 * Settings, if any, above columns of numbers. Besides plain tables this is the structure of Keysight's X-series, ESA,
 * PSA and N93xx, of Rigol's DSA and RSA, and of Rohde & Schwarz's handhelds.
 */
export const table: Family = {
  name: 'table',
  recognises: () => true,
  read(sheet: Sheet): Draft[] {
    const settings = new Settings(sheet);
    const tables = findTables(sheet, isFrequency);
    if (tables.length === 0) {
      throw sheet.error(
        'this is not a trace, capture or antenna pattern that txbench knows: it has no rows of two or more numbers',
      );
    }
    return tables.flatMap((each) => {
      settings.add(each.labels.length > 0 ? each.preamble.slice(0, -1) : each.preamble);
      const heading = each.preamble.slice(-2).map(({ cells }) => cells[0] ?? '');
      const isList = tables.length > 1 && heading.some((cell) => /^(?:marker|limit|peak (?:table|list))/i.test(cell));
      // An X-series analyser lists its options by number, which can make one line of its header look like data.
      const isStray = each.rows.length === 1 && !each.labels.some(isFrequency) && each !== tables.at(-1);
      return isList || isStray ? [] : draftsOfTable(sheet, each, settings);
    });
  },
};

/** One draft for each column of levels. */
export function draftsOfTable(sheet: Sheet, table: Table, settings: Settings): Draft[] {
  const columns = numericColumns(sheet, table);
  const named = columns.filter(({ label, unit }) => isFrequency(label) || (!label && parseFrequencyUnit(unit ?? '')));
  const inCells = columns.filter(({ label, unit }) => parseFrequencyUnit(unit ?? '') && !NOT_A_TRACE.test(label));
  const axes = inCells.length > 0 ? inCells : named.length > 0 ? named : unnamedAxes(sheet, table, columns);
  const levels = levelColumns(sheet, table, columns, axes);
  // Where levels come before their frequencies, each belongs to the axis on its right.
  const levelsFirst = (levels[0]?.index ?? 0) < (axes[0]?.index ?? 0);
  const seen = new Map<Column, number>();
  return levels.flatMap((level) => {
    const right = axes.find(({ index }) => index > level.index);
    const axis = (levelsFirst && right) || axes.findLast(({ index }) => index < level.index);
    if (!axis) return [];
    const position = { column: axis.index, index: seen.get(axis) ?? 0 };
    seen.set(axis, position.index + 1);
    return [draftOf(table, settings, axis, level, position)];
  });
}

function draftOf(table: Table, settings: Settings, axis: Column, level: Column, position: Position): Draft {
  const frequencyUnit =
    axis.unit ??
    settings.text(['xaxisunits', 'xaxisunit', 'xunit', 'xunits', 'frequnit', 'frequencyunit'], position) ??
    unitOfSpan(table, settings, axis, position);
  const levelUnit =
    level.unit ??
    settings.listed(
      ['yaxisunits', 'yaxisunit', 'yunit', 'yunits', 'dataunit', 'levelunit', 'amplitudeunit'],
      position,
    ) ??
    unitInLabel(settings.text(['tracedata', 'unit', 'units'], position) ?? '');
  // A bare bandwidth is in hertz only beside frequencies in hertz.
  const stated = settings.ofTrace(position, parseFrequencyUnit(frequencyUnit ?? '') === 'Hz' ? 'Hz' : undefined);
  const title = level.label.replace(/[([].*/, '').trim();
  const above = table.preamble.slice(-2).flatMap(({ cells }) => [cells[level.index] ?? '', cells[axis.index] ?? '']);
  // "Average" over a column may mean a detector or a trace mode.
  const titled = /^min(?:imum)?$/i.test(title) ? 'min-peak' : /^av/i.test(title) ? undefined : parseDetector(title);
  return {
    ...stated,
    name:
      settings.listed(['tracename'], position) ??
      above.find((cell) => TRACE_NAME.test(cell)) ??
      (title || `column ${level.index + 1}`),
    detector: titled === 'min-peak' ? titled : (stated.detector ?? titled),
    mode: (/hold|m(?:ax|in)h|write|^SA /i.test(level.label) ? parseMode(level.label) : undefined) ?? stated.mode,
    rows: table.rows,
    frequencyColumn: axis.index,
    levelColumn: level.index,
    frequencyUnit,
    levelUnit,
    count: settings.quantity(['numberofpoints', 'numpoints', 'sweeppoints'], position)?.value,
  };
}

/** The unit of the header's start frequency, if the first row repeats that figure. */
function unitOfSpan(table: Table, settings: Settings, axis: Column, position: Position): string | undefined {
  const start = settings.quantity(['startfrequency', 'startfreq', 'start'], position);
  const first = Number(table.rows[0]?.cells[axis.index]);
  return start && first !== 0 && start.value === first ? start.unit || undefined : undefined;
}

function levelColumns(sheet: Sheet, table: Table, columns: readonly Column[], axes: readonly Column[]): Column[] {
  const others = columns.filter((column) => !axes.includes(column) && !NOT_A_TRACE.test(column.label));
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
  const absolute = ({ unit = '' }: Column): boolean => (parseLevelUnit(unit) ?? 'dB') !== 'dB';
  if (!candidates.some(absolute)) return candidates;
  return candidates.filter((column) => absolute(column) || (!column.unit && LEVEL_WORDS.test(column.label)));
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
