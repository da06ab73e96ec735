import type { Elf } from '../elf.ts';
import { type Entry, readEntries } from './dwarf-entries.ts';
import type { Unit } from './dwarf-forms.ts';
import { type LineTable, readLineTable } from './dwarf-lines.ts';
import { type Frame, holds, type SourceLine } from './spans.ts';

const [CLASS, STRUCTURE, INLINED_SUBROUTINE, SUBPROGRAM, NAMESPACE] = [0x02, 0x13, 0x1d, 0x2e, 0x39];
/** A copy refers to an abstract instance, and that to a declaration. Anything much longer is a loop. */
const LONGEST_ORIGIN_CHAIN = 8;

/** Source lines and inlined calls from DWARF. An Arduino build inlines most of a sketch into `main`. */
export class Dwarf {
  private readonly entries: Map<number, Entry>;
  private readonly tables = new Map<Unit, LineTable>();
  private readonly code: Entry[];

  constructor(elf: Elf) {
    this.entries = readEntries(elf);
    const all = [...this.entries.values()];
    this.code = all.filter(({ tag, spans }) => (tag === SUBPROGRAM || tag === INLINED_SUBROUTINE) && spans.length > 0);
    for (const { unit, lineTableAt } of all) {
      if (lineTableAt !== undefined && !this.tables.has(unit)) this.tables.set(unit, readLineTable(unit, lineTableAt));
    }
  }

  lineAt(address: number): SourceLine | undefined {
    for (const { spans } of this.tables.values()) {
      const span = spans.find((each) => holds(each, address));
      if (span) return span;
    }
    return undefined;
  }

  /** The functions running at an address: those inlined there, innermost first, and last the one that holds them. */
  framesAt(address: number): Frame[] {
    // The linker moves the code that it discards to address 0.
    const innermost = this.code.findLast(({ spans }) => spans.some((span) => span.from > 0 && holds(span, address)));
    const frames: Frame[] = [];
    let source = this.lineAt(address);
    for (let entry = innermost; entry; entry = entry.parent) {
      if (entry.tag !== SUBPROGRAM && entry.tag !== INLINED_SUBROUTINE) continue;
      frames.push({ name: this.nameOf(entry), source });
      if (entry.tag === SUBPROGRAM) break;
      const file = this.tables.get(entry.unit)?.files[entry.callFile ?? -1];
      source = file && entry.callLine ? { file, line: entry.callLine } : undefined;
    }
    return frames;
  }

  private nameOf(entry: Entry): string {
    let declaration = entry;
    let { name } = entry;
    for (let step = 0; step < LONGEST_ORIGIN_CHAIN; step++) {
      declaration = this.entries.get(declaration.origin ?? -1) ?? declaration;
      name = declaration.name ?? name;
    }
    const scopes: string[] = [];
    for (let scope = declaration.parent; scope; scope = scope.parent) {
      if (scope.name && [CLASS, STRUCTURE, NAMESPACE].includes(scope.tag)) scopes.unshift(scope.name);
    }
    // With -flto GCC names constructors and destructors "__base_ctor " and the like.
    const special = /^__\w+_([cd])tor $/.exec(name ?? '')?.[1];
    const owner = scopes.at(-1);
    if (special) name = owner ? `${special === 'd' ? '~' : ''}${owner}` : `a ${special === 'd' ? 'de' : 'con'}structor`;
    return [...scopes, name ?? '(unnamed)'].join('::');
  }
}
