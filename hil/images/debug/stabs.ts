import { Cursor } from '../cursor.ts';
import type { Elf } from '../elf.ts';
import type { LineSpan } from './spans.ts';

const ENTRY_BYTES = 12;
const [HEADER, FUNCTION, LINE, SOURCE_FILE, INCLUDED_FILE] = [0x00, 0x24, 0x44, 0x64, 0x84];

/** STABS does not record inlining. A line from another file than its function's first gives it away. */
export type StabsLine = LineSpan & { inlined: boolean };

/**
 * Source lines from STABS, which avr-gcc writes for a plain `-g` unless it was built to prefer DWARF. Not every dialect
 * says where a function ends, so the span of its last line is left open.
 */
export function readStabsLines(elf: Elf): StabsLine[] {
  const strings = elf.section('.stabstr');
  const cursor = new Cursor(elf.section('.stab'));
  const spans: StabsLine[] = [];
  const unit = { stringsAt: 0, stringBytes: 0 };
  let file = '';
  let start: number | undefined;
  let firstFile = '';
  let open: StabsLine | undefined;
  while (!cursor.done) {
    const entry = cursor.take(ENTRY_BYTES);
    const [type, line, value] = [entry.readUInt8(4), entry.readUInt16LE(6), entry.readUInt32LE(8)];
    const text = (): string => new Cursor(strings, unit.stringsAt + entry.readUInt32LE(0)).text();
    if (type === HEADER) {
      unit.stringsAt += unit.stringBytes;
      unit.stringBytes = value;
    } else if (type === SOURCE_FILE || type === INCLUDED_FILE) {
      file = text();
    } else if (type === FUNCTION) {
      // An entry without a name ends a function.
      start = entry.readUInt32LE(0) === 0 || text() === '' ? undefined : value;
      open = undefined;
    } else if (type === LINE && start) {
      if (open) open.to = start + value;
      else firstFile = file;
      open = { from: start + value, to: Infinity, file, line, inlined: file !== firstFile };
      spans.push(open);
    }
  }
  return spans;
}
