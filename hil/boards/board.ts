import type { CallStack } from '../signals/air.ts';
import type { Pin } from '../signals/pins.ts';
import type { Wires } from '../signals/wires.ts';

/** Hears all that a simulated board does, in order of time. */
export interface BoardListener extends Wires {
  /** A byte that the board sent, stamped at the end of its stop bit. */
  serial(atNs: number, byte: number): void;
  /** Something the user should know that does not end the run, such as a watchdog reset. */
  note(atNs: number, text: string): void;
}

/** A board in virtual time. The caller owns the time: nothing happens outside `runUntil`. */
export interface Board {
  /** Right inside a listener's call too. */
  readonly nowNs: number;
  /**
   * Runs to the first instruction boundary at or after `deadlineNs`. By its return the listener has heard everything.
   * Throws CrashError when the firmware crashes, and BenchError when it uses something that is not emulated.
   */
  runUntil(deadlineNs: number): void;
  /** Brings the deadline of the `runUntil` in progress forward. For a listener that has just scheduled something. */
  stopBy(deadlineNs: number): void;
  /** Drives a pin from outside, or lets go of it. It lasts through resets, and a listener may call it. */
  drive(pin: Pin, high: boolean | undefined): void;
  setVoltage(pin: Pin, volts: number): void;
  /** Queues bytes on the serial line. Each takes its wire time. */
  sendSerial(bytes: Iterable<number>): void;
  /** While reset is held every pin floats; the firmware starts over on its release. */
  holdReset(held: boolean): void;
  /** Where the firmware stands, when asked from inside a listener's call. */
  callStack?(): CallStack;
}
