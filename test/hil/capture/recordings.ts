/** A change of one channel. Every channel starts low, unless it has a change at time 0. */
export type Change = readonly [atNs: number, channel: string, level: 0 | 1];

function instants(changes: readonly Change[], endNs: number) {
  const names = [...new Set(changes.map(([, name]) => name))];
  const byTime = new Map<number, Change[]>([[0, names.map((name) => [0, name, 0] as const)]]);
  for (const change of changes) byTime.set(change[0], [...(byTime.get(change[0]) ?? []), change]);
  byTime.set(endNs, byTime.get(endNs) ?? []);
  return { names, instants: [...byTime].sort(([a], [b]) => a - b) };
}

/** As sigrok writes it, with the changes on the timestamp's line. */
export function asVcd(changes: readonly Change[], endNs: number, comment = '') {
  const { names, instants: all } = instants(changes, endNs);
  const code = (name: string) => String.fromCharCode(33 + names.indexOf(name));
  return [
    `$comment ${comment} $end`,
    '$timescale 100 ps $end',
    '$scope module analyser $end',
    ...names.map((name) => `$var wire 1 ${code(name)} ${name} $end`),
    '$upscope $end',
    '$enddefinitions $end',
    ...all.map(([atNs, now]) =>
      [`#${Math.round(10 * atNs)}`, ...now.map(([, name, level]) => level + code(name))].join(' '),
    ),
    '',
  ].join('\n');
}

/** As Saleae's Logic 2 writes it, with time counted from a trigger that came late. */
export function asSaleae(changes: readonly Change[], endNs: number) {
  const { names, instants: all } = instants(changes, endNs);
  const levels = new Map<string, number>();
  const rows = all.map(([atNs, now]) => {
    for (const [, name, level] of now) levels.set(name, level);
    return [(atNs / 1e9 - 0.001).toFixed(9), ...levels.values()].join();
  });
  return [['Time [s]', ...names].join(), ...rows, ''].join('\n');
}
