import { dirname, extname } from 'node:path';
import { Document, isMap, isSeq, visit } from 'yaml';
import { mapPaths, portablePath } from './paths.ts';

/** The text of a scenario that is to be saved as `file`: its paths are made relative to there. */
export function formatSource(source: Record<string, unknown>, file: string, comment: string): string {
  const { $schema: _, ...keys } = source;
  const data = mapPaths(keys, (path) => portablePath(dirname(file), path));
  if (extname(file).toLowerCase() === '.json') return `${JSON.stringify(data, undefined, 2)}\n`;
  const document = new Document(data, { aliasDuplicateObjects: false });
  document.commentBefore = comment
    .replace(/[\p{Cc}\u2028\u2029]/gu, (sign) => (sign === '\n' ? sign : ' '))
    .replace(/^/gm, ' ');
  // One line for each event and each innermost block, as people write them.
  visit(document, (_key, node, ancestors) => {
    if ((isMap(node) || isSeq(node)) && ancestors.length > 3) node.flow = true;
  });
  return document.toString({ lineWidth: 0 });
}
