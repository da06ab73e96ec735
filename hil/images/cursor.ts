const LONGEST_TEXT = 4096;

/** Reads little-endian fields in turn. Throws RangeError at the end of its bytes, so damaged data cannot loop. */
export class Cursor {
  constructor(
    private readonly bytes: Buffer,
    public at: number = 0,
  ) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  take(count: number): Buffer {
    if (!(count >= 0 && this.at + count <= this.bytes.length)) throw new RangeError('past the end of the data');
    this.at += count;
    return this.bytes.subarray(this.at - count, this.at);
  }

  /** An unsigned number of `size` bytes. */
  fixed(size: number): number {
    return this.take(size).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  /** LEB128, which DWARF uses for numbers of any size. */
  variable(signed: boolean = false): number {
    let value = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.bytes.readUInt8(this.at++);
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return signed && byte & 0x40 ? value - weight * 128 : value;
    }
  }

  /** Text up to a NUL. */
  text(): string {
    const length = this.bytes.indexOf(0, this.at) - this.at;
    if (length < 0) throw new RangeError('past the end of the data');
    return this.take(length + 1).toString('utf8', 0, Math.min(length, LONGEST_TEXT));
  }
}
