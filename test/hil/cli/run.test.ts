import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { folderWith, ROOT, startTxbench, txbench } from '../../support/bench.ts';

const image = (name) => readFileSync(join(ROOT, `scenarios/avis/firmware/${name}.hex`));
const reader = (firmware, from = 2950, duration = '500 ms') => `system: avis
duration: ${duration}
firmware: ${firmware}
radio: { kind: ramp-vco, from: ${from} MHz, slope: 3 MHz/us, ceiling: 3700 MHz }
timeline: [{ at: 100 ms, vehicle: { speed: 108 km/h, length: 4.5 m } }]
`;
const project = (files = {}) =>
  folderWith({
    'sound.hex': image('sound'),
    'late.hex': image('lingering'),
    'good.yaml': reader('sound.hex'),
    'late.yaml': reader('late.hex'),
    ...files,
  });
const json = (cwd, file) => JSON.parse(readFileSync(join(cwd, file), 'utf8'));
const outcomes = (cwd, file) => json(cwd, file).scenarios.map(({ name, outcome }) => `${name} ${outcome}`);

describe('exit status', () => {
  test('0, with a verdict and its basis for each clause', async () => {
    const { status, stdout } = await txbench(['run', 'good.yaml'], { cwd: project() });
    expect(stdout).toMatch(/✓ §15\.251\(e\) gating +emitted for 183\.3 ms.*\[observed\]/);
    expect(stdout).toMatch(/\? §15\.251\(b\) out of sweep +not assessed: /);
    expect(status).toBe(0);
  });

  test('1 for a violation, which the JSON holds as documented', async () => {
    const cwd = project();
    const { status, stdout } = await txbench(['run', 'late.yaml', '--json', 'out/r.json'], { cwd });
    expect(stdout).toMatch(
      /✗ §15\.251\(e\) gating +emitted for 30 ms with no vehicle in the field, from 383\.3 ms \(the vehicle left then\)/,
    );
    const { format, scenarios } = json(cwd, 'out/r.json');
    expect([status, format, scenarios[0].file, scenarios[0].outcome]).toEqual([1, 1, 'late.yaml', 'failed']);
    // It lingers 80 ms, and the car needs 1.5 m / 30 m/s = 50 ms from the sensor to the field's edge.
    expect(scenarios[0].checks.find(({ id }) => id === 'avis.gating')).toMatchObject({
      clause: '15.251(e)',
      verdict: 'fail',
      measured: expect.closeTo(0.03, 5),
      margin: expect.closeTo(-0.03, 5),
      limit: 0,
      unit: 's',
      at: expect.closeTo(0.38333, 4),
      basis: 'observed',
    });
  });

  test.each([
    [['run', 'bad.yaml'], /^txbench: bad\.yaml:2: unknown key "duraton": did you mean "duration"\?$/m],
    [['run', 'cut.yaml'], /cut\.hex:\d+: /],
    [['run', 'absent.yaml'], /absent\.yaml: no such file/],
    [['run'], /there is no scenarios\/ here/],
    [['run', 'good.yaml', '--board', 'virtal'], /did you mean "virtual"/],
    [['run', 'good.yaml', '--shard', '3/2'], /must be I\/N/],
    [['run', '--json', 'good.yaml', 'late.yaml'], /--json would overwrite/],
    [['run', 'good.yaml', '--json', 'sound.hex/r.json'], /cannot write it/],
    [['run', 'good.yaml', '--brokr=mqtt://me:hunter2@127.0.0.1'], /unknown option '--brokr=mqtt:\/\/127/],
  ])('2 for %j, with the cause and no stack trace', async (args, cause) => {
    const cwd = project({
      'bad.yaml': 'system: avis\nduraton: 1 s\n',
      'cut.yaml': reader('cut.hex'),
      'cut.hex': image('sound').subarray(0, 200),
    });
    const { status, stdout, stderr } = await txbench(args, { cwd });
    expect(stderr).toMatch(cause);
    expect(stdout + stderr).not.toMatch(/^\s+at |hunter2/m);
    expect(status).toBe(2);
  });
});

test('worker threads give the same results in the same order, and a broken scenario costs no other', async () => {
  const cwd = project({
    'broken.yaml': 'system: [',
    'model.yaml': 'system: uwb\nduration: 200 ms\n',
    'package.json': '{}',
  });
  const [alone, spread] = await Promise.all(
    [1, 3].map((jobs) => txbench(['run', '.', '--jobs', `${jobs}`, '--json', `.${jobs}.json`], { cwd })),
  );
  expect(outcomes(cwd, '.3.json')).toEqual(['broken.yaml error', 'good passed', 'late failed', 'model passed']);
  expect(json(cwd, '.3.json')).toEqual(json(cwd, '.1.json'));
  expect([spread.status, spread.stdout]).toEqual([2, alone.stdout]);
  expect(spread.stderr).toMatch(/^\[4\/4\] /m);
});

test('a controller that ends its thread, or the process, is never a pass', async () => {
  const cwd = project({
    'exit.ts': 'process.exit(0);',
    'exit.yaml': 'system: avis\nduration: 1 ms\nmodel: { module: exit.ts }',
  });
  await txbench(['run', 'exit.yaml', 'good.yaml', '--jobs', '2', '--json', 'r.json'], { cwd });
  expect(outcomes(cwd, 'r.json')).toEqual(['exit.yaml error', 'good passed']);
  expect((await txbench(['run', 'exit.yaml'], { cwd })).status).toBe(2);
});

test('a shard runs its share, and under GitHub Actions a failure is annotated on its file', async () => {
  const cwd = project();
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: cwd };
  const { status, stdout } = await txbench(['run', '.', '--shard', '2/2', '--junit', 'j.xml'], { cwd, env });
  expect(stdout).toMatch(
    /^::error file=late\.yaml,line=1,title=txbench%3A late::§15\.251\(e\) gating: emitted for 30 ms/m,
  );
  expect(readFileSync(join(cwd, 'j.xml'), 'utf8')).toContain(
    '<testsuites name="txbench" tests="13" failures="1" errors="0">',
  );
  expect(status).toBe(1);
});

