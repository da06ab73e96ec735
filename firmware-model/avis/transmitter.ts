import type { ControllerCommand } from '../controller.ts';
import { programWords, r0Word, type Sawtooth, wordBytes } from '../drivers/adf4158.ts';
import type { AvisDesign } from './design.ts';
import type { AvisState } from './state.ts';

/**
 * The pause after each unkey. Writing R0 cuts a sweep short, and that sweep is rated unless it holds 250 µs of silence.
 * The rest is for the line, which can bring two commands closer together than they were sent.
 */
const QUIET_US = 2000;

/** Lock detect can flicker while the loop pulls in, so it is believed only this long after the loop's lock time. */
const LOCK_MARGIN_US = 300;

/** Returns true if this report means that lock, once gained, has been lost. */
export function noteLock(design: AvisDesign, state: AvisState, locked: boolean, nowUs: number): boolean {
  state.locked = locked;
  if (state.synthesiser === 'written') {
    state.synthesiser = 'settling';
    state.dueUs = nowUs + design.lockTimeUs + LOCK_MARGIN_US;
  }
  return state.synthesiser === 'locked' && !locked;
}

export function noteUnkeyed(state: AvisState, nowUs: number): void {
  state.keyed = false;
  state.quietUntilUs = nowUs + QUIET_US;
}

/** Takes the radio one move nearer to emitting if that is `wanted`, and off the air at once if it is not. */
export function driveRadio(design: AvisDesign, state: AvisState, wanted: boolean, nowUs: number): ControllerCommand[] {
  const due = nowUs >= state.dueUs;
  if (state.synthesiser === 'settling' && due && state.locked) state.synthesiser = 'locked';
  if (!wanted) state.rampShown = false;

  if (state.keyed) {
    const fit = state.synthesiser === 'locked' || (state.synthesiser === 'showing ramp' && !due);
    if (wanted && fit) return [];
    noteUnkeyed(state, nowUs);
    return [{ kind: 'unkey' }];
  }
  if (!state.plan || nowUs < state.quietUntilUs) return [];
  const { ramp } = state.plan;
  if (state.synthesiser === 'unprogrammed') return tune(state, programWords(ramp));
  if (state.synthesiser === 'showing ramp') return tune(state, [r0Word(ramp, 'lock')]);
  return wanted && state.synthesiser === 'locked' ? key(design, state, ramp, nowUs) : [];
}

/** Ends with MUXOUT showing lock. The board reports the pin afresh after the last word, and nothing older. */
function tune(state: AvisState, words: number[]): ControllerCommand[] {
  state.synthesiser = 'written';
  return [...write(words), { kind: 'watch', signal: 'lock' }];
}

function key(design: AvisDesign, state: AvisState, ramp: Sawtooth, nowUs: number): ControllerCommand[] {
  const keying: ControllerCommand = { kind: 'key', whileLocked: true };
  state.keyed = true;
  if (design.rampWatchUs === 0 || state.rampShown) return [keying];
  state.rampShown = true;
  state.synthesiser = 'showing ramp';
  state.dueUs = nowUs + design.rampWatchUs;
  return [...write([r0Word(ramp, 'ramp')]), keying];
}

/** It unkeys once more, as the line may have lost the first, and has the board stop reading MUXOUT as lock. */
function write(words: number[]): ControllerCommand[] {
  const transfers = words.map((word): ControllerCommand => ({ kind: 'spi', bytes: wordBytes(word) }));
  return [{ kind: 'unkey' }, { kind: 'watch', signal: 'ramp' }, ...transfers];
}
