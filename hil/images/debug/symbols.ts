import { Cursor } from '../cursor.ts';
import type { Elf } from '../elf.ts';
import { FLASH_BYTES } from '../flash.ts';
import type { Span } from './spans.ts';

const ENTRY_BYTES = 16;
const FUNCTION = 2;
/** What assembly gets when it does not declare a type. */
const NO_TYPE = 0;

/** The functions in the symbol table, under their linker names. */
export function readFunctions(elf: Elf): (Span & { name: string })[] {
  const names = elf.section('.strtab');
  const cursor = new Cursor(elf.section('.symtab'));
  const functions = [];
  while (!cursor.done) {
    const entry = cursor.take(ENTRY_BYTES);
    const [from, size, type] = [entry.readUInt32LE(4), entry.readUInt32LE(8), entry.readUInt8(12) & 0xf];
    if (size === 0 || from >= FLASH_BYTES || (type !== FUNCTION && type !== NO_TYPE)) continue;
    functions.push({ from, to: from + size, name: new Cursor(names, entry.readUInt32LE(0)).text() });
  }
  return functions;
}
