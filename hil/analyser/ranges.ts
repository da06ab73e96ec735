import type { Band } from '../../firmware-model/part15/bands.ts';

/** What two ranges share, be it a single frequency. */
export function overlap(a: Band, b: Band): Band | undefined {
  const [fromHz, toHz] = [Math.max(a.fromHz, b.fromHz), Math.min(a.toHz, b.toHz)];
  return fromHz <= toHz ? { fromHz, toHz } : undefined;
}

/** The same frequencies in rising order, with ranges no more than `gapHz` apart joined. */
export function merged(ranges: readonly Band[], gapHz: number = 0): Band[] {
  const result: Band[] = [];
  for (const { fromHz, toHz } of ranges.toSorted((a, b) => a.fromHz - b.fromHz)) {
    const last = result.at(-1);
    if (last && fromHz <= last.toHz + gapHz) last.toHz = Math.max(last.toHz, toHz);
    else result.push({ fromHz, toHz });
  }
  return result;
}

/** What is left of `ranges`, each piece keeping its other fields. */
export function without<Range extends Band>(ranges: readonly Range[], holes: readonly Band[]): Range[] {
  let left = [...ranges];
  for (const hole of holes) {
    left = left.flatMap((range) => {
      if (hole.toHz <= range.fromHz || hole.fromHz >= range.toHz) return [range];
      const pieces = [
        { ...range, toHz: hole.fromHz },
        { ...range, fromHz: hole.toHz },
      ];
      return pieces.filter(({ fromHz, toHz }) => fromHz < toHz);
    });
  }
  return left;
}

/** The pieces of `ranges` that lie in `bands`, each keeping its other fields. */
export function within<Range extends Band>(ranges: readonly Range[], bands: readonly Band[]): Range[] {
  return bands.flatMap((band) =>
    ranges.flatMap((range) => {
      const shared = overlap(range, band);
      return shared ? [{ ...range, ...shared }] : [];
    }),
  );
}

/** From the lowest frequency of some ranges to the highest. */
export function hull(ranges: readonly Band[]): Band {
  return {
    fromHz: ranges.reduce((least, { fromHz }) => Math.min(least, fromHz), Infinity),
    toHz: ranges.reduce((most, { toHz }) => Math.max(most, toHz), -Infinity),
  };
}

const MOST_RANGES = 256;

/** A growing set of frequencies in bounded memory: past a few hundred ranges, the narrowest gaps are filled. */
export class Coverage {
  private all: Band[] = [];
  private last: Band | undefined;

  get ranges(): readonly Band[] {
    return this.all;
  }

  add(fromHz: number, toHz: number): void {
    if (this.last && fromHz >= this.last.fromHz && toHz <= this.last.toHz) return;
    const holds = (range: Band): boolean => fromHz >= range.fromHz && toHz <= range.toHz;
    if (!this.all.some(holds)) this.all = merged([...this.all, { fromHz, toHz }]);
    for (let gapHz = 1e3; this.all.length > MOST_RANGES; gapHz *= 2) this.all = merged(this.all, gapHz);
    this.last = this.all.find(holds);
  }
}
