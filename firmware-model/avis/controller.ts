import type {
  Controller,
  ControllerCommand,
  ControllerInput,
  ControllerStatus,
  ControllerStep,
} from '../controller.ts';
import type { AvisDesign, AvisPlan } from './design.ts';
import { whyOutOfRange } from './envelope.ts';
import { planRamp } from './planner.ts';
import { refusalOf } from './refusal.ts';
import { notePresence, stuckFromUs, vehicleFromUs } from './sensor.ts';
import { type AvisState, type Booted, hasBooted, INITIAL_STATE, NEVER } from './state.ts';
import { decimal } from './text.ts';
import { driveRadio, noteLock, noteUnkeyed } from './transmitter.ts';

const LOCK_LOST = 'the synthesiser lost lock';

/** The control logic of a §15.251 transmitter. docs/avis-model.md describes it. */
export function createAvisController(design: AvisDesign): Controller<AvisState, AvisPlan> {
  return { initial: INITIAL_STATE, step: (state, input, nowUs) => step(design, state, input, nowUs), status };
}

/** Every input takes the same path: note it, look for a fault, drive the radio, and set the timer. */
function step(
  design: AvisDesign,
  before: AvisState,
  input: ControllerInput<AvisPlan>,
  nowUs: number,
): ControllerStep<AvisState> {
  // Only this copy is changed. A port would pass a pointer to its one struct.
  const state = { ...before };
  const reason = take(design, state, input, nowUs);
  const commands: ControllerCommand[] = reason === undefined ? [] : [{ kind: 'refuse', reason }];
  if (!hasBooted(state)) return { state, commands };

  state.fault ??= findFault(design, state, nowUs);
  if (state.fault !== undefined) state.armed = false;

  commands.push(...driveRadio(design, state, state.armed && nowUs >= vehicleFromUs(state), nowUs));

  const deadlinesUs = [vehicleFromUs(state), stuckFromUs(state), state.dueUs, state.quietUntilUs];
  const wakeUs = Math.min(...deadlinesUs.filter((atUs) => atUs > nowUs));
  if (wakeUs < state.wakeUs) {
    state.wakeUs = wakeUs;
    commands.push({ kind: 'wake', atUs: wakeUs });
  }
  return { state, commands };
}

/** Returns the reason, if the input is a command and is refused. */
function take(
  design: AvisDesign,
  state: AvisState,
  input: ControllerInput<AvisPlan>,
  nowUs: number,
): string | undefined {
  switch (input.kind) {
    case 'configure':
      return configure(design, state, input.plan);
    case 'arm':
      return arm(state);
    case 'disarm':
      disarm(state);
      break;
    case 'start':
      restart(state, nowUs);
      break;
    case 'presence':
      notePresence(state, input.present, nowUs);
      break;
    case 'temperature':
      state.celsius = input.celsius;
      break;
    case 'supply':
      state.volts = input.volts;
      break;
    case 'lock':
      if (noteLock(design, state, input.locked, nowUs)) state.fault ??= LOCK_LOST;
      break;
    case 'dropped':
      noteUnkeyed(state, nowUs);
      if (input.why === 'lock') state.fault ??= LOCK_LOST;
      break;
    case 'wake':
      state.wakeUs = NEVER;
      break;
  }
  return undefined;
}

/** Whoever sent a refused plan no longer wants the old one on the air, so it is kept but disarmed. */
function configure(design: AvisDesign, state: AvisState, plan: AvisPlan): string | undefined {
  state.refusal = refusalOf(design, plan);
  if (state.refusal === undefined) {
    state.plan = { ramp: planRamp(design, plan), debounceUs: plan.debounceUs, maxPresenceUs: plan.maxPresenceUs };
    state.synthesiser = 'unprogrammed';
    state.rampShown = false;
  } else {
    state.armed = false;
  }
  return state.refusal;
}

function arm(state: AvisState): string | undefined {
  if (state.fault !== undefined) return `latched off, because ${state.fault}: send disarm to clear the latch`;
  if (!hasBooted(state)) return 'the board has not yet reported its sensors';
  if (!state.plan) return 'no plan has been accepted';
  state.armed = true;
  state.refusal = undefined;
  return undefined;
}

/** A cause that remains latches again in the same step. Whatever it was may have upset the registers. */
function disarm(state: AvisState): void {
  if (state.fault !== undefined) state.synthesiser = 'unprogrammed';
  state.fault = undefined;
  state.armed = false;
}

/** The plan, the latch and the time that a stuck sensor has used all outlast a reset of the board. */
function restart(state: AvisState, nowUs: number): void {
  if (state.keyed) noteUnkeyed(state, nowUs);
  notePresence(state, false, nowUs);
  state.present = undefined;
  state.celsius = undefined;
  state.volts = undefined;
  state.synthesiser = 'unprogrammed';
  state.armed = false;
}

function findFault(design: AvisDesign, state: Booted, nowUs: number): string | undefined {
  const stuckUs = stuckFromUs(state);
  if (nowUs >= stuckUs) return `the sensor stayed on for ${decimal((stuckUs - state.occupiedUs) / 1e6, 6)} s`;
  return whyOutOfRange(design, state.celsius, state.volts);
}

function status(state: AvisState): ControllerStatus {
  if (!hasBooted(state)) return { phase: 'boot' };
  if (state.fault !== undefined) return { phase: 'fault', detail: state.fault };
  if (state.keyed) return { phase: 'emitting' };
  if (!state.armed) return { phase: 'idle', detail: state.refusal };
  return { phase: 'armed', detail: state.synthesiser === 'settling' && !state.locked ? 'waiting for lock' : undefined };
}
