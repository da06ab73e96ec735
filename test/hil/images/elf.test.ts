import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadImage } from '../../../hil/images/index.ts';
import { damaged, saved, unlessRefused } from '../lab/files.ts';

const u16 = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);
const bytes = (...parts: (number | string | Buffer)[]) =>
  Buffer.concat(
    parts.map((part) =>
      typeof part === 'number' ? Buffer.of(part) : typeof part === 'string' ? Buffer.from(`${part}\0`) : part,
    ),
  );
const withLength = (body: Buffer) => bytes(u32(body.length), body);

/** An executable with four bytes of code, two of initialised data, and these sections (System V ABI, chapters 4 and 5). */
function elf(sections: Record<string, Buffer>, { machine = 83, type = 2 } = {}) {
  const names = ['.shstrtab', ...Object.keys(sections)];
  const contents = [bytes(...names), ...Object.values(sections)];
  const program = bytes(
    u32(1, 116, 0, 0, 4, 4, 5, 2),
    u32(1, 120, 0x800100, 4, 2, 2, 6, 1),
    0x20,
    0x9a,
    0xff,
    0xcf,
    7,
    8,
  );
  const before = (at: number) => 52 + program.length + Buffer.concat(contents.slice(0, at)).length;
  const headers = names.map((_, at) =>
    u32(bytes(...names.slice(0, at)).length, 1, 0, 0, before(at), contents[at].length, 0, 0, 1, 0),
  );
  const identity = bytes(Buffer.from('\x7fELF'), 1, 1, 1, Buffer.alloc(9));
  const header = bytes(
    identity,
    u16(type, machine),
    u32(1, 0, 52, before(names.length), 5),
    u16(52, 32, 2, 40, names.length, 0),
  );
  return bytes(header, program, ...contents, ...headers);
}

const symbol = (nameAt: number, address: number) => bytes(u32(nameAt, address, 0x20), 0x12, 0, u16(1));
const SYMBOLS = {
  '.strtab': bytes('', '_ZN5Radio3keyEb', 'main'),
  '.symtab': bytes(Buffer.alloc(16), symbol(1, 0x100), symbol(17, 0x200)),
};

const stab = (textAt: number, type: number, line: number, value: number) =>
  bytes(u32(textAt), type, 0, u16(line), u32(value));
const STABS = {
  '.stabstr': bytes('', 'src/radio.cpp', 'key:F(0,1)', 'port.h'),
  '.stab': bytes(
    stab(1, 0x64, 0, 0),
    stab(15, 0x24, 0, 0x100),
    stab(0, 0x44, 11, 0),
    stab(0, 0x44, 12, 4),
    stab(26, 0x84, 0, 0x100),
    stab(0, 0x44, 7, 8),
    stab(0, 0x24, 0, 0x20),
  ),
};

/** DWARF 5: `burst`, from sketch.ino line 18 and then 19, inlined at 0x208 into `main` at line 25. */
const lineHeader = bytes(
  2,
  1,
  1,
  -5,
  14,
  13,
  0,
  1,
  1,
  1,
  1,
  0,
  0,
  0,
  1,
  0,
  0,
  1,
  ...[1, 1, 8, 1, '/src'],
  ...[2, 1, 8, 2, 15, 2, 'a', 0, 'sketch.ino', 0],
);
const DWARF = {
  '.debug_abbrev': bytes(
    ...[1, 0x11, 1, 0x10, 0x17, 0, 0],
    ...[2, 0x2e, 0, 0x03, 0x08, 0, 0],
    ...[3, 0x2e, 1, 0x11, 0x01, 0x12, 0x0b, 0, 0],
    ...[4, 0x1d, 0, 0x31, 0x11, 0x55, 0x17, 0x58, 0x21, 1, 0x59, 0x0b, 0, 0, 0],
  ),
  '.debug_info': withLength(
    bytes(u16(5), 1, 4, u32(0), 1, u32(0), 2, 'burst', 3, u32(0x200), 0x20, 4, 17, u32(0), 25, 0, 0),
  ),
  '.debug_rnglists': bytes(5, u32(0x200), 4, 8, 16, 0),
  '.debug_line': withLength(
    bytes(u16(5), 4, 0, withLength(lineHeader), 0, 5, 2, u32(0x208), 3, 17, 1, 13 + 6 + 2 * 14, 2, 10, 0, 1, 1),
  ),
};

