import { MILLISECOND, SECOND } from '../signals/time.ts';

/** A shorter lease could run out behind one long SPI transfer; a longer one does not fit the setup frame. */
export const LEASE_RANGE_NS = { min: 5 * MILLISECOND, max: SECOND } as const;

/** The longest SPI transfer that fits the board's buffer. */
export const MAX_TRANSFER_BYTES = 168;

/** Exact on a 16 MHz Uno and on its USB bridge. */
export const BAUD_RATE = 1_000_000;
