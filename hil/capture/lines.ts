import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { TextDecoder } from 'node:util';
import { causeOf, InputError } from '../errors.ts';
import { MEBIBYTE } from '../files/read.ts';
import { detectEncoding } from '../files/text.ts';
import { refuseBinary } from '../lab/binary.ts';

const CHUNK_BYTES = 64 * 1024;
const LONGEST_LINE = 4 * MEBIBYTE;

/** A text file of any size, a line at a time, in the encodings and line endings that `decodeText` takes. */
export class Lines {
  /** The number of the line last read. */
  number = 0;
  private descriptor: number | undefined;
  private decoder: TextDecoder | undefined;
  private readonly chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  private ready: string[] = [];
  private taken = 0;
  private partial = '';

  constructor(readonly file: string) {
    try {
      // A capture is read twice, which a pipe does not allow.
      const stats = statSync(file);
      if (!stats.isFile())
        throw new Error(`this is ${stats.isDirectory() ? 'a folder' : 'a device or pipe'}, not a file`);
      this.descriptor = openSync(file, 'r');
    } catch (error) {
      throw new InputError(causeOf(error), { file });
    }
  }

  next(): string | undefined {
    while (this.taken === this.ready.length) {
      if (this.descriptor === undefined) return undefined;
      this.fill(this.descriptor);
    }
    this.number++;
    return this.ready[this.taken++];
  }

  error(cause: string, line: number = this.number): InputError {
    return new InputError(cause, line > 0 ? { file: this.file, line } : { file: this.file });
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private fill(descriptor: number): void {
    const bytes = this.read(descriptor);
    const first = !this.decoder;
    this.decoder ??= this.decoderFor(bytes);
    const decoded = this.decoder.decode(bytes, { stream: true });
    const text = this.partial + (first ? decoded.replace(/^\uFEFF+/, '') : decoded);
    // A line feed may follow in the next chunk, so carriage returns at the end wait for it.
    const held = bytes.length === 0 ? '' : (/\r\r?$/.exec(text.slice(-2))?.[0] ?? '');
    this.ready = text.slice(0, text.length - held.length).split(/\r\r?\n|\r|\n/);
    this.taken = 0;
    this.partial = (this.ready.pop() ?? '') + held;
    if (this.partial.length > LONGEST_LINE) {
      throw this.error(`a line is longer than ${LONGEST_LINE / MEBIBYTE} MiB`, this.number + this.ready.length + 1);
    }
    if (bytes.length > 0) return;
    const last = this.partial.replaceAll('\x1a', '');
    if (last) this.ready.push(last);
    this.close();
  }

  private read(descriptor: number): Buffer {
    try {
      return this.chunk.subarray(0, readSync(descriptor, this.chunk));
    } catch (error) {
      throw new InputError(causeOf(error), { file: this.file });
    }
  }

  private decoderFor(head: Buffer): TextDecoder {
    refuseBinary(head, this.file);
    const encoding = detectEncoding(head);
    const wholeLines = head.subarray(0, head.lastIndexOf('\n') + 1);
    return new TextDecoder(encoding === 'utf-8' && !isUtf8(wholeLines) ? 'windows-1252' : encoding);
  }
}
