import { expect, test } from 'vitest';
import { SweepTimer } from '../../../../hil/boards/serial/sweep-timer.ts';

const MS = 1e6;

function timer() {
  const ratings = [];
  return { ratings, sweeps: new SweepTimer(({ lengthNs, count, as }) => ratings.push([lengthNs, count, as])) };
}

test('both extremes of a summary are rated, and every sweep is counted', () => {
  const { sweeps, ratings } = timer();
  sweeps.pulses(0, 40, 1600, 4800);
  expect(ratings).toEqual([
    [300_000, 1, 'whole'],
    [100_000, 39, 'whole'],
  ]);
});

test('a ramp that stalls while the transmitter is on is rated by the stall', () => {
  const { sweeps, ratings } = timer();
  sweeps.pulses(0, 0, 0, 0);
  for (const atMs of [1, 5, 9]) sweeps.mark(atMs * MS, true);
  sweeps.mark(10 * MS, false);
  expect(ratings).toEqual([[8 * MS, 1, 'unbroken']]);
});

test('no pulses while nothing is timed, or for a moment, are no stall', () => {
  const { sweeps, ratings } = timer();
  for (const [atMs, timing] of [
    [0, false],
    [50, true],
    [50.2, true],
    [60, false],
  ]) {
    sweeps.mark(atMs * MS, timing);
  }
  expect(ratings).toEqual([]);
});
