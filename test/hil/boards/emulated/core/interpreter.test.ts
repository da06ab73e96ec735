import { describe, expect, test } from 'vitest';
import { assembleFlash, firmware } from '../assembly.ts';
import { Twins } from '../twins.ts';

describe('crashes', () => {
  test.each([
    ['nop | nop', 'at address 0x0004 after 125 ns: it ran into erased flash'],
    ['nop | _IW 0x0001', 'at address 0x0002 after 62.5 ns: illegal opcode 0x0001'],
    ['nop | _IW 0x9519', 'illegal opcode 0x9519'], // EICALL, which only larger chips have
    ['nop | _IW 0x9204', 'illegal opcode 0x9204'], // XCH
    ['nop | deeper: rcall deeper', 'after 192.063 µs: the stack overflowed into the I/O registers (SP is 0x00FF)'],
    ['nop | deeper: push r0 | rjmp deeper', 'the stack overflowed into the I/O registers'],
    ['nop | ret', 'the stack ran past the end of SRAM (SP is 0x08FF)'],
    ['nop | pop r0', 'the stack ran past the end of SRAM'],
    ['SPH = 0x20 | push r0', 'the stack ran past the end of SRAM (SP is 0x20FF)'],
    ['nop | lds r0, 0x900', 'it read from 0x0900, outside the data space'],
    ['ldi r27, 1 | more: st X+, r0 | rjmp more', 'it wrote to 0x0900, outside the data space'],
    ['nop | ld r0, -X', 'it read from 0xFFFF, outside the data space'],
  ])('%s', (source, cause) => {
    const { error } = new Twins(assembleFlash(source)).tryTo(20_000);
    expect(error.name).toBe('CrashError');
    expect(error.message).toContain(cause);
  });

  test('an interrupt with no room on the stack is one too', () => {
    const twins = new Twins(firmware('SPH = 1 | SPL = 0 | EIMSK = 1 | sei', { INT0: 'nop' })).tryTo(100);
    expect(twins.error.message).toContain('the stack overflowed');
  });

  test('the edges before a crash are delivered, and the board stays crashed', () => {
    const twins = new Twins(assembleFlash('DDRD = 0x40 | TCCR0A = 0x42 | OCR0A = 9 | TCCR0B = 1 | x: dec r1 | brne x'));
    const { error } = twins.tryTo(5000);
    expect(twins.rises(6)).toHaveLength(38); // 769 cycles of a period of 20
    expect(() => twins.fast.board.runUntil(1e9)).toThrow(error);
  });
});

test.each([
  ['spm', 'self-programming (SPM)'],
  ['SPMCSR = 0x21', 'reading fuses or the signature'],
  ['MCUCR = 2', 'IVSEL'],
  ['ASSR = 0x20', 'timer 2 on a clock of its own'],
  ['SPCR = 0x40 | SPDR = 1', 'SPI as a slave'],
  ['UCSR0C = 0xc0 | UCSR0B = 8 | UDR0 = 1', 'the USART in synchronous or SPI mode'],
  ['UCSR0B = 0x0c | UDR0 = 1', 'nine-bit'],
  ['SMCR = 9 | sleep', 'the reserved sleep mode 4'],
  ['TCCR0B = 9', 'the reserved waveform mode 4'],
  ['ADMUX = 0x49 | ADCSRA = 0xc0', 'the reserved ADC channel 9'],
  ['ADMUX = 0x80 | ADCSRA = 0xc0', 'the reserved ADC reference'],
])('%s is refused by name', (code, feature) => {
  const { error } = new Twins(firmware(code)).tryTo(2000);
  expect(error.name).toBe('BenchError');
  expect(error.message).toContain(feature);
  expect(error.message).toMatch(/at address 0x00[0-9A-F]{2} after/);
});

test('a reserved timer mode between two writes is no fault', () => {
  expect(new Twins(firmware('TCCR0B = 9 | TCCR0A = 3')).runTo(5000).notes).toEqual([]);
});

describe('restarts', () => {
  test('a jump to the reset vector is noted, a limited number of times', () => {
    const { notes } = new Twins(firmware('jmp 0')).runTo(100_000);
    expect(notes).toHaveLength(10);
    expect(notes[0]).toContain('jumped to the reset vector');
    expect(notes[9]).toContain('further repeats are not noted');
  });

  test('an interrupt with no handler is named', () => {
    const { notes } = new Twins(firmware('TIMSK0 = 1 | TCCR0B = 1 | sei')).runTo(300);
    expect(notes).toEqual(['the interrupt TIMER0_OVF_vect has no handler, so the firmware started over']);
  });
});

describe('interrupts', () => {
  const mark = 'sbi PINB, 0';

  test('a handler starts four cycles and a jump after the instruction in progress', () => {
    const twins = new Twins(firmware('DDRB = 1 | EICRA = 3 | EIMSK = 1 | sei', { INT0: mark })).runTo(101);
    expect(twins.drive(2, true).runTo(200).rises(8)).toEqual([101 + 4 + 3]);
  });

  test('the lowest vector goes first', () => {
    const log = (value) => `ldi r17, ${value} | st Y+, r17`;
    const main = 'ldi r29, 1 | EICRA = 15 | EIMSK = 3 | PCICR = 4 | PCMSK2 = 8 | wait: sbis PIND, 2 | rjmp wait | sei';
    const twins = new Twins(firmware(main, { PCINT2: log(3), INT1: log(2), INT0: log(1) }));
    twins.runTo(50).drive(3, true).runTo(60).drive(2, true).runTo(200);
    expect([0x100, 0x101, 0x102].map((address) => twins.peek(address))).toEqual([1, 2, 3]);
  });

  test.each(['sei', 'ldi r16, 0x80 | out SREG, r16'])(
    'one instruction runs after %s, and after each RETI',
    (enable) => {
      const twins = new Twins(
        firmware(`EIMSK = 1 | ${enable} | inc r20 | inc r20 | inc r20 | cli`, { INT0: 'inc r21' }),
      );
      twins.runTo(200);
      expect([twins.peek(20), twins.peek(21)]).toEqual([3, 3]);
    },
  );
});
