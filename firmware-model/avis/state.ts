import type { Sawtooth } from '../drivers/adf4158.ts';

/** A time that no clock reaches, and one that every clock has passed. */
export const NEVER = Infinity;
const LONG_AGO = -Infinity;

/** What is known of the synthesiser. It may be keyed only when `locked` or `showing ramp`. */
export type Synthesiser =
  /** Its registers do not hold the plan, or may not. */
  | 'unprogrammed'
  /** The words are on their way; the next `lock` input shows that they have arrived. */
  | 'written'
  /** Until `dueUs`, and then until it shows lock. */
  | 'settling'
  | 'locked'
  /** MUXOUT shows ramp pulses, until `dueUs`. */
  | 'showing ramp';

/** All that the controller remembers. */
export interface AvisState {
  /** The last plan that was accepted. */
  plan: { ramp: Sawtooth; debounceUs: number; maxPresenceUs: number } | undefined;
  /** Why the last plan was refused, until the next one or an `arm` is accepted. */
  refusal: string | undefined;
  armed: boolean;
  /** The latch. */
  fault: string | undefined;

  /** Each is undefined from `start` to its first report. */
  present: boolean | undefined;
  celsius: number | undefined;
  volts: number | undefined;
  /** When the sensor last changed. */
  changedUs: number;
  /** When it came on, leaving out dropouts too short to be a gap between vehicles. */
  occupiedUs: number;

  synthesiser: Synthesiser;
  /** The last `lock` input. */
  locked: boolean;
  dueUs: number;

  keyed: boolean;
  /** Until then the radio is neither keyed nor written to. */
  quietUntilUs: number;
  /** This transmission has had its ramp watch. */
  rampShown: boolean;
  /** The wake that is asked for. It is only ever brought forward: one that is no longer needed does no harm. */
  wakeUs: number;
}

export const INITIAL_STATE: AvisState = {
  plan: undefined,
  refusal: undefined,
  armed: false,
  fault: undefined,
  present: undefined,
  celsius: undefined,
  volts: undefined,
  changedUs: LONG_AGO,
  occupiedUs: LONG_AGO,
  synthesiser: 'unprogrammed',
  locked: false,
  dueUs: LONG_AGO,
  keyed: false,
  quietUntilUs: LONG_AGO,
  rampShown: false,
  wakeUs: NEVER,
};

export type Booted = AvisState & { celsius: number; volts: number };

export function hasBooted(state: AvisState): state is Booted {
  return state.present !== undefined && state.celsius !== undefined && state.volts !== undefined;
}
