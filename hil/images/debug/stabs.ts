import { Cursor } from '../cursor.ts';
import type { Elf } from '../elf.ts';
import type { LineSpan } from './spans.ts';

const ENTRY_BYTES = 12;
const [HEADER, FUNCTION, LINE, SOURCE_FILE, INCLUDED_FILE] = [0x00, 0x24, 0x44, 0x64, 0x84];

/** Source lines from STABS, which avr-gcc writes for a plain `-g` unless it was built to prefer DWARF. */
export function readStabsLines(elf: Elf): LineSpan[] {
  const strings = elf.section('.stabstr');
  const cursor = new Cursor(elf.section('.stab'));
  const spans: LineSpan[] = [];
  const unit = { stringsAt: 0, stringBytes: 0 };
  let file = '';
  let start: number | undefined;
  let open: LineSpan | undefined;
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
      // An entry without a name ends a function, and gives its size.
      const ends = entry.readUInt32LE(0) === 0 || text() === '';
      if (open && ends) open.to = (start ?? 0) + value;
      open = undefined;
      start = ends ? undefined : value;
    } else if (type === LINE && start) {
      if (open) open.to = start + value;
      open = { from: start + value, to: start + value, file, line };
      spans.push(open);
    }
  }
  return spans;
}
