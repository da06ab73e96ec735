import type { Board, BoardListener } from '../board.ts';
import { EmulatedBoard } from './board.ts';
import type { Interpreter } from './core/interpreter.ts';
import { Program } from './core/program.ts';
import { FastEngine } from './fast/index.ts';
import { Translation } from './fast/translation.ts';

export interface EmulatedBoardOptions {
  /** 32 KiB, erased to 0xFF. Boards that are given the same array share the work of translating it. */
  flash: Uint8Array;
  clockHz: number;
  listener: BoardListener;
}

const translations = new WeakMap<Uint8Array, Translation>();

function translationOf(flash: Uint8Array): Translation {
  const known = translations.get(flash);
  if (known && Buffer.compare(flash, known.program.bytes.subarray(0, flash.length)) === 0) return known;
  const translation = new Translation(new Program(flash));
  translations.set(flash, translation);
  return translation;
}

/** An ATmega328P that runs `flash` from the release of reset. */
export function createEmulatedBoard({ flash, clockHz, listener }: EmulatedBoardOptions): Board {
  const translation = translationOf(flash);
  const accelerate = (interpreter: Interpreter): FastEngine => new FastEngine(interpreter, translation);
  return new EmulatedBoard(translation.program, clockHz, listener, accelerate);
}
