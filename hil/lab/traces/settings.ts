import { quoted } from '../cells.ts';
import { scaled } from '../numbers.ts';
import type { Row, Sheet } from '../sheet.ts';
import type { Detector, TraceMode, TraceSettings } from '../trace.ts';
import { FREQUENCY_UNITS, parseFrequencyUnit, unitInLabel } from '../units.ts';
import { fold, isLoneMode, keyAndValue, parseDetector, parseMode, phrases } from './spellings.ts';

/** Where a trace stands among those that share a header. */
export interface Position {
  /** The column of its frequencies. Traces saved side by side each have their settings above them. */
  column: number;
  /** Its place among traces that share those frequencies, for a setting that lists one value for each. */
  index: number;
}

interface Entry {
  values: string[];
  /** A unit within the key, as in `RBW (kHz)`. */
  unit: string | undefined;
}

const TIME_UNITS: Record<string, number> = {
  '': 1e9,
  min: 60e9,
  s: 1e9,
  sec: 1e9,
  ms: 1e6,
  us: 1e3,
  µs: 1e3,
  μs: 1e3,
  ns: 1,
};

const KEYS = {
  RBW: ['rbw', 'resolutionbandwidth', 'resbandwidth', 'resbw', 'resolutionbw'],
  VBW: ['vbw', 'videobandwidth', 'videobw'],
  'sweep time': ['sweeptime', 'swt'],
  dwell: ['dwell', 'dwelltime'],
};
const AVERAGING = ['averaging', 'average', 'traceaveraging', 'traceaverage', 'videoaveraging', 'videoaverage'];
const AVERAGE_COUNT = ['averagecount', 'avgcount', 'averagingcount', 'averages', 'averaging', 'traceaveraging'];

/** The keys and values in the header of an export. A key that comes again replaces its earlier value. */
export class Settings {
  /** By key, then by the column that the key stands in. */
  private readonly entries = new Map<string, Map<number, Entry>>();

  constructor(
    private readonly sheet: Sheet,
    rows: readonly Row[] = [],
  ) {
    this.add(rows);
  }

