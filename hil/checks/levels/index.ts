import { AvisLevels } from './avis/index.ts';
import type { LevelChecks, LevelContext } from './context.ts';
import { UwbLevels } from './uwb/index.ts';

export type { LevelChecks };

/** Every check that rests on a level or a spectrum, for one run of a scenario. */
export function levelChecks(context: LevelContext): LevelChecks {
  return context.scenario.system === 'avis' ? new AvisLevels(context) : new UwbLevels(context);
}
