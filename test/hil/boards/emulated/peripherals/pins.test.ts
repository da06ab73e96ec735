import { describe, expect, test } from 'vitest';
import { delay, firmware, IO } from '../assembly.ts';
import { Twins } from '../twins.ts';

describe('ports', () => {
  test('a pin goes through all four levels', () => {
    const twins = new Twins(firmware('sbi PORTC, 1 | sbi DDRC, 1 | cbi PORTC, 1 | cbi DDRC, 1')).runTo(20);
    expect(twins.levels(15)).toEqual([
      [3, 'pull-up'],
      [5, 'high'],
      [7, 'low'],
      [9, 'float'],
    ]);
  });

  test('an input reads its pull-up unless it is driven, and an output reads itself', () => {
    const twins = new Twins(firmware('PORTD = 0x0c | DDRD = 0x10 | again: in r20, PIND | rjmp again'));
    expect(twins.runTo(30).peek(20)).toBe(0x0c);
    expect(twins.drive(2, false).drive(4, true).drive(5, true).runTo(60).peek(20)).toBe(0x28);
    expect(twins.drive(2, undefined).drive(5, undefined).runTo(90).peek(20)).toBe(0x0c);
  });

  test('a voltage reads high above half the supply, unless the input buffer is off', () => {
    const twins = new Twins(firmware('DIDR0 = 4 | in r20, PINC'));
    for (const [pin, volts] of [
      [14, 2.6],
      [15, 2.4],
      [16, 5],
      [21, 5],
    ])
      twins.act((board) => board.setVoltage(pin, volts));
    expect(twins.runTo(20).peek(20)).toBe(1);
  });

  test('PUD switches the pull-ups off', () => {
    const twins = new Twins(firmware('PORTB = 1 | MCUCR = 0x10 | in r20, PINB')).runTo(20);
    expect(twins.levels(8).map(([, level]) => level)).toEqual(['pull-up', 'float']);
    expect(twins.peek(20)).toBe(0);
  });

  test('a one written to PINx toggles, and SBI and CBI touch no other bit', () => {
    const twins = new Twins(firmware('DDRB = 7 | PORTB = 3 | PINB = 6 | sbi PINB, 1 | cbi PINB, 0')).runTo(30);
    expect(twins.peek(IO.PORTB)).toBe(7);
  });

  test('the firmware sees what a listener drives in answer, at its next instruction', () => {
    const onPin = (board, pin, level) => pin === 8 && board.drive(2, level === 'high');
    const twins = new Twins(firmware('DDRB = 1 | sbi PORTB, 0 | in r20, PIND'), { onPin });
    expect(twins.runTo(20).peek(20)).toBe(4);
  });
});

describe('interrupts from pins', () => {
  const pulse = (twins, pin) => twins.runTo(100).drive(pin, true).runTo(200).drive(pin, false).runTo(1000);

  test.each([
    ['any change', 1, [100, 200]],
    ['a falling edge', 2, [200]],
    ['a rising edge', 3, [100]],
  ])('INT1 on %s', (_name, sense, cycles) => {
    const twins = pulse(new Twins(firmware(`EICRA = ${sense << 2} | EIMSK = 2 | sei`, { INT1: 'nop' })), 3);
    expect(twins.fast.interrupts.map(([cycle]) => Math.round(cycle / 10) * 10)).toEqual(cycles);
  });

  test('a low level interrupts for as long as it lasts, with no flag', () => {
    const twins = new Twins(firmware('EIMSK = 1 | sei', { INT0: 'in r20, EIFR' })).runTo(500);
    const count = twins.fast.interrupts.length;
    expect(count).toBeGreaterThan(30);
    expect(twins.drive(2, true).runTo(1000).fast.interrupts).toHaveLength(count);
    expect(twins.peek(20)).toBe(0);
  });

  test('an edge is remembered while its interrupt is masked', () => {
    const main = `EICRA = 3 | sei | ${delay(400)} | in r20, EIFR | EIMSK = 1`;
    const twins = pulse(new Twins(firmware(main, { INT0: 'inc r21' })), 2);
    expect([twins.peek(20), twins.peek(21)]).toEqual([1, 1]);
  });

  test.each([
    ['EIFR = 1', 2],
    ['sbi EIFR, 1', 1],
    ['cbi EIFR, 0', 3],
    ['EIFR = 0', 3],
  ])('%s leaves the flags %d', (write, left) => {
    const twins = new Twins(firmware(`EICRA = 5 | PORTD = 0x0c | ${write} | in r20, EIFR`));
    expect(twins.runTo(30).peek(20)).toBe(left);
  });

  test('a flag that is cleared no longer interrupts', () => {
    const twins = new Twins(firmware('EICRA = 1 | EIMSK = 1 | PORTD = 4 | EIFR = 1 | sei', { INT0: 'nop' }));
    expect(twins.runTo(100).fast.interrupts).toEqual([]);
  });

  test('a pin change waits in PCIFR until PCICR lets it through, and only for pins in the mask', () => {
    const main = `PCMSK0 = 0x10 | PCMSK1 = 1 | PORTC = 2 | sei | ${delay(400)} | in r20, PCIFR | PCICR = 7`;
    const twins = pulse(new Twins(firmware(main, { PCINT0: 'inc r21', PCINT1: 'inc r22' })), 12);
    expect([20, 21, 22].map((register) => twins.peek(register))).toEqual([1, 1, 0]);
  });
});
