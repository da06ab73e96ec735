import { InputError } from '../errors.ts';
import { quoted } from '../lab/cells.ts';
import { Cursor } from './cursor.ts';
import { anotherChip, Flash } from './flash.ts';

export interface Elf {
  flash: Uint8Array;
  /** A section's contents, which are empty if there is none. */
  section(name: string): Buffer;
}

const EXECUTABLE = 2;
const AVR = 83;
const OTHER_MACHINES: Record<number, string> = {
  3: 'x86',
  40: 'ARM',
  62: 'x86-64',
  94: 'Xtensa',
  105: 'MSP430',
  183: 'ARM',
  243: 'RISC-V',
};
/** The ATmega168 is the same chip with less memory. */
const COMPATIBLE_DEVICE = /^atmega(?:328p?|168p?a?)$/;
const LOADABLE = 1;
const NO_CONTENTS = 8;

export function isElf(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 4) === '\x7fELF';
}

export function readElf(bytes: Buffer, file: string): Elf {
  try {
    const machine = bytes.readUInt16LE(18);
    if (machine !== AVR)
      throw anotherChip(`it is built for ${OTHER_MACHINES[machine] ?? 'another processor'}`, { file });
    if (bytes.readUInt16LE(16) !== EXECUTABLE) {
      throw new InputError('this is an object file, not a linked program: give the .elf that the linker wrote', {
        file,
      });
    }
    const sections = readSections(bytes);
    const section = (name: string): Buffer => sections.get(name) ?? Buffer.alloc(0);
    // avr-libc's start-up file ends this note with the name given to -mmcu.
    const device = /\0([a-z]\w+)\0+$/.exec(section('.note.gnu.avr.deviceinfo').toString('latin1', 0, 200))?.[1];
    if (device && !COMPATIBLE_DEVICE.test(device)) throw anotherChip(`it is built for the ${quoted(device)}`, { file });
    return { flash: readFlash(bytes, file), section };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError('the ELF file is truncated or damaged: it refers to data past its end', { file });
  }
}

/** The entries of the program or section header table, whose place and size the file's header has at these offsets. */
function table(bytes: Buffer, startAt: number, entrySizeAt: number): Buffer[] {
  const cursor = new Cursor(bytes, bytes.readUInt32LE(startAt));
  return Array.from({ length: bytes.readUInt16LE(entrySizeAt + 2) }, () =>
    cursor.take(bytes.readUInt16LE(entrySizeAt)),
  );
}

function readSections(bytes: Buffer): Map<string, Buffer> {
  const sections = table(bytes, 32, 46).map((header) => ({
    nameAt: header.readUInt32LE(0),
    contents: new Cursor(bytes, header.readUInt32LE(16)).take(
      header.readUInt32LE(4) === NO_CONTENTS ? 0 : header.readUInt32LE(20),
    ),
  }));
  const names = sections[bytes.readUInt16LE(50)]?.contents;
  return new Map(
    names?.length ? sections.map(({ nameAt, contents }) => [new Cursor(names, nameAt).text(), contents]) : [],
  );
}

function readFlash(bytes: Buffer, file: string): Uint8Array {
  const flash = new Flash();
  for (const header of table(bytes, 28, 42).filter((each) => each.readUInt32LE(0) === LOADABLE)) {
    const contents = new Cursor(bytes, header.readUInt32LE(4)).take(header.readUInt32LE(16));
    // The physical address, since the first values of variables lie in flash though they run from RAM.
    flash.write(header.readUInt32LE(12), contents, { file });
  }
  return flash.finish(file);
}
