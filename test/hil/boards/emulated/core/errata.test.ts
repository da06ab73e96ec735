import { expect, test } from 'vitest';
import { assembleFlash, firmware, IO } from '../assembly.ts';
import { gaps, Twins } from '../twins.ts';

function flagsAfter(code) {
  const twins = new Twins(firmware(`ldi r16, 0 | out SREG, r16 | ${code} | in r20, SREG`)).runTo(40);
  return [...'CZNVSH'].filter((_name, bit) => twins.peek(20) & (1 << bit)).join('');
}

// Worked out from the formulae of the AVR Instruction Set Manual. avr8js alone gets each of them wrong.
test.each([
  ['ldi r17, 0x08 | add r17, r17', 'H'],
  ['ldi r17, 0x01 | add r17, r17', ''],
  ['ldi r17, 0x0e | ldi r18, 2 | adc r17, r18', 'H'],
  ['ldi r17, 0x10 | subi r17, 2', 'H'],
  ['ldi r17, 0x02 | cpi r17, 1', ''],
  ['sec | sez | ldi r17, 0 | sbci r17, 255', 'CZH'],
  ['sec | sez | ldi r17, 0 | ldi r18, 255 | cpc r17, r18', 'CZH'],
  ['ldi r17, 0x80 | neg r17', 'CNV'],
  ['ldi r17, 0x02 | neg r17', 'CNSH'],
  ['ldi r24, 2 | ldi r25, 0 | sbiw r24, 1', ''],
  ['seh | ldi r24, 4 | ldi r25, 0 | sbiw r24, 2', 'H'],
  ['ldi r17, 0 | fmulsu r17, r17', 'Z'],
  ['ldi r17, 2 | fmulsu r17, r17', ''],
])('%s sets the flags "%s"', (code, flags) => {
  expect(flagsAfter(code)).toBe(flags);
});

test('CBI takes two cycles, as SBI does', () => {
  const twins = new Twins(firmware('DDRB = 1 | again: sbi PORTB, 0 | cbi PORTB, 0 | rjmp again')).runTo(40);
  expect(new Set(gaps(twins.rises(8)))).toEqual(new Set([6]));
});

test('loads read a timer in their first cycle, as IN does', () => {
  const reads = 'in r17, TCNT0 | lds r18, TCNT0 | ld r19, Z | in r20, TCNT0';
  const twins = new Twins(firmware(`ldi r30, TCNT0 | ldi r31, 0 | TCCR0B = 1 | ${reads}`)).runTo(40);
  expect(gaps([17, 18, 19, 20].map((register) => twins.peek(register)))).toEqual([1, 2, 2]);
});

test('jumps and LPM wrap around the end of flash', () => {
  const flash = assembleFlash('_IW 0xcffd | back: ldi r30, 1 | ldi r31, 0x80 | lpm r17, Z | stay: rjmp stay');
  flash.set(assembleFlash('jmp 2').subarray(0, 4), 0x7ffc);
  expect(new Twins(flash).runTo(20).peek(17)).toBe(0xcf);
});

test('the stack pointer starts at the end of 2 KiB of SRAM', () => {
  const twins = new Twins(firmware('nop')).runTo(10);
  expect([twins.peek(IO.SPH), twins.peek(IO.SPL)]).toEqual([0x08, 0xff]);
});
