import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { testScenarios } from '../hil/api/vitest.ts';
import { CHECK_IDS } from '../hil/checks/catalogue.ts';
import { loadScenario } from '../hil/scenario/load.ts';
import { findScenarios } from '../hil/suite/discover.ts';
import { judge, ROOT } from './support/bench.ts';

const SCENARIOS = join(ROOT, 'scenarios');

describe('on the emulated board', () => testScenarios(SCENARIOS));

test('each check both passes and fails somewhere', async () => {
  const unseen = new Set(CHECK_IDS.flatMap((id) => [`${id} pass`, `${id} fail`]));
  for (const file of findScenarios([SCENARIOS])) {
    for (const { id, verdict } of (await judge(loadScenario(file).source)).checks) unseen.delete(`${id} ${verdict}`);
  }
  expect([...unseen]).toEqual([]);
});
