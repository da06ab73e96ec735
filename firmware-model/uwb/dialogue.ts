/**
 * What the controller asks of the DW1000, and what it does with the answers. Before each frame it reads the chip's own
 * temperature, supply and status; on the answer it writes the power that they allow, and only then the start bit.
 *
 * Commands reach the chip in order, but after any delay. So the gap between frames is never timed from when a start
 * was sent, only from the reply that proves it has landed, and at most one start is ever under way.
 */
import * as dw1000 from '../drivers/dw1000.ts';
import { airTimeUs } from '../drivers/dw1000-phy.ts';
import type { Conditions } from './design.ts';
import type { UwbPlan } from './plan.ts';
import { framePower, riseDb, WINDOW_US } from './power.ts';
import { boardConditions, isArmed, latch, type Question, type Step, send } from './state.ts';

/** Covers the transmitter's power-up, and the rounding of the host's clock. */
const START_SLACK_US = 20;

/** Sends transfers, and asks for the last one's reply. */
function ask(step: Step, question: Question, transfers: readonly dw1000.Transfer[]): void {
  for (const [index, bytes] of transfers.entries()) {
    step.commands.push({ kind: 'spi', bytes, reply: index === transfers.length - 1 });
  }
  step.state.questions = [...step.state.questions, question];
}

export function identify(step: Step): void {
  ask(step, 'identity', [...dw1000.SET_UP, dw1000.READ_IDENTITY]);
}

export function beginFrame(step: Step): void {
  step.state.lastFrameUs = step.nowUs;
  ask(step, 'sensors', dw1000.READ_SENSORS);
  ask(step, 'status', [dw1000.READ_STATUS]);
}

export function takeReply(step: Step, reply: dw1000.Transfer): void {
  const { state } = step;
  const [question, ...later] = state.questions;
  state.questions = later;
  switch (question) {
    case 'identity':
      // A frame from before the `start` has been cut by now, at the latest.
      keepQuiet(step);
      if (dw1000.isDw1000(reply)) ask(step, 'factory-supply', dw1000.readFactoryCount('supply'));
      else latch(step, 'no DW1000 answers on SPI');
      break;
    case 'factory-supply':
      state.factory = { ...state.factory, supply: dw1000.decodeFactoryCount(reply) };
      ask(step, 'factory-temperature', dw1000.readFactoryCount('temperature'));
      break;
    case 'factory-temperature':
      state.factory = { ...state.factory, temperature: dw1000.decodeFactoryCount(reply) };
      state.identified = true;
      break;
    case 'sensors':
      state.chip = dw1000.decodeSensors(reply, state.factory);
      break;
    case 'status':
      takeStatus(step, reply);
      break;
    case 'frame':
      keepQuiet(step);
      break;
  }
}

function keepQuiet({ state, nowUs }: Step): void {
  state.quietUntilUs = nowUs + START_SLACK_US + Math.ceil(state.airUs) + WINDOW_US;
}

function takeStatus(step: Step, reply: dw1000.Transfer): void {
  const { state } = step;
  const { restarted, lockLost } = dw1000.decodeStatus(reply);
  const conditions = boardConditions(state);
  if (!isArmed(state) || !state.plan || !conditions) return;
  if (restarted) {
    // At its power-on settings the chip is far over the limit. This frame is skipped.
    send(step, dw1000.SET_UP);
    state.formatWritten = false;
    state.powerWritten = undefined;
  } else if (lockLost) {
    latch(step, 'the DW1000 lost lock');
  } else {
    sendFrame(step, state.plan, conditions);
  }
}

function sendFrame(step: Step, plan: UwbPlan, conditions: Conditions): void {
  const { state, design } = step;
  // The board's readings are the finer, and the chip's the fresher.
  const power = framePower(plan, design, Math.max(riseDb(conditions, design), riseDb(state.chip, design)));
  if (!power) {
    latch(step, '§15.250(d): even at its lowest power the DW1000 would be over the limit');
    return;
  }
  if (!state.formatWritten) send(step, dw1000.formatWrites(plan));
  if (power.header !== state.powerWritten?.header || power.body !== state.powerWritten.body) {
    send(step, [dw1000.powerWrite(power)]);
  }
  ask(step, 'frame', [dw1000.START_FRAME]);
  state.formatWritten = true;
  state.powerWritten = power;
  state.airUs = airTimeUs(plan);
  state.phase = 'emitting';
}
