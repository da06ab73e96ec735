import { readFileSync } from 'node:fs';

/** Each variable's changes as [nanoseconds, value] pairs, and every timestamp. Shares nothing with the product's reader. */
export function readDump(text) {
  const names = new Map([...text.matchAll(/\$var \w+ \d+ (\S+) (\S+)/g)].map(([, code, name]) => [code, name]));
  const stepNs = Number(/\$timescale\s+(\d+) ?ns/.exec(text)[1]);
  const signals = Object.fromEntries([...names.values()].map((name) => [name, []]));
  const times = [];
  for (const line of text.slice(text.indexOf('$enddefinitions')).split('\n')) {
    const [, value, code] = /^r(\S+) (\S+)$/.exec(line) ?? /^([01z])(\S+)$/.exec(line) ?? [];
    if (line.startsWith('#')) times.push(Number(line.slice(1)) * stepNs);
    else if (code) signals[names.get(code)].push([times.at(-1), value === 'z' ? value : Number(value)]);
  }
  return { signals, times };
}

export const dumpAt = (file) => readDump(readFileSync(file, 'utf8'));
