import { BenchError } from '../../errors.ts';
import { type Pin, pinName } from '../../signals/pins.ts';

export function lostBytes(): BenchError {
  return new BenchError('bytes were lost or damaged on the serial line: try a shorter cable, without a hub');
}

export function looseJumper(from: Pin, to: Pin): BenchError {
  return new BenchError(`${pinName(to)} stopped following ${pinName(from)}: has the jumper between them come off?`);
}

export function wasReset(path: string): BenchError {
  return new BenchError(
    `the board on ${path} was reset in mid-run: check its supply, and that nothing else opened the port`,
  );
}
