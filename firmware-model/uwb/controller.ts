import type { Controller, ControllerInput } from '../controller.ts';
import { CLEAR_LOCK_LOST, SWITCH_OFF } from '../drivers/dw1000.ts';
import { PROHIBITED_INSTALLATIONS } from '../part15/installations.ts';
import { type UwbDesign, whyOutOfRange } from './design.ts';
import { beginFrame, identify, takeReply } from './dialogue.ts';
import { type UwbPlan, whyIllegal } from './plan.ts';
import { boardConditions, INITIAL, isArmed, latch, type Step, send, type UwbState } from './state.ts';

/** A §15.250 transmitter on a DW1000. Once armed it sends one frame each interval, as strong as the limits allow. */
export function createUwbController(design: UwbDesign): Controller<UwbState, UwbPlan> {
  return {
    initial: INITIAL,
    step(state, input, nowUs) {
      const step: Step = { state: { ...state }, commands: [], design, nowUs };
      take(step, input);
      proceed(step);
      return { state: step.state, commands: step.commands };
    },
    status: ({ phase, fault }) => ({ phase, detail: fault }),
  };
}

function take(step: Step, input: ControllerInput<UwbPlan>): void {
  const { state } = step;
  if (input.kind === 'start') start(step);
  else if (input.kind === 'temperature') state.board = { ...state.board, celsius: input.celsius };
  else if (input.kind === 'supply') state.board = { ...state.board, volts: input.volts };
  else if (input.kind === 'spi-reply') takeReply(step, input.bytes);
  else if (input.kind === 'configure') configure(step, input.plan);
  else if (input.kind === 'arm') arm(step);
  else if (input.kind === 'disarm') disarm(step);
}

/** Does whatever has become possible or necessary. */
function proceed(step: Step): void {
  const { state, design, nowUs } = step;
  const conditions = boardConditions(state);
  if (state.phase === 'boot' && state.identified && conditions) state.phase = 'idle';
  if (!isArmed(state) || !state.plan || !conditions) return;
  const hazard = whyOutOfRange(conditions, design);
  if (hazard) {
    latch(step, hazard);
  } else if (state.questions.length === 0) {
    const dueUs = Math.max(state.quietUntilUs, (state.lastFrameUs ?? -Infinity) + state.plan.intervalUs);
    if (nowUs >= dueUs) beginFrame(step);
    else step.commands.push({ kind: 'wake', atUs: dueUs });
  }
}

/** The plan and a latched fault outlast a reset of the board; being armed does not. */
function start(step: Step): void {
  const { plan, fault } = step.state;
  step.state = { ...INITIAL, plan, fault, phase: fault === undefined ? 'boot' : 'fault' };
  identify(step);
}

/** Whoever sent a refused plan no longer wants the old one on the air, so it is kept but disarmed. */
function configure(step: Step, plan: UwbPlan): void {
  const reason = whyIllegal(plan, step.design);
  if (reason) {
    step.commands.push({ kind: 'refuse', reason });
    standDown(step);
    return;
  }
  step.state.plan = plan;
  step.state.formatWritten = false;
}

function arm(step: Step): void {
  const { state } = step;
  const reason = whyNotArm(state, step.design);
  if (reason) {
    step.commands.push({ kind: 'refuse', reason });
  } else if (!isArmed(state)) {
    state.phase = 'armed';
    state.lastFrameUs = undefined;
    send(step, [CLEAR_LOCK_LOST]);
  }
}

function whyNotArm(state: UwbState, design: UwbDesign): string | undefined {
  const prohibited = PROHIBITED_INSTALLATIONS[design.installation];
  const conditions = boardConditions(state);
  if (prohibited) return `§15.250(c) prohibits ${prohibited}`;
  if (state.fault) return `latched off, because ${state.fault}: send disarm to clear the latch`;
  if (!state.identified || !conditions) return 'the board has not finished starting';
  if (!state.plan) return 'it has no legal plan: configure it first';
  return whyOutOfRange(conditions, design);
}

function standDown(step: Step): void {
  if (!isArmed(step.state)) return;
  send(step, [SWITCH_OFF]);
  step.state.phase = 'idle';
}

/** It also clears a latched fault. `proceed` leaves `boot` again in this same step if the board is up. */
function disarm(step: Step): void {
  standDown(step);
  step.state.fault = undefined;
  step.state.phase = 'boot';
}
