import { relative, sep } from 'node:path';
import { isMapping } from './fields.ts';

const PATH_KEYS = new Set(['file', 'firmware', 'module']);

/** A copy of a scenario's plain data with every file's path passed through `change`. */
export function mapPaths<Data>(
  data: Data,
  change: (path: string, keys: readonly PropertyKey[]) => string,
  keys: readonly PropertyKey[] = [],
): Data {
  if (Array.isArray(data)) return data.map((item: unknown, index) => mapPaths(item, change, [...keys, index])) as Data;
  if (!isMapping(data)) return data;
  const entries = Object.entries(data).map(([key, value]) => [
    key,
    PATH_KEYS.has(key) && typeof value === 'string' && value !== ''
      ? change(value, [...keys, key])
      : mapPaths(value, change, [...keys, key]),
  ]);
  return Object.fromEntries(entries) as Data;
}

/** The way from a folder to a file, spelt so that it works on every platform. */
export function portablePath(folder: string, file: string): string {
  return relative(folder, file).split(sep).join('/');
}