const load = (image: Uint8Array) => loadImage(saved(image, 'firmware.hex'));

test('an ELF file is told by its content, and its data follows its code in flash', () => {
  expect([...load(elf({})).flash.subarray(0, 7)]).toEqual([0x20, 0x9a, 0xff, 0xcf, 7, 8, 0xff]);
});

test('symbols name the functions of a stack, and a stripped file names none', () => {
  expect(load(elf(SYMBOLS)).describe?.([0x104, 0x20c, 0x80])).toBe('Radio::key ← main');
  expect(load(elf({})).describe?.([0x104])).toBeUndefined();
});

test('STABS gives source lines', () => {
  const image = load(elf({ ...SYMBOLS, ...STABS }));
  expect([0x102, 0x104, 0x108].map((address) => image.describe?.([address]))).toEqual([
    'Radio::key (radio.cpp:11)',
    'Radio::key (radio.cpp:12)',
    'code inlined in Radio::key (port.h:7)',
  ]);
});

test('DWARF gives source lines and inlined calls', () => {
  const image = load(elf({ ...SYMBOLS, ...DWARF }));
  expect(image.describe?.([0x20a])).toBe('burst (sketch.ino:18) ← main (sketch.ino:25)');
  expect(image.describe?.([0x104, 0x20c])).toBe('Radio::key ← burst (sketch.ino:19) ← main (sketch.ino:25)');
});

test("a long chain loses the middle of a library's calls, and keeps the user's", () => {
  const inLibrary = { ...STABS, '.stabstr': bytes('', 'a/cores/key.c', 'key:F(0,1)', 'port.h') };
  const chain = load(elf({ ...SYMBOLS, ...DWARF, ...inLibrary })).describe?.([...Array(8).fill(0x104), 0x20c]);
  expect(chain?.replaceAll('Radio::key (key.c:12)', 'key')).toBe(
    'key ← key ← key ← … ← key ← burst (sketch.ino:19) ← main (sketch.ino:25)',
  );
});

test('damaged debug information leaves the names', () => {
  expect(load(elf({ ...SYMBOLS, ...DWARF, '.debug_abbrev': bytes(1) })).describe?.([0x20a])).toBe('main');
});

test.each([
  [elf(SYMBOLS).subarray(0, -10), 'truncated or damaged'],
  [elf(SYMBOLS).subarray(0, 10), 'truncated or damaged'],
  [elf({}, { machine: 40 }), 'another chip: it is built for ARM'],
  [elf({}, { type: 1 }), 'an object file'],
  [
    elf({ '.note.gnu.avr.deviceinfo': bytes(u32(4, 45, 1), 'AVR', u32(1), '', 'atmega2560', '') }),
    'built for the "atmega2560"',
  ],
])('refuses a bad ELF file (%#)', (image, cause) => {
  expect(() => load(image)).toThrow(cause);
});

test('a damaged ELF file is refused, or loads and describes', async () => {
  const sections = { ...SYMBOLS, ...STABS, ...DWARF };
  const inSection = fc
    .constantFrom(...Object.entries(sections))
    .chain(([name, contents]) => damaged([contents]).map((harmed) => elf({ ...sections, [name]: harmed })));
  await fc.assert(
    fc.asyncProperty(fc.oneof(damaged([elf(sections)]), inSection), async (harmed) => {
      const image = await unlessRefused(() => load(harmed));
      expect(image?.describe?.([0x104, 0x20c]) ?? '').toBeTypeOf('string');
    }),
    { seed: 250, numRuns: 2000 },
  );
});
