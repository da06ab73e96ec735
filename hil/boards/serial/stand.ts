import type { Timebase } from '../../checks/timing/context.ts';
import type { Rating } from '../../checks/timing/sweep-rater.ts';
import type { Link, LinkOptions } from '../../link/link.ts';

/** Something read back from a real board, in the stand's time. Sightings come in order. */
export type Sighting = { atNs: number } & (
  | { kind: 'pins'; presence: boolean; transmit: boolean }
  | { kind: 'word'; bytes: readonly number[] }
  | { kind: 'sweeps'; rating: Rating }
);

/** The sensor's level, and the times at which it then flips. */
export interface Schedule {
  high: boolean;
  flipsNs: readonly number[];
}

/** The most flips in one schedule: what the board can hold. */
export const MOST_FLIPS = 24;

/** What differs between the firmwares that a real board may run. It hears the line beside the link, faults or not. */
export interface Stand {
  /** Its resolution grows if the run shows that it must. */
  readonly timebase: Timebase;
  /** How long a jumpered pin may lag before the jumper is taken to be off. */
  readonly slackNs: number;
  /** All that happened before this has been sighted. It is zero until the first sighting. */
  readonly nowNs: number;
  /** Starts to read back before the link's first `start`. */
  openLink(options: LinkOptions): Link;
  /** Takes each whole message from the board. Throws BenchError if the read-back cannot be trusted. */
  take(message: readonly number[]): void;
  /** Replaces the last schedule. Flips that have passed leave only their level. */
  play(schedule: Schedule): void;
  /** Bytes that turn the transmitter off, whatever state the link is in. */
  readonly lastWords: readonly number[];
}
