import { describeSubject } from '../bench/subject.ts';
import type { System } from '../checks/catalogue.ts';
import { InputError } from '../errors.ts';
import { formatNumber } from '../format.ts';
import { isMapping } from '../scenario/fields.ts';
import { LIMITS } from '../scenario/limits.ts';
import { loadScenario, parseScenario } from '../scenario/load.ts';
import type { Conditions, Scenario } from '../scenario/scenario.ts';
import { SECOND } from '../signals/time.ts';

/** The bench of a drive, and what the user should know of how it differs from their file. */
export interface DriveSetup {
  /** Has one corner and no timeline, and lasts as long as a scenario may, so that any drive can be saved as one. */
  scenario: Scenario;
  conditions: Conditions;
  remarks: string[];
}

/** Takes the bench from a scenario file, or else the reference bench of `system`. Throws InputError. */
export function driveSetup(file: string | undefined, system: System | undefined): DriveSetup {
  const given =
    file === undefined
      ? parseScenario({ system: system ?? 'avis', duration: '1 s' }, { file: 'drive' })
      : loadScenario(file);
  const place = { file: given.file };
  if (given.subject.kind !== 'model') {
    throw new InputError(`a drive steers a model, and this judges ${describeSubject(given, 'emulated')}`, place);
  }
  if (system !== undefined && system !== given.system) {
    throw new InputError(`its system is ${given.system}, and --system says ${system}`, place);
  }
  const { timeline: _timeline, expect: _expect, explore: _explore, ...bench } = given.source;
  const source = {
    ...bench,
    name: file === undefined ? 'drive' : `drive of ${given.name}`,
    duration: `${LIMITS.durationNs / SECOND} s`,
    model: bench.model ?? {},
    ...(isMapping(bench.conditions) && { conditions: firstOfEach(bench.conditions) }),
  };
  const scenario = parseScenario(source, place);
  const [conditions] = scenario.corners;
  if (!conditions) throw new InputError('it has no conditions', place);
  const remarks = [
    given.timeline.length > 0 && 'its timeline is not played',
    given.corners.length > 1 && `only the first of its ${formatNumber(given.corners.length)} corners is driven`,
  ];
  return { scenario, conditions, remarks: remarks.flatMap((remark) => (remark ? `${given.file}: ${remark}` : [])) };
}

function firstOfEach(block: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(block).map(([key, value]) => [key, [value].flat()[0]]));
}
