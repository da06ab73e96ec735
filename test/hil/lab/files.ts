import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

export const folder = mkdtempSync(join(tmpdir(), 'txbench-lab-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** Saves text or bytes under a name that says nothing of their kind. */
export function saved(contents: string | Uint8Array, name = 'file') {
  const file = join(folder, name);
  writeFileSync(file, contents);
  return file;
}

/** The ways in which editors and spreadsheets save the same text. */
export const SAVINGS: Record<string, (text: string) => string | Uint8Array> = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'blank lines': (text) => text.replaceAll('\n', '\n\n'),
  'no last line ending': (text) => text.trimEnd(),
  'Ctrl-Z': (text) => `${text}\x1a`,
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'big-endian UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
};

const SPLINTERS = [
  '\n',
  ',',
  ';',
  '"',
  '-',
  '.',
  ' ',
  '\0',
  '#',
  '$end',
  'NaN',
  '1e999',
  '9'.repeat(30),
  '\xff\xff\xff\xff',
];

/** One of `samples`, with pieces cut out, repeated, overwritten or put in. */
export function damaged(samples: readonly (string | Uint8Array)[]) {
  const harm = fc.record({
    at: fc.nat(),
    length: fc.oneof(fc.nat(3), fc.nat(200)),
    kind: fc.constantFrom('cut', 'repeat', 'overwrite', 'insert', 'truncate'),
    splinter: fc.oneof(
      fc.constantFrom(...SPLINTERS).map((text) => Buffer.from(text, 'latin1')),
      fc.uint8Array({ minLength: 1, maxLength: 4 }),
    ),
  });
  return fc.tuple(fc.constantFrom(...samples), fc.array(harm, { minLength: 1, maxLength: 4 })).map(([sample, harms]) =>
    harms.reduce((bytes, { at, length, kind, splinter }) => {
      const from = at % (bytes.length + 1);
      const [head, tail] = [bytes.subarray(0, from), bytes.subarray(from)];
      const rest = {
        cut: [tail.subarray(length)],
        repeat: [tail.subarray(0, length), tail],
        overwrite: [splinter, tail.subarray(splinter.length)],
        insert: [splinter, tail],
        truncate: [],
      }[kind];
      return Buffer.concat([head, ...rest]);
    }, Buffer.from(sample)),
  );
}

/** What `read` returns, or nothing if it refuses the file with an InputError. Any other error is a crash. */
export async function unlessRefused<Result>(read: () => Result | Promise<Result>) {
  try {
    return await read();
  } catch (error) {
    if (error instanceof Error && error.name === 'InputError') return undefined;
    throw error;
  }
}
