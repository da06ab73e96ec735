import { describe, expect, test } from 'vitest';
import { delay, firmware } from '../assembly.ts';
import { gaps, Twins } from '../twins.ts';

const RESULT = 'lds r20, ADCL | lds r21, ADCH';
const result = (twins) => twins.peek(20) + 256 * twins.peek(21);
const apply = (twins, pin, volts) => twins.act((board) => board.setVoltage(pin, volts));

describe('ADC', () => {
  const convert = (admux, options) =>
    new Twins(
      firmware(`ADMUX = ${admux} | ADCSRA = 0xc2 | wait: lds r17, ADCSRA | sbrc r17, 6 | rjmp wait | ${RESULT}`),
      options,
    );

  test.each([
    ['against the supply', 0x42, 16, 1.25, 256],
    ['against the bandgap', 0xc7, 21, 0.55, 512],
    ['above its reference', 0xc0, 14, 2, 1023],
    ['adjusted to the left', 0x60, 14, 1.25, 256 << 6],
    ['of the bandgap', 0x4e, 14, 0, 225],
    ['of ground', 0x4f, 14, 3, 0],
  ])('a reading %s', (_name, admux, pin, volts, expected) => {
    const twins = apply(convert(admux), pin, volts).runTo(300);
    expect([result(twins), twins.notes]).toEqual([expected, []]);
  });

  test('a board at 8 MHz measures against 3.3 V', () => {
    expect(result(apply(convert(0x40, { clockHz: 8e6 }), 14, 1.65).runTo(300))).toBe(512);
  });

  test('a pin that is driven high reads full scale', () => {
    expect(result(convert(0x41).drive(15, true).runTo(300))).toBe(1023);
  });

  test.each([
    [0x00, 'AREF'],
    [0xc8, 'temperature sensor'],
  ])('ADMUX %d rests on an assumption, which is noted', (admux, subject) => {
    expect(convert(admux).runTo(300).notes).toEqual([expect.stringContaining(subject)]);
  });

  function conversions(setUp) {
    const main = `ADMUX = 0x40 | ${setUp} | SMCR = 1 | sei | again: sleep | rjmp again`;
    return new Twins(firmware(main, { ADC: 'TIFR0 = 1' })).runTo(20_000).fast.interrupts.map(([cycle]) => cycle);
  }

  test('running freely, the first conversion takes 25 clocks and the rest 13', () => {
    const cycles = conversions('ADCSRA = 0xef');
    expect(Math.floor(cycles[0] / 128)).toBe(25);
    expect(new Set(gaps(cycles))).toEqual(new Set([13 * 128]));
  });

  test('a timer’s flag triggers it, though that interrupt is off', () => {
    expect(gaps(conversions('TCCR0B = 2 | ADCSRB = 4 | ADCSRA = 0xac')).slice(1)).toEqual(new Array(7).fill(2048));
  });

  test('switching it off ends a conversion, and a one clears its flag', () => {
    expect(conversions('ADCSRA = 0xcf | ADCSRA = 0x0f')).toEqual([]);
    expect(conversions(`ADCSRA = 0xca | ${delay(200)} | ADCSRA = 0x9a`)).toEqual([]);
  });

  test('the result does not change between the reads of its two bytes', () => {
    const main = `ADMUX = 0x40 | ADCSRA = 0xe2 | ${delay(200)} | lds r20, ADCL | ${delay(400)} | lds r21, ADCH`;
    const twins = apply(new Twins(firmware(main)), 14, 1.25).runTo(300);
    expect(result(apply(twins, 14, 5).runTo(700))).toBe(256);
  });
});

describe('comparator', () => {
  test('its output follows D6 against D7', () => {
    const twins = apply(apply(new Twins(firmware('again: in r20, ACSR | rjmp again')), 6, 1), 7, 1.2);
    expect(twins.runTo(5000).peek(20) & 0x20).toBe(0);
    expect(apply(twins, 6, 1.3).runTo(10_000).peek(20) & 0x20).toBe(0x20);
  });

  test('it interrupts on the chosen edge, with the bandgap and the ADC’s multiplexer as inputs', () => {
    const twins = apply(
      new Twins(firmware('ADCSRB = 0x40 | ADMUX = 3 | ACSR = 0x5b | sei', { ANALOG_COMP: 'inc r20' })),
      17,
      2,
    );
    for (const [step, volts] of [1, 2, 1.2, 0.5, 3].entries()) apply(twins.runTo(100 * (step + 1)), 17, volts);
    expect(twins.runTo(1000).peek(20)).toBe(2);
  });

  test('it can feed input capture', () => {
    const main = 'TCCR1B = 0x41 | ACSR = 4 | wait: sbis TIFR1, 5 | rjmp wait | lds r20, ICR1L | lds r21, ICR1H';
    const twins = new Twins(firmware(main)).runTo(3000);
    const { cycles } = twins.fast.state;
    expect(result(apply(twins, 6, 1).runTo(4000))).toBe(cycles - 4);
  });
});
