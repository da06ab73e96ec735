import { symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import { againstBaseline, readBaseline } from '../../../hil/suite/baseline.ts';
import { findScenarios, parseShard, shareOf } from '../../../hil/suite/discover.ts';
import { waveformStems } from '../../../hil/suite/outputs.ts';
import { parseAllowance } from '../../../hil/suite/shrinkage.ts';
import { folderWith } from '../../support/bench.ts';

test('a folder yields its scenarios once each, damaged ones included and other JSON left out', () => {
  const folder = folderWith({
    'b.yaml': '',
    'a/c.YML': '',
    'd.json': '{"system": "avis"}',
    'damaged.json': '{"system": ',
    'result.json': '{"format": 1}',
    '.github/ci.yml': '',
    'node_modules/x.yaml': '',
  });
  symlinkSync(folder, join(folder, 'a/loop'));
  const found = findScenarios([folder, join(folder, 'b.yaml')]).map((file) => relative(folder, file));
  expect(found).toEqual([join('a', 'c.YML'), 'b.yaml', 'd.json', 'damaged.json']);
  expect(() => findScenarios([folderWith()])).toThrow(/holds no scenario/);
});

test('shards cover every file exactly once, in whatever order each machine lists them', () => {
  const files = [...'gfedcba'];
  const shares = [
    shareOf(files, parseShard('1/3')),
    shareOf(files.toSorted(), parseShard('2/3')),
    shareOf(files, parseShard('3/3')),
  ];
  expect(shares.flat().sort()).toEqual(files.toSorted());
  expect(shares.map((share) => share.length)).toEqual([3, 2, 2]);
});

test('no two scenarios share a waveform file', () => {
  const stems = waveformStems(['x/one.yaml', 'a/scenario.yaml', 'b/scenario.yaml', 'c/b/scenario.json']);
  expect([...stems.values()]).toEqual(['one', 'a-scenario', 'b-scenario', 'b-scenario-2']);
});

describe('baseline', () => {
  const result = (check) => ({
    name: 'n',
    file: 'f',
    outcome: 'passed',
    problems: [],
    notes: [],
    checks: [{ id: 'c', verdict: 'pass', ...check }],
  });
  const outcome = (before, now, ...amounts) =>
    againstBaseline(result(now), [result(before)], parseAllowance(amounts)).outcome;
  const hertz = (margin) => ({ margin, unit: 'Hz' });
  const field = (measured) => ({ measured, margin: 3000 - measured, unit: 'µV/m' });
  const gating = (headroom) => ({ margin: 0, headroom, unit: 's' });

  test.each([
    [hertz(10e6), hertz(10e6), [], 'passed'],
    [hertz(10e6), hertz(11e6), [], 'passed'],
    [hertz(10e6), hertz(9.999e6), [], 'failed'],
    [hertz(10e6), hertz(9e6), ['10%'], 'passed'],
    [hertz(10e6), hertz(8.9e6), ['10%'], 'failed'],
    [hertz(10e6), hertz(8e6), ['1%', '2 MHz'], 'passed'],
    [hertz(10e6), hertz(8e6), ['3 dB'], 'failed'],
    [{ margin: 2, unit: 'dBm' }, { margin: 1.4, unit: 'dBm' }, ['0.5dB'], 'failed'],
    [field(1000), field(2000), ['6.1 dB'], 'passed'],
    [field(1000), field(2000), ['6 dB'], 'failed'],
    [gating(0.05), gating(0.045), ['6ms'], 'passed'],
    [gating(0.05), gating(0.045), ['4ms'], 'failed'],
    [{ margin: 6000, unit: '1/s' }, { margin: 5900, unit: '1/s' }, ['100/s'], 'passed'],
    [hertz(10e6), { verdict: 'not-assessed' }, ['100%'], 'failed'],
  ])('from %j to %j with %j is %s', (before, now, amounts, expected) => {
    expect(outcome(before, now, ...amounts)).toBe(expected);
  });

  test('a scenario that the baseline lacks is said not to be compared', () => {
    expect(againstBaseline(result(hertz(1)), [], new Map()).notes).toEqual([expect.stringContaining('not compared')]);
  });

  test('it opens after a trip through PowerShell, and anything else is named', () => {
    const text = JSON.stringify({ format: 1, scenarios: [result(hertz(1))] });
    const folder = folderWith({
      'utf16.json': Buffer.from(`\ufeff${text}`, 'utf16le'),
      'cut.json': text.slice(0, 30),
      'new.json': '{"format": 2}',
    });
    expect(readBaseline(join(folder, 'utf16.json'))[0].checks[0].margin).toBe(1);
    expect(() => readBaseline(join(folder, 'cut.json'))).toThrow(/is not JSON/);
    expect(() => readBaseline(join(folder, 'new.json'))).toThrow(/reads format 1/);
    expect(() => parseAllowance(['3'])).toThrow(/must be an amount such as/);
  });
});
