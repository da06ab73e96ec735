import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { causeOf, InputError } from '../../errors.ts';

/** A signal takes a new value. A wire's is 0, 1 or NaN, which stands for undriven. */
export interface Change {
  tick: number;
  signal: number;
  value: number;
}

const FIELDS = 3;
const CHUNK_CHANGES = 16_384;

/** Keeps any number of changes in the order given, holding one chunk in memory and the rest on disk. */
export class Spool {
  private readonly chunk = new Float64Array(FIELDS * CHUNK_CHANGES);
  private filled = 0;
  private chunksOnDisk = 0;
  private descriptor: number | undefined;

  /** The overflow goes beside `file`, since the system's temporary folder may itself be memory. */
  constructor(private readonly file: string) {}

  add(tick: number, signal: number, value: number): void {
    this.chunk[this.filled++] = tick;
    this.chunk[this.filled++] = signal;
    this.chunk[this.filled++] = value;
    if (this.filled === this.chunk.length) this.spill();
  }

  *changes(): Generator<Change> {
    const chunk = new Float64Array(this.chunk.length);
    for (let index = 0; this.descriptor !== undefined && index < this.chunksOnDisk; index++) {
      readSync(this.descriptor, chunk, 0, chunk.byteLength, index * chunk.byteLength);
      yield* unpack(chunk);
    }
    yield* unpack(this.chunk.subarray(0, this.filled));
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private spill(): void {
    this.filled = 0;
    try {
      if (this.descriptor === undefined) {
        const path = `${this.file}.${randomUUID().slice(0, 8)}.spool`;
        this.descriptor = openSync(path, 'wx+');
        // A file without a name is freed however the process ends.
        unlinkSync(path);
      }
      writeFileSync(this.descriptor, this.chunk);
    } catch (error) {
      throw new InputError(`cannot write it: ${causeOf(error)}`, { file: this.file });
    }
    this.chunksOnDisk++;
  }
}

function* unpack(fields: Float64Array): Generator<Change> {
  for (let index = 0; index < fields.length; index += FIELDS) {
    yield { tick: fields[index] ?? 0, signal: fields[index + 1] ?? 0, value: fields[index + 2] ?? 0 };
  }
}

/** Interleaves streams that are each in order of time. At one tick the earlier stream goes first. */
export function* inOrder(streams: readonly Iterator<Change, void>[]): Generator<Change> {
  const heads = streams.map((stream) => ({ stream, change: stream.next().value }));
  for (;;) {
    let first: (typeof heads)[number] | undefined;
    for (const head of heads) {
      if (head.change && (!first?.change || head.change.tick < first.change.tick)) first = head;
    }
    if (!first?.change) return;
    yield first.change;
    first.change = first.stream.next().value;
  }
}
