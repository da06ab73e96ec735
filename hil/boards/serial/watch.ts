import { BenchError } from '../../errors.ts';
import { type Clock, MILLISECOND } from '../../signals/time.ts';

const BEAT_MS = 50;

/** Node's timers overflow at 2^31 ms. */
const LONGEST_TIMER_MS = 2 ** 30;

/**
 * The wall clock of a run on a real board, and its first failure, wherever that strikes. Time limits count beats of a
 * timer, so that a host which has itself stalled does not blame the board.
 */
export class Watch implements Clock {
  private failure: Error | undefined;
  private onFailure: (() => void) | undefined;
  private beats = 0;
  private wakers: (() => void)[] = [];
  private readonly timers = new Set<NodeJS.Timeout>();
  private readonly zeroMs = performance.now();
  private readonly pulse = setInterval(() => {
    this.beats++;
    this.wake();
  }, BEAT_MS);
  private readonly interrupt = (): void => this.fail(new BenchError('the run was interrupted'));

  constructor(private readonly signal: AbortSignal | undefined) {
    signal?.addEventListener('abort', this.interrupt);
    if (signal?.aborted) this.interrupt();
  }

  get nowNs(): number {
    return (performance.now() - this.zeroMs) * MILLISECOND;
  }

  /** How long the host has been awake, in steps of a beat. */
  get awakeMs(): number {
    return this.beats * BEAT_MS;
  }

  at(atNs: number, action: () => void): () => void {
    let timer: NodeJS.Timeout;
    const arm = (): void => {
      timer = setTimeout(fire, Math.min(Math.ceil((atNs - this.nowNs) / MILLISECOND), LONGEST_TIMER_MS));
      this.timers.add(timer);
    };
    const fire = (): void => {
      this.timers.delete(timer);
      if (this.nowNs < atNs) arm();
      else this.guard(action);
    };
    arm();
    return (): void => {
      clearTimeout(timer);
      this.timers.delete(timer);
    };
  }

  /** Runs a callback, unless the run has failed. What it throws is the run's failure. */
  guard(action: () => void): void {
    if (this.failure) return;
    try {
      action();
    } catch (error) {
      this.fail(error instanceof Error ? error : new Error(String(error)));
    }
    this.wake();
  }

  fail(error: Error): void {
    if (this.failure) return;
    this.failure = error;
    this.onFailure?.();
    this.wake();
  }

  /** Names what must not wait for anyone to look: turning the transmitter off. */
  whenFailed(action: () => void): void {
    this.onFailure = action;
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure;
  }

  /** Waits for `done`, and says whether it came within `limitMs`. Throws the run's failure. */
  async until(done: () => boolean, limitMs = Infinity): Promise<boolean> {
    const lastMs = this.awakeMs + limitMs;
    for (;;) {
      this.throwIfFailed();
      if (done()) return true;
      if (this.awakeMs > lastMs) return false;
      await new Promise<void>((resolve) => this.wakers.push(resolve));
    }
  }

  close(): void {
    this.fail(new BenchError('the board has been released'));
    clearInterval(this.pulse);
    for (const timer of this.timers) clearTimeout(timer);
    this.signal?.removeEventListener('abort', this.interrupt);
  }

  private wake(): void {
    for (const resolve of this.wakers.splice(0)) resolve();
  }
}
