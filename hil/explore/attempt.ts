import { openMemoryBus } from '../../brokers/memory-bus.ts';
import { SILENCE } from '../bench/outcome.ts';
import type { Probe } from '../bench/probe.ts';
import type { OpenRig } from '../bench/rig.ts';
import { runScenario } from '../bench/run.ts';
import { type SimulatedBoard, simulatedRig } from '../bench/simulated.ts';
import type { ScenarioResult } from '../result.ts';
import { parseScenario } from '../scenario/load.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { MICROSECOND } from '../signals/time.ts';
import { sensed, sourceOf, type Trial } from './trial.ts';

/** Trials to run in turn. Plain data, so that it can go to a worker thread. */
export interface Batch {
  scenario: Scenario;
  board: SimulatedBoard;
  trials: Trial[];
}

/** The car that waited longest for something, and how long. */
export interface Lag {
  car: number;
  us: number;
}

export interface Attempt {
  result: ScenarioResult;
  /** What counts as a violation: a failed check, or a crash. */
  broke: string | undefined;
  emitted: boolean;
  /** From the sensor's edges to the start and end of emission. They shrink no margin by themselves, but lead to one. */
  arrival: Lag | undefined;
  release: Lag | undefined;
}

export const CRASH = 'a crash';

/** Whether a search goes no further than this attempt. */
export function isFinal({ broke, result }: Attempt): boolean {
  return broke !== undefined || result.outcome === 'error';
}

/** Watches how promptly emission follows each car. */
class Stopwatch implements Probe {
  emitted = false;
  private readonly cars: { fromUs: number; toUs: number; firstUs?: number; lastUs?: number }[];

  constructor(trial: Trial, scenario: Scenario) {
    this.cars = trial.cars.map((car) => sensed(car, scenario));
  }

  readonly air: Probe['air'] = (event) => {
    if (event.kind === 'silent-sweeps') return;
    this.emitted = true;
    const [startUs, endUs] = [event.startNs / MICROSECOND, event.endNs / MICROSECOND];
    const car = this.cars.findLast(({ fromUs }) => fromUs < endUs);
    if (!car) return;
    car.firstUs ??= startUs;
    car.lastUs = endUs;
  };

  lags(): Pick<Attempt, 'arrival' | 'release'> {
    const longest = (lagsUs: number[]): Lag | undefined => {
      const us = Math.max(...lagsUs.filter(Number.isFinite));
      return us > -Infinity ? { car: lagsUs.indexOf(us), us } : undefined;
    };
    return {
      arrival: longest(this.cars.map(({ fromUs, toUs, firstUs = toUs }) => firstUs - fromUs)),
      release: longest(this.cars.map(({ toUs, lastUs = -Infinity }) => lastUs - toUs)),
    };
  }
}

/** Runs trials on rigs that last as long as it does, so that an image is read and translated once. */
export class Runner {
  private readonly rigs: Partial<Record<SimulatedBoard, OpenRig>> = {};

  /** Stops after an attempt that is final. */
  async run({ scenario, board, trials }: Batch, signal: AbortSignal | undefined): Promise<Attempt[]> {
    this.rigs[board] ??= simulatedRig(board);
    const attempts: Attempt[] = [];
    for (const trial of trials) {
      const stopwatch = new Stopwatch(trial, scenario);
      // Through the loader, as a saved trial will go. The bus is in memory: sockets would cost more than the run.
      const varied = parseScenario(sourceOf(trial, scenario), { file: scenario.file });
      const openBus = async (): Promise<ReturnType<typeof openMemoryBus>> => openMemoryBus();
      const result = await runScenario(varied, {
        board,
        openRig: this.rigs[board],
        openBus,
        probes: () => [stopwatch],
        signal,
      });
      const failed = result.checks.find(({ verdict }) => verdict === 'fail');
      const crashed = result.outcome === 'failed' && result.problems.some((problem) => problem !== SILENCE);
      const attempt = {
        result,
        broke: failed?.id ?? (crashed ? CRASH : undefined),
        emitted: stopwatch.emitted,
        ...stopwatch.lags(),
      };
      attempts.push(attempt);
      if (isFinal(attempt)) break;
    }
    return attempts;
  }
}
