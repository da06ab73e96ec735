import type { CheckId, System } from './checks/catalogue.ts';

export type Verdict = 'pass' | 'fail' | 'not-assessed';

/** What a verdict rests on: pins and bus, a radio or antenna model, an instrument's trace, or the scenario's word. */
export type Basis = 'observed' | 'modelled' | 'measured' | 'declared';

/** One verdict, as the JSON result holds it. Every number is finite, and in `unit` unless it says otherwise. */
export interface CheckResult {
  id: CheckId;
  clause: string;
  verdict: Verdict;
  measured?: number;
  limit?: number;
  /** Negative for a failure. */
  margin?: number;
  unit?: string;
  /** Seconds into the run. */
  at?: number;
  /** Absent when not assessed: nothing rests on anything then. */
  basis?: Basis;
  summary: string;
  uncertainty?: number;
  /** The margin is smaller than the uncertainty, on either side of the limit. */
  marginal?: boolean;
  /** For a pass against a limit of zero, whose margin is always zero: how near it came to failing. */
  headroom?: number;
  /** The conditions that gave this result, when the scenario has several. */
  corner?: string;
  /** The firmware's function and source line behind a failure. */
  source?: string;
}

export interface ScenarioResult {
  name: string;
  file: string;
  outcome: 'passed' | 'failed' | 'error';
  checks: CheckResult[];
  /** Absent when the file could not be read. */
  system?: System;
  /** What was under test, and on what. */
  subject?: string;
  /** The checks that the scenario expects to fail. */
  expected: CheckId[];
  /** Why the outcome is not `passed`: each unmet expectation, or the error. */
  problems: string[];
  /** What happened besides: refusals, faults, resets. */
  notes: string[];
  /** What the modelled verdicts take on trust. */
  assumptions: string[];
  /** What the firmware printed, cut in the middle when long. */
  serial?: string;
}

/** The JSON result file. */
export interface RunResult {
  format: 1;
  scenarios: ScenarioResult[];
}
