import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Rig } from '../bench/rig.ts';
import { MILLISECOND } from '../signals/time.ts';

/** Commands take effect between steps, so a saved drive has round times. */
const STEP_NS = 10 * MILLISECOND;

/** After a longer stall the board's time falls behind for good: racing to catch up would run past the operator. */
const MOST_LAG_MS = 250;

/**
 * Advances a rig in step with the wall clock, and yields its time after each step, until `endNs` or `signal`. A real board takes
 * the time by itself, and so is never kept waiting.
 */
export async function* inRealTime(rig: Rig, endNs: number, signal: AbortSignal): AsyncGenerator<number> {
  let zeroMs = performance.now() - rig.nowNs / MILLISECOND;
  while (!signal.aborted && rig.nowNs < endNs) {
    await rig.advanceTo(Math.min(endNs, (Math.floor(rig.nowNs / STEP_NS + 0.5) + 1) * STEP_NS));
    yield rig.nowNs;
    const aheadMs = zeroMs + rig.nowNs / MILLISECOND - performance.now();
    zeroMs += Math.max(0, -aheadMs - MOST_LAG_MS);
    await (aheadMs >= 1 ? sleep(aheadMs) : nextTurn());
  }
}
