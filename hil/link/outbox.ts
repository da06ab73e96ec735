import { type Clock, MICROSECOND } from '../signals/time.ts';
import { FRAME } from './protocol.ts';

/** A generous reckoning of the board's time for each byte of a frame, and for one that it must also answer. */
const BYTE_NS = 14 * MICROSECOND;
const ANSWERED_BYTE_NS = 24 * MICROSECOND;
const FRAMING_BYTES = 6;

/** The work that the board may have in hand. With the longest frame on top, it fits the board's 256-byte ring. */
const MOST_BACKLOG_NS = 2000 * MICROSECOND;

/** Sends frames in order, holding back the tail of a burst that the line could deliver faster than the board can take. */
export class Outbox {
  private readonly waiting: (readonly number[])[] = [];
  private busyUntilNs = 0;
  private cancel: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly write: (frame: readonly number[]) => void,
  ) {}

  send(frame: readonly number[]): void {
    // An unkey needs no order, as it names the keying that it ends.
    if (frame[0] === FRAME.unkey) this.write(frame);
    else if (this.waiting.push(frame) === 1) this.flush();
  }

  clear(): void {
    this.waiting.length = 0;
    this.cancel?.();
  }

  private flush(): void {
    const { nowNs } = this.clock;
    while (this.busyUntilNs - MOST_BACKLOG_NS <= nowNs) {
      const frame = this.waiting.shift();
      if (!frame) return;
      const byteNs = frame[0] === FRAME.spiRead ? ANSWERED_BYTE_NS : BYTE_NS;
      this.busyUntilNs = Math.max(this.busyUntilNs, nowNs) + (frame.length + FRAMING_BYTES) * byteNs;
      this.write(frame);
    }
    if (this.waiting.length > 0) this.cancel = this.clock.at(this.busyUntilNs - MOST_BACKLOG_NS, () => this.flush());
  }
}
