import { unit } from 'mathjs';
import { describe, expect, test } from 'vitest';
import * as kinds from '../../../hil/scenario/units/kinds.ts';
import { readQuantity } from '../../../hil/scenario/units/quantity.ts';

const { TIME, FREQUENCY, RATE, SLOPE, LENGTH, SPEED, ANGLE, TEMPERATURE, POWER, DENSITY, GAIN, VOLTAGE } = kinds;

describe('ordinary spellings', () => {
  test.each([
    ['600 ms', TIME, 600e6],
    ['600ms', TIME, 600e6],
    ['50 \u00b5s', TIME, 50e3],
    ['50 \u03bcs', TIME, 50e3],
    ['50 usec', TIME, 50e3],
    ['1.5 min', TIME, 90e9],
    ['1 h', TIME, 3600e9],
    ['.5 s', TIME, 0.5e9],
    ['0,5 s', TIME, 0.5e9],
    ['2.95GHz', FREQUENCY, 2950e6],
    ['3.3458 GHz', FREQUENCY, 3345.8e6],
    ['2950\u00a0MHz', FREQUENCY, 2950e6],
    ['2 950 MHz', FREQUENCY, 2950e6],
    ['2950 Mhz', FREQUENCY, 2950e6],
    ['2.95e9 Hz', FREQUENCY, 2950e6],
    ['10000/s', RATE, 10_000],
    ['10,000 /s', RATE, 10_000],
    ['10_000 sweeps/s', RATE, 10_000],
    ['10000 per second', RATE, 10_000],
    ['10 kHz', RATE, 10_000],
    ['3 MHz/µs', SLOPE, 3000],
    ['3 GHz / ms', SLOPE, 3000],
    ['−0.5 m', LENGTH, -0.5],
    ['15 ft', LENGTH, 4.572],
    ['108 km/h', SPEED, 30],
    ['108 kph', SPEED, 30],
    ['60 mph', SPEED, 26.8224],
    ['-60°', ANGLE, -60],
    ['30 degrees', ANGLE, 30],
    ['25 °C', TEMPERATURE, 25],
    ['25ºC', TEMPERATURE, 25],
    ['-20 ℃', TEMPERATURE, -20],
    ['0 C', TEMPERATURE, 0],
    ['122 °F', TEMPERATURE, 50],
    ['298.15 K', TEMPERATURE, 25],
    ['−42 dBm', POWER, -42],
    ['+10 dbm', POWER, 10],
    ['1 µW', POWER, -30],
    ['-72 dBW', POWER, -42],
    ['-41.3 dBm/MHz', DENSITY, -41.3],
    ['-100 dBm/Hz', DENSITY, -40],
    ['0 dBd', GAIN, 2.15],
    ['3300 mV', VOLTAGE, 3.3],
  ])('%s', (text, kind, value) => {
    expect(readQuantity(text, kind)).toBe(value);
  });

  test.each([
    ['7 yd', LENGTH, 'm'],
    ['0.3 rad', ANGLE, 'deg'],
    ['77 degF', TEMPERATURE, 'degC'],
    ['44 ft/s', SPEED, 'm/s'],
  ])('%s agrees with the whole of mathjs', (text, kind, target) => {
    expect(readQuantity(text, kind)).toBeCloseTo(unit(text).toNumber(target), 9);
  });
});

test.each([
  ['2950', FREQUENCY, 'needs a unit'],
  ['2950 mHz', FREQUENCY, 'did you mean MHz'],
  ['3 mHz/us', SLOPE, 'did you mean MHz'],
  ['600 Ms', TIME, 'did you mean ms'],
  ['2,950 MHz', FREQUENCY, 'write 2950 or 2.950'],
  ['600 m', TIME, 'is not a time'],
  ['-42 dB', POWER, 'is not a power'],
  ['0 W', POWER, 'not a possible value'],
  ['1e999 s', TIME, 'not a number that can be used'],
  ['1.2.3 s', TIME, 'not a number that can be used'],
  ['fast', SPEED, 'does not begin with a number'],
  ['1 constructor', GAIN, 'is not a gain'],
  ['1 s 500 ms', TIME, 'is not a time'],
])('%s is refused', (text, kind, cause) => {
  expect(readQuantity(text, kind)).toContain(cause);
});

test('a range includes its ends unless it says above', () => {
  expect(readQuantity('1 m', LENGTH, { min: 1, max: 1 })).toBe(1);
  expect(readQuantity('0 m', LENGTH, { above: 0 })).toBe('0 m must be more than 0 m');
  expect(readQuantity('2 m', LENGTH, { max: 1 })).toBe('2 m must be at most 1 m');
});
