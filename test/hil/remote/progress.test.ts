import { expect, it } from 'vitest';
import { progressProbe } from '../../../hil/remote/progress.ts';
import { scenarioNamed } from './support.ts';

it('counts progress over all corners', () => {
  const scenario = scenarioNamed('two', { duration: '10 s', conditions: { temperature: ['0 °C', '40 °C'] } });
  const told = [];
  for (const corner of [0, 1]) {
    const probe = progressProbe(scenario, corner, (text) => told.push(text));
    for (const seconds of [1, 5, 10]) probe.flushed(seconds * 1e9);
  }
  expect(told).toEqual([0, 20, 50, 50, 70, 100].map((percent) => `running: ${percent}%`));
});
