import { execFile } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { folderWith, ROOT } from '../support/bench.ts';
import { examples } from '../support/docs.ts';

const INSTALL_TIMEOUT_MS = 900_000;

/** As from a user's shell: without the settings that npm and vitest pass to their own children. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_registry)|VITEST|GITHUB_)/.test(name)),
);

const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env: { ...env, NO_COLOR: '1' } })).stdout;

describe('installed from a tarball', () => {
  const project = mkdtempSync(join(tmpdir(), 'txbench-user-'));
  const npx = (...args) => run(project, 'npx', '--no-install', ...args);
  const shipped = (path) => join('node_modules/txbench', path);
  afterAll(() => rmSync(project, { recursive: true, force: true }));

  beforeAll(async () => {
    await run(ROOT, 'npm', 'pack', '--pack-destination', project);
    const [tarball] = readdirSync(project);
    const {
      vitest,
      typescript,
      '@types/node': types,
    } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).devDependencies;
    writeFileSync(join(project, 'package.json'), '{}');
    await run(
      project,
      'npm',
      'install',
      '--prefer-offline',
      `./${tarball}`,
      `vitest@${vitest}`,
      `typescript@${typescript}`,
      `@types/node@${types}`,
    );
    await npx('txbench', 'init');
  }, INSTALL_TIMEOUT_MS);

  test("the command in init's workflow runs init's scenario, and writes well-formed JUnit", async () => {
    const workflow = parse(readFileSync(join(project, '.github/workflows/txbench.yml'), 'utf8'));
    const { run: command } = workflow.jobs.scenarios.steps.findLast((step) => step.run);
    const filledIn = command.replace(/\$\{\{ matrix.shard }}/, '1').replace(/\$\{\{ strategy.job-total }}/, '2');
    expect(await run(project, 'sh', '-c', filledIn)).toContain('1 scenario: 1 passed');
    expect(await run(project, 'xmllint', '--xpath', 'count(//testcase[not(skipped)])', 'results/junit.xml')).toMatch(
      /^11\s*$/,
    );
    expect(readFileSync(join(project, 'results/report.html'), 'utf8')).toContain('A car at highway speed');
  });

  test('it passes all the shipped scenarios on worker threads, and explores on them', async () => {
    expect(await npx('txbench', 'run', shipped('scenarios'), '--jobs', '2', '--brief')).toMatch(
      /^(\d+) scenarios: \1 passed/m,
    );
    expect(await npx('txbench', 'explore', 'scenarios/first.yaml', '--jobs', '2', '--runs', '8')).toContain(
      'No violation in 8 runs',
    );
  });

  test("the manual's TypeScript compiles and runs", async () => {
    const files = examples('ts').map(({ code }) => [/^\/\/ (\S+)/.exec(code)[1], code]);
    for (const [name, code] of files) writeFileSync(join(project, name), code);
    const names = files.map(([name]) => name);
    await npx('tsc', '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node', ...names);
    expect(await npx('tsx', 'margins.mts')).toContain('avis.gating pass 0 s');
    expect(await npx('vitest', 'run')).toMatch(/Tests +2 passed/);
    writeFileSync(
      join(project, 'silent.yaml'),
      'system: avis\nduration: 1 ms\nmodel: { module: silent.mts }\nexpect: { emits: false }',
    );
    expect(await npx('txbench', 'run', 'silent.yaml')).toContain('arm was refused: no radio yet');
  });
});

test('installed from a git URL, the command works', { timeout: INSTALL_TIMEOUT_MS }, async () => {
  const project = folderWith({ 'package.json': '{}', 'tag.yaml': 'system: uwb\nduration: 200 ms\n' });
  await run(project, 'npm', 'install', '--prefer-offline', `git+${pathToFileURL(ROOT)}`);
  expect(await run(project, 'npx', '--no-install', 'txbench', 'run', 'tag.yaml')).toContain('1 scenario: 1 passed');
});
