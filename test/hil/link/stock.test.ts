import { expect, test } from 'vitest';
import { openStockLink } from '../../../hil/link/stock.ts';
import { MS, WIRING } from './bench.ts';

const GREETING = [0xf9, 2, 3, 0xf0, 0x79, 2, 3, 83, 0, 0xf7];
const sysex = (id, perPin) => [0xf0, id, ...Array.from({ length: 20 }, (_, pin) => perPin(pin)).flat(), 0xf7];
const ANSWERS = new Map([
  [0x79, GREETING],
  [0x6b, sysex(0x6c, () => [0, 1, 1, 1, 0x7f])],
  [0x69, sysex(0x6a, (pin) => (pin < 14 ? 0x7f : pin - 14))],
  [0x6d, [0xf0, 0x6e, 8, 1, 0, 0xf7]],
]);

/** The link on a scripted line. test/system has it against StandardFirmata itself. */
function scripted() {
  const line = { nowNs: 0, at: () => () => {}, receive: () => {}, answers: [], inputs: [], keyed: [] };
  const link = openStockLink({
    clock: line,
    wiring: WIRING,
    onInput: (input) => line.inputs.push(input),
    transport: {
      onData: (receive) => Object.assign(line, { receive }),
      write(bytes) {
        if (bytes[0] === 0x91) line.keyed.push((bytes[1] & 1) === 1);
        if (bytes.at(-1) === 0xf7) line.answers.push(...(ANSWERS.get(bytes[bytes.indexOf(0xf0) + 1]) ?? []));
      },
    },
  });
  const hear = (...bytes) => {
    line.receive(Uint8Array.from(bytes));
    while (line.answers.length > 0) line.receive(Uint8Array.from(line.answers.splice(0)));
  };
  hear();
  hear(0x90, 1 << WIRING.lock, 0, 0xe0, 25, 1);
  return { line, link, hear };
}

test("after a reset, firmata-io's copy of the port does not key the board again", () => {
  const { line, link, hear } = scripted();
  link.send({ kind: 'key' });
  expect(line.keyed.splice(0).at(-1)).toBe(true);
  hear(...GREETING);
  link.send({ kind: 'spi', bytes: [0xff] });
  expect(line.inputs.filter(({ kind }) => kind === 'start')).toHaveLength(2);
  expect(new Set(line.keyed)).toEqual(new Set([false]));
});

test('a board that has gone quiet is not keyed, as it may be starting over', () => {
  const { line, link, hear } = scripted();
  line.nowNs += 500 * MS;
  link.send({ kind: 'key' });
  hear(...GREETING);
  hear(0xe0, 25, 1);
  expect(line.keyed).not.toContain(true);
});

test('the host drops the pin when lock falls', () => {
  const { line, link, hear } = scripted();
  link.send({ kind: 'key', whileLocked: true });
  hear(0x90, 0, 0);
  expect(line.keyed.slice(-2)).toEqual([true, false]);
  expect(line.inputs).toContainEqual({ kind: 'dropped', why: 'lock' });
});
