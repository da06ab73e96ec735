/** How instruments and people spell an analyser's settings. */
import type { Detector, TraceMode } from '../trace.ts';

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
  [/max(?:imum)?h|^max$|peakhold/, 'max-hold'],
  [/min(?:imum)?h|^min$/, 'min-hold'],
  [/cl(?:ea)?rwr|^(?:write|wrt|clrw|normal)$/, 'clear-write'],
  [/^(?:sa|trace|video|power)?(?:avg|aver)/, 'average'],
];

export function fold(text: string): string {
  return text.toLowerCase().replace(/[^a-z0-9]/g, '');
}

export function parseDetector(text: string): Detector | undefined {
  if (/^-\s*p/i.test(text)) return 'min-peak';
  return DETECTORS.find(([spelling]) => spelling.test(fold(text)))?.[1];
}

export function parseMode(text: string): TraceMode | undefined {
  return MODES.find(([spelling]) => spelling.test(fold(text)))?.[1];
}

/** Keys that people write with no more than a space before a figure, or before a word. */
const BEFORE_FIGURE =
  /^(RBW|VBW|SWT|(?:res(?:olution)?|video) (?:bandwidth|bw)|sweep ?time|dwell(?: time)?|(?:average|avg|averaging)(?: count)?|averages) +(\d.*)$/i;
const BEFORE_WORD =
  /^((?:FREQ|DATA) UNIT|detector(?! +(?:type|auto$|mode|sel))|trace (?:mode|type)|(?:trace |video )?averag(?:e|ing)(?= +(?:on|off)$)) +(.+)$/i;
/** "1 MHz RBW", "RMS detector", "100 averages". */
const VALUE_FIRST =
  /^(\d[\d.,]* ?[a-zµμ]*(?= +(?!detector))|(?:rms|(?:quasi.?)?peak|average|sample)(?= +detector)) +(RBW|VBW|sweep time|dwell(?: time)?|averages|detector)$/i;
const LONE_MODE = /^(?:m(?:ax|in)(?:imum)?[ -]?hold|clear[ /-]?write|(?:trace|video) averaging)$/i;

/** The key and the value of a phrase that holds both. */
export function keyAndValue(phrase: string): [key: string, value: string] | undefined {
  const [, key, value] =
    /^([a-z][^:=]*)[:=]\s*(.+)$/i.exec(phrase) ?? BEFORE_FIGURE.exec(phrase) ?? BEFORE_WORD.exec(phrase) ?? [];
  if (key && value) return [key, value];
  const [, first, last] = VALUE_FIRST.exec(phrase) ?? [];
  return first && last ? [last, first] : undefined;
}

/** Whether a phrase is a trace mode and nothing else. */
export function isLoneMode(phrase: string): boolean {
  return LONE_MODE.test(phrase);
}

/** Splits a line such as `RBW 1 MHz, detector: RMS`, or `RBW 1 MHz detector RMS max hold`. */
export function phrases(text: string): string[] {
  return text
    .slice(0, 1000)
    .split(/[,;] +|,(?!\d)|(?<=\D),|;/)
    .flatMap((part) => (VALUE_FIRST.test(part) ? [part] : part.split(NEXT_SETTING)));
}

const NEXT_SETTING =
  /(?<=\d ?[kMG]?Hz) +(?=[a-z])|(?<=[^:= ]) +(?=(?:[RV]BW|SWT|sweep time|trace (?:mode|type))[ :=]+\w)|(?<=detector[ :=]+[\w+-]+) +(?=m(?:ax|in)\w* ?hold|clear)/i;
