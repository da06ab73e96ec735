import { quoted } from '../cells.ts';
import type { Sheet } from '../sheet.ts';
import { type Column, findTables, numericColumns, type Table, valueAt } from '../tables.ts';
import type { Pattern } from '../trace.ts';
import { parseFrequencyUnit, unitInLabel } from '../units.ts';
import { DIPOLE_DBI, highestGain, toCut } from './cut.ts';

const ANGLE_WORDS = /^(?:el\b|az\b|phi|theta|θ|deg)|angle|winkel|elev|azim/i;
const ANGLE_UNIT = /^(?:°|º|deg|rad)/i;
const HORIZONTAL = /^(?:az\b|phi)|azim|horiz/i;
const EXAMPLE = 'head the columns as in "Elevation (deg),Gain (dBi)"';

function isAngle(label: string): boolean {
  const unit = unitInLabel(label);
  return !/phase/i.test(label) && (unit ? ANGLE_UNIT.test(unit) : ANGLE_WORDS.test(label));
}

/** Whether a sheet's first table is plotted against angle, and not against frequency. */
export function isAngleTable(sheet: Sheet): boolean {
  const numbers = (at: number): number => sheet.rows[at]?.cells.filter((cell) => sheet.figure(cell)).length ?? 0;
  const start = sheet.rows.findIndex(
    (row, at) =>
      sheet.isNumeric(row) || (numbers(at) > 1 && numbers(at - 1) === 0 && sheet.rows[at - 1]?.cells.some(isAngle)),
  );
  const near = sheet.rows.slice(Math.max(0, start - 2), start + 1);
  if (!near.some(({ text }) => /angle|winkel|elev|azim|theta|θ|deg|°/i.test(text))) return false;
  const [table] = findTables(sheet, isAngle);
  const columns = table ? numericColumns(sheet, table) : [];
  const sweeps = (column: Column): boolean => table !== undefined && varies(table, column);
  return (
    columns.some(isAngleColumn) && !columns.some((column) => parseFrequencyUnit(column.unit ?? '') && sweeps(column))
  );
}

/** A column of angles off the antenna's axis, up being positive, and a column of gain. */
export function readAngleTable(sheet: Sheet): Pattern {
  const [table, second] = findTables(sheet, isAngle);
  if (!table) throw sheet.error('this is neither an MSI/Planet file nor a table of angle and gain');
  if (second) throw sheet.error('a second table starts here: keep the vertical cut alone in the file', second.rows[0]);
  const columns = numericColumns(sheet, table);
  const angle = angleColumn(sheet, table, columns);
  const gain = gainColumn(
    sheet,
    table,
    columns.filter((column) => column !== angle && !isAngleColumn(column)),
  );
  const degrees = /^rad/i.test(angle.unit ?? '') ? 180 / Math.PI : 1;
  const sign = /atten|loss/i.test(gain.label) ? -1 : 1;
  const samples = table.rows.map((row) => ({
    row,
    elevationDeg: valueAt(sheet, row, angle.index) * degrees,
    gainDb: valueAt(sheet, row, gain.index) * sign,
  }));
  const peakDb = highestGain(samples);
  const cut = toCut(sheet, samples, peakDb);
  if (/theta|θ/i.test(angle.label) && Math.abs(cut.elevationsDeg[cut.relativeDb.indexOf(0)] ?? 0) > 45) {
    throw sheet.error(
      "theta is ambiguous, as it may run from the zenith or from the antenna's axis: " +
        'give the angle above the axis (90° − theta, if it runs from the zenith), and head it "Elevation (deg)"',
      table.preamble.at(-1),
    );
  }
  const reference = { dbi: 0, dbic: 0, dbd: DIPOLE_DBI }[gain.unit?.toLowerCase() ?? ''];
  const notes = angle.unit ? [] : ['its angles name no unit, and are read as degrees'];
  if (reference === undefined) notes.push('its gain is not marked dBi or dBd, so it gives only the shape of the beam');
  return { peakGainDbi: reference === undefined ? undefined : Number((peakDb + reference).toFixed(6)), ...cut, notes };
}

function isAngleColumn({ label, unit }: Column): boolean {
  return isAngle(label) || (!label && ANGLE_UNIT.test(unit ?? ''));
}

function varies({ rows }: Table, { index }: Column): boolean {
  return rows.some(({ cells }) => cells[index] !== rows[0]?.cells[index]);
}

function angleColumn(sheet: Sheet, table: Table, columns: readonly Column[]): Column {
  const bare = columns.length === 2 && table.labels.length === 0 && !columns[0]?.unit;
  const [angle, other] = bare
    ? columns.slice(0, 1)
    : columns.filter((each) => isAngleColumn(each) && varies(table, each));
  const heading = table.preamble.at(-1) ?? table.rows[0];
  if (!angle) throw sheet.error(`no column holds angles: ${EXAMPLE}`, heading);
  if (other) throw sheet.error('two angles vary in this table: keep the vertical cut alone in the file', heading);
  if (HORIZONTAL.test(angle.label)) {
    throw sheet.error(
      `${quoted(angle.label)} is a horizontal cut, and the rules need the vertical one: ${EXAMPLE}`,
      heading,
    );
  }
  return angle;
}

function gainColumn(sheet: Sheet, table: Table, columns: readonly Column[]): Column {
  const heading = table.preamble.at(-1) ?? table.rows[0];
  const inDecibels = columns.filter(({ unit }) => unit === undefined || /^dB/i.test(unit));
  const candidates = inDecibels.filter(({ label }) => !/linear|freq|index/i.test(label) && !HORIZONTAL.test(label));
  const [gain, other] =
    candidates.length > 1 ? candidates.filter(({ label }) => /vert|elev|total/i.test(label)) : candidates;
  if (gain && !other) return gain;
  if (candidates.length === 0)
    throw sheet.error(`no column holds the vertical cut's gain in decibels: ${EXAMPLE}`, heading);
  const names = candidates.slice(0, 8).map(({ label, index }) => quoted(label || `column ${index + 1}`));
  throw sheet.error(
    `the gain is ambiguous (${names.join(', ')}): keep one column, or head one "Vertical (dBi)"`,
    heading,
  );
}
