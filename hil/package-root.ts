import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const root = dirname(createRequire(import.meta.url).resolve('txbench/package.json'));

/** The path of a file that ships with txbench, the same from source and from the bundle in dist/. */
export function shippedFile(relativePath: string): string {
  return join(root, relativePath);
}
