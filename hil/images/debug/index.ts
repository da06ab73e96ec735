import { printable } from '../../lab/cells.ts';
import type { CallStack } from '../../signals/air.ts';
import type { Elf } from '../elf.ts';
import { demangle } from './demangle.ts';
import { Dwarf } from './dwarf.ts';
import { type Frame, holds, type Span } from './spans.ts';
import { readStabsLines, type StabsLine } from './stabs.ts';
import { readFunctions } from './symbols.ts';

const INNERMOST_FRAMES = 3;
const OWN_FRAMES = 6;
const LIBRARY_FOLDER = /[\\/](?:cores|libraries|libdeps|avr[\\/]include|libgcc|avr-libc)[\\/]/;

/** What an ELF file knows of where its code came from. */
export class SourceMap {
  private readonly functions: (Span & { name: string })[];
  private readonly dwarf: Dwarf | undefined;
  private readonly stabs: StabsLine[];

  constructor(elf: Elf) {
    this.functions = unlessDamaged(() => readFunctions(elf)) ?? [];
    this.dwarf = unlessDamaged(() => new Dwarf(elf));
    this.stabs = unlessDamaged(() => readStabsLines(elf)) ?? [];
  }

  /** The functions running at an address, innermost first. Only DWARF tells of inlined ones. */
  framesAt(address: number): Frame[] {
    const frames = this.dwarf?.framesAt(address) ?? [];
    const symbol = this.functions.find((each) => holds(each, address));
    if (!symbol) return frames;
    // The symbol keeps the class that link-time optimisation may drop from DWARF.
    const name = demangle(symbol.name);
    if (frames.length > 0) return frames.with(-1, { name, source: frames.at(-1)?.source });
    const stab = this.stabs.find((each) => each.from >= symbol.from && holds(each, address));
    return [{ name: stab?.inlined ? `code inlined in ${name}` : name, source: stab ?? this.dwarf?.lineAt(address) }];
  }

  /** As in "digitalWrite (wiring_digital.c:160) ← key (radio.ino:12) ← loop (radio.ino:25)". */
  describe(stack: CallStack): string | undefined {
    const frames = stack.flatMap((address) => this.framesAt(address));
    const outermost = frames.at(-1);
    // Arduino's own main calls every sketch, and says nothing.
    if (frames.length > 1 && outermost?.name === 'main' && isLibrary(outermost)) frames.pop();
    const kept = worthShowing(frames);
    const shown = frames.map((frame) => (kept.has(frame) ? show(frame) : '…'));
    return shown.filter((text, at) => text !== '…' || shown[at - 1] !== '…').join(' ← ') || undefined;
  }
}

/** Debug information only adds to a message, so damage in it costs the message that part and no more. */
function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** The start of a chain, the user's own frames, and the library's function that they called. */
function worthShowing(frames: Frame[]): Set<Frame | undefined> {
  const own = frames.filter((frame) => !isLibrary(frame));
  const called = frames[frames.findIndex((frame) => !isLibrary(frame)) - 1];
  // A driver may lie beside the sketch, and fill the user's share.
  return new Set([...frames.slice(0, INNERMOST_FRAMES), called, ...own.slice(0, OWN_FRAMES), frames.find(isSketch)]);
}

function isSketch({ source }: Frame): boolean {
  return /\.(?:ino|pde)$/.test(source?.file ?? '');
}

function isLibrary(frame: Frame): boolean {
  // A library's examples lie in its folder, and are sketches all the same.
  return LIBRARY_FOLDER.test(frame.source?.file ?? '') && !isSketch(frame);
}

function show({ name, source }: Frame): string {
  const file = source?.file.split(/[\\/]/).at(-1);
  const readable = name.startsWith('_') ? demangle(name) : name;
  return printable(file && source?.line ? `${readable} (${file}:${source.line})` : readable);
}
