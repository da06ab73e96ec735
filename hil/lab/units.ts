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
    .replace(/â?[µμ\uFFFD]/g, 'u')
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
