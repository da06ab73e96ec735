import type { ControllerCommand, ControllerStatus } from '../controller.ts';
import * as dw1000 from '../drivers/dw1000.ts';
import type { Conditions, UwbDesign } from './design.ts';
import type { UwbPlan } from './plan.ts';

/** The reply that is waited for. */
export type Question = 'identity' | 'factory-supply' | 'factory-temperature' | 'sensors' | 'status' | 'frame';

export interface UwbState {
  phase: ControllerStatus['phase'];
  /** Why it has latched off. */
  fault: string | undefined;
  plan: UwbPlan | undefined;
  /** The replies still owed, oldest first. */
  questions: readonly Question[];
  /** Whether a DW1000 has answered, and given its calibration, since the last `start`. */
  identified: boolean;
  factory: dw1000.SensorCounts;
  /** From the board's sensors. */
  board: Partial<Conditions>;
  /** From the chip's own, just before the frame. */
  chip: Conditions;
  /** Whether the chip holds the plan's format. */
  formatWritten: boolean;
  /** What its power register holds. */
  powerWritten: dw1000.FramePower | undefined;
  /** Of the frame last started. */
  airUs: number;
  /** When work on the last frame began. Undefined until the first since `arm`. */
  lastFrameUs: number | undefined;
  /** Before this, a frame could share a window with the last one. */
  quietUntilUs: number;
}

export const INITIAL: UwbState = {
  phase: 'boot',
  fault: undefined,
  plan: undefined,
  questions: [],
  identified: false,
  factory: { supply: 0, temperature: 0 },
  board: {},
  chip: { celsius: 0, volts: 0 },
  formatWritten: false,
  powerWritten: undefined,
  airUs: 0,
  lastFrameUs: undefined,
  quietUntilUs: 0,
};

/** One step's work: a copy of the state that it may change, and the commands so far. */
export interface Step {
  state: UwbState;
  commands: ControllerCommand[];
  design: UwbDesign;
  nowUs: number;
}

export function isArmed({ phase }: UwbState): boolean {
  return phase === 'armed' || phase === 'emitting';
}

export function boardConditions({ board: { celsius, volts } }: UwbState): Conditions | undefined {
  return celsius === undefined || volts === undefined ? undefined : { celsius, volts };
}

export function send(step: Step, transfers: readonly dw1000.Transfer[]): void {
  for (const bytes of transfers) step.commands.push({ kind: 'spi', bytes });
}

export function latch(step: Step, fault: string): void {
  step.state.phase = 'fault';
  step.state.fault = fault;
  send(step, [dw1000.SWITCH_OFF]);
}
