import { describe, expect, test } from 'vitest';
import { delay, firmware, IO } from '../assembly.ts';
import { gaps, Twins } from '../twins.ts';

describe('USART', () => {
  /** Ten bits of 16 × (UBRR + 1) cycles. */
  const FRAME = 1600;
  const START = 'UBRR0L = 9 | UCSR0B = 0x18';
  const send = (twins, ...bytes) => twins.act((board) => board.sendSerial(bytes));

  test('the transmitter takes a second byte at once, drops a third, and sends back to back', () => {
    const main = `${START} | UDR0 = 1 | lds r20, UCSR0A | UDR0 = 2 | lds r21, UCSR0A | UDR0 = 3
      ${delay(FRAME)} | lds r22, UCSR0A | ${delay(FRAME)} | lds r23, UCSR0A | UCSR0A = 0x40`;
    const twins = new Twins(firmware(main)).runTo(4 * FRAME);
    expect(twins.heard('serial')).toEqual([
      [10 + FRAME, 1],
      [10 + 2 * FRAME, 2],
    ]);
    expect([20, 21, 22, 23, IO.UCSR0A].map((address) => twins.peek(address))).toEqual([0x20, 0, 0x20, 0x60, 0x20]);
    expect(twins.levels(1)).toEqual([[7, 'high']]);
  });

  test.each([
    ['double speed', 'UCSR0A = 2', 800, 0xff],
    ['parity and two stop bits', 'UCSR0C = 0x2e', 1920, 0xff],
    ['seven bits', 'UCSR0C = 4', 1440, 0x7f],
  ])('a frame with %s', (_name, format, cycles, byte) => {
    const main = `${START} | ${format} | UCSR0B = 0x28 | sei`;
    const heard = new Twins(firmware(main, { USART_UDRE: 'UDR0 = 255' })).runTo(6 * FRAME).heard('serial');
    expect(new Set(gaps(heard.map(([cycle]) => cycle)))).toEqual(new Set([cycles]));
    expect(heard[0][1]).toBe(byte);
  });

  test('bytes that are queued together arrive one frame apart, and none is lost', () => {
    const twins = new Twins(
      firmware('UBRR0L = 9 | UCSR0B = 0x98 | sei', { USART_RX: 'lds r17, UDR0 | sts UDR0, r17' }),
    );
    const bytes = Array.from({ length: 40 }, (_, index) => 3 * index);
    const heard = send(twins, ...bytes)
      .runTo(43 * FRAME)
      .heard('serial');
    expect(heard.map(([, byte]) => byte)).toEqual(bytes);
    expect(twins.fast.interrupts.map(([cycle]) => Math.floor(cycle / FRAME))).toEqual(
      bytes.map((_, index) => index + 1),
    );
  });

  test('three bytes wait to be read, and a fourth overruns', () => {
    const reads = [21, 22, 23].map((register) => `lds r${register}, UDR0`).join('|');
    const flash = firmware(`${START} | ${delay(5 * FRAME)} | lds r20, UCSR0A | ${reads} | lds r24, UCSR0A`);
    const outcome = (...bytes) => {
      const twins = send(new Twins(flash), ...bytes).runTo(6 * FRAME);
      return [[20, 21, 22, 23, 24].map((register) => twins.peek(register)), twins.notes.length];
    };
    expect(outcome(1, 2, 3)).toEqual([[0xa0, 1, 2, 3, 0x20], 0]);
    expect(outcome(1, 2, 3, 4)).toEqual([[0xa8, 1, 2, 4, 0x20], 1]);
  });

  test('a write to UCSR0B keeps a byte that has arrived', () => {
    const twins = new Twins(
      firmware(`${START} | ${delay(2 * FRAME)} | UCSR0B = 0x98 | sei`, { USART_RX: 'lds r20, UDR0' }),
    );
    expect(
      send(twins, 77)
        .runTo(3 * FRAME)
        .peek(20),
    ).toBe(77);
  });

  test('bytes that arrive during a reset are gone after it', () => {
    const twins = new Twins(firmware('UBRR0L = 9 | UCSR0B = 0x90 | sei', { USART_RX: 'lds r20, UDR0' })).runTo(100);
    send(
      twins.act((board) => board.holdReset(true)),
      1,
      2,
    ).runTo(3 * FRAME);
    expect(twins.act((board) => board.holdReset(false)).runTo(9 * FRAME).fast.interrupts).toEqual([]);
  });

  test('waking on the bits of serial input is refused', () => {
    const twins = new Twins(firmware(`${START} | PCMSK2 = 1 | PCICR = 4`));
    expect(send(twins, 1).tryTo(2 * FRAME).error.message).toContain('single bits of serial input');
  });
});

