import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/bench.ts';

const FOLDERS = ['firmware-model', 'scenarios'].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .filter((file) => file.endsWith('Makefile'))
    .map((file) => join(top, dirname(file))),
);

const imagesIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.hex'))
    .map((name) => [name, readFileSync(join(folder, name), 'latin1')]);

test.each(FOLDERS)('the committed images in %s are what its source builds to', (folder) => {
  const copy = folderWith();
  cpSync(join(ROOT, folder), copy, { recursive: true, filter: (file) => !file.endsWith('.hex') });
  execFileSync('make', ['-C', copy]);
  expect(imagesIn(copy)).not.toEqual([]);
  expect(imagesIn(copy), `run make in ${folder} and commit the images`).toEqual(imagesIn(join(ROOT, folder)));
});
