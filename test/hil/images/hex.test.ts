import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadImage } from '../../../hil/images/index.ts';
import { damaged, SAVINGS, saved, unlessRefused } from '../lab/files.ts';

function record(address: number, type: number, data: readonly number[] = []) {
  const bytes = [data.length, address >> 8, address & 0xff, type, ...data];
  return `:${Buffer.from([...bytes, -bytes.reduce((sum, byte) => sum + byte)])
    .toString('hex')
    .toUpperCase()}\n`;
}

const END = ':00000001FF\n';
/** `sbi DDRB, 0; rjmp .-2`, and a table elsewhere. */
const PROGRAM = record(0, 0, [0x20, 0x9a, 0xff, 0xcf]) + record(0x100, 0, [1, 2, 3]);
const load = (text: string | Uint8Array) => loadImage(saved(text));

/** avr-libc's start: `count` vectors that jump to `eor r1, r1; out SREG, r1`. */
function startUp(count: number) {
  const vectors = Array.from({ length: count }, () => [0x0c, 0x94, 2 * count, 0]).flat();
  return record(0, 0, [...vectors, 0x11, 0x24, 0x1f, 0xbe]) + END;
}

test('puts each record at its address in erased flash', () => {
  const image = load(PROGRAM + END);
  const expected = new Uint8Array(32_768).fill(0xff);
  expected.set([0x20, 0x9a, 0xff, 0xcf]);
  expected.set([1, 2, 3], 0x100);
  expect(image).toEqual({ flash: expected });
});

test.each([...Object.entries(SAVINGS), ['lower case', (text: string) => text.toLowerCase()] as const])(
  'reads the same with %s',
  (_, save) => {
    expect(load(save(PROGRAM + END)).flash).toEqual(load(PROGRAM + END).flash);
  },
);

test('follows segment records, and leaves out start addresses, EEPROM and fuses', () => {
  const others = record(0, 4, [0, 0x81]) + record(0, 0, [9]) + record(0, 4, [0, 0x82]) + record(0, 0, [9]);
  const { flash } = load(
    PROGRAM + record(0, 2, [0x01, 0]) + record(2, 0, [7]) + record(0, 3, [0, 0, 0x7e, 0]) + others + END,
  );
  expect([flash[0], flash[0x1002]]).toEqual([0x20, 7]);
});

test("takes a sketch with Optiboot behind it, though Debian's build of that overruns flash", () => {
  const bootloader =
    record(0x7e00, 0, [1, 2]) +
    record(0x7ff0, 0, Array(16).fill(5)) +
    record(0x8000, 0, [6]) +
    record(0x7ffe, 0, [4, 4]);
  const { flash } = load(PROGRAM + bootloader + END);
  expect([flash[0], flash[0x7e00]]).toEqual([0x20, 1]);
});

test("takes the ATmega328P's vector table", () => {
  expect(load(startUp(26)).flash[104]).toBe(0x11);
});

test.each([
  ['', 'file: the image is empty'],
  [END, 'file: the image is empty'],
  ['void setup() {}\n', 'file:1: this is neither an Intel HEX nor an ELF file'],
  [PROGRAM, 'file:2: the image is truncated'],
  [PROGRAM.slice(0, -4), 'file:2: the record is truncated'],
  [PROGRAM.replace('010203', '010204') + END, "file:2: the image is damaged: the record's checksum is wrong"],
  [PROGRAM.replace('010203', '01O203') + END, 'file:2: the image is damaged: "O" is not a hex digit'],
  [`${PROGRAM}<<<<<<< HEAD\n${END}`, 'file:3: the image is damaged: a record must start with ":"'],
  [PROGRAM + record(0, 6) + END, 'file:3: Intel HEX has no record of type 6'],
  [PROGRAM + record(0x101, 0, [9]) + END, 'file:3: the image overlaps itself: it gives 0x0101 two different values'],
  [PROGRAM + END + PROGRAM + END, 'file:4: a record follows the end-of-file record'],
  [PROGRAM + record(0x7fff, 0, [1, 2]) + END, 'file:3: data at 0x8000 lies past'],
  [PROGRAM + record(0x7dff, 0, [1]) + record(0x7e00, 0, [1]) + record(0x8000, 0, [1]) + END, 'too large'],
  [record(0, 4, [8, 0]) + PROGRAM + END, 'file:2: data at 0x8000000 lies past'],
  [record(0x7e00, 0, [1, 2]) + END, 'a bootloader without a sketch'],
  [startUp(57), 'another chip: it has 57 interrupt vectors'],
  [record(0, 0, [0, 0x80, 0, 0x20, 0x41, 1, 0, 0, 0x51, 1, 0, 0, 0x51, 1, 0, 0]) + END, 'ARM vector table'],
])('refuses a bad image with its line and cause (%#)', (text, cause) => {
  expect(() => load(text)).toThrow(cause);
});

test('a damaged image is refused, or loads', async () => {
  await fc.assert(
    fc.asyncProperty(damaged([PROGRAM + END, startUp(26)]), async (bytes) => {
      expect((await unlessRefused(() => load(bytes)))?.flash.length ?? 32_768).toBe(32_768);
    }),
    { seed: 250, numRuns: 1000 },
  );
});
