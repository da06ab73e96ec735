import { expect, test } from 'vitest';
import { formatAnnotation } from '../../../hil/report/github.ts';
import { formatJunit } from '../../../hil/report/junit.ts';
import { Progress } from '../../../hil/report/progress.ts';
import { formatScenario } from '../../../hil/report/terminal.ts';

const NAME = '<b>"x"</b> & \x1b[2J\n::error::100%, \ud800';
const RESULT = {
  name: NAME,
  file: 'a,b.yaml',
  outcome: 'failed',
  expected: ['avis.band'],
  problems: ['avis.gating failed'],
  notes: [],
  assumptions: [],
  checks: [
    {
      id: 'avis.band',
      clause: '15.251, 15.205(a)',
      verdict: 'fail',
      basis: 'modelled',
      summary: 'outside',
      corner: '85 °C, 3.3 V',
    },
    {
      id: 'avis.gating',
      clause: '15.251(e)',
      verdict: 'fail',
      basis: 'observed',
      summary: 'late',
      source: 'keyed in loop',
    },
    {
      id: 'avis.peak',
      clause: '15.35(b)',
      verdict: 'pass',
      basis: 'modelled',
      summary: 'near',
      marginal: true,
      uncertainty: 2,
      unit: 'dBm',
    },
    { id: 'avis.label', clause: '15.251(f)', verdict: 'not-assessed', summary: 'word '.repeat(30).trim() },
  ],
};

test('the terminal shows what qualifies each verdict, and keeps a name from acting', () => {
  const lines = formatScenario(RESULT).split('\n');
  expect(lines[0]).toBe('FAILED <b>"x"</b> &  [2J ::error::100%, \ud800  1 pass, 2 fail, 1 not assessed (1 marginal)');
  expect(lines.slice(1, 4)).toEqual([
    '  ✗ §15.251 band       outside [modelled; worst at 85 °C, 3.3 V; expected]',
    '  ✗ §15.251(e) gating  late; keyed in loop [observed]',
    '  ✓ §15.35(b) peak     near [modelled; marginal: ±2 dB]',
  ]);
});

test('it wraps to the width of a terminal', () => {
  const lines = formatScenario({ ...RESULT, name: 'n' }, { columns: 70 }).split('\n');
  expect(Math.max(...lines.map((line) => line.length))).toBeLessThan(70);
  expect(lines.join(' ').match(/word/g)).toHaveLength(30);
});

test('JUnit fails what was not expected, skips what was not assessed, and keeps text as text', () => {
  const xml = formatJunit([RESULT]);
  expect(xml).toContain('name="&lt;b&gt;&quot;x&quot;&lt;/b&gt; &amp; \ufffd[2J&#10;::error::100%, \ufffd"');
  expect(xml).toContain('tests="5" failures="1" errors="0" skipped="1"');
  expect(xml).toMatch(/name="avis\.gating[^>]*><failure /);
  expect(xml).toMatch(/name="avis\.label[^>]*><skipped /);
});

test('JUnit fails a scenario whose checks are all in order but that emitted nothing, and shows an error as one', () => {
  const silent = { ...RESULT, checks: [], problems: ['nothing was emitted'] };
  expect(formatJunit([silent, { ...silent, outcome: 'error' }])).toContain('tests="2" failures="1" errors="1"');
});

test('an annotation is one line, on the line of the fault if that is known', () => {
  expect(formatAnnotation(RESULT, '.')).toMatch(
    /^::error file=a%2Cb\.yaml,line=1,title=[^,\n]*%0A%3A%3Aerror%3A%3A100%25%2C .::§15\.251\(e\) gating: late[^\n]*$/,
  );
  expect(formatAnnotation({ ...RESULT, checks: [], problems: ['a,b.yaml:7: wrong'] }, '.')).toContain('line=7,');
});

test('progress is a bar on a terminal and lines elsewhere', () => {
  const written = (isTTY) => {
    const parts = [];
    const progress = new Progress({ isTTY, columns: 80, write: (more) => parts.push(more) }, 4);
    progress.tell(1, 'a.yaml');
    progress.clear();
    return parts.join('');
  };
  expect(written(false)).toBe('[1/4] a.yaml\n');
  expect(written(true)).toBe(`\r\x1b[K${'█'.repeat(6)}${'░'.repeat(18)} 1/4 a.yaml\r\x1b[K`);
});
