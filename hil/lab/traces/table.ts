import { quoted } from '../cells.ts';
import type { Sheet } from '../sheet.ts';
import { type Column, findTables, numericColumns, type Table } from '../tables.ts';
import { parseFrequencyUnit, unitInLabel } from '../units.ts';
import { axisColumns, isFrequency, levelColumns } from './columns.ts';
import type { Draft, Family } from './draft.ts';
import { type Position, Settings } from './settings.ts';
import { parseDetector, parseMode } from './spellings.ts';

const TRACE_NAME = /^trace ?\w$/i;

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
    // Remarks within or under a lone table count too, where its header does not say otherwise.
    const firstLine = tables.length === 1 ? (tables[0]?.rows[0]?.line ?? 0) : Infinity;
    const data = new Set(tables[0]?.rows);
    settings.add(sheet.rows.filter((row) => row.line > firstLine && !data.has(row)));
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
  const axes = axisColumns(sheet, table, columns);
  const levels = levelColumns(sheet, table, columns, axes);
  // Where levels come before their frequencies, each belongs to the axis on its right.
  const levelsFirst = (levels[0]?.index ?? 0) < (axes[0]?.index ?? 0);
  const seen = new Map<Column, number>();
  const used = new Set(axes);
  const drafts = levels.flatMap((level) => {
    const right = axes.find(({ index }) => index > level.index);
    const axis = (levelsFirst && right) || axes.findLast(({ index }) => index < level.index);
    if (!axis) return [];
    const position = { column: axis.index, index: seen.get(axis) ?? 0 };
    seen.set(axis, position.index + 1);
    used.add(level);
    return [draftOf(table, settings, axis, level, position)];
  });
  const left = columns.filter((column) => !used.has(column));
  if (left.length === 0) return drafts;
  const names = left.map(({ label, index }) => (label ? quoted(label) : `column ${index + 1}`));
  return drafts.map((draft) => ({ ...draft, notes: [...draft.notes, `not read as levels: ${names.join(', ')}`] }));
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
  const stated = settings.ofTrace(
    position,
    parseFrequencyUnit(frequencyUnit ?? '') === 'Hz' ? 'Hz' : undefined,
    table.rows.length,
  );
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
