import { Cursor } from '../cursor.ts';
import type { Elf } from '../elf.ts';
import { FORM_ADDRESS, FORM_IMPLICIT_CONSTANT, readForm, type Unit } from './dwarf-forms.ts';
import type { Span } from './spans.ts';

/** A debugging information entry (DWARF 5 §2), with the few attributes that tell where code came from. */
export interface Entry {
  tag: number;
  parent: Entry | undefined;
  unit: Unit;
  name?: string;
  /** The offset of the entry that declares this one, or of which this is a copy. */
  origin?: number;
  lineTableAt?: number;
  callFile?: number;
  callLine?: number;
  lowPc?: number;
  spans: Span[];
}

interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  attributes: { name: number; form: number; constant: number | undefined }[];
}

const [NAME, LOW_PC, HIGH_PC, RANGES] = [0x03, 0x11, 0x12, 0x55];
const NUMBERS: Record<number, 'lineTableAt' | 'origin' | 'callFile' | 'callLine' | 'lowPc'> = {
  16: 'lineTableAt',
  [LOW_PC]: 'lowPc',
  49: 'origin',
  71: 'origin',
  88: 'callFile',
  89: 'callLine',
};
const [END_OF_LIST, OFFSET_PAIR, BASE_ADDRESS, START_END, START_LENGTH] = [0, 4, 5, 6, 7];

/** Every entry in `.debug_info` by its offset, each after the one that holds it. */
export function readEntries(elf: Elf): Map<number, Entry> {
  const entries = new Map<number, Entry>();
  const cursor = new Cursor(elf.section('.debug_info'));
  while (!cursor.done) {
    const start = cursor.at;
    const end = cursor.fixed(4) + cursor.at;
    const version = cursor.fixed(2);
    const [, early] = version >= 5 ? cursor.take(2) : [];
    const abbreviations = readAbbreviations(elf, cursor.fixed(4));
    const unit = { elf, start, version, addressBytes: early ?? cursor.fixed(1) };
    if (unit.addressBytes === 0) throw new RangeError('addresses have no size');
    let root: Entry | undefined;
    let parent: Entry | undefined;
    while (cursor.at < end) {
      const offset = cursor.at;
      const code = cursor.variable();
      const abbreviation = abbreviations.get(code);
      if (code === 0) parent = parent?.parent;
      else if (!abbreviation) throw new RangeError(`unknown abbreviation ${code}`);
      else {
        const entry = readEntry(cursor, abbreviation, { tag: abbreviation.tag, parent, unit, spans: [] }, root);
        entries.set(offset, entry);
        root ??= entry;
        if (abbreviation.hasChildren) parent = entry;
      }
    }
  }
  return entries;
}

function readAbbreviations(elf: Elf, offset: number): Map<number, Abbreviation> {
  const abbreviations = new Map<number, Abbreviation>();
  const cursor = new Cursor(elf.section('.debug_abbrev'), offset);
  for (let code = cursor.variable(); code !== 0; code = cursor.variable()) {
    const abbreviation: Abbreviation = { tag: cursor.variable(), hasChildren: cursor.fixed(1) !== 0, attributes: [] };
    for (;;) {
      const [name, form] = [cursor.variable(), cursor.variable()];
      if (name === 0) break;
      abbreviation.attributes.push({
        name,
        form,
        constant: form === FORM_IMPLICIT_CONSTANT ? cursor.variable(true) : undefined,
      });
    }
    abbreviations.set(code, abbreviation);
  }
  return abbreviations;
}

function readEntry(cursor: Cursor, { attributes }: Abbreviation, entry: Entry, root: Entry | undefined): Entry {
  let high: { value: number; isAddress: boolean } | undefined;
  for (const { name, form, constant } of attributes) {
    const value = constant ?? readForm(cursor, form, entry.unit);
    if (name === NAME && typeof value === 'string') entry.name = value;
    if (typeof value !== 'number') continue;
    const key = NUMBERS[name];
    if (key) entry[key] = value;
    else if (name === HIGH_PC) high = { value, isAddress: form === FORM_ADDRESS };
    else if (name === RANGES && root) entry.spans = readRanges(entry.unit, value, root.lowPc ?? 0);
  }
  const from = entry.lowPc;
  if (high && from !== undefined) entry.spans = [{ from, to: high.isAddress ? high.value : from + high.value }];
  return entry;
}

function readRanges({ elf, version, addressBytes }: Unit, offset: number, unitBase: number): Span[] {
  const cursor = new Cursor(elf.section(version >= 5 ? '.debug_rnglists' : '.debug_ranges'), offset);
  const address = (): number => cursor.fixed(addressBytes);
  const spans: Span[] = [];
  let base = unitBase;
  while (version < 5) {
    const [from, to] = [address(), address()];
    if (from === 0 && to === 0) return spans;
    if (from === 256 ** addressBytes - 1) base = to;
    else spans.push({ from: base + from, to: base + to });
  }
  for (let kind = cursor.fixed(1); kind !== END_OF_LIST; kind = cursor.fixed(1)) {
    if (kind === BASE_ADDRESS) base = address();
    else if (kind === OFFSET_PAIR) spans.push({ from: base + cursor.variable(), to: base + cursor.variable() });
    else if (kind === START_END) spans.push({ from: address(), to: address() });
    else if (kind === START_LENGTH) {
      const from = address();
      spans.push({ from, to: from + cursor.variable() });
    } else break;
  }
  return spans;
}
