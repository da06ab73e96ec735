import type { Conditions } from '../scenario/scenario.ts';
import type { AirEvent, CallStack } from '../signals/air.ts';
import type { Pin } from '../signals/pins.ts';
import type { Clock } from '../signals/time.ts';
import type { Wires } from '../signals/wires.ts';

/** What surrounds a radio on the bench. */
export interface RadioContext {
  clock: Clock;
  /** True for a capture: nothing that the radio answers or drives reaches the firmware. */
  readonly replayed: boolean;
  conditions(): Conditions;
  /** Takes what is emitted at 25 °C and nominal supply; the bench applies the scenario's drift. */
  air(event: AirEvent): void;
  /** Drives one of the board's inputs, or lets go of it. */
  drive(pin: Pin, high: boolean | undefined): void;
  /** Where the firmware stands during a pin or SPI event, if the image has symbols. */
  callStack(): CallStack | undefined;
  /** Records something that the verdicts rest on and no source confirms. Repeats are dropped. */
  assume(text: string): void;
  /** Tells the user of something odd that the firmware did. Repeats are dropped. */
  note(atNs: number, text: string): void;
}

/** Turns pin and bus events into emissions. It throws BenchError for a mode that it cannot model. */
export interface Radio extends Wires {
  /** Hands over all that was emitted before `atNs`. No later event is stamped earlier. */
  flush(atNs: number): void;
  /** The `lock-lost` fault. A radio without a PLL leaves this out. */
  holdUnlocked?(atNs: number, unlocked: boolean): void;
  /** Tells a radio that times its own sweeps how fast its reference now runs, as a ratio to nominal. */
  retime?(atNs: number, ratio: number): void;
}
