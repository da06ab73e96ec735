/**
 * Time on the bench is a number of nanoseconds. A cycle at 8, 16 or 20 MHz is a multiple of 0.5 ns, which a double
 * holds exactly for weeks, so sums of cycles never round.
 */
export const MICROSECOND = 1e3;
export const MILLISECOND = 1e6;
export const SECOND = 1e9;

/** Virtual time in a simulation, the wall clock beside a real board. */
export interface Clock {
  readonly nowNs: number;
  /** Calls `action` once at `atNs`, or at once on the next turn if that has passed. Returns a way to cancel. */
  at(atNs: number, action: () => void): () => void;
}
