import type { Bus } from '../../brokers/bus.ts';
import type { CheckResult } from '../result.ts';
import type { Conditions, Scenario, TimelineEvent } from '../scenario/scenario.ts';
import type { Probe } from './probe.ts';

/** What one run under one set of conditions has shown so far. */
export interface RigReport {
  /** Every check of the scenario's system. */
  checks: CheckResult[];
  emitted: boolean;
  /** The timeline's `expect` events that were not met. */
  unmet: string[];
  notes: string[];
  assumptions: string[];
  serial?: string;
}

/** A scenario set up on a board and standing at time zero, its timeline already scheduled. */
export interface Rig {
  readonly nowNs: number;
  /** Simulated boards get there as fast as they can; a real one takes the time. Throws CrashError or BenchError. */
  advanceTo(atNs: number): Promise<void>;
  /** Adds an event that lies at or after `nowNs`. */
  play(event: TimelineEvent): void;
  /** May be asked at any time, after an error too. */
  report(): RigReport;
  /** Leaves the transmitter off and the board released. Never throws. */
  close(): Promise<void>;
}

export interface RigSetup {
  scenario: Scenario;
  conditions: Conditions;
  /** The caller opens and closes it. It is there whenever a model is under test. */
  bus: Bus | undefined;
  probes: readonly Probe[];
  /** False leaves the model configured but not armed. */
  armed?: boolean;
  /** Ends an `advanceTo` in progress with a BenchError. */
  signal?: AbortSignal | undefined;
}

export type OpenRig = (setup: RigSetup) => Promise<Rig>;
