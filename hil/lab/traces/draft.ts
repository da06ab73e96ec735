import { counted, formatHz } from '../../format.ts';
import { quoted } from '../cells.ts';
import { scaled } from '../numbers.ts';
import type { Row, Sheet } from '../sheet.ts';
import { unitInRow, valueAt } from '../tables.ts';
import type { Trace, TraceSettings, TraceUnits } from '../trace.ts';
import { FREQUENCY_UNITS, type FrequencyUnit, type LevelUnit, parseFrequencyUnit, parseLevelUnit } from '../units.ts';

/** A trace as a family's reader finds it: where its figures are, and what the file says of them. */
export interface Draft extends TraceSettings {
  name: string;
  rows: readonly Row[];
  frequencyColumn: number;
  levelColumn: number;
  /** As the file spells them. */
  frequencyUnit: string | undefined;
  levelUnit: string | undefined;
  /** How many points the header promises. */
  count?: number | undefined;
  notes: string[];
}

/** A family of exports that share a structure. */
export interface Family {
  name: string;
  recognises(sheet: Sheet): boolean;
  read(sheet: Sheet): Draft[];
}

interface Point {
  row: Row;
  frequency: number;
  level: number;
}

/** A figure this large can only be in hertz: in kHz it would lie past 330 GHz, where the waveguide bands end. */
const SURELY_HERTZ = 330e6;

/** Checks a draft and converts it. Returns nothing for an empty trace. */
export function finishTrace(sheet: Sheet, draft: Draft, supplied: TraceUnits): Trace | undefined {
  const { name, rows, frequencyColumn, levelColumn, frequencyUnit, levelUnit, count, ...settings } = draft;
  if (count !== undefined && rows.length < count) {
    throw sheet.error(`the file is truncated: ${name} has ${rows.length} of its ${count} points`, rows.at(-1));
  }
  const notes = [...settings.notes];
  const unit = levelUnitOf(sheet, draft, supplied.level, notes);
  const points = readings(sheet, draft, unit, notes);
  const first = points[0];
  // Analysers fill a blank trace with zeros, or with one level far below any noise floor.
  const blank = first && (first.level === 0 || first.level <= (unit === 'dBm/Hz' ? -200 : -175));
  if (!first || (blank && points.every(({ level }) => level === first.level))) return undefined;

  const axisUnit = frequencyUnitOf(sheet, draft, points, supplied.frequency, notes);
  for (const point of points) {
    const { cells } = point.row;
    const ownUnit = parseFrequencyUnit(unitInRow(sheet, cells, frequencyColumn) ?? '') ?? axisUnit;
    point.frequency = scaled(point.frequency, FREQUENCY_UNITS[ownUnit]);
    const ownLevelUnit = unitInRow(sheet, cells, levelColumn);
    if (ownLevelUnit && parseLevelUnit(ownLevelUnit) !== unit) {
      throw sheet.error(`the level's unit changes to ${quoted(ownLevelUnit)}: a trace must keep to one`, point.row);
    }
  }
  putInOrder(sheet, name, points);
  const frequenciesHz = points.map(({ frequency }) => frequency);
  return { ...settings, name, frequenciesHz, levels: points.map(({ level }) => level), unit, notes };
}

/** The points that hold a reading. A sweep that was cut short lacks some at an end; a hole elsewhere is an error. */
function readings(sheet: Sheet, draft: Draft, unit: LevelUnit | undefined, notes: string[]): Point[] {
  // Keysight writes −1000 dBm or −2147 for "no reading", and SCPI writes 9.91e37.
  const ceiling = unit?.startsWith('dB') ? 500 : 1e30;
  const isReading = ({ frequency, level }: Point): boolean =>
    Math.abs(frequency) < 1e15 && level > -500 && level < ceiling;
  const all = draft.rows.map((row) => ({
    row,
    frequency: valueAt(sheet, row, draft.frequencyColumn),
    level: valueAt(sheet, row, draft.levelColumn),
  }));
  const points = all.slice(Math.max(0, all.findIndex(isReading)), all.findLastIndex(isReading) + 1);
  const hole = points.find((point) => !isReading(point));
  if (hole) throw sheet.error(`${draft.name} has no reading in ${quoted(hole.row.text.trim())}`, hole.row);
  const lost =
    all.filter(({ frequency, level }) => !Number.isNaN(frequency) || !Number.isNaN(level)).length - points.length;
  if (lost > 0)
    notes.push(`${counted(lost, 'point')} with no reading at its ends ${lost === 1 ? 'is' : 'are'} left out`);
  return points;
}

function levelUnitOf(
  sheet: Sheet,
  draft: Draft,
  supplied: LevelUnit | undefined,
  notes: string[],
): LevelUnit | undefined {
  const stated = parseLevelUnit(draft.levelUnit ?? '');
  if (draft.levelUnit && !stated) notes.push(`the file's level unit, ${quoted(draft.levelUnit)}, is not known`);
  // A bare "dB" does not say what it is relative to, so the caller may.
  if (stated === 'dB' && supplied?.startsWith('dB')) return supplied;
  if (stated && supplied && stated !== supplied) {
    throw sheet.error(`the file gives the levels of ${draft.name} in ${stated}, not in ${supplied}`);
  }
  return stated ?? supplied;
}

function frequencyUnitOf(
  sheet: Sheet,
  { name, frequencyUnit }: Draft,
  points: readonly Point[],
  supplied: FrequencyUnit | undefined,
  notes: string[],
): FrequencyUnit {
  const stated = parseFrequencyUnit(frequencyUnit ?? '');
  if (frequencyUnit && !stated) {
    throw sheet.error(
      `${name} is plotted against ${quoted(frequencyUnit)}, not frequency: a zero-span trace is no spectrum`,
    );
  }
  if (stated && supplied && stated !== supplied) {
    throw sheet.error(`the file gives the frequencies of ${name} in ${stated}, not in ${supplied}`);
  }
  const unit = stated ?? supplied;
  if (unit) return unit;
  if (!points.some(({ frequency }) => frequency >= SURELY_HERTZ)) {
    throw sheet.error(
      'the file does not say in what unit its frequencies are: head the columns as in "Frequency (MHz),Level (dBm)", ' +
        'or set `frequency-unit` for this trace in the scenario',
      points[0]?.row,
    );
  }
  notes.push('the file gives no frequency unit, and its figures are too large for any but Hz');
  return 'Hz';
}

function putInOrder(sheet: Sheet, name: string, points: Point[]): void {
  const span = (points.at(-1)?.frequency ?? 0) - (points[0]?.frequency ?? 0);
  if (span < 0) points.reverse();
  for (const [index, { frequency, row }] of points.entries()) {
    const before = points[index - 1]?.frequency ?? frequency;
    if (frequency < before) {
      const step = `${formatHz(frequency)} stands next to ${formatHz(before)}`;
      throw sheet.error(
        `the frequencies of ${name} are out of order (${step}): keep one sweep to a table, and sort it`,
        row,
      );
    }
  }
  if (span === 0) {
    throw sheet.error(
      `${name} has only one frequency: a single point or a zero-span trace is no spectrum`,
      points[0]?.row,
    );
  }
}
