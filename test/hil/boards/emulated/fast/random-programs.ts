import fc from 'fast-check';
import { decode } from '../../../../../hil/boards/emulated/core/decode.ts';
import { firmware, IO, VECTORS } from '../assembly.ts';

/** Random firmware that mostly keeps running: every kind of instruction, with timers and interrupts going. */

const pick = (...values) => fc.constantFrom(...values);
const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const byte = fc.oneof(between(0, 255), pick(0, 1, 0x0f, 0x10, 0x7f, 0x80, 0xff));
const register = between(0, 31).map((index) => `r${index}`);
const text = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));

const COMPUTING = new Set(
  `add adc sub sbc cp cpc and or eor mov movw adiw sbiw com neg inc dec asr lsr ror swap mul muls mulsu fmul fmuls
  fmulsu bset bclr bst bld lpm wdr nop`.split(/\s+/),
);

/** The opcodes that only compute, grouped by operation so that the rare ones come up as often as the rest. */
const opcodes = new Map();
for (let opcode = 0; opcode < 0x10000; opcode++) {
  const { op } = decode(Uint16Array.of(opcode, 0), 0);
  if (COMPUTING.has(op))
    opcodes
      .set(op, opcodes.get(op) ?? [])
      .get(op)
      .push(opcode);
}

export const computing = fc
  .tuple(fc.noBias(pick(...opcodes.values())), between(0, 0xffff))
  .map(([group, index]) => `_IW ${group[index % group.length]}`);

const constant = text`ldi r${between(16, 31)}, ${byte}`;
const sram = between(0x100, 0x7bf);

/** Those that take any value without asking for something that the emulator refuses. */
const WRITABLE = `PINB DDRB PORTB PINC DDRC PORTC PIND DDRD PORTD TIFR0 TIFR1 TIFR2 PCIFR EIFR GPIOR0 EEDR EEARL GTCCR
  TCNT0 OCR0A OCR0B SPSR SPDR SREG EICRA PCICR PCMSK0 PCMSK1 TIMSK0 TIMSK1 TIMSK2 TCCR1C TCNT1L ICR1L OCR1AL OCR1BL
  TCNT2 OCR2A OCR2B UDR0 ACSR PRR ADCSRA ADCSRB`
  .split(/\s+/)
  .map((name) => IO[name]);
const writable = fc.oneof(sram, pick(...WRITABLE), between(0, 31));
const readable = fc.oneof(sram, pick(...Object.values(IO)), between(0, 0xff));
const bitPort = pick('PINB', 'PORTB', 'DDRB', 'PIND', 'PORTD', 'TIFR0', 'TIFR1', 'EIFR', 'GPIOR0', 'EECR');
const bit = between(0, 7);

function pointerAccess(address, write) {
  const forms = pick('X', 'X+', '-X', 'Y', 'Y+', '-Y', 'Z', 'Z+', '-Z', 'Y+5', 'Z+31');
  return fc.tuple(address, forms, register).map(([target, form, data]) => {
    const low = { X: 26, Y: 28, Z: 30 }[/[XYZ]/.exec(form)[0]];
    const displacement = Number(form.slice(2) || 0);
    const pointer = Math.max(0, target - displacement) + (form[0] === '-' ? 1 : 0);
    const suffix = displacement ? 'd' : '';
    const access = write ? `st${suffix} ${form}, ${data}` : `ld${suffix} ${data}, ${form}`;
    return `ldi r${low}, ${pointer & 0xff} | ldi r${low + 1}, ${pointer >> 8} | ${access}`;
  });
}

const oneInstruction = fc.oneof(
  { arbitrary: computing, weight: 8 },
  { arbitrary: constant, weight: 2 },
  text`lds ${register}, ${readable}`,
  text`sts ${writable}, ${register}`,
  text`in ${register}, ${between(0, 63)}`,
  text`out ${pick('PORTB', 'PIND', 'SREG', 'TCNT0', 'SPDR')}, ${register}`,
  text`${pick('sbi', 'cbi')} ${bitPort}, ${bit}`,
  pick('sei', 'cli'),
);

const skip = fc.oneof(
  text`cpse ${register}, ${register}`,
  text`${pick('sbrc', 'sbrs')} ${register}, ${bit}`,
  text`${pick('sbic', 'sbis')} ${bitPort}, ${bit}`,
);

const straight = fc
  .array(
    fc.oneof({ arbitrary: oneInstruction, weight: 6 }, pointerAccess(readable, false), pointerAccess(writable, true)),
    {
      minLength: 1,
      maxLength: 12,
      size: 'max',
    },
  )
  .map((lines) => lines.join('\n'));

