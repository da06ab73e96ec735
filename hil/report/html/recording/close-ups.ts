import type { CheckId } from '../../../checks/catalogue.ts';
import { MILLISECOND } from '../../../signals/time.ts';
import { emptyStrip, paint, type Strip, type Stroke } from './strip.ts';

/** A short stretch around the moment when a check was first violated or, without `violated`, the first emission. */
export interface CloseUp {
  violated: CheckId | undefined;
  atNs: number;
  strip: Strip;
}

const REMEMBERED_STROKES = 4096;
const MOST_CLOSE_UPS = 3;
/** The lengths of violation that a close-up is fitted to. It is five times as wide. */
const SHORTEST_NS = 100;
const LONGEST_NS = MILLISECOND;
/** Several of the slowest legal sweeps, and more than one of the 1 ms windows of §15.250(e)(1). */
const EMISSION_NS = 0.3 * MILLISECOND;

/** Works as an oscilloscope's trigger does: it remembers the latest strokes, and so can show what led up to it. */
export class CloseUps {
  private readonly recent: Stroke[] = [];
  private oldest = 0;
  /** Nothing that ended later has been forgotten. */
  private horizonNs = -Infinity;
  private readonly triggered = new Set<CheckId>();
  private readonly ofViolations: CloseUp[] = [];
  private ofEmission: CloseUp | undefined;

  constructor(private readonly durationNs: number) {}

  add(stroke: Stroke): void {
    this.remember(stroke);
    if (this.ofEmission) paint(this.ofEmission.strip, stroke);
    for (const { strip } of this.ofViolations) paint(strip, stroke);
    if (stroke.kind === 'violation') this.onViolation(stroke.id, stroke.startNs, stroke.endNs);
    else if (stroke.kind !== 'level') this.ofEmission ??= this.open(undefined, stroke.startNs, EMISSION_NS, 0.5);
  }

  list(): CloseUp[] {
    return this.ofViolations.length === 0 && this.ofEmission ? [this.ofEmission] : this.ofViolations;
  }

  private remember(stroke: Stroke): void {
    this.horizonNs = Math.max(this.horizonNs, this.recent[this.oldest]?.endNs ?? -Infinity);
    this.recent[this.oldest] = stroke;
    this.oldest = (this.oldest + 1) % REMEMBERED_STROKES;
  }

  private onViolation(id: CheckId, startNs: number, endNs: number): void {
    if (this.triggered.has(id) || this.ofViolations.length === MOST_CLOSE_UPS || startNs < this.horizonNs) return;
    this.triggered.add(id);
    if (this.ofViolations.some(({ strip }) => startNs >= strip.fromNs && startNs < strip.toNs)) return;
    const lengthNs = Math.min(LONGEST_NS, Math.max(SHORTEST_NS, endNs - startNs));
    this.ofViolations.push(this.open(id, startNs, lengthNs, 2));
  }

  /** Five lengths wide, of which `lead` lie before `atNs`. */
  private open(violated: CheckId | undefined, atNs: number, lengthNs: number, lead: number): CloseUp {
    const fromNs = Math.max(atNs - lead * lengthNs, Math.min(atNs, this.horizonNs));
    const strip = emptyStrip(fromNs, Math.max(fromNs + lengthNs, Math.min(this.durationNs, fromNs + 5 * lengthNs)));
    for (const stroke of this.recent) paint(strip, stroke);
    return { violated, atNs, strip };
  }
}
