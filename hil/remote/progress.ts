import type { Probe } from '../bench/probe.ts';
import type { Scenario } from '../scenario/scenario.ts';

/** Tells how far a run has come, over all its corners, in steps of a tenth so that a CI log stays short. */
export function progressProbe({ durationNs, corners }: Scenario, corner: number, tell: (text: string) => void): Probe {
  return {
    flushed(atNs: number): void {
      const done = (corner + Math.min(Math.max(atNs / durationNs, 0), 1)) / corners.length;
      tell(`running: ${10 * Math.floor(10 * done)}%`);
    },
  };
}
