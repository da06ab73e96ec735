import { expect, test } from 'vitest';
import { fitSawtooth, programWords, wordBytes } from '../../../../firmware-model/drivers/adf4158.ts';
import { jumpersFor } from '../../../../hil/boards/serial/jumpers.ts';
import { Replay } from '../../../../hil/boards/serial/replay.ts';
import { scenarioOf } from '../../../support/bench.ts';

const MS = 1e6;

/** The verdicts on 10 ms of emission, after these words went by on the bus. A step lasts 100 ns. */
function verdictsOn(firmware, { toHz, steps }) {
  const scenario = scenarioOf({ system: 'avis', duration: '1 s' });
  const setup = { scenario, conditions: scenario.corners[0], probes: [] };
  const stand = { timebase: { resolutionNs: 0, tolerance: 0 }, slackNs: MS };
  const replay = new Replay(setup, jumpersFor(scenario, firmware), stand);
  replay.begin();
  for (const word of programWords(fitSawtooth(20e6, 2950e6, toHz, steps))) {
    replay.add({ kind: 'word', atNs: MS, bytes: wordBytes(word) });
  }
  replay.add({ kind: 'pins', atNs: 10 * MS, presence: false, transmit: true });
  replay.add({ kind: 'pins', atNs: 20 * MS, presence: false, transmit: false });
  replay.playUntil(30 * MS);
  const { checks } = replay.report('');
  return ['avis.band', 'avis.sweep-rate-max'].map((id) => checks.find((check) => check.id === id).verdict);
}

const LEGAL = { toHz: 3250e6, steps: 1000 };
const ILLEGAL = { toHz: 3300e6, steps: 100 };

test('words that were read back can fail a transmitter, but never pass it', () => {
  expect(verdictsOn('txbench', ILLEGAL)).toEqual(['fail', 'fail']);
  expect(verdictsOn('txbench', LEGAL)).toEqual(['not-assessed', 'not-assessed']);
});

test('words that were only commanded settle nothing', () => {
  expect(verdictsOn('stock', ILLEGAL)).toEqual(['not-assessed', 'not-assessed']);
});