test('a margin that has shrunk since the baseline fails the run', async () => {
  const cwd = project();
  await txbench(['run', 'good.yaml', '--json', 'base.json'], { cwd });
  writeFileSync(join(cwd, 'good.yaml'), reader('sound.hex', 2952));
  const compare = (amount) => txbench(['run', 'good.yaml', '--baseline', 'base.json', '--max-shrink', amount], { cwd });
  const [strict, lenient] = await Promise.all([compare('1MHz'), compare('2.1MHz')]);
  expect(strict.stdout).toContain("avis.band's margin has shrunk by 2 MHz, from 10 MHz to 8 MHz");
  expect([strict.status, lenient.status]).toEqual([1, 0]);
});

test('--watch runs a scenario again when its image changes, and only that one', async () => {
  const cwd = project();
  const { child, output, done } = startTxbench(['run', '.', '--watch', '--brief'], { cwd });
  const rounds = (count) =>
    vi.waitFor(() => expect(output.stdout.split('Watching')).toHaveLength(count + 1), { timeout: 120_000 });
  await rounds(1);
  writeFileSync(join(cwd, 'late.hex'), image('sound'));
  await rounds(2);
  child.kill('SIGINT');
  expect(output.stdout.split('Watching')[1]).toMatch(/^[^\n]*\n\nPASSED late [^\n]*\n2 scenarios: 2 passed/);
  expect((await done).status).toBe(0);
});

test('Ctrl-C saves the results so far, whole, and passes nothing that it cut short', async () => {
  const cwd = project({
    'long.yaml': `${reader('sound.hex', 2950, '24 h')}conditions: { temperature: [${Array(200).fill('25 degC')}] }`,
  });
  const { child, output, done } = startTxbench(['run', 'good.yaml', 'long.yaml', 'late.yaml', '--json', 'out/r.json'], {
    cwd,
  });
  await vi.waitFor(() => expect(output.stdout).toContain('PASSED'), { timeout: 120_000 });
  child.kill('SIGINT');
  expect((await done).status).toBe(2);
  const [good, long, late] = json(cwd, 'out/r.json').scenarios;
  expect([good.outcome, long.outcome, late.outcome]).toEqual(['passed', 'error', 'error']);
  expect(long.checks.filter(({ verdict, basis }) => verdict === 'pass' && basis !== 'declared')).toEqual([]);
  expect(readdirSync(join(cwd, 'out'))).toEqual(['r.json']);
});

test('init writes a scenario that passes and a workflow, and overwrites nothing', async () => {
  const cwd = folderWith({ '.github/workflows/txbench.yml': 'mine' });
  expect((await txbench(['init'], { cwd })).stdout).toMatch(/kept .*txbench\.yml/);
  expect(readFileSync(join(cwd, '.github/workflows/txbench.yml'), 'utf8')).toBe('mine');
  expect(existsSync(join(cwd, 'scenarios/scenario.schema.json'))).toBe(true);
  expect((await txbench(['run'], { cwd })).stdout).toContain('1 scenario: 1 passed');
});
