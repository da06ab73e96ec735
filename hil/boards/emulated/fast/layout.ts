import { STATE_BYTES } from '../core/io-state.ts';
import { FLASH_WORDS } from '../core/memory-map.ts';

/** The memory that translated code works in. The processor's state comes first, so AVR addresses are its addresses. */

/** A double: the cycle at which translated code must stop. */
export const HORIZON = STATE_BYTES;
/** A signed 32-bit count of the cycles left before the horizon when translated code stopped. */
export const LEFT = HORIZON + 8;
/** A byte that is not zero while an enabled interrupt waits for the I flag. */
export const PENDING = LEFT + 4;
/** A byte that takes the writes which a peripheral has already dealt with. */
export const DISCARD = PENDING + 1;
/** A byte for each flag of SREG. */
export const FLAGS = DISCARD + 1;
/** A copy of flash, for LPM. */
export const FLASH = 0x8000;
/** Sixteen bits for each destination: the table slot of the routine that goes on from there, or zero. */
export const SLOTS = FLASH + 2 * FLASH_WORDS;
export const MEMORY_BYTES = SLOTS + 2 * 3 * FLASH_WORDS;

/** A routine is left for a destination: a word address, perhaps with one of these added. */

/** The block there might overrun the horizon, so go one instruction at a time. */
export const STEPWISE = FLASH_WORDS;
/** The horizon is reached, or the instruction there is one for the interpreter. No routine goes on from it. */
export const STOP = 2 * FLASH_WORDS;
