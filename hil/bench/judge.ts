import type { Check, MarkViolation } from '../checks/check.ts';
import { levelChecks } from '../checks/levels/index.ts';
import { BandCheck } from '../checks/timing/band.ts';
import type { Timebase } from '../checks/timing/context.ts';
import { GatingCheck } from '../checks/timing/gating.ts';
import { SweepRateCheck } from '../checks/timing/sweep-rate.ts';
import type { Scenario } from '../scenario/scenario.ts';
import type { Occupancy } from '../world/occupancy.ts';

export interface JudgeSetup {
  scenario: Scenario;
  field: Occupancy;
  timebase: Timebase;
  markViolation: MarkViolation;
}

/** All the checks that a scenario's emissions go through. */
export function createChecks({ scenario, field, timebase, markViolation }: JudgeSetup): Check[] {
  const levels = levelChecks({ scenario, markViolation });
  if (scenario.system === 'uwb' || scenario.subject.kind === 'traces') return [levels];
  const { radio } = scenario;
  const context = { timebase, markViolation };
  const syncedByPin = radio.kind === 'ramp-vco';
  return [
    new BandCheck(context, syncedByPin ? radio.slopeHzPerNs * timebase.resolutionNs : 0),
    // A synthesiser times its own sweeps, however coarsely its pins were sampled.
    syncedByPin
      ? new SweepRateCheck(context, 'observed')
      : new SweepRateCheck({ ...context, timebase: { ...timebase, resolutionNs: 0 } }, 'modelled'),
    new GatingCheck(context, field, !scenario.expect.emits),
    levels,
  ];
}
