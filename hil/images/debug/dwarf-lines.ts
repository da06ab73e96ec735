import { Cursor } from '../cursor.ts';
import { readForm, type Unit } from './dwarf-forms.ts';
import type { LineSpan } from './spans.ts';

export interface LineTable {
  /** By the number that the debugging entries call each. */
  files: string[];
  spans: LineSpan[];
}

interface Header {
  instructionBytes: number;
  lineBase: number;
  lineRange: number;
  /** How many operands each standard opcode takes, from opcode 1. */
  operandCounts: Buffer;
}

const [EXTENDED, COPY, ADVANCE_PC, ADVANCE_LINE, SET_FILE, CONST_ADD_PC, FIXED_ADVANCE_PC] = [0, 1, 2, 3, 4, 8, 9];
const [END_SEQUENCE, SET_ADDRESS] = [1, 2];
const [PATH, DIRECTORY_INDEX] = [1, 2];

/** The line number program at `offset` in `.debug_line` (DWARF 5 §6.2, and versions 2 to 4). */
export function readLineTable(unit: Unit, offset: number): LineTable {
  const section = new Cursor(unit.elf.section('.debug_line'), offset);
  const cursor = new Cursor(section.take(section.fixed(4)));
  const version = cursor.fixed(2);
  if (version >= 5) cursor.take(2);
  const programAt = cursor.fixed(4) + cursor.at;
  const instructionBytes = cursor.fixed(1);
  cursor.take(version >= 4 ? 2 : 1);
  const header = {
    instructionBytes,
    lineBase: cursor.take(1).readInt8(),
    lineRange: cursor.fixed(1),
    operandCounts: cursor.take(cursor.fixed(1) - 1),
  };
  const files = version >= 5 ? describedFiles(cursor, unit) : listedFiles(cursor);
  cursor.at = programAt;
  return { files, spans: run(cursor, header, files) };
}

function inFolder(folder: string | undefined, name: string): string {
  return folder ? `${folder}/${name}` : name;
}

function listedFiles(cursor: Cursor): string[] {
  const folders = [''];
  const files = [''];
  for (let name = cursor.text(); name; name = cursor.text()) folders.push(name);
  for (let name = cursor.text(); name; name = cursor.text()) {
    files.push(inFolder(folders[cursor.variable()], name));
    // Its time and its size.
    cursor.variable();
    cursor.variable();
  }
  return files;
}

function describedFiles(cursor: Cursor, unit: Unit): string[] {
  const entries = (): Map<number, unknown>[] => {
    const fields = Array.from({ length: cursor.fixed(1) }, () => [cursor.variable(), cursor.variable()] as const);
    const length = cursor.variable();
    if (length > 0xffff) throw new RangeError('too many files');
    return Array.from(
      { length },
      () => new Map(fields.map(([content, form]) => [content, readForm(cursor, form, unit)])),
    );
  };
  const folders = entries().map((entry) => String(entry.get(PATH)));
  return entries().map((entry) => inFolder(folders[Number(entry.get(DIRECTORY_INDEX))], String(entry.get(PATH))));
}

function run(
  cursor: Cursor,
  { instructionBytes, lineBase, lineRange, operandCounts }: Header,
  files: string[],
): LineSpan[] {
  const sequences: LineSpan[][] = [];
  const firstSpecial = operandCounts.length + 1;
  const step = (opcode: number): number => Math.floor((opcode - firstSpecial) / lineRange) * instructionBytes;
  let state = { address: 0, file: 1, line: 1, rows: [] as LineSpan[] };
  const addRow = (): void => {
    const before = state.rows.at(-1);
    if (before) before.to = state.address;
    state.rows.push({ from: state.address, to: state.address, file: files[state.file] ?? '', line: state.line });
  };
  while (!cursor.done) {
    const opcode = cursor.fixed(1);
    if (opcode >= firstSpecial) {
      state.address += step(opcode);
      state.line += lineBase + ((opcode - firstSpecial) % lineRange);
      addRow();
    } else if (opcode === EXTENDED) {
      const body = cursor.take(cursor.variable());
      if (body[0] === SET_ADDRESS) state.address = new Cursor(body, 1).fixed(body.length - 1);
      if (body[0] !== END_SEQUENCE) continue;
      addRow();
      // The linker moves the code that it discards to address 0.
      if (state.rows[0]?.from) sequences.push(state.rows);
      state = { address: 0, file: 1, line: 1, rows: [] };
    } else if (opcode === COPY) addRow();
    else if (opcode === ADVANCE_PC) state.address += cursor.variable() * instructionBytes;
    else if (opcode === ADVANCE_LINE) state.line += cursor.variable(true);
    else if (opcode === SET_FILE) state.file = cursor.variable();
    else if (opcode === CONST_ADD_PC) state.address += step(255);
    else if (opcode === FIXED_ADVANCE_PC) state.address += cursor.fixed(2);
    else for (let operand = operandCounts[opcode - 1] ?? 0; operand > 0; operand--) cursor.variable();
  }
  return sequences.flat();
}