/** After the vectors, the jump for bad interrupts and the first instruction of main. */
const SUBROUTINE_PC = 2 * VECTORS.length + 3;

/** In a fragment, `@` stands for a label of its own. */
const fragment = fc.oneof(
  { arbitrary: straight, weight: 4 },
  text`${skip} | ${oneInstruction}`,
  text`${pick('brbs', 'brbc')} ${bit}, @ | ${straight} | @: nop`,
  text`push ${register} | ${straight} | pop ${register}`,
  text`${pick('call', 'rcall')} subroutine`,
  pick(`ldi r30, ${SUBROUTINE_PC} | ldi r31, 0 | icall`),
  text`ldi r20, ${byte} | @: ${pick('nop', '')} | ${pick('dec r20', 'subi r20, 1', 'subi r20, 3')} | brne @`,
  text`ldi r24, ${byte} | ldi r25, ${between(1, 3)} | @: sbiw r24, 1 | brne @`,
  text`ldi r18, ${byte} | ldi r21, ${between(1, 2)} | ldi r19, 0 | @: subi r18, 1 | sbci r21, 0 | sbci r19, 0 | brne @`,
  text`@: ${pick('wdr', '')} | ${pick('sbis', 'sbic')} PIND, 2 | rjmp @`,
  text`@: lds r20, ${pick('TIFR0', 'TIFR1', 'PIND', 'PINB', 'UCSR0A', 'TCNT0', 'SREG', 3, 20, 0x100)} | ${pick('', 'inc r20', 'inc r21', 'rol r20', 'ldi r21, 3')}
    ${pick('sbrs r20, 1 | rjmp @', 'andi r20, 0x24 | breq @', 'cp r20, r3 | brcs @', 'sbis PIND, 2 | rjmp @')}`,
  text`TIFR0 = 7 | @: ${fc.oneof(pick(''), computing)} | ${pick('sbis TIFR0, 1', 'sbis PINB, 1', 'sbic PIND, 6')} | rjmp @`,
  text`SMCR = ${pick(0, 1, 1, 13)} | sleep`,
  text`in r0, SPL | push r1 | push r2 | out SPL, r0 | push ${register} | pop ${register}`,
);

const sequence = (minLength, maxLength) => fc.array(fragment, { minLength, maxLength, size: 'max' });

const setUp = text`DDRB = 0x2f | DDRD = ${pick(0, 0x68, 0xf8)} | SPCR = ${pick(0x50, 0xd1, 0x7c)}
  UCSR0B = ${pick(0x18, 0xd8)} | EICRA = 5 | EIMSK = ${between(0, 3)} | ADMUX = 0x40
  TCCR0A = ${pick(0, 0x42, 0x83, 0xa1, 0x33)} | OCR0A = ${byte} | TCCR0B = ${between(0, 3)} | TIMSK0 = ${between(0, 7)}
  TCCR1A = ${pick(0x82, 0x40, 0xa2, 0xc0)} | TCCR1B = ${pick(0x19, 0x11, 0x1a, 0x18)} | ICR1 = ${between(20, 700)}
  OCR1A = ${between(0, 40)} | TCCR2A = ${pick(0, 0x23, 0x81)} | TCCR2B = ${between(0, 4)}
  WDTCSR = ${pick(0, 0x40, 0x08)} | sei`;

export const randomFirmware = fc
  .tuple(setUp, sequence(5, 40), straight, straight)
  .map(([start, body, subroutine, handler]) => {
    const labelled = body.map((code, index) => code.replaceAll('@', `label${index}`)).join('\n');
    const main = `rjmp begin | subroutine: | ${subroutine} | ret | begin: ${start} | again: | ${labelled} | jmp again`;
    const handlers = Object.fromEntries(VECTORS.slice(1).map((name, index) => [name, index % 3 ? 'inc r3' : handler]));
    return Object.assign(firmware(main, handlers), { [fc.toStringMethod]: () => main });
  });

/** Any words at all, most of which soon crash. Both engines must crash alike. */
export const randomWords = fc.array(between(0, 0xffff), { minLength: 60, maxLength: 60 }).map((words) => {
  const flash = new Uint16Array(0x4000).fill(0xffff);
  flash.set([0xe0b2, 0xe0d3, 0xe0f4, ...words]);
  return new Uint8Array(flash.buffer);
});

/** What happens at each stop of a run: how far off the stop is, a pin that changes, and serial input. */
export const stops = fc.array(
  fc.record({
    cycles: fc.oneof(between(1, 40), between(40, 30_000)),
    pin: pick(2, 2, 3, 4, 7, 12, 14),
    high: pick(true, false, undefined),
    serial: fc.uint8Array({ maxLength: 2 }),
  }),
  { minLength: 20, maxLength: 20 },
);
