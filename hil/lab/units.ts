export const FREQUENCY_UNITS = { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9 } as const;
export type FrequencyUnit = keyof typeof FREQUENCY_UNITS;

export const LEVEL_UNITS = [
  'dBm',
  'dBW',
  'dBpW',
  'dBV',
  'dBmV',
  'dBµV',
  'dBµA',
  'dBmA',
  'dBV/m',
  'dBmV/m',
  'dBµV/m',
  'dBµA/m',
  'dBm/Hz',
  'dBm/MHz',
  'W',
  'mW',
  'V',
  'mV',
  'µV',
  'V/m',
  'mV/m',
  'µV/m',
  'dBc',
  'dB',
] as const;
export type LevelUnit = (typeof LEVEL_UNITS)[number];

/** Instruments differ in case and in how they spell micro and per: `dBuV`, `DBUV`, `dB(μV/m)`, `dBuVPerMeter`. */
function fold(text: string): string {
  return text
    .toLowerCase()
    .replace(/[\s()[\]]/g, '')
    .replace(/â?[µμæ\uFFFD]/g, 'u')
    .replace(/(?:per|_)m(?:eters?|etres?)?$/, '/m')
    .replace(/^watts?$/, 'w')
    .replace(/^volts?$/, 'v');
}

const LEVEL_SPELLINGS = new Map(LEVEL_UNITS.map((unit) => [fold(unit), unit]));
const FREQUENCY_SPELLINGS = new Map((['Hz', 'kHz', 'MHz', 'GHz'] as const).map((unit) => [fold(unit), unit]));

export function parseLevelUnit(text: string): LevelUnit | undefined {
  return LEVEL_SPELLINGS.get(fold(text));
}

export function parseFrequencyUnit(text: string): FrequencyUnit | undefined {
  return FREQUENCY_SPELLINGS.get(fold(text));
}

const OTHER_UNITS = /^(?:°|º|deg(?:rees?)?|rad(?:ians?)?|dBi|dBic|dBd|[mµμun]?s(?:ec)?)$/i;

/** Whether a word is a unit of any quantity that a lab file holds. */
export function isUnit(text: string): boolean {
  return text.length < 30 && (OTHER_UNITS.test(text) || Boolean(parseFrequencyUnit(text) ?? parseLevelUnit(text)));
}

/** The unit in a column's label: `Level (dBm)`, `Frequency [MHz]`, `f/GHz`, `level_dbuv_m`, `dBm EIRP`, `Hz`. */
export function unitInLabel(label: string): string | undefined {
  const text = label
    .slice(0, 200)
    .replace(/dB ?\(([^()]*)\)/i, 'dB$1')
    .replace(/ ?\/ ?/g, '/');
  const words = text.split(/[\s()（）[\]{}:,=@]+/).filter(Boolean);
  // Brackets come last, and a lone "V" or "W" outside them is more likely a name, such as a polarisation.
  const candidates = words.reverse().flatMap((word) => [word, ...tails(word)]);
  const found = candidates.filter((word) => isUnit(word) && (word.length > 1 || isBracketed(word, text)));
  // In "Level (dBm) at 1 MHz" the level's unit is the column's.
  return /\bdB/.test(text) ? found.find((word) => /^dB/i.test(word)) : found[0];
}

/** What follows each `_`, `/` or capital in a word, longest first. */
function tails(word: string): string[] {
  if (/^dB/i.test(word)) return [];
  return [...word.matchAll(/[_/-]|(?<=[a-z])(?=[kMG]?Hz$|[dD][bB])/g)].map(({ index, 0: mark }) =>
    word.slice(index + mark.length),
  );
}

function isBracketed(letter: string, label: string): boolean {
  return label === letter || !/\w/.test(letter) || label.includes(`(${letter})`) || label.includes(`[${letter}]`);
}
