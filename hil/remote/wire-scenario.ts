import { InputError } from '../errors.ts';
import { parseScenario } from '../scenario/load.ts';
import { mapPaths } from '../scenario/paths.ts';
import type { Scenario } from '../scenario/scenario.ts';

/** Reads a scenario that may make a bench open no file and load no code. Throws InputError, naming it `file`. */
export function scenarioFromWire(data: unknown, file: string): Scenario {
  const scenario = parseScenario(data, { file, files: false });
  const refuse = (): never => {
    throw new InputError('a remote bench takes no files or code', { file });
  };
  // The loader looks at keys as they are written. This looks at what they came to, whatever shorthand gave them.
  const { file: _, source: __, ...meaning } = scenario;
  mapPaths(meaning, refuse);
  return scenario;
}
