import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, InputError } from '../errors.ts';

/** A file that appears whole or not at all: it is written beside its place, and renamed on `commit`. */
export class WholeFile {
  private readonly target: string;
  /** Absent for a device or pipe such as /dev/stdout, which a rename would replace. */
  private readonly draft: string | undefined;
  private descriptor: number | undefined;

  constructor(private readonly file: string) {
    try {
      const existing = statSync(file, { throwIfNoEntry: false });
      this.target = existing?.isFile() ? realpathSync(file) : file;
      this.draft = !existing || existing.isFile() ? `${this.target}.${randomUUID().slice(0, 8)}.part` : undefined;
      mkdirSync(dirname(this.target), { recursive: true });
      this.descriptor = openSync(this.draft ?? file, 'w');
    } catch (error) {
      throw this.failure(error);
    }
  }

  write(text: string): void {
    this.attempt((descriptor) => writeFileSync(descriptor, text));
  }

  commit(): void {
    this.attempt((descriptor) => {
      if (this.draft) fsyncSync(descriptor);
      this.close();
      if (this.draft) renameSync(this.draft, this.target);
    });
  }

  /** Leaves whatever stood at the path before. Does nothing after `commit`. */
  discard(): void {
    this.close();
    if (this.draft) rmSync(this.draft, { force: true });
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private attempt(action: (descriptor: number) => void): void {
    try {
      if (this.descriptor === undefined) throw new Error('it is already closed');
      action(this.descriptor);
    } catch (error) {
      this.discard();
      throw this.failure(error);
    }
  }

  private failure(error: unknown): InputError {
    return new InputError(`cannot write it: ${causeOf(error)}`, { file: this.file });
  }
}

export function writeWhole(file: string, text: string): void {
  const output = new WholeFile(file);
  output.write(text);
  output.commit();
}
