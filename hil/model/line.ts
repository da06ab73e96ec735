import type { Transport } from '../link/link.ts';
import { type Clock, MICROSECOND } from '../signals/time.ts';

/** A USB bridge hands bytes to the host in batches. */
const BATCH_NS = 250 * MICROSECOND;

/** The host's side of the serial line, with the two faults that come between a model and its board. */
export class HostLine implements Transport, Clock {
  private receive: ((bytes: Uint8Array) => void) | undefined;
  private incoming: number[] = [];
  private overdue: (() => void)[] = [];
  private frozen = false;
  private down = false;

  constructor(
    private readonly clock: Clock,
    private readonly toBoard: (bytes: readonly number[]) => void,
  ) {}

  get nowNs(): number {
    return this.clock.nowNs;
  }

  /** A timer of the host's: it waits for the end of a freeze. */
  at(atNs: number, action: () => void): () => void {
    let cancelled = false;
    const cancel = this.clock.at(atNs, () => {
      if (!this.frozen) action();
      else this.overdue.push(() => cancelled || action());
    });
    return () => {
      cancelled = true;
      cancel();
    };
  }

  write(bytes: readonly number[]): void {
    if (!this.down) this.toBoard(bytes);
  }

  onData(receive: (bytes: Uint8Array) => void): void {
    this.receive = receive;
  }

  fromBoard(byte: number): void {
    if (this.down) return;
    if (this.incoming.push(byte) === 1) this.clock.at(this.clock.nowNs + BATCH_NS, () => this.deliver());
  }

  /** The `link-down` fault: bytes are lost both ways. */
  setDown(down: boolean): void {
    this.down = down;
  }

  /** The `host-freeze` fault. As in Node's event loop, overdue timers fire before the waiting input is read. */
  setFrozen(frozen: boolean): void {
    this.frozen = frozen;
    if (frozen) return;
    for (const action of this.overdue.splice(0)) action();
    this.deliver();
  }

  private deliver(): void {
    if (this.frozen || this.incoming.length === 0) return;
    const bytes = Uint8Array.from(this.incoming);
    this.incoming = [];
    this.receive?.(bytes);
  }
}
