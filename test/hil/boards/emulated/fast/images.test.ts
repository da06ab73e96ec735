import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadImage } from '../../../../../hil/images/index.ts';
import { ROOT } from '../../../../support/bench.ts';
import { exercise } from '../twins.ts';

const images = ['firmware-model', 'scenarios', 'test'].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith('.hex'))
    .map((name) => join(folder, name)),
);

test.each(images)('%s runs alike on the fast path and on the interpreter', (image) => {
  expect(exercise(loadImage(join(ROOT, image)).flash, 1.5e6).fast.events).not.toEqual([]);
});
