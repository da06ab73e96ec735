import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './bench.ts';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const pageText = (page) => readFileSync(join(ROOT, page), 'utf8');

/** Every fenced block of a language in the manual, with the page and line where it stands. */
export function examples(language) {
  return PAGES.flatMap((page) =>
    [...pageText(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map((match) => ({
      where: `${page}:${match.input.slice(0, match.index).split('\n').length}`,
      code: match[1],
    })),
  );
}
