import { existsSync } from 'node:fs';
import type * as z from 'zod';
import { InputError } from '../../errors.ts';
import { reject } from '../fields.ts';

/** Reads the lab file under a block's `file` key. Undefined if it cannot, with the reason reported at that key. */
export function readAttached<Content>(
  file: string,
  read: (file: string) => Content,
  context: z.RefinementCtx,
): Content | undefined {
  try {
    if (existsSync(file)) return read(file);
    reject(context, `there is no file ${file} (paths are relative to the scenario)`, ['file']);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    reject(context, error.message, ['file']);
  }
  return undefined;
}
