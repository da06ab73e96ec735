/**
 * What a controller is told. Inputs that carry a level come once after `start`, and then on each change.
 * `Plan` is what the `configure` command carries.
 */
export type ControllerInput<Plan = unknown> =
  /** The board is up and unkeyed, and the radio's registers are unknown. It comes again after each board reset. */
  | { kind: 'start' }
  | { kind: 'presence'; present: boolean }
  /** The synthesiser's lock output. */
  | { kind: 'lock'; locked: boolean }
  | { kind: 'temperature'; celsius: number }
  | { kind: 'supply'; volts: number }
  /** The board dropped the transmit pin by itself. It stays down until the next `key`. */
  | { kind: 'dropped'; why: 'lease' | 'lock' }
  /** What came back during an `spi` command that asked for it. */
  | { kind: 'spi-reply'; bytes: readonly number[] }
  /** The time asked for with `wake` has come. */
  | { kind: 'wake' }
  | { kind: 'arm' }
  | { kind: 'disarm' }
  | { kind: 'configure'; plan: Plan };

/** What a controller asks for. The board carries commands out in order. */
export type ControllerCommand =
  /** Raises the transmit pin, on a lease that the host renews. `whileLocked` has the board drop it when lock falls. */
  | { kind: 'key'; whileLocked?: boolean }
  | { kind: 'unkey' }
  /** One transfer with the select pin low, most significant bit first. */
  | { kind: 'spi'; bytes: readonly number[]; reply?: boolean }
  /** Says what the lock pin now shows. While it shows `ramp` pulses no `lock` input comes, and one comes after. */
  | { kind: 'watch'; signal: 'lock' | 'ramp' }
  /** Asks for a `wake` input, in place of any asked for earlier. */
  | { kind: 'wake'; atUs: number }
  /** Turns down the `arm` or `configure` that is being handled, and says why. */
  | { kind: 'refuse'; reason: string };

export interface ControllerStep<State> {
  state: State;
  commands: readonly ControllerCommand[];
}

export interface ControllerStatus {
  phase: 'boot' | 'idle' | 'armed' | 'emitting' | 'fault';
  /** Why, for a fault or a refusal. */
  detail?: string;
}

/** A transmitter's control logic as a pure function: no I/O and no clock of its own. */
export interface Controller<State = unknown, Plan = unknown> {
  initial: State;
  /** `nowUs` is in whole microseconds and never runs backwards. */
  step(state: State, input: ControllerInput<Plan>, nowUs: number): ControllerStep<State>;
  /** The bench configures and arms a controller once it has left `boot`. */
  status(state: State): ControllerStatus;
}
