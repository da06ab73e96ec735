import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runOn } from '../hil/bench/select.ts';
import { loadScenario } from '../hil/scenario/load.ts';
import { ROOT } from './support/bench.ts';

// Each case's expected.json was worked out without txbench, from the firmware in cases/src and closed forms.
const CASES = join(ROOT, 'test/cases');
const names = readdirSync(CASES).filter((name) => existsSync(join(CASES, name, 'expected.json')));

test.each(names)('%s gives its known figures', async (name) => {
  const expected = JSON.parse(readFileSync(join(CASES, name, 'expected.json'), 'utf8'));
  const result = await runOn(loadScenario(join(CASES, name, 'scenario.yaml')), { board: 'emulated' });
  const violates = Object.values(expected.checks).some(({ verdict }) => verdict === 'fail');
  expect(result.outcome).toMatch(expected.outcome ?? (violates ? 'failed' : /passed|failed/));
  for (const [id, { verdict, tolerance, ...figures }] of Object.entries(expected.checks)) {
    const check = result.checks.find((each) => each.id === id);
    expect(check.verdict, id).toBe(verdict);
    for (const [figure, value] of Object.entries(figures)) {
      expect(Math.abs(check[figure] - value), `${id} ${figure}`).toBeLessThanOrEqual(tolerance);
    }
  }
});
