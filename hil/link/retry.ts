import { type Clock, MILLISECOND } from '../signals/time.ts';

const FIRST_WAIT_NS = 50 * MILLISECOND;
const LONGEST_WAIT_NS = 800 * MILLISECOND;

/** Calls `attempt` now, and again after ever longer waits so that a slow line gets its chance. Returns a way to stop. */
export function keepTrying(clock: Clock, attempt: () => void): () => void {
  let cancel: () => void;

  function tryThenWait(waitNs: number): void {
    cancel = clock.at(clock.nowNs + waitNs, () => tryThenWait(Math.min(2 * waitNs, LONGEST_WAIT_NS)));
    attempt();
  }

  tryThenWait(FIRST_WAIT_NS);
  return (): void => cancel();
}
