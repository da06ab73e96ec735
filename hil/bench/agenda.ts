import type { Clock } from '../signals/time.ts';

/** Whatever makes virtual time pass. */
export interface TimeSource {
  readonly nowNs: number;
  stopBy?(deadlineNs: number): void;
}

interface Entry {
  atNs: number;
  order: number;
  action: (() => void) | undefined;
}

function precedes(a: Entry, b: Entry): boolean {
  return a.atNs < b.atNs || (a.atNs === b.atNs && a.order < b.order);
}

/** What is to happen when, in virtual time. Actions due at one time run in the order they were added. */
export class Agenda implements Clock {
  /** A binary heap. */
  private readonly entries: Entry[] = [];
  private added = 0;

  constructor(private readonly source: TimeSource) {}

  get nowNs(): number {
    return this.source.nowNs;
  }

  get nextNs(): number {
    while (this.entries[0] && !this.entries[0].action) this.removeFirst();
    return this.entries[0]?.atNs ?? Infinity;
  }

  at(atNs: number, action: () => void): () => void {
    const entry: Entry = { atNs, order: this.added++, action };
    if (atNs !== Infinity) {
      this.insert(entry);
      this.source.stopBy?.(atNs);
    }
    return () => {
      entry.action = undefined;
    };
  }

  /** Runs the first action that is due, and says whether there was one. */
  runOne(): boolean {
    if (this.nextNs > this.source.nowNs) return false;
    this.removeFirst()?.action?.();
    return true;
  }

  private insert(entry: Entry): void {
    const { entries } = this;
    let index = entries.length;
    while (index > 0) {
      const parent = entries[(index - 1) >> 1];
      if (!parent || !precedes(entry, parent)) break;
      entries[index] = parent;
      index = (index - 1) >> 1;
    }
    entries[index] = entry;
  }

  private removeFirst(): Entry | undefined {
    const { entries } = this;
    const [first, last] = [entries[0], entries.pop()];
    if (!last || last === first) return first;
    let index = 0;
    for (;;) {
      const [left, right] = [entries[2 * index + 1], entries[2 * index + 2]];
      const child = left && right && precedes(right, left) ? right : left;
      if (!child || !precedes(child, last)) break;
      entries[index] = child;
      index = 2 * index + (child === left ? 1 : 2);
    }
    entries[index] = last;
    return first;
  }
}
