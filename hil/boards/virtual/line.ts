import { BAUD_RATE } from '../../link/limits.ts';
import { SECOND } from '../../signals/time.ts';

/** A start bit, eight data bits and a stop bit. */
const BYTE_NS = (10 * SECOND) / BAUD_RATE;

/** One direction of the serial line. */
export class Line {
  /** When the first waiting byte will have arrived. */
  dueNs = Infinity;
  private readonly bytes: number[] = [];
  /** For each byte, when its stop bit ends. */
  private readonly endsNs: number[] = [];
  private first = 0;
  private end = 0;
  private freeNs = 0;

  add(byte: number, nowNs: number): void {
    this.freeNs = Math.max(this.freeNs, nowNs) + BYTE_NS;
    if (this.first === this.end) this.dueNs = this.freeNs;
    this.bytes[this.end] = byte;
    this.endsNs[this.end++] = this.freeNs;
  }

  take(): number {
    const byte = this.bytes[this.first++] ?? 0;
    if (this.first === this.end) this.clear();
    else this.dueNs = this.endsNs[this.first] ?? Infinity;
    return byte;
  }

  clear(): void {
    this.first = 0;
    this.end = 0;
    this.dueNs = Infinity;
  }
}
