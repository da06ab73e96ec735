import { Cursor } from '../cursor.ts';
import type { Elf } from '../elf.ts';

/** What reading an attribute depends on. */
export interface Unit {
  elf: Elf;
  /** Where the unit starts in its section. */
  start: number;
  version: number;
  addressBytes: number;
}

export const FORM_ADDRESS = 0x01;
export const FORM_IMPLICIT_CONSTANT = 0x21;

/** The forms of DWARF 5 §7.5.6 by how they are read, with their sizes in bytes. 0 stands for LEB128. */
const CONSTANTS: Record<number, number> = { 5: 2, 6: 4, 7: 8, 11: 1, 12: 1, 15: 0, 23: 4 };
const LOCAL_REFERENCES: Record<number, number> = { 17: 1, 18: 2, 19: 4, 20: 8, 21: 0 };
const BLOCKS: Record<number, number> = { 3: 2, 4: 4, 9: 0, 10: 1, 24: 0 };
/** Signatures, and indexes into tables that only split or Clang builds have. */
const UNUSED: Record<number, number> = {
  26: 0,
  27: 0,
  30: 16,
  32: 8,
  34: 0,
  35: 0,
  37: 1,
  38: 2,
  39: 3,
  40: 4,
  41: 1,
  42: 2,
  43: 3,
  44: 4,
};
const STRING_SECTIONS: Record<number, string> = { 14: '.debug_str', 31: '.debug_line_str' };
const [STRING, SIGNED, GLOBAL_REFERENCE, FLAG_PRESENT] = [8, 13, 16, 25];

/** Reads one attribute's value. A reference comes back as an offset in `.debug_info`. */
export function readForm(cursor: Cursor, form: number, unit: Unit): number | string | undefined {
  const sized = (bytes: number): number => (bytes === 0 ? cursor.variable() : cursor.fixed(bytes));
  const [constant, reference, block, unused] = [CONSTANTS[form], LOCAL_REFERENCES[form], BLOCKS[form], UNUSED[form]];
  const strings = STRING_SECTIONS[form];
  if (constant !== undefined) return sized(constant);
  if (reference !== undefined) return unit.start + sized(reference);
  if (strings) return new Cursor(unit.elf.section(strings), cursor.fixed(4)).text();
  if (form === FORM_ADDRESS) return cursor.fixed(unit.addressBytes);
  if (form === STRING) return cursor.text();
  if (form === SIGNED) return cursor.variable(true);
  if (form === GLOBAL_REFERENCE) return cursor.fixed(unit.version === 2 ? unit.addressBytes : 4);
  if (block !== undefined) cursor.take(sized(block));
  else if (unused !== undefined) sized(unused);
  else if (form !== FLAG_PRESENT) throw new RangeError(`unknown DWARF form ${form}`);
  return undefined;
}
