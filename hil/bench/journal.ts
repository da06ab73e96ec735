import { counted, formatNs } from '../format.ts';

const MOST_NOTES = 100;

/** What happened in a run besides its verdicts, and what they take on trust. It stays small however long the run. */
export class Journal {
  private readonly entries = new Map<string, { atNs: number | undefined; times: number }>();
  private readonly assumed = new Set<string>();
  private dropped = 0;

  /** A negative time is before time zero; none is for a remark on the whole run. */
  note(atNs: number | undefined, text: string): void {
    const entry = this.entries.get(text);
    if (entry) entry.times++;
    else if (this.entries.size < MOST_NOTES) this.entries.set(text, { atNs, times: 1 });
    else this.dropped++;
  }

  assume(text: string): void {
    if (this.assumed.size < MOST_NOTES) this.assumed.add(text);
  }

  get notes(): string[] {
    const notes = [...this.entries].map(([text, { atNs, times }]) => {
      const when = atNs === undefined ? '' : `${atNs < 0 ? 'at start-up' : `at ${formatNs(atNs)}`}: `;
      return `${when}${text}${times > 1 ? ` (${counted(times, 'time')})` : ''}`;
    });
    return this.dropped > 0 ? [...notes, `and ${counted(this.dropped, 'more note')}`] : notes;
  }

  get assumptions(): string[] {
    return [...this.assumed];
  }
}
