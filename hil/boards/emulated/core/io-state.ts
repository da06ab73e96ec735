import { DATA_END, SRAM_START } from './memory-map.ts';

/**
 * The processor's state is one buffer: the data space, then tables that say when an I/O access can do without its
 * peripheral. Translated code consults them in place. The offsets are in bytes, and the tables go by I/O address.
 */

/** Bytes: 1 if writing the value that is there already does nothing. */
export const REWRITABLE = DATA_END;
/** Bytes: the bits that are up to date even when the rest of the register is not. */
export const STEADY_BITS = REWRITABLE + SRAM_START;
/** Doubles: before this cycle, a read does nothing but return what the data space holds. */
export const FRESH_UNTIL = STEADY_BITS + SRAM_START;
/** Doubles, three for each of `COUNTERS`: before cycle [0], the count is ⌊[1] + [2] × cycle⌋. */
export const RAMPS = FRESH_UNTIL + 8 * SRAM_START;
export const RAMP_DOUBLES = 3;
/** TCNT0, TCNT1 and TCNT2. Reading the low byte of a wide one latches the high byte at the next address. */
export const COUNTERS = [
  { address: 0x46, wide: false },
  { address: 0x84, wide: true },
  { address: 0xb2, wide: false },
] as const;
/** A double: the cycle of the last WDR instruction. */
export const WATCHDOG_KICK = RAMPS + 8 * RAMP_DOUBLES * COUNTERS.length;
export const STATE_BYTES = WATCHDOG_KICK + 8;