  add(rows: readonly Row[]): void {
    for (const row of rows) {
      // A spreadsheet that quotes every cell hides the sign of a comment.
      const [first = '', ...rest] = row.cells;
      const plain = [first.replace(/^#\s*(?=\w)/, ''), ...rest];
      const comment = row.comment || plain[0] !== first;
      const prose = this.sheet.separator === ' ' || row.cells.filter(Boolean).length === 1;
      const cells = prose ? phrases(plain.join(' ').trim()) : comment ? plain.flatMap(phrases) : plain;
      for (const [column, cell] of cells.entries()) {
        if (cell.length > 200) continue;
        // In a row of cells, a mode after a key is that key's value.
        const lone =
          isLoneMode(cell) && (prose || comment) && !/(?:mode|type|function)\W*$/i.test(cells[column - 1] ?? '');
        const [key, inline] = lone ? ['trace mode', cell] : (keyAndValue(cell) ?? [cell]);
        if (!/^[a-z]/i.test(key)) continue;
        const values = inline === undefined ? cells.slice(column + 1, column + 13) : [inline];
        const name = fold(key.replace(/[([].*/, ''));
        const byColumn = this.entries.get(name) ?? new Map<number, Entry>();
        this.entries.set(name, byColumn.set(column, { values, unit: unitInLabel(key) }));
      }
    }
  }

  /** The value of the first of `keys` that is there. Keys are in lower case, without spaces or punctuation. */
  text(keys: readonly string[], position?: Position): string | undefined {
    return this.find(keys, position).find(({ values }) => values[0])?.values[0];
  }

  /** The same, for a key that may list one value for each trace. */
  listed(keys: readonly string[], position: Position): string | undefined {
    const values = this.find(keys, position).find((entry) => entry.values[0])?.values;
    return values?.[position.index] || values?.[0];
  }

  /** A number and its unit, which is empty if the file gives none. */
  quantity(keys: readonly string[], position?: Position): { value: number; unit: string } | undefined {
    for (const { values, unit } of this.find(keys, position)) {
      const [first = '', next = ''] = values;
      const figure = this.sheet.figure(first);
      if (figure) return { value: figure.value, unit: figure.suffix || unitInLabel(next) || unit || '' };
    }
    return undefined;
  }

  /** A frequency. `bareUnit` is the unit of one that the file gives as a bare number. */
  hertz(keys: readonly string[], bareUnit: string | undefined, position?: Position): number | undefined {
    const quantity = this.quantity(keys, position);
    const unit = parseFrequencyUnit(quantity?.unit || bareUnit || '');
    return quantity && unit && quantity.value > 0 ? scaled(quantity.value, FREQUENCY_UNITS[unit]) : undefined;
  }

  /** A time. A bare number is in seconds. */
  nanoseconds(keys: readonly string[], position: Position): number | undefined {
    const time = this.quantity(keys, position);
    const unit = TIME_UNITS[time?.unit.toLowerCase() ?? ''];
    return time && unit && time.value > 0 ? scaled(time.value, unit) : undefined;
  }

  /** The settings that all makers name much alike, and notes on those that bear on the levels. */
  ofTrace(position: Position, bareUnit: string | undefined, points?: number): TraceSettings & { notes: string[] } {
    const notes: string[] = [];
    const offset = this.quantity(['refleveloffset', 'leveloffset', 'refoffset', 'referenceoffset'], position);
    if (offset?.value) notes.push(`the analyser has already added a level offset of ${offset.value} dB`);
    const gain = this.quantity(['externalgain'], position);
    if (gain?.value) notes.push(`the analyser has already taken off an external gain of ${gain.value} dB`);
    const isOn = (text: string | undefined): boolean => /^(?!off$|none$)[a-z0-9]/i.test(text ?? '');
    if (isOn(this.text(['transducer', 'primarytransducer'], position))) {
      notes.push('the analyser has already applied a transducer factor');
    }
    if (isOn(this.listed(['tracemath'], position))) notes.push('the trace is the result of trace maths');
    if (
      fold(this.text(['rbwfilterbw'], position) ?? '') === '6db' ||
      /cispr/i.test(this.text(['rbwwindowtype']) ?? '')
    ) {
      notes.push('the RBW is the width of an EMI filter at 6 dB');
    }
    const read = {
      RBW: this.hertz(KEYS.RBW, bareUnit, position),
      VBW: this.hertz(KEYS.VBW, bareUnit, position),
      'sweep time': this.nanoseconds(KEYS['sweep time'], position),
      dwell: this.nanoseconds(KEYS.dwell, position),
    };
    for (const name of ['RBW', 'VBW', 'sweep time', 'dwell'] as const) {
      const text = this.text(KEYS[name], position) ?? '';
      if (read[name] === undefined && /[1-9]/.test(text))
        notes.push(`the file's ${name}, ${quoted(text)}, is not read, for want of a known unit`);
    }
    return {
      rbwHz: read.RBW,
      vbwHz: read.VBW,
      detector: this.detector(position, notes),
      mode: this.mode(position, notes),
      sweepTimeNs: read['sweep time'] ?? (read.dwell && points && read.dwell * points),
      notes,
    };
  }

  private mode(position: Position, notes: string[]): TraceMode | undefined {
    if (/^(?:on|yes|true)\b/i.test(this.text(AVERAGING, position) ?? '')) return 'average';
    const name = this.listed(['tracemode', 'tracetype'], position) ?? '';
    // These keys may name other things than a trace mode.
    const vague = this.listed(['function', 'traceprocessingfunction', 'mode'], position) ?? '';
    const mode = parseMode(name || vague);
    if (mode) return mode;
    if (/[a-z]/i.test(name)) {
      notes.push(`the file names the trace mode ${quoted(name)}`);
      return 'other';
    }
    // Instruments keep a count while averaging is off, and also count the sweeps of a maximum hold with it.
    const off = /^(?:off|no|false)\b/i.test(this.text(AVERAGING, position) ?? '');
    return !off && (this.quantity(AVERAGE_COUNT, position)?.value ?? 0) > 1 ? 'average' : undefined;
  }

  private detector(position: Position, notes: string[]): Detector | undefined {
    const name = this.listed(['detector', 'tracedetector', 'detection', 'detectortype', 'dettype'], position);
    if (name === undefined || !/[a-z]/i.test(name)) return undefined;
    const detector = parseDetector(name);
    if (!detector) notes.push(`the file names the detector ${quoted(name)}`);
    if (detector !== 'average') return detector ?? 'other';
    // Keysight's average detector averages whatever its average type says.
    const type = fold(this.text(['averagetype', 'avgtype'], position) ?? '');
    return /log|video/.test(type) ? 'log-average' : /power|pwr|rms/.test(type) ? 'rms' : 'average';
  }

  private find(keys: readonly string[], position: Position | undefined): Entry[] {
    return keys.flatMap((key) => {
      const byColumn = this.entries.get(key);
      const own = byColumn?.get(position?.column ?? 0) ?? byColumn?.values().next().value;
      return own ? [own] : [];
    });
  }
}
