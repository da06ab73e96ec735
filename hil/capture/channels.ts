import { InputError } from '../errors.ts';
import { quoted } from '../lab/cells.ts';
import type { Channel } from './recording.ts';

const LISTED = 24;

function fold(name: string): string {
  return name.toLowerCase().replace(/[\s_]/g, '');
}

function listOf(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const rest = distinct.length > LISTED ? ` and ${distinct.length - LISTED} more` : '';
  return distinct.slice(0, LISTED).map(quoted).join(', ') + rest;
}

/** The channel that a scenario means: by its name or path, failing that in any case, failing that by its number. */
export function findChannel(channels: readonly Channel[], wanted: string, file: string): Channel {
  const folded = fold(wanted);
  const tests: ((channel: Channel) => boolean)[] = [
    ({ path, name }) => path === wanted && path !== name,
    ({ path }) => `.${path}`.endsWith(`.${wanted}`),
    ({ path }) => `.${fold(path)}`.endsWith(`.${folded}`),
    ({ name }) => /^(?:channel|ch|d|dio)(\d+)$/.exec(fold(name))?.[1] === folded,
  ];
  for (const test of tests) {
    const found = channels.filter(test);
    const [first] = found;
    if (!first) continue;
    if (found.every(({ signal }) => signal === first.signal)) return first;
    const paths = found.map(({ path }) => path);
    const fix = new Set(paths).size > 1 ? `use one of ${listOf(paths)}` : 'give them different names in the file';
    throw new InputError(`${quoted(wanted)} is ambiguous, as ${found.length} channels have that name: ${fix}`, {
      file,
    });
  }
  const names = listOf(channels.map(({ name }) => name));
  throw new InputError(`the capture has no channel ${quoted(wanted)}: it has ${names}`, { file });
}
