import { fileURLToPath } from 'node:url';
import { runOn } from '../bench/select.ts';
import { InputError } from '../errors.ts';
import type { ScenarioResult } from '../result.ts';
import { loadScenario, parseScenario } from '../scenario/load.ts';
import { suggest } from '../scenario/suggest.ts';

export type { AvisPlan } from '../../firmware-model/avis/design.ts';
export type {
  Controller,
  ControllerCommand,
  ControllerInput,
  ControllerStatus,
  ControllerStep,
} from '../../firmware-model/controller.ts';
export type { UwbPlan } from '../../firmware-model/uwb/plan.ts';
export type { CheckId } from '../checks/catalogue.ts';
export type { CheckResult, RunResult, ScenarioResult } from '../result.ts';
export { InputError };

/** A scenario with the keys of a scenario file. Its paths are relative to the working folder. */
export interface ScenarioData {
  system: string;
  [key: string]: unknown;
}

export interface RunOptions {
  /** `emulated` (the default), `virtual`, a serial port or `mqtt://HOST/BENCH`. */
  board?: string;
  /** An MQTT broker to use in place of the embedded one. */
  broker?: string;
  /** Lets stock StandardFirmata key the transmitter. */
  allowUnleased?: boolean;
  /** Ends the run early, with the outcome `error`. */
  signal?: AbortSignal;
}

/**
 * Runs a scenario from a file or an object. Rejects with InputError if the scenario is not valid; whatever goes wrong
 * after that is a result whose outcome is `error`.
 */
export async function runScenario(
  scenario: string | URL | ScenarioData,
  options: RunOptions = {},
): Promise<ScenarioResult> {
  const { board = 'emulated', broker, allowUnleased, signal, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown)
    throw new InputError(
      `unknown option "${unknown}": ${suggest(unknown, ['board', 'broker', 'allowUnleased', 'signal'])}`,
    );
  const source = scenario instanceof URL ? fileURLToPath(scenario) : scenario;
  const loaded = typeof source === 'string' ? loadScenario(source) : parseScenario(source, { file: 'scenario' });
  return runOn(loaded, { board, broker, allowUnleased }, { signal });
}
