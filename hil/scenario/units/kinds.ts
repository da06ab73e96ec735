import { formatHz, formatNs, formatNumber } from '../../format.ts';
import { convert } from './mathjs-units.ts';

/** A kind of quantity, and the unit that the program holds it in. */
export interface Kind {
  /** With its article: "a frequency". */
  name: string;
  example: string;
  /** The value in the program's unit, or undefined if `unit` does not measure this kind. */
  read(value: number, unit: string): number | undefined;
  show(value: number): string;
}

function shownIn(unit: string): Kind['show'] {
  return (value) => `${formatNumber(value, 3)} ${unit}`;
}

function linear(name: string, example: string, target: string, show: Kind['show'] = shownIn(target)): Kind {
  return { name, example, show, read: (value, unit) => convert(value, unit, target) };
}

function readDbm(value: number, unit: string): number | undefined {
  if (unit === 'dBm') return value;
  if (unit === 'dBW') return value + 30;
  const milliwatts = convert(value, unit, 'mW');
  return milliwatts === undefined ? undefined : 10 * Math.log10(milliwatts);
}

function readDensity(value: number, unit: string): number | undefined {
  const [level = '', per = 'MHz', ...rest] = unit.split('/');
  const dbm = readDbm(value, level);
  const megahertz = convert(1, per, 'MHz');
  return dbm === undefined || megahertz === undefined || rest.length > 0 ? undefined : dbm - 10 * Math.log10(megahertz);
}

/** A half-wave dipole has 2.15 dBi. */
const GAIN_OFFSETS_DB: Record<string, number> = { dBi: 0, dB: 0, dBd: 2.15 };

/** In nanoseconds. */
export const TIME = linear('a time', '600 ms', 'ns', formatNs);
export const FREQUENCY = linear('a frequency', '2950 MHz', 'Hz', formatHz);
export const RATE = linear('a rate', '10000/s', 'Hz', (value) => `${formatNumber(value)}/s`);
/** In hertz a nanosecond. */
export const SLOPE = linear('a slope', '3 MHz/us', 'Hz/ns', (value) => `${formatNumber(value / 1e3, 6)} MHz/µs`);
export const LENGTH = linear('a length', '4.5 m', 'm');
export const SPEED = linear('a speed', '108 km/h', 'm/s', (value) => `${formatNumber(value * 3.6)} km/h`);
export const ANGLE = linear('an angle', '30 deg', 'deg');
export const VOLTAGE = linear('a voltage', '3.3 V', 'V');
export const DECIBELS = linear('a ratio in decibels', '25 dB', 'dB');

export const TEMPERATURE: Kind = {
  name: 'a temperature',
  example: '25 degC',
  show: shownIn('°C'),
  read: (value, unit) => {
    const celsius = convert(value, /^[CF]$/.test(unit) ? `deg${unit}` : unit, 'degC');
    // Conversion passes through kelvin, which leaves an error far larger than the last digit of a value near zero.
    return celsius === undefined ? undefined : Number(celsius.toFixed(9));
  },
};

/** In dBm. */
export const POWER: Kind = { name: 'a power', example: '-42 dBm', read: readDbm, show: shownIn('dBm') };

/** In dBm in 1 MHz. */
export const DENSITY: Kind = {
  name: 'a power density',
  example: '-41.3 dBm/MHz',
  read: readDensity,
  show: shownIn('dBm/MHz'),
};

/** In dBi. */
export const GAIN: Kind = {
  name: 'a gain',
  example: '15 dBi',
  show: shownIn('dBi'),
  read: (value, unit) => (Object.hasOwn(GAIN_OFFSETS_DB, unit) ? value + (GAIN_OFFSETS_DB[unit] ?? 0) : undefined),
};

export const PERCENT: Kind = {
  name: 'a percentage',
  example: '85 %',
  show: shownIn('%'),
  read: (value, unit) => (unit === '%' ? value : undefined),
};
