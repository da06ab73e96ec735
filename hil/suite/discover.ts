import { readdirSync, realpathSync, statSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { causeOf, InputError } from '../errors.ts';
import { readInput } from '../files/read.ts';
import { decodeText } from '../files/text.ts';
import { isMapping } from '../scenario/fields.ts';
import { LIMITS } from '../scenario/limits.ts';

/**
 * The scenario files that `paths` name, each once, folders in order of name. A path that is not there is kept, so that
 * it fails as a scenario of its own and costs the others nothing.
 */
export function findScenarios(paths: readonly string[]): string[] {
  const found = paths.flatMap((path) => {
    if (!isFolder(path)) return [path];
    const files = walk(path, new Set());
    if (files.length === 0)
      throw new InputError('this folder holds no scenario (.yaml, .yml or .json)', { file: path });
    return files;
  });
  return [...new Map(found.map((file) => [resolve(file), file])).values()];
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function walk(folder: string, visited: Set<string>): string[] {
  let names: string[];
  try {
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    // By code unit and not by locale: every machine of a sharded run must agree on the order.
    names = readdirSync(folder).sort();
  } catch (error) {
    throw new InputError(causeOf(error), { file: folder });
  }
  return names.flatMap((name) => {
    const path = join(folder, name);
    if (name.startsWith('.') || name === 'node_modules') return [];
    if (isFolder(path)) return walk(path, visited);
    const extension = extname(name).toLowerCase();
    return extension === '.yaml' || extension === '.yml' || (extension === '.json' && !isOtherJson(path)) ? [path] : [];
  });
}

/** Results, schemas and package files lie among scenarios. A damaged file is not among them: it must be reported. */
function isOtherJson(file: string): boolean {
  try {
    const data: unknown = JSON.parse(decodeText(readInput(file, 'a scenario', LIMITS.fileBytes)));
    return !isMapping(data) || !Object.keys(data).some((key) => /^(system|duration)$/i.test(key));
  } catch {
    return false;
  }
}

export interface Shard {
  index: number;
  count: number;
}

export function parseShard(text: string): Shard {
  const [index = 0, count = 0] = /^(\d+)\/(\d+)$/.exec(text.trim())?.slice(1).map(Number) ?? [];
  if (index < 1 || index > count)
    throw new InputError(`--shard: "${text}" must be I/N with I from 1 to N, such as 2/4`);
  return { index, count };
}

/** Deals the files out in turn, which spreads a folder of slow ones over all the shards. */
export function shareOf(files: readonly string[], { index, count }: Shard): string[] {
  const mine = new Set(files.toSorted().filter((_, position) => position % count === index - 1));
  return files.filter((file) => mine.has(file));
}
