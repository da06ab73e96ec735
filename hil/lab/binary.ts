import { InputError } from '../errors.ts';
import { detectEncoding } from '../files/text.ts';

const SIGNATURES: readonly (readonly [start: RegExp, cause: string])[] = [
  [/^PK\W\W/, 'this is a zip archive, such as a .sr or .sal session or an .xlsx workbook: export it as VCD or CSV'],
  [/^<SALEAE>/, "this is Saleae's binary export: export the raw data as CSV"],
  [/^\W\x8b/, 'this file is compressed with gzip: unpack it first'],
  [/^\xd0\xcf\W\xe0/, 'this is an Excel workbook: save it as CSV'],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8|%PDF)/, "this is a picture or a PDF: export the instrument's data as CSV"],
  [/^(?:\x7fELF|:[0-9A-Fa-f]{10})/, 'this is a firmware image: name it under `firmware` in a scenario'],
];

/** Throws InputError for a file that is not an instrument's text export, and says what it is where its start tells. */
export function refuseBinary(bytes: Uint8Array, file: string): void {
  const head = bytes.subarray(0, 1024);
  const start = String.fromCharCode(...head.subarray(0, 16));
  const known = SIGNATURES.find(([signature]) => signature.test(start));
  if (known) throw new InputError(known[1], { file });
  // NUL does not count: some analysers write it into their CSV.
  const controls = head.filter((byte) => (byte > 0 && byte < 9) || (byte > 13 && byte < 26)).length;
  if (controls > head.length / 50 && detectEncoding(head) === 'utf-8') {
    throw new InputError('this is a binary file: export the data as text (CSV, ASCII or VCD)', { file });
  }
}
