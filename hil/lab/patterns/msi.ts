import { quoted } from '../cells.ts';
import { readFigure, scaled } from '../numbers.ts';
import type { Row, Sheet } from '../sheet.ts';
import { notNumbers } from '../tables.ts';
import type { Pattern } from '../trace.ts';
import { FREQUENCY_UNITS, parseFrequencyUnit } from '../units.ts';
import { DIPOLE_DBI, highestGain, type Sample, toCut } from './cut.ts';

const PLANE = /^\s*(HORIZONTAL|VERTICAL)[\s,;]+(\d+)[\s,;]*$/i;

export function isMsi({ rows }: Sheet): boolean {
  return rows.some(({ text }) => PLANE.test(text));
}

/** MSI/Planet: keywords, then each plane as rows of angle and loss below the peak. Vertical angles run downward. */
export function readMsi(sheet: Sheet): Pattern {
  const notes: string[] = [];
  const samples = verticalPlane(sheet);
  // A few converters write gain relative to the peak in place of loss.
  if (samples.every(({ gainDb }) => gainDb >= 0) && highestGain(samples) > 0) {
    for (const sample of samples) sample.gainDb = -sample.gainDb;
    notes.push('its figures are negative, and are read as gain relative to the peak');
  }
  const excessDb = Math.max(0, highestGain(samples));
  const gainDbi = statedGain(sheet, notes);
  const frequency = readFigure(keyword(sheet, 'FREQUENCY')?.value ?? '', '.');
  const frequencyUnit = parseFrequencyUnit(frequency?.suffix || 'MHz');
  return {
    peakGainDbi: gainDbi === undefined ? undefined : Number((gainDbi + excessDb).toFixed(6)),
    ...toCut(sheet, samples, excessDb),
    frequencyHz: frequency && frequencyUnit && scaled(frequency.value, FREQUENCY_UNITS[frequencyUnit]),
    notes,
  };
}

function verticalPlane(sheet: Sheet): Sample[] {
  const start = sheet.rows.findIndex(({ text }) => PLANE.exec(text)?.[1]?.toUpperCase() === 'VERTICAL');
  const heading = sheet.rows[start];
  if (!heading) throw sheet.error('the pattern has no VERTICAL section: the file may be truncated', sheet.rows.at(-1));
  const count = Number(PLANE.exec(heading.text)?.[2]);
  const samples: Sample[] = [];
  for (const row of sheet.rows.slice(start + 1).filter(({ comment }) => !comment)) {
    const [angle, loss] = row.cells.filter(Boolean).map((cell) => sheet.figure(cell)?.value);
    if (angle === undefined && samples.length >= count) break;
    if (angle === undefined || loss === undefined) throw notNumbers(sheet, row);
    samples.push({ row, elevationDeg: -angle, gainDb: -loss });
  }
  if (samples.length < count) {
    throw sheet.error(`the file is truncated: VERTICAL has ${samples.length} of its ${count} rows`, sheet.rows.at(-1));
  }
  return samples;
}

function statedGain(sheet: Sheet, notes: string[]): number | undefined {
  const line = keyword(sheet, 'GAIN');
  if (!line) return undefined;
  const unit = /dB[id]/i.exec(line.value)?.[0].toLowerCase();
  const gain = readFigure(line.value.replace(/\(?dB[id]?c?\)?/i, '').trim(), '.');
  if (!gain || gain.suffix) throw sheet.error(`${quoted(line.value)} is not a gain in dBi or dBd`, line.row);
  if (!unit) notes.push('GAIN names no reference, and is read as dBd, the default of the format');
  return unit === 'dbi' ? gain.value : gain.value + DIPOLE_DBI;
}

function keyword({ rows }: Sheet, name: string): { row: Row; value: string } | undefined {
  for (const row of rows) {
    const [key = '', ...rest] = row.cells.join(' ').trim().split(/\s+/);
    if (!row.comment && key.toUpperCase() === name && rest.length > 0) return { row, value: rest.join(' ') };
  }
  return undefined;
}
