import { InputError, type Place } from '../errors.ts';
import { hex } from '../format.ts';

export const FLASH_BYTES = 32 * 1024;

/** The AVR toolchain files EEPROM, fuses, lock bits and the signature at these addresses. None of them is flash. */
const OTHER_MEMORIES = { from: 0x810000, to: 0x860000 };
const VECTOR_COUNT = 26;
const ADVICE = 'build it for the ATmega328P (Arduino Uno or Pro Mini), or give a logic analyser capture instead';

export function anotherChip(evidence: string, place: Place): InputError {
  return new InputError(`this image is for another chip: ${evidence}; ${ADVICE}`, place);
}

/** An ATmega328P's flash, while an image is written into it. */
export class Flash {
  private readonly bytes = new Uint8Array(FLASH_BYTES).fill(0xff);
  private readonly written = new Uint8Array(FLASH_BYTES);

  write(address: number, data: Uint8Array, place: Place): void {
    if (data.length === 0 || (address >= OTHER_MEMORIES.from && address < OTHER_MEMORIES.to)) return;
    if (address + data.length > FLASH_BYTES) {
      const where = hex(Math.max(address, FLASH_BYTES));
      throw new InputError(
        `data at ${where} lies past the ATmega328P's 32 KiB of flash: the image is too large, or is for another chip`,
        place,
      );
    }
    for (const [offset, byte] of data.entries()) {
      const at = address + offset;
      if (this.written[at] && this.bytes[at] !== byte) {
        throw new InputError(`the image overlaps itself: it gives ${hex(at)} two different values`, place);
      }
      this.bytes[at] = byte;
      this.written[at] = 1;
    }
  }

  /** The contents, once they are known to be something that an ATmega328P can start. */
  finish(file: string): Uint8Array {
    const first = this.bytes.findIndex((byte) => byte !== 0xff);
    if (first < 0) throw new InputError('the image is empty: it holds no program', { file });
    if (first > 1) {
      throw new InputError(
        `the image has nothing at address 0, where the processor starts (it begins at ${hex(first)}): ` +
          'it may be a bootloader without a sketch',
        { file },
      );
    }
    const evidence = foreignVectors(new DataView(this.bytes.buffer));
    if (evidence) throw anotherChip(evidence, { file });
    return this.bytes;
  }
}

/** A HEX file does not name its chip, but its vector table gives most others away. */
function foreignVectors(flash: DataView): string | undefined {
  const word = (address: number): number =>
    address >= 0 && address < FLASH_BYTES ? flash.getUint16(address, true) : 0;
  const isJmp = (address: number): boolean => (word(address) & 0xfe0e) === 0x940c;
  const isRjmp = (address: number): boolean => word(address) >> 12 === 0xc;

  // A Cortex-M starts with its stack pointer, in RAM at 0x20000000, and odd (Thumb) handler addresses.
  const thumbHandlers = [4, 8, 12].every((address) => word(address) % 2 === 1 && word(address + 2) < 0x10);
  if (word(2) >> 4 === 0x200 && word(0) % 4 === 0 && thumbHandlers) return 'it starts with an ARM vector table';

  // Only avr-libc's start-up (`eor r1, r1; out SREG, r1`) promises a whole table. Assembly may lay out its own.
  const start = isJmp(0) ? 2 * word(2) : isRjmp(0) ? 2 + 2 * (word(0) & 0xfff) : -1;
  if (word(start) !== 0x2411 || word(start + 2) !== 0xbe1f) return undefined;
  if (isRjmp(0) && isRjmp(2)) return "its interrupt vectors have 2 bytes each, and the ATmega328P's have 4";
  let count = 0;
  // The linker's --relax turns a `jmp` vector into `rjmp; nop`.
  while (4 * count < start && (isJmp(4 * count) || (isRjmp(4 * count) && word(4 * count + 2) === 0))) count++;
  if (count === VECTOR_COUNT || count < 2) return undefined;
  return `it has ${count} interrupt vectors, and the ATmega328P has ${VECTOR_COUNT}`;
}
