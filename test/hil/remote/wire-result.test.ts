import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BenchError } from '../../../hil/errors.ts';
import { resultFromWire } from '../../../hil/remote/wire-result.ts';
import { passingResult, scenarioNamed } from './support.ts';

const read = (data, scenario = scenarioNamed('mine')) => resultFromWire(data, scenario, 'mqtt://h/lab');

function withFirstCheck(changes) {
  const result = passingResult();
  Object.assign(result.checks[0], changes);
  return result;
}

describe('a result from the wire', () => {
  it("takes its name, file and expectations from the client's scenario, and nothing unknown", () => {
    expect(read({ ...passingResult(), name: 'other', file: '/etc/x', expected: ['avis.band'], extra: 1 })).toEqual({
      ...passingResult(),
      name: 'mine',
      file: 'private/mine.yaml',
      system: 'avis',
      expected: [],
      subject: 'a stand-in, at mqtt://h/lab',
    });
  });

  it('passes with the violation that the scenario expects, and only with it', () => {
    const scenario = scenarioNamed('mine', { expect: { violations: ['avis.band'] } });
    expect(read(withFirstCheck({ verdict: 'fail', margin: -1 }), scenario).outcome).toBe('passed');
    expect(() => read(passingResult(), scenario)).toThrow('avis.band is not as expected');
  });

  it('cannot command the terminal', () => {
    expect(read({ ...passingResult(), notes: ['\u001b[2Ja\n\u009bµ'] }).notes).toEqual(['\uFFFD[2Ja\n\uFFFDµ']);
  });

  it.each([
    ['an unknown verdict', withFirstCheck({ verdict: 'ok' }), 'checks.0.verdict'],
    ['a figure that is no number', withFirstCheck({ measured: null }), 'checks.0.measured'],
    ['a check of the other system', withFirstCheck({ id: 'uwb.band' }), 'no check of this system'],
    ['a pass with a negative margin', withFirstCheck({ margin: -1 }), 'negative margin'],
    ['a verdict with no basis', withFirstCheck({ basis: undefined }), 'what it rests on'],
    ['a pass despite a failed check', withFirstCheck({ verdict: 'fail' }), 'not as expected'],
    ['a pass with no checks', { ...passingResult(), checks: [] }, 'exactly one verdict'],
    ['a pass with problems', { ...passingResult(), problems: ['silent'] }, 'with problems'],
    ['a failure with no reason', { ...passingResult(), outcome: 'failed' }, 'no reason'],
  ])('is refused for %s', (_, result, flaw) => {
    expect(() => read(result)).toThrow(flaw);
  });

  it('is a BenchError for any other JSON', () => {
    fc.assert(
      fc.property(fc.jsonValue(), (data) => {
        expect(() => read(data)).toThrow(BenchError);
      }),
      { seed: 3 },
    );
  });
});
