import { assemble } from 'avr8js/dist/cjs/utils/assembler.js';

/** Data addresses, from the datasheet's register summary. */
// biome-ignore format: a table
export const IO = {
  PINB: 0x23, DDRB: 0x24, PORTB: 0x25, PINC: 0x26, DDRC: 0x27, PORTC: 0x28, PIND: 0x29, DDRD: 0x2a, PORTD: 0x2b,
  TIFR0: 0x35, TIFR1: 0x36, TIFR2: 0x37, PCIFR: 0x3b, EIFR: 0x3c, EIMSK: 0x3d, GPIOR0: 0x3e,
  EECR: 0x3f, EEDR: 0x40, EEARL: 0x41, EEARH: 0x42, GTCCR: 0x43,
  TCCR0A: 0x44, TCCR0B: 0x45, TCNT0: 0x46, OCR0A: 0x47, OCR0B: 0x48, SPCR: 0x4c, SPSR: 0x4d, SPDR: 0x4e,
  ACSR: 0x50, SMCR: 0x53, MCUSR: 0x54, MCUCR: 0x55, SPMCSR: 0x57, SPL: 0x5d, SPH: 0x5e, SREG: 0x5f,
  WDTCSR: 0x60, CLKPR: 0x61, PRR: 0x64, PCICR: 0x68, EICRA: 0x69, PCMSK0: 0x6b, PCMSK1: 0x6c, PCMSK2: 0x6d,
  TIMSK0: 0x6e, TIMSK1: 0x6f, TIMSK2: 0x70, ADCL: 0x78, ADCH: 0x79, ADCSRA: 0x7a, ADCSRB: 0x7b, ADMUX: 0x7c, DIDR0: 0x7e,
  TCCR1A: 0x80, TCCR1B: 0x81, TCCR1C: 0x82, TCNT1L: 0x84, TCNT1H: 0x85, ICR1L: 0x86, ICR1H: 0x87,
  OCR1AL: 0x88, OCR1AH: 0x89, OCR1BL: 0x8a, OCR1BH: 0x8b,
  TCCR2A: 0xb0, TCCR2B: 0xb1, TCNT2: 0xb2, OCR2A: 0xb3, OCR2B: 0xb4, ASSR: 0xb6,
  TWBR: 0xb8, TWSR: 0xb9, TWDR: 0xbb, TWCR: 0xbc,
  UCSR0A: 0xc0, UCSR0B: 0xc1, UCSR0C: 0xc2, UBRR0L: 0xc4, UBRR0H: 0xc5, UDR0: 0xc6,
};

export const VECTORS = `RESET INT0 INT1 PCINT0 PCINT1 PCINT2 WDT TIMER2_COMPA TIMER2_COMPB TIMER2_OVF TIMER1_CAPT
  TIMER1_COMPA TIMER1_COMPB TIMER1_OVF TIMER0_COMPA TIMER0_COMPB TIMER0_OVF SPI_STC USART_RX USART_UDRE USART_TX ADC
  EE_READY ANALOG_COMP TWI SPM_READY`.split(/\s+/);

const SHORT_ADDRESSING = /^(\w+:\s*)?(in|out|sbi|cbi|sbis|sbic)\s/;

/** `NAME = value` goes through r16 and takes three cycles, writing in the second. For 16 bits it takes six. */
function expand(line) {
  const [, label = '', name, value] = /^(\w+:\s*)?(\w+) = (\w+)$/.exec(line) ?? [];
  if (!name) return [line];
  if (name in IO) return [`${label}ldi r16, ${Number(value)}`, `sts ${name}, r16`];
  return [...expand(`${label}${name}H = ${value >> 8}`), ...expand(`${name}L = ${value & 0xff}`)];
}

/** Flash from assembly: `|` breaks a line, `_IW` gives a raw word, and I/O registers go by name. `labels` are in bytes. */
export function assembleFlash(source) {
  const lines = source
    .split(/[|\n]/)
    .flatMap((line) => expand(line.trim()))
    .map((line) =>
      line.replace(/\b[A-Z]\w+\b/g, (name) => IO[name] - (SHORT_ADDRESSING.test(line) ? 0x20 : 0) || name),
    );
  // The assembler makes room for a raw word, but leaves it out. So it gets a NOP, with the word in a comment.
  const { bytes, errors, labels, lines: placed } = assemble(lines.join('\n').replaceAll('_IW', 'nop ;'));
  if (errors.length > 0) throw new Error(errors[0].replace(/\d+/, (index) => `"${lines[index]}"`));
  const flash = new Uint8Array(0x8000).fill(0xff);
  flash.set(bytes);
  for (const { text, byteOffset } of placed) {
    if (text.includes('nop ;')) new DataView(flash.buffer).setUint16(byteOffset, Number(text.split(';')[1]), true);
  }
  return Object.assign(flash, { labels });
}

/** A vector table as avr-libc lays it out, then `main`, which starts in cycle 3 and ends in an endless loop. */
export function firmware(main, handlers = {}) {
  return assembleFlash(
    [
      'jmp main',
      ...VECTORS.slice(1).map((name) => `jmp ${name in handlers ? `on_${name}` : 'bad'}`),
      'bad: jmp 0',
      `main:\n${main}`,
      'done: rjmp done',
      ...Object.entries(handlers).map(([name, code]) => `on_${name}:\n${code}\nreti`),
    ].join('\n'),
  );
}

let delays = 0;

/** Takes `cycles`, a multiple of four from 8 up, using r24 and r25. */
export function delay(cycles) {
  const turns = cycles / 4 - 1;
  const label = `delay${delays++}`;
  return `ldi r24, ${turns & 0xff} | ldi r25, ${turns >> 8} | ${label}: sbiw r24, 1 | brne ${label} | nop | nop | nop`;
}
