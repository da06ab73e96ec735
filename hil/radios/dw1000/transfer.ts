import type { Write } from './registers.ts';

/** No file that takes writes is longer from any index, so the rest of an endless write is not kept. */
const LONGEST_WRITE_BYTES = 16_384;

/** One transfer with the select pin low: a header of 1 to 3 bytes, then data (User Manual, §2.2.1.2). */
export class Transfer implements Write {
  file = 0;
  index = 0;
  writes = false;
  /** The data written so far. */
  readonly bytes: number[] = [];
  /** How many data bytes have passed. */
  count = 0;
  private awaits: 'file' | 'index' | 'high-index' | 'data' = 'file';

  get inData(): boolean {
    return this.awaits === 'data';
  }

  take(byte: number): void {
    const more = (byte & (this.awaits === 'file' ? 0x40 : 0x80)) !== 0;
    switch (this.awaits) {
      case 'file':
        this.writes = byte >= 0x80;
        this.file = byte & 0x3f;
        this.awaits = more ? 'index' : 'data';
        break;
      case 'index':
        this.index = byte & 0x7f;
        this.awaits = more ? 'high-index' : 'data';
        break;
      case 'high-index':
        this.index |= byte << 7;
        this.awaits = 'data';
        break;
      case 'data':
        if (this.writes && this.count < LONGEST_WRITE_BYTES) this.bytes.push(byte);
        this.count++;
    }
  }
}
