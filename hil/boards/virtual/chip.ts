import type { Pins } from './pins.ts';

/** What the firmware's stand-in has in place of a processor. */
export interface Chip {
  readonly nowNs: number;
  readonly pins: Pins;
  /** Queues bytes on the serial line. */
  send(bytes: readonly number[]): void;
  /** Clocks bytes through the SPI port. The firmware takes no command until `done` has been called. */
  transfer(bytes: readonly number[], done: (reply: number[]) => void): void;
}
