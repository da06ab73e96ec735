import type { MarkViolation } from '../checks/check.ts';
import type { AirEvent } from '../signals/air.ts';
import type { Wires } from '../signals/wires.ts';

/**
 * Watches one run without changing it. Pin, train, SPI and vehicle events share one order of time. `air` and
 * `violation` lag behind them, since a radio tells of an emission once it has ended or is flushed.
 */
export interface Probe {
  /** What the board does to a pin, and what the world or the radio drives into one. */
  pin?: Wires['pin'];
  pulseTrain?: Wires['pulseTrain'];
  spi?(atNs: number, mosi: number, miso: number): void;
  /** Whether any vehicle is truly in the radiated field, on each change. */
  vehicle?(atNs: number, inField: boolean): void;
  /** After drift, as the checks see it. */
  air?(event: AirEvent): void;
  violation?: MarkViolation;
  /** A fault, a reset, a change of the model's state. */
  note?(atNs: number, text: string): void;
  /** Every `air` event that starts before `atNs` has now been heard. Comes at least once a second of the run. */
  flushed?(atNs: number): void;
  /** Comes last, also when the run ends early. */
  finish?(endNs: number): void;
}
