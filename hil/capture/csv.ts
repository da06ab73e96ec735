import { quoted } from '../lab/cells.ts';
import { type CsvHeader, nextRow, timeUnitNs } from './csv-header.ts';
import type { Lines } from './lines.ts';
import { type Channel, type OnReading, type Reading, type Recording, readingOf } from './recording.ts';
import { Timestamps } from './timestamps.ts';

/** Logic 1 can pack its 16 channels into one number. */
const PACKED_LABEL = /^Data ?\[(Hex|Dec|Bin)\w*\]$/i;
const PACKED_PREFIXES: Record<string, string> = { hex: '0x', bin: '0b', dec: '' };
const PACKED_CHANNELS = 16;

/** A script that has loaded the table as floating point writes 1.0 for 1. */
function readingIn(cell: string = ''): Reading | undefined {
  return readingOf(cell.length === 3 ? cell.replace(/[.,]0$/, '') : cell);
}

/** Saleae's raw export: a row for each change or each sample, with its time and every channel's level. */
export class CsvRecording implements Recording {
  readonly format = 'Saleae CSV';
  readonly channels: readonly Channel[];
  readonly statedRateHz: number | undefined;
  nextNs: number | undefined;
  private row: string[] | undefined;
  private readonly times: Timestamps;
  /** What makes a packed value a literal that `Number` reads. */
  private readonly packedPrefix: string | undefined;

  constructor(
    private readonly lines: Lines,
    private readonly header: CsvHeader,
    rateHz: number | undefined,
  ) {
    const { labels, timeColumn, firstRow } = header;
    this.statedRateHz = header.statedRateHz;
    this.times = new Timestamps(timeUnitNs(header, header.statedRateHz ?? rateHz, lines));
    this.packedPrefix = PACKED_PREFIXES[PACKED_LABEL.exec(labels[1] ?? '')?.[1]?.toLowerCase() ?? ''];
    this.take(firstRow);
    const columns =
      this.packedPrefix === undefined
        ? labels
            .map((name, signal) => ({ name, signal }))
            .filter(({ signal }) => signal !== timeColumn && labels[signal] && readingIn(firstRow[signal]))
        : Array.from({ length: PACKED_CHANNELS }, (_, signal) => ({ name: `Channel ${signal}`, signal }));
    if (columns.length === 0) {
      throw lines.error('no column holds logic levels (0 and 1): export the digital channels, not the analogue ones');
    }
    this.channels = columns.map((column) => ({ ...column, path: column.name }));
  }

  get resolutionNs(): number {
    return this.times.resolutionNs;
  }

  advance(onReading: OnReading): void {
    const atNs = this.nextNs;
    while (this.row && this.nextNs === atNs) {
      if (this.packedPrefix === undefined) this.report(this.row, onReading);
      else this.unpack(this.row[1] ?? '', onReading);
      this.take(nextRow(this.lines, this.header.separator));
    }
  }

  private take(row: string[] | undefined): void {
    const beforeNs = this.nextNs ?? 0;
    this.row = row;
    this.nextNs = undefined;
    if (!row) return;
    const { length } = this.header.labels;
    if (row.length !== length) {
      const cause = row.length < length ? 'the file is damaged or cut short' : 'its commas may also mark decimals';
      throw this.lines.error(`this row has ${row.length} cells and the header has ${length}: ${cause}`);
    }
    const cell = row[this.header.timeColumn] ?? '';
    this.nextNs = this.times.read(cell);
    if (this.nextNs === undefined) throw this.lines.error(`${quoted(cell)} is not a time`);
    if (this.nextNs < beforeNs) throw this.lines.error(`time runs backwards at ${cell}`);
  }

  private report(row: readonly string[], onReading: OnReading): void {
    for (const { name, signal } of this.channels) {
      const reading = readingIn(row[signal]);
      if (!reading) throw this.lines.error(`${quoted(name)} reads ${quoted(row[signal] ?? '')}, which is not 0 or 1`);
      onReading(signal, reading);
    }
  }

  private unpack(cell: string, onReading: OnReading): void {
    const digits = cell.replaceAll(' ', '');
    const value = Number(
      this.packedPrefix && digits.startsWith(this.packedPrefix) ? digits : this.packedPrefix + digits,
    );
    if (!Number.isInteger(value) || value < 0) throw this.lines.error(`${quoted(cell)} is not a number`);
    for (const { signal } of this.channels) onReading(signal, (value >> signal) & 1 ? 'high' : 'low');
  }
}
