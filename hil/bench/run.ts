import type { Bus } from '../../brokers/bus.ts';
import type { ScenarioResult } from '../result.ts';
import type { Conditions, Scenario } from '../scenario/scenario.ts';
import { type CornerRun, conclude } from './outcome.ts';
import type { Probe } from './probe.ts';
import type { OpenRig, Rig } from './rig.ts';
import { describeSubject } from './subject.ts';

export interface RunOptions {
  /** Names the board in results: `emulated`, `virtual` or a port. */
  board: string;
  openRig: OpenRig;
  /** Called once, and only if a model is under test or `alwaysPublish` is set. The run closes the bus. */
  openBus(): Promise<Bus>;
  /** Publishes the verdicts whatever is under test, for a broker that others listen to. */
  alwaysPublish?: boolean;
  /** Called for each corner, in the order of `scenario.corners`. */
  probes?(conditions: Conditions, corner: number): readonly Probe[];
  signal?: AbortSignal | undefined;
}

/** Runs every corner of a scenario. It never throws: a broken bench is a result whose outcome is `error`. */
export async function runScenario(scenario: Scenario, options: RunOptions): Promise<ScenarioResult> {
  const subject = describeSubject(scenario, options.board);
  const runs: CornerRun[] = [];
  let bus: Bus | undefined;
  for (const [corner, conditions] of scenario.corners.entries()) {
    const run: CornerRun = { conditions, report: undefined };
    let probes: readonly Probe[] = [];
    let rig: Rig | undefined;
    runs.push(run);
    await attempt(run, async () => {
      if (scenario.subject.kind === 'model' || options.alwaysPublish) bus ??= await options.openBus();
      probes = options.probes?.(conditions, corner) ?? [];
      rig = await options.openRig({ scenario, conditions, bus, probes, signal: options.signal });
      await rig.advanceTo(scenario.durationNs);
    });
    await attempt(run, () => {
      run.report = rig?.report();
    });
    const endNs = rig?.nowNs ?? 0;
    await rig?.close();
    for (const probe of probes) await attempt(run, () => probe.finish?.(endNs));
    if (run.mishap) break;
  }
  const result = conclude(scenario, subject, runs);
  if (bus) await announce(result, bus);
  return result;
}

async function attempt(run: CornerRun, step: () => Promise<void> | void): Promise<void> {
  try {
    await step();
  } catch (error) {
    run.mishap ??= error instanceof Error ? error : new Error(String(error));
  }
}

/** Publishes the verdicts. A broker that has gone by now costs them nothing but a note. */
async function announce(result: ScenarioResult, bus: Bus): Promise<void> {
  const { name, outcome, checks } = result;
  bus.publish('verdicts', { name, outcome, checks });
  await bus.settle().catch(() => result.notes.push('the verdicts could not be published'));
  await bus.close();
}