describe('SPI', () => {
  const WAIT = 'wait: in r17, SPSR | sbrs r17, 7 | rjmp wait';
  const transfer = (control, status = 0, rest = `${WAIT} | in r20, SPDR | in r21, SPSR`) =>
    new Twins(firmware(`DDRB = 0x2c | SPSR = ${status} | SPCR = ${control} | SPDR = 0x12 | ${rest}`), {
      onSpi: () => 0xc1,
    }).runTo(1200);

  test.each([
    [0, 0, 4],
    [1, 0, 16],
    [2, 0, 64],
    [3, 0, 128],
    [0, 1, 2],
    [1, 1, 8],
    [2, 1, 32],
    [3, 1, 64],
  ])('rate %d with SPI2X %d takes %d cycles a bit', (rate, double, divider) => {
    const twins = transfer(0x50 | rate, double);
    expect(twins.heard('spi')).toEqual([[13 + 8 * divider, 0x12, 0]]);
    expect([twins.peek(20), twins.peek(21)]).toEqual([0xc1, double]);
  });

  test.each([0, 1, 2, 3])('mode %d is CPOL × 2 + CPHA, and the clock idles at CPOL', (mode) => {
    const twins = transfer(0x50 | (mode << 2));
    expect(twins.heard('spi')[0][2]).toBe(mode);
    expect(twins.levels(13).at(-1)[1]).toBe(mode & 2 ? 'high' : 'low');
  });

  test('least significant bit first turns both bytes around', () => {
    const twins = transfer(0x70);
    expect([twins.heard('spi')[0][1], twins.peek(20)]).toEqual([0x48, 0x83]);
  });

  test('a write during a transfer collides, and is not sent', () => {
    const twins = transfer(0x50, 0, `SPDR = 0x34 | ${delay(100)} | in r20, SPSR`);
    expect([twins.heard('spi').length, twins.peek(20)]).toEqual([1, 0xc0]);
  });

  test('SPIF stays up until SPSR has been read', () => {
    expect(transfer(0x50, 0, `${delay(100)} | in r17, SPDR | SPSR = 0x80 | in r20, SPSR`).peek(20)).toBe(0x80);
  });

  test('the interrupt clears the flag', () => {
    const twins = new Twins(
      firmware('DDRB = 0x2c | SPCR = 0xd0 | SPDR = 1 | sei', { SPI_STC: 'inc r20 | in r21, SPSR' }),
    ).runTo(200);
    expect([twins.peek(20), twins.peek(21)]).toEqual([1, 0]);
  });

  test('nothing reaches the bus while the clock pin is an input', () => {
    const twins = new Twins(firmware('SPCR = 0x50 | SPDR = 1')).runTo(200);
    expect(twins.heard('spi')).toEqual([]);
    expect(twins.notes).toEqual([expect.stringContaining('D13 is not an output')]);
  });

  test('a select pin that is an input and held low, or a clock from outside, is refused', () => {
    expect(new Twins(firmware('SPCR = 0x50 | SPDR = 1')).drive(10, false).tryTo(50).error.message).toContain(
      'D10 is an input',
    );
    expect(() => new Twins(firmware('SPCR = 0x40')).runTo(50).drive(13, true)).toThrow('SPI as a slave');
  });
});

test('an I²C address is not acknowledged, in the time that its bits take', () => {
  const wait = (label) => `${label}: lds r17, TWCR | sbrs r17, 7 | rjmp ${label}`;
  const main = `lds r19, TWCR | TWBR = 72 | TWCR = 0xa4 | ${wait('start')} | lds r20, TWSR | TWDR = 0x78 | TWCR = 0x84
    ${wait('address')} | lds r21, TWSR | TWCR = 0x94 | ${delay(200)} | lds r22, TWCR | lds r23, TWSR`;
  const twins = new Twins(firmware(main)).runTo(3000);
  expect([19, 20, 21, 22, 23].map((register) => twins.peek(register))).toEqual([0, 0x08, 0x20, 0x04, 0xf8]);
  const [[cycle, note]] = twins.heard('note');
  expect(note).toContain('address 0x3C did not answer');
  expect(Math.round(cycle / 160)).toBe(10);
});
