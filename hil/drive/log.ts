import { extname } from 'node:path';
import { parse, stringify } from 'yaml';
import { formatNs } from '../format.ts';
import { LIMITS } from '../scenario/limits.ts';
import { formatSource } from '../scenario/save.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { MICROSECOND, MILLISECOND } from '../signals/time.ts';

/** Leaves room in a scenario file for the bench's own keys. */
const MOST_BYTES = LIMITS.fileBytes / 2;

/** A time as a scenario spells it, to the microsecond. */
export function timeText(atNs: number): string {
  return `${Math.floor(Math.max(0, atNs) / MICROSECOND) / 1000} ms`;
}

export interface Ending {
  endNs: number;
  emitted: boolean;
  /** Where it is to be saved, which its paths are relative to. */
  file: string;
}

/** All that was done in a drive, as the timeline of a scenario that does it again. */
export class DriveLog {
  /** When the log became full. A scenario that went on past this would miss events. */
  fullAtNs: number | undefined;
  /** Each event is formatted as it comes: all at once they would hold up the control loop. */
  private readonly lines: string[] = [];
  private bytes = 0;
  /** A vehicle is logged a little ahead of its time, and a scenario may not end before its last event. */
  private lastNs = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly mostBytes = MOST_BYTES,
  ) {
    // A scenario arms its model at time zero, and a drive does not.
    this.add(0, { command: 'disarm' });
  }

  /** `event` is a valid event of a timeline, without its `at`. */
  add(atNs: number, event: Record<string, unknown>): void {
    if (this.fullAtNs !== undefined) return;
    const flow = stringify({ at: timeText(atNs), ...event }, { collectionStyle: 'flow', lineWidth: 0 });
    const line = `  - ${flow.trim().replaceAll('\n', '\n    ')}\n`;
    this.bytes += Buffer.byteLength(line);
    if (this.bytes > this.mostBytes) {
      this.fullAtNs = atNs;
    } else {
      this.lines.push(line);
      this.lastNs = Math.max(this.lastNs, atNs);
    }
  }

  text({ endNs, emitted, file }: Ending): string {
    const durationMs = Math.ceil(Math.max(this.fullAtNs ?? endNs, this.lastNs, 1) / MILLISECOND);
    const { name, system, duration: _, model, ...bench } = this.scenario.source;
    const source = {
      name,
      system,
      duration: `${Math.min(durationMs, LIMITS.durationNs / MILLISECOND)} ms`,
      model,
      ...bench,
      ...(!emitted && { expect: { emits: false } }),
    };
    const cut = this.fullAtNs === undefined ? '' : ` It ends at ${formatNs(this.fullAtNs)}, when the log filled.`;
    const comment = `Saved by txbench drive.${cut}`;
    const timeline = this.lines.join('');
    return extname(file).toLowerCase() === '.json'
      ? formatSource({ ...source, timeline: parse(timeline) }, file, comment)
      : `${formatSource(source, file, comment)}timeline:\n${timeline}`;
  }
}
