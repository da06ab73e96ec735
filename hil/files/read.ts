import { readFileSync, statSync } from 'node:fs';
import { causeOf, InputError } from '../errors.ts';

export const MEBIBYTE = 1 << 20;

/** Reads a user's file whole. `what` names its kind, as in "a scenario", for the error past `maxBytes`. */
export function readInput(file: string, what: string, maxBytes: number): Uint8Array {
  try {
    const stats = statSync(file);
    if (!stats.isFile())
      throw new Error(`this is ${stats.isDirectory() ? 'a folder' : 'a device or pipe'}, not a file`);
    if (stats.size > maxBytes) {
      throw new Error(`the file has ${stats.size} bytes, and ${what} may have at most ${maxBytes / MEBIBYTE} MiB`);
    }
    return readFileSync(file);
  } catch (error) {
    throw new InputError(causeOf(error), { file });
  }
}
