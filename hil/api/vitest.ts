import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import type { CheckId } from '../checks/catalogue.ts';
import { formatScenario } from '../report/terminal.ts';
import { findScenarios } from '../suite/discover.ts';
import { type RunOptions, runScenario } from './index.ts';
import { toComply, toViolate } from './matchers.ts';

interface BenchMatchers<Result> {
  /** No check failed and the scenario passed. Any checks that are named must have been assessed. */
  toComply(...assessed: CheckId[]): Result;
  /** Each of the named checks failed; with none named, any. */
  toViolate(...checks: CheckId[]): Result;
}

declare module 'vitest' {
  interface Matchers<T> extends BenchMatchers<T> {}
}

expect.extend({ toComply, toViolate });

/** A scenario may take far longer than vitest's usual five seconds. */
const TIMEOUT_MS = 600_000;

/** Declares a test for each scenario under `folder`, which passes when the scenario does. */
export function testScenarios(folder: string | URL, options: Omit<RunOptions, 'signal'> = {}): void {
  const root = folder instanceof URL ? fileURLToPath(folder) : folder;
  for (const file of findScenarios([root])) {
    test(relative(root, file) || file, { timeout: TIMEOUT_MS }, async ({ signal }) => {
      const result = await runScenario(file, { ...options, signal });
      if (result.outcome !== 'passed') expect.fail(`\n${formatScenario(result)}`);
    });
  }
}
