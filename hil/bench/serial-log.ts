import { counted } from '../format.ts';

/** Kept from each end of the output. */
const KEPT_BYTES = 16_384;

/** What the firmware printed: its start and its end. */
export class SerialLog {
  private readonly head = Buffer.alloc(KEPT_BYTES);
  private readonly ring = Buffer.alloc(KEPT_BYTES);
  private length = 0;

  add(byte: number): void {
    if (this.length < KEPT_BYTES) this.head[this.length] = byte;
    else this.ring[this.length % KEPT_BYTES] = byte;
    this.length++;
  }

  get text(): string | undefined {
    const { head, ring, length } = this;
    if (length === 0) return undefined;
    const lost = length - 2 * KEPT_BYTES;
    const oldest = length % KEPT_BYTES;
    const parts =
      lost > 0
        ? [
            head,
            Buffer.from(`\n[${counted(lost, 'byte')} left out]\n`),
            ring.subarray(oldest),
            ring.subarray(0, oldest),
          ]
        : [head, ring];
    return Buffer.concat(parts, lost > 0 ? undefined : length)
      .toString('utf8')
      .replaceAll('\r\n', '\n');
  }
}
