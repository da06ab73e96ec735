import fc from 'fast-check';
import { expect, test } from 'vitest';
import { messageSplitter } from '../../../hil/link/firmata.ts';
import { checksum, getBytes, openFrame, putBytes, sealFrame } from '../../../hil/link/protocol.ts';
import { claimPins } from '../../../hil/link/wiring.ts';

test('the checksum has the catalogued check value of CRC-16/MCRF4XX', () => {
  expect(checksum([...Buffer.from('123456789')], 0, 9)).toBe(0x6f91);
});

test('bytes survive packing into septets', () => {
  const property = fc.property(fc.array(fc.nat(255), { maxLength: 168 }), (bytes) => {
    const septets = putBytes([], bytes);
    expect(septets.every((septet) => septet < 0x80)).toBe(true);
    expect(getBytes(septets, 0)).toEqual(bytes);
  });
  fc.assert(property, { seed: 1 });
});

test('a frame with any one bit changed, or any one septet lost, does not open', () => {
  const frame = [2, 1, 6, 0, 1, 0, 17, 5, 0, 0];
  const sealed = sealFrame(frame).slice(1);
  expect(openFrame(sealed)).toEqual(frame);
  sealed.forEach((septet, at) => {
    expect(openFrame(sealed.toSpliced(at, 1))).toBeUndefined();
    for (let bit = 0; bit < 7; bit++) expect(openFrame(sealed.with(at, septet ^ (1 << bit)))).toBeUndefined();
  });
});

test.each([
  ['a report that lost a byte', [0xe0, 0x10, 0xe0, 0x10, 0x00], [[0xe0, 0x10, 0x00]]],
  ['a reading beyond ten bits', [0xe0, 0x10, 0x08], []],
  ['an empty firmware report', [0xf0, 0x79, 0xf7], []],
  ['a SysEx message that lost its end', [0xf0, 0x0b, 1, 0x90, 4, 0], [[0x90, 4, 0]]],
  ['a SysEx message without end', [0xf0, ...new Array(2000).fill(65)], []],
  ['text', [...Buffer.from('hello\r\n')], []],
])('the splitter holds back %s', (_name, bytes, expected) => {
  const messages = [];
  let damaged = false;
  const split = messageSplitter(
    (message) => messages.push(message),
    () => {
      damaged = true;
    },
  );
  split(Uint8Array.from(bytes));
  expect({ messages, damaged }).toEqual({ messages: expected, damaged: true });
});

test.each([
  [{ presence: 1, enable: 8 }, /vehicle sensor cannot be on D1.*serial line/],
  [{ presence: 2, enable: 13 }, /transmit pin cannot be on D13.*SPI bus/],
  [{ presence: 14, enable: 8 }, /A0.*temperature sensor/],
  [{ presence: 10, enable: 8, select: 9 }, /D10.*SPI bus/],
  [{ presence: 3, enable: 8, lock: 3 }, /D3.*MUXOUT/],
  [{ presence: 20, enable: 8 }, /A6.*analogue input only/],
])('impossible wiring is named: %j', (wiring, message) => {
  expect(() => claimPins(wiring)).toThrow(message);
});
