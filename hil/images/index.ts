import { MEBIBYTE, readInput } from '../files/read.ts';
import { decodeText } from '../files/text.ts';
import type { CallStack } from '../signals/air.ts';
import { readIntelHex } from './intel-hex.ts';

export interface Image {
  /** 32 KiB, erased to 0xFF. */
  flash: Uint8Array;
  /** Names the code at a call stack. Only an ELF file has it. */
  describe?(stack: CallStack): string | undefined;
}

const MAX_IMAGE_BYTES = 32 * MEBIBYTE;

/** Reads firmware for an ATmega328P. Throws InputError for a file that is damaged or is for another chip. */
export function loadImage(file: string): Image {
  const bytes = readInput(file, 'a firmware image', MAX_IMAGE_BYTES);
  return { flash: readIntelHex(decodeText(bytes), file) };
}
