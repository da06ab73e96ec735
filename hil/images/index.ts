import { MEBIBYTE, readInput } from '../files/read.ts';
import { decodeText } from '../files/text.ts';
import type { CallStack } from '../signals/air.ts';
import { SourceMap } from './debug/index.ts';
import { isElf, readElf } from './elf.ts';
import { readIntelHex } from './intel-hex.ts';

export interface Image {
  /** 32 KiB, erased to 0xFF. */
  flash: Uint8Array;
  /** Names the code at a call stack, innermost first, with source lines if it can. Only an ELF file has it. */
  describe?(stack: CallStack): string | undefined;
}

const MAX_IMAGE_BYTES = 32 * MEBIBYTE;

/** Reads firmware for an ATmega328P. Throws InputError for a file that is damaged or is for another chip. */
export function loadImage(file: string): Image {
  const bytes = Buffer.from(readInput(file, 'a firmware image', MAX_IMAGE_BYTES));
  if (!isElf(bytes)) return { flash: readIntelHex(decodeText(bytes), file) };
  const elf = readElf(bytes, file);
  // Most runs find no violation, and never need the debug information.
  let sources: SourceMap | undefined;
  return {
    flash: elf.flash,
    describe: (stack) => {
      sources ??= new SourceMap(elf);
      return sources.describe(stack);
    },
  };
}
