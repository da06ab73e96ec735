import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { shippedFile } from '../../hil/package-root.ts';

test('the shipped image is what its source builds to', () => {
  const source = shippedFile('firmware-model/uno');
  const out = mkdtempSync(join(tmpdir(), 'txbench-uno-'));
  onTestFinished(() => rmSync(out, { recursive: true }));
  execFileSync('make', ['-C', source, `OUT=${out}`]);
  const [built, shipped] = [out, source].map((folder) => readFileSync(join(folder, 'txbench-uno.hex'), 'latin1'));
  expect(built === shipped, 'run `make` in firmware-model/uno and commit the image').toBe(true);
});
