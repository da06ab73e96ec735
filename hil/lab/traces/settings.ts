import { quoted } from '../cells.ts';
import { scaled } from '../numbers.ts';
import type { Row, Sheet } from '../sheet.ts';
import type { Detector, TraceMode, TraceSettings } from '../trace.ts';
import { FREQUENCY_UNITS, parseFrequencyUnit, unitInLabel } from '../units.ts';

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

const DETECTORS: readonly (readonly [RegExp, Detector])[] = [
  [/^(?:cispr)?(?:quasipeak|qpk?|qpeak|qpd)$/, 'quasi-peak'],
  [/^(?:min|minus|neg|negative)(?:peak|pk)?$/, 'min-peak'],
  [/^(?:cispr|auto|max|plus|pos|positive)?(?:peak|pk)$|^pos(?:itive)?$/, 'peak'],
  [/^(?:rms(?:avg|average)?|(?:avg|average)v?rms|poweraverage)$/, 'rms'],
  [/^(?:avg|average)(?:of)?logs?$|^(?:log|video)(?:avg|average)$/, 'log-average'],
  [/^(?:cispr|emi|voltage|v)?(?:av|avg|aver|average)$/, 'average'],
  [/^samp(?:le)?$/, 'sample'],
  [/^norm(?:al)?$/, 'normal'],
];
const MODES: readonly (readonly [RegExp, TraceMode])[] = [
  [/maxh/, 'max-hold'],
  [/minh/, 'min-hold'],
  [/cl(?:ea)?rwr|^write$|^normal$/, 'clear-write'],
  [/^(?:sa|trace|video|power)?(?:avg|aver)/, 'average'],
];
const TIME_UNITS: Record<string, number> = { '': 1e9, s: 1e9, sec: 1e9, ms: 1e6, us: 1e3, µs: 1e3, μs: 1e3, ns: 1 };
/** Keys that people write with no more than a space before the value. */
const BARE_KEY = /^((?:RBW|VBW|SWT)(?= +\d)|(?:FREQ|DATA) UNIT|detector(?= (?!type|auto|mode|sel)))\s+(.+)$/i;

function fold(text: string): string {
  return text.toLowerCase().replace(/[^a-z0-9]/g, '');
}

export function parseDetector(text: string): Detector | undefined {
  if (/^-\s*p/i.test(text)) return 'min-peak';
  return DETECTORS.find(([spelling]) => spelling.test(fold(text)))?.[1];
}

export function parseMode(text: string): TraceMode | undefined {
  return MODES.find(([spelling]) => spelling.test(fold(text)))?.[1];
}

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
      const prose = this.sheet.separator === ' ' || row.cells.filter(Boolean).length === 1;
      const cells = prose ? phrases(row.cells.join(' ').trim()) : row.cells;
      for (const [column, cell] of cells.entries()) {
        if (!/^[a-z]/i.test(cell) || cell.length > 200) continue;
        const [, key = cell, inline] = /^([^:=]+)[:=]\s*(.+)$/.exec(cell) ?? BARE_KEY.exec(cell) ?? [];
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

  /** The settings that all makers name much alike, and notes on those that bear on the levels. */
  ofTrace(position: Position, bareUnit: string | undefined): TraceSettings & { notes: string[] } {
    const notes: string[] = [];
    const time = this.quantity(['sweeptime', 'swt'], position);
    const timeUnit = TIME_UNITS[time?.unit.toLowerCase() ?? ''];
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
    return {
      rbwHz: this.hertz(['rbw', 'resolutionbandwidth', 'resbw', 'resolutionbw'], bareUnit, position),
      vbwHz: this.hertz(['vbw', 'videobandwidth', 'videobw'], bareUnit, position),
      detector: this.detector(position, notes),
      mode: parseMode(this.listed(['tracemode', 'tracetype', 'function', 'traceprocessingfunction'], position) ?? ''),
      sweepTimeNs: time && timeUnit && time.value > 0 ? scaled(time.value, timeUnit) : undefined,
      notes,
    };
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

/** Splits a line such as `RBW 1 MHz, detector: RMS`. */
function phrases(text: string): string[] {
  return text.slice(0, 1000).split(/[,;] +|,(?!\d)|(?<=\D),|;|(?<=\d ?[kMG]?Hz) +(?=[a-z])/i);
}
