/** The ATmega328P's memories and core registers (datasheet: "AVR Memories", "AVR CPU Core"). */

export const FLASH_WORDS = 0x4000;
/** The program counter has 14 bits, so jumps wrap around the end of flash. */
export const PC_MASK = FLASH_WORDS - 1;
export const FLASH_BYTE_MASK = 2 * FLASH_WORDS - 1;

export const IO_START = 0x20;
export const SRAM_START = 0x100;
export const SRAM_BYTES = 2048;
/** One past the last address of the data space. */
export const DATA_END = SRAM_START + SRAM_BYTES;

/** The pointer registers, by their low bytes. */
export const X = 26;
export const Y = 28;
export const Z = 30;

export const SPL = 0x5d;
export const SPH = 0x5e;
export const SREG = 0x5f;

/** The bits of SREG, by number. */
export const FLAG = { C: 0, Z: 1, N: 2, V: 3, S: 4, H: 5, T: 6, I: 7 } as const;
