import { expect, test } from 'vitest';
import { firmware } from '../assembly.ts';
import { Twins } from '../twins.ts';

/** The call stack, by labels, at each rise of a pin or byte on SPI. Both engines must give the same. */
function stacks(main, handlers) {
  const flash = firmware(main, handlers);
  const seen = new Map();
  const record = (board) => {
    const names = board
      .callStack()
      .map((at) => Object.keys(flash.labels).findLast((name) => flash.labels[name] === at));
    seen.set(board, [...(seen.get(board) ?? []), names.join(' < ')]);
    return 0;
  };
  const onPin = (board, _pin, level) => level === 'high' && record(board);
  new Twins(flash, { onPin, onSpi: (_mosi, board) => record(board) }).runTo(400);
  const [plain, fast] = seen.values();
  expect(fast).toEqual(plain);
  return [...new Set(fast)];
}

test('the instruction, then its callers, through saved registers, indirect calls and tail calls', () => {
  const main = `rjmp begin | inner: push r1 | jmp tail | tail: nop | key: sbi PORTB, 0 | pop r1 | ret
    outer: push r28 | rcall frame | frame: ldi r30, 55 | ldi r31, 0 | second: icall | pop r0 | pop r0 | pop r28 | ret
    begin: DDRB = 1 | first: call outer`;
  expect(stacks(main)).toEqual(['key < second < first']);
});

test('data that looks like a return address is passed over', () => {
  const main = `rjmp begin | rcall other | other: ret
    inner: ldi r16, 56 | push r16 | push r1 | key: sbi PORTB, 0 | stay: rjmp stay
    begin: DDRB = 1 | first: rcall inner`;
  expect(stacks(main.replace('rcall other |', 'rcall other | nop |'))).toEqual(['key < first']);
});

test('the code that an interrupt broke into is not among the callers', () => {
  const main = 'DDRB = 1 | EIMSK = 1 | rcall wait | wait2: nop | wait: sei | stay: rjmp stay | key: sbi PORTB, 0 | ret';
  expect(stacks(main, { INT0: 'handler: rcall key' })).toEqual(['key < handler']);
});

test('a byte on SPI belongs to the instruction that sent it', () => {
  const main = 'DDRB = 0x2c | SPCR = 0x50 | first: rcall send | nop | send: out SPDR, r1 | stay: rjmp stay';
  expect(stacks(main)).toEqual(['send < first']);
});

test('a timer’s edge belongs to the instruction that last set the timer', () => {
  expect(stacks('DDRD = 0x40 | TCCR0A = 0x42 | OCR0A = 50 | ldi r16, 1 | start: out TCCR0B, r16')).toEqual(['start']);
});
