import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { CHECK_IDS } from '../hil/checks/catalogue.ts';
import { mapPaths } from '../hil/scenario/paths.ts';
import { judge, ROOT, scenarioOf, txbench } from './support/bench.ts';
import { examples, PAGES, pageText } from './support/docs.ts';

const SHIPPED = readdirSync(join(ROOT, 'scenarios'), { recursive: true }).map((file) => join(ROOT, 'scenarios', file));

test.each(examples('yaml'))('the scenario at $where is valid, and runs if it is whole', async ({ code }) => {
  const data = { system: 'avis', duration: '10 s', ...parse(code, { merge: true }) };
  // A file that stands for the reader's own is replaced by a shipped one of its kind, and the scenario is not run.
  let complete = 'duration' in parse(code);
  const source = mapPaths(data, (path) => {
    const named = SHIPPED.find((file) => file.endsWith(join('/', path)));
    complete &&= named !== undefined;
    return named ?? SHIPPED.find((file) => extname(file) === extname(path)) ?? join(ROOT, 'package.json');
  });
  expect(scenarioOf(source).system).toBe(data.system);
  if (complete) expect((await judge(source)).problems).toEqual([]);
});

test.each(PAGES)('every link in %s leads somewhere', (page) => {
  const anchorsOf = (target) =>
    [...pageText(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...pageText(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test('the README lists every page, and the rules page every check', () => {
  expect(PAGES.slice(1).filter((page) => !pageText('README.md').includes(`(docs/${basename(page)})`))).toEqual([]);
  expect(CHECK_IDS.filter((id) => !pageText('docs/rules.md').includes(id))).toEqual([]);
});

test.each(['run', 'explore', 'inspect', 'drive', 'serve'])(
  'the manual has every flag of txbench %s',
  async (command) => {
    const flags = (await txbench([command, '--help'])).stdout.match(/--[a-z-]+/g).filter((flag) => flag !== '--help');
    const manual = PAGES.map(pageText).join('\n');
    expect(flags.filter((flag) => !manual.includes(flag))).toEqual([]);
  },
);
