import { join } from 'node:path';
import { errorResult } from '../bench/outcome.ts';
import type { Probe } from '../bench/probe.ts';
import { type BenchChoice, runOn } from '../bench/select.ts';
import type { Recording } from '../report/html/index.ts';
import type { ScenarioResult } from '../result.ts';
import { loadScenario } from '../scenario/load.ts';
import type { Conditions } from '../scenario/scenario.ts';

/** One scenario file to run. Plain data, so that it can go to a worker thread. */
export interface Job {
  file: string;
  bench: BenchChoice;
  /** Whether to keep what the HTML report draws. */
  record: boolean;
  vcd?: { folder: string; stem: string } | undefined;
}

export interface JobResult {
  result: ScenarioResult;
  recordings: Recording[];
}

export function failedJob(file: string, error: unknown): JobResult {
  return { result: errorResult(file, error), recordings: [] };
}

/** Never throws: whatever goes wrong is this scenario's result. */
export async function runJob(
  { file, bench, record, vcd }: Job,
  signal: AbortSignal,
  onProgress?: (text: string) => void,
): Promise<JobResult> {
  try {
    if (signal.aborted) return failedJob(file, 'not run: the run was interrupted');
    const scenario = loadScenario(file);
    const html = record ? await import('../report/html/index.ts') : undefined;
    const waves = vcd && scenario.subject.kind !== 'traces' ? await import('../report/vcd/index.ts') : undefined;
    const recorders: { recording(): Recording }[] = [];
    const probes = (conditions: Conditions): Probe[] => {
      const recorder = html?.reportProbe(scenario, conditions);
      if (recorder) recorders.push(recorder);
      const corner = scenario.corners.length > 1 ? `.${conditions.temperatureC}C.${conditions.supplyV}V` : '';
      const writer = vcd && waves?.vcdProbe(join(vcd.folder, `${vcd.stem}${corner}.vcd`), scenario);
      return [recorder, writer].filter((probe) => probe !== undefined);
    };
    const result = await runOn(scenario, bench, { probes, signal, onProgress });
    return { result, recordings: recorders.map((recorder) => recorder.recording()) };
  } catch (error) {
    return failedJob(file, error);
  }
}
