import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Board } from '../boards/board.ts';
import { BenchError } from '../errors.ts';
import { SECOND } from '../signals/time.ts';
import type { Agenda } from './agenda.ts';

/** How much virtual time may pass between two flushes of the radio. */
export const SLICE_NS = SECOND;

/** How long Node's event loop may go without a turn. This changes no result: it lets signals and sockets in. */
const TURN_MS = 25;

export function throwIfStopped(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new BenchError('the run was interrupted');
}

/** Runs a simulated board and its agenda in step, and holds virtual time still while outside work is in flight. */
export class Pacer {
  private work: Promise<unknown>[] = [];
  private nextSliceNs = SLICE_NS;
  private lastTurnMs = performance.now();

  constructor(
    private readonly board: Board,
    private readonly agenda: Agenda,
    private readonly onSlice: () => void,
    private readonly signal: AbortSignal | undefined,
  ) {}

  waitFor(work: Promise<unknown>): void {
    // The rejection is seen when the work is awaited; until then it must not count as unhandled.
    work.catch(() => {});
    this.work.push(work);
    this.board.stopBy(this.board.nowNs);
  }

  /** `deadlineNs` is in the board's time. It stops early once `done`. */
  async runUntil(deadlineNs: number, done?: () => boolean): Promise<void> {
    for (;;) {
      while (this.work.length > 0) await Promise.all(this.work.splice(0));
      throwIfStopped(this.signal);
      if (this.runWhileFree(deadlineNs, done)) return;
    }
  }

  /** Returns false when it has to wait for the event loop. */
  private runWhileFree(deadlineNs: number, done?: () => boolean): boolean {
    const { board, agenda, work } = this;
    while (work.length === 0) {
      if (agenda.runOne()) continue;
      if (board.nowNs >= deadlineNs || done?.()) return true;
      if (board.nowNs >= this.nextSliceNs) this.endSlice();
      else board.runUntil(Math.min(agenda.nextNs, deadlineNs, this.nextSliceNs));
    }
    return false;
  }

  private endSlice(): void {
    this.nextSliceNs += SLICE_NS;
    this.onSlice();
    if (performance.now() - this.lastTurnMs < TURN_MS) return;
    this.lastTurnMs = performance.now();
    this.work.push(nextTurn());
  }
}
