import type { Row, Sheet } from '../sheet.ts';
import { notNumbers } from '../tables.ts';
import type { TraceSettings } from '../trace.ts';
import type { Draft, Family } from './draft.ts';
import { Settings } from './settings.ts';
import { parseDetector } from './spellings.ts';

interface Section {
  title: string;
  rows: Row[];
}

const POSITION = { column: 0, index: 0 };

/** Tektronix RSA and SignalVu results: `[Parameters]`, then `[Trace Parameters]` and a `[Trace]` for each trace. */
export const tektronix: Family = {
  name: 'Tektronix RSA',
  recognises: ({ rows }: Sheet) => rows.some(({ cells }) => /^\[(?:Trace|Global Parameters)\]$/.test(cells[0] ?? '')),
  read(sheet: Sheet): Draft[] {
    const sections: Section[] = [];
    for (const row of sheet.rows) {
      const title = /^\[(.+)\]$/.exec(row.cells[0] ?? '')?.[1];
      if (title) sections.push({ title, rows: [] });
      else sections.at(-1)?.rows.push(row);
    }
    const titled = (title: string): Row[][] => sections.filter((each) => each.title === title).map(({ rows }) => rows);
    const [parameters, traceParameters] = [titled('Parameters').flat(), titled('Trace Parameters')];
    return titled('Trace').map((rows) => {
      const name = rows[0]?.cells[0] || 'Trace';
      const own = traceParameters.find(([first]) => first?.cells[0] === name) ?? [];
      return { ...settingsOf(sheet, parameters, own, traceParameters.flat()), name, ...pointsOf(sheet, rows) };
    });
  },
};

function pointsOf(sheet: Sheet, rows: readonly Row[]): Omit<Draft, 'name' | 'notes'> {
  const start = rows.findIndex((row, index) => index > 0 && sheet.figure(row.cells[0]));
  const header = new Settings(sheet, start < 0 ? rows : rows.slice(0, start));
  const count = header.quantity(['numberpoints'])?.value;
  const listed = start < 0 ? [] : rows.slice(start);
  const data = listed.every(({ cells }) => !cells[1]) ? withFrequencies(listed, header, count) : listed;
  const stray = data.find((row) => row.cells.filter(Boolean).length < 2);
  if (stray) throw notNumbers(sheet, stray);
  // A spectrum gives XStart and puts the level first; an EMC scan gives XUnits and puts the frequency first.
  const first = header.quantity(['xstart']);
  const distance = (column: number): number =>
    Math.abs((sheet.figure(data[0]?.cells[column])?.value ?? 0) - (first?.value ?? 0));
  const size = (column: number): number => Math.abs(sheet.figure(data.at(-1)?.cells[column])?.value ?? 0);
  const frequencyColumn = (first ? distance(1) <= distance(0) : size(1) > size(0)) ? 1 : 0;
  return {
    rows: data,
    frequencyColumn,
    levelColumn: 1 - frequencyColumn,
    frequencyUnit: first?.unit || header.text(['xunits']),
    levelUnit: rows[0]?.cells[2] || undefined,
    count,
  };
}

/** A trace of levels alone has its points evenly spaced from XStart to XStop. */
function withFrequencies(rows: Row[], header: Settings, count: number | undefined): Row[] {
  const [from, to] = [header.quantity(['xstart'])?.value, header.quantity(['xstop'])?.value];
  if (from === undefined || to === undefined || count === undefined || rows.length > count) return rows;
  // Written without a decimal mark, the figure reads the same whichever the file uses.
  const at = (index: number): string => `${Math.round(1e3 * (from + ((to - from) * index) / (count - 1)))}e-3`;
  return rows.map((row, index) => ({ ...row, cells: [row.cells[0] ?? '', at(index)] }));
}

function settingsOf(sheet: Sheet, parameters: Row[], own: Row[], all: Row[]): TraceSettings & { notes: string[] } {
  const stated = new Settings(sheet, [...parameters, ...own]).ofTrace(POSITION, 'Hz');
  const valuesOf = (rows: Row[], key: string): string[] =>
    rows.find(({ cells }) => cells[0] === key)?.cells.slice(1) ?? [];
  if (!parameters.some(({ cells }) => cells[0] === 'Ranges')) {
    const filtered = /true/i.test(valuesOf(all, 'Video Bandwidth Enable')[0] ?? '');
    return { ...stated, vbwHz: filtered ? sheet.figure(valuesOf(all, 'Video Bandwidth')[0])?.value : undefined };
  }

  // An EMC scan has a column of settings for each range, and lists the detectors of every stage of the test.
  const enabled = valuesOf(parameters, 'Enabled').map((cell) => /true/i.test(cell));
  const inRanges = (key: string): string[] => [...new Set(valuesOf(parameters, key).filter((_, at) => enabled[at]))];
  const common = (key: string): number | undefined =>
    inRanges(key).length === 1 ? sheet.figure(inRanges(key)[0])?.value : undefined;
  if (inRanges('RBW').length > 1)
    stated.notes.push('the scan changes its RBW from range to range: export each range on its own');
  const scan = /^Scan ?(\d)/.exec(own[0]?.cells[0] ?? '')?.[1];
  const detectorAt = all.findIndex(({ cells }) => cells[0] === `scandetector${scan} Enabled`);
  return {
    ...stated,
    rbwHz: common('RBW'),
    vbwHz: inRanges('VBW Enable').every((cell) => /true/i.test(cell)) ? common('Video Bandwidth') : undefined,
    detector: detectorAt < 0 ? undefined : (parseDetector(all[detectorAt + 1]?.cells[1] ?? '') ?? 'other'),
  };
}
