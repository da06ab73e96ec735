import { readFileSync } from 'node:fs';
import { shippedFile } from '../../package-root.ts';

/** The style of the report, which the page of a drive shares. */
export function reportStyle(): string {
  return ['page', 'tables', 'charts', 'print']
    .map((name) => readFileSync(shippedFile(`hil/report/html/${name}.css`), 'utf8'))
    .join('\n');
}
