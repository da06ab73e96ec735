import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runScenario } from '../../hil/api/index.ts';
import { againstBaseline, readBaseline } from '../../hil/suite/baseline.ts';
import { parseAllowance } from '../../hil/suite/shrinkage.ts';

// The files in each folder are as a release wrote and read them. Never edit them: add a folder for a new format.
test.each(['1'])('files of format %s still open, and a result still has all their keys', async (format) => {
  const [scenario, resultFile] = ['scenario.yaml', 'result.json'].map((name) =>
    join(import.meta.dirname, format, name),
  );
  const [stored] = JSON.parse(readFileSync(resultFile, 'utf8')).scenarios;
  const result = await runScenario(scenario);
  expect(againstBaseline(result, readBaseline(resultFile), parseAllowance(['10%']))).toMatchObject({
    outcome: 'passed',
    notes: result.notes,
  });
  expect(Object.keys(result)).toEqual(expect.arrayContaining(Object.keys(stored)));
  for (const check of stored.checks) {
    expect(Object.keys(result.checks.find(({ id }) => id === check.id))).toEqual(
      expect.arrayContaining(Object.keys(check)),
    );
  }
});
