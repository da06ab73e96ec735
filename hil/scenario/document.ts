import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type YAMLError,
} from 'yaml';
import { causeOf, InputError } from '../errors.ts';
import { readInput } from '../files/read.ts';
import { decodeText } from '../files/text.ts';
import { formatNumber } from '../format.ts';
import { LIMITS } from './limits.ts';

/** A YAML or JSON file as plain data that remembers its lines. */
export interface SourceDocument {
  data: unknown;
  /** The line of the value at `path`, or of the nearest block around it that is there. */
  lineOf(path: readonly PropertyKey[]): number;
}

const SYNTAX_CAUSES: Partial<Record<YAMLError['code'], string>> = {
  DUPLICATE_KEY: 'this key is given twice',
  MULTIPLE_DOCS: 'a second document starts here: keep one scenario to a file',
  TAB_AS_INDENT: 'indent with spaces, not tabs',
  RESOURCE_EXHAUSTION: `blocks nest more than ${LIMITS.depth} deep`,
};

export function readDocument(file: string): SourceDocument {
  // Pasting from a web page or a chat leaves no-break spaces, which YAML takes for part of a word.
  const text = decodeText(readInput(file, 'a scenario', LIMITS.fileBytes)).replaceAll('\u00a0', ' ');
  if (text.includes('\0')) throw new InputError('this is a binary file, not a YAML or JSON scenario', { file });
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, stringKeys: true });
  const lineAt = (offset: number): number => Math.max(1, lineCounter.linePos(offset).line);
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const cause = SYNTAX_CAUSES[fault.code] ?? `this is not valid YAML or JSON: ${fault.message}`;
    throw new InputError(cause, { file, line: lineAt(fault.pos[0]) });
  }
  const excess = findExcess(document);
  if (excess) throw new InputError(excess.cause, { file, line: lineAt(excess.offset) });
  try {
    return { data: document.toJS({ maxAliasCount: -1 }), lineOf: (path) => lineAt(offsetOf(document, path)) };
  } catch (error) {
    throw new InputError(`this is not valid YAML: ${causeOf(error)}`, { file });
  }
}

/** Measures what the aliases would expand to, without expanding them. */
function findExcess(document: Document): { cause: string; offset: number } | undefined {
  const anchors = new Map<string, { values: number; open: unknown }>();
  let aliases = 0;
  let values = 0;
  let excess: ReturnType<typeof findExcess>;
  visit(document, {
    Node: (_key, node, ancestors) => {
      const target = isAlias(node) ? anchors.get(node.source) : undefined;
      const size = target?.values ?? 1;
      values += size;
      if (node.anchor) anchors.set(node.anchor, { values: 1, open: node });
      for (const ancestor of ancestors) {
        const anchor = isNode(ancestor) && ancestor.anchor ? anchors.get(ancestor.anchor) : undefined;
        if (anchor?.open === ancestor) anchor.values += size;
      }
      let cause: string | undefined;
      if (isAlias(node) && !target) cause = `the alias *${node.source} has no anchor before it`;
      else if (ancestors.some((ancestor) => ancestor === target?.open))
        cause = 'this alias stands inside its own anchor';
      else if (target && ++aliases > LIMITS.aliases) cause = `more than ${formatNumber(LIMITS.aliases)} aliases`;
      else if (values > LIMITS.values) cause = `aliases expand to more than ${formatNumber(LIMITS.values)} values`;
      else if (ancestors.length > 2 * LIMITS.depth) cause = SYNTAX_CAUSES.RESOURCE_EXHAUSTION;
      if (cause === undefined) return undefined;
      excess = { cause, offset: node.range?.[0] ?? 0 };
      return visit.BREAK;
    },
  });
  return excess;
}

function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    const marker = isSeq(node) ? node.items[Number(step)] : pair?.key;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
    node = pair ? pair.value : marker;
  }
  return offset;
}
