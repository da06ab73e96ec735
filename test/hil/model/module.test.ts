import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, judge, ROOT, txbench } from '../../support/bench.ts';

const CAR = [{ at: '100 ms', vehicle: { speed: '108 km/h' } }];

const run = (source, files = {}) => {
  const module = join(folderWith({ 'mine.ts': source, ...files }), 'mine.ts');
  return judge({ system: 'avis', duration: '500 ms', model: { module }, timeline: CAR });
};

const stepping = (body) =>
  `export default { initial: 0, status: () => ({ phase: 'idle' }), step(state: number, input: { kind: string }) { ${body} } };`;

test("a user's controller drives the board, and is judged on what it emits", async () => {
  const result = await judge({
    system: 'avis',
    duration: '500 ms',
    model: { module: join(ROOT, 'scenarios/avis/controllers/simple.ts') },
    timeline: CAR,
  });
  expect([result.outcome, result.subject]).toEqual(['passed', 'simple.ts on the virtual Uno']);
  expect(result.check('avis.band').margin).toBeCloseTo(10e6, -5);
});

test.each([
  ['as CommonJS', {}],
  ['in an ES module package', { 'package.json': '{"type": "module"}' }],
])('emission before time zero counts, %s', async (_, files) => {
  const result = await run(
    stepping(`return { state, commands: [{ kind: input.kind === 'configure' ? 'key' : 'unkey' }] };`),
    files,
  );
  expect(result.check('avis.gating')).toMatchObject({
    verdict: 'fail',
    summary: expect.stringContaining('during start-up'),
  });
  expect(result.check('avis.band').summary).toContain('had not been programmed');
});

test.each([
  [
    stepping(`if (input.kind === 'presence' && state++) throw new Error('oops'); return { state, commands: [] };`),
    'failed',
    /crashed on "presence": oops$/,
  ],
  [
    stepping(`return { state, commands: [{ kind: 'spi', bytes: [256] }] };`),
    'failed',
    /step\(\) returned a wrong commands\.0\.bytes\.0/,
  ],
  [stepping('return { state, commands: [] };').replace('idle', 'boot'), 'failed', /still in "boot"/],
  ['export const controller = 1;', 'error', /mine\.ts: its default export must be a Controller/],
  ['export default {', 'error', /mine\.ts: cannot load the controller/],
])('a broken controller passes nothing: %#', async (source, outcome, problem) => {
  const result = await run(source);
  expect([result.outcome, result.problems]).toEqual([outcome, [expect.stringMatching(problem)]]);
  expect(result.checks.filter(({ verdict, basis }) => verdict === 'pass' && basis !== 'declared')).toEqual([]);
});

test('a controller that always wants to wake at once does not stop time', async () => {
  const module = join(
    folderWith({ 'm.ts': stepping(`return { state, commands: [{ kind: 'wake', atUs: 0 }] };`) }),
    'm.ts',
  );
  expect((await judge({ system: 'avis', duration: '1 ms', model: { module }, expect: { emits: false } })).outcome).toBe(
    'passed',
  );
});

test('in an ES module package a throw names its line', async () => {
  const cwd = folderWith({
    'mine.ts': stepping(`\nthrow new Error('oops');`),
    'package.json': '{"type": "module"}',
    's.yaml': 'system: avis\nduration: 1 ms\nmodel: { module: mine.ts }',
  });
  expect((await txbench(['run', 's.yaml'], { cwd })).stdout).toContain('oops (mine.ts:2)');
});
