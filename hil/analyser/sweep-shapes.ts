import { MEMORY, SIGMA_HZ, TAU_NS } from './chirp.ts';
import { type Bend, type Corner, cornerOf } from './corner.ts';
import type { Stroke } from './strokes.ts';
import { Dwell, Flank, Ramp, type SweepPart } from './sweep-parts.ts';

/** Strokes that are alike, as a sweep's are from one repeat to the next. */
export interface Shape {
  /** The first of them. */
  model: Stroke;
  /** None for a silence. */
  part: SweepPart | undefined;
  turns: Turn[];
}

/** A corner that has been seen to follow a shape. */
export interface Turn {
  brief: readonly Stroke[];
  next: Shape;
  corner: Corner;
  flanks: Flank[];
}

/** A stroke this short is part of a corner: the filter has not settled by its end. */
export const BRIEF_NS = MEMORY * TAU_NS;

/** Software-timed sweeps differ in length. Taken as equal, their ripples add up in one place, which reads no lower. */
const JITTER = 0.02;

/** Past these the oldest are forgotten, and worked out again if they come back. */
const MOST_STARTS = 1024;
const MOST_ALIKE = 64;

function remember<Item>(items: Item[], item: Item): Item {
  if (items.push(item) > MOST_ALIKE) items.shift();
  return item;
}

function slopeOf({ kind, fromHz, toHz, durationNs }: Stroke): number {
  return kind === 'ramp' ? (toHz - fromHz) / durationNs : 0;
}

function alike(model: Stroke, stroke: Stroke, jitter: number): boolean {
  if (model.kind !== stroke.kind || model.fromHz !== stroke.fromHz) return false;
  if (Math.abs(model.toHz - stroke.toHz) > jitter * Math.abs(model.toHz - model.fromHz)) return false;
  return Math.abs(slopeOf(model) - slopeOf(stroke)) <= 1e-3 * Math.abs(slopeOf(model));
}

function sameBrief(known: readonly Stroke[], brief: readonly Stroke[]): boolean {
  if (known.length !== brief.length) return false;
  return known.every((model, index) => {
    const stroke = brief[index];
    return stroke && alike(model, stroke, JITTER) && Math.abs(model.durationNs - stroke.durationNs) < TAU_NS / 10;
  });
}

/** Sorts strokes and corners into the few shapes that a sweep repeats, so that each is worked out once. */
export class Shapes {
  private readonly byStart = new Map<number, Shape[]>();
  private last: Shape | undefined;

  /** `exact` is for a stroke that was cut short, which must not pass for a whole one. */
  of(stroke: Stroke, exact: boolean): Shape {
    const jitter = exact ? 0 : JITTER;
    if (this.last && alike(this.last.model, stroke, jitter)) return this.last;
    let shapes = this.byStart.get(stroke.fromHz);
    if (!shapes) {
      if (this.byStart.size >= MOST_STARTS) this.forget();
      shapes = [];
      this.byStart.set(stroke.fromHz, shapes);
    }
    this.last =
      shapes.find(({ model }) => alike(model, stroke, jitter)) ??
      remember(shapes, { model: stroke, part: partOf(stroke), turns: [] });
    return this.last;
  }

  /** The corner from one shape to the next, by way of any brief strokes. */
  turn(shape: Shape, brief: readonly Stroke[], next: Shape): Turn {
    for (const turn of shape.turns) if (turn.next === next && sameBrief(turn.brief, brief)) return turn;
    const corner = cornerOf(bendsOf([shape.model, ...brief, next.model]));
    const flanks = flanksOf(corner, shape.model.toHz, next.model.fromHz);
    return remember(shape.turns, { brief: [...brief], next, corner, flanks });
  }

  /** Turns lead from shape to shape, so one that is still in use would keep all the others alive. */
  private forget(): void {
    for (const shapes of this.byStart.values()) for (const shape of shapes) shape.turns = [];
    this.byStart.clear();
    this.last = undefined;
  }
}

function partOf({ kind, fromHz, toHz, durationNs }: Stroke): SweepPart | undefined {
  if (kind === 'silence') return undefined;
  return kind === 'ramp'
    ? new Ramp(fromHz, toHz, durationNs)
    : new Dwell(Math.min(fromHz, toHz), Math.max(fromHz, toHz));
}

function bendsOf(strokes: readonly Stroke[]): Bend[] {
  let lastHz: number | undefined;
  return strokes.map((stroke, index) => {
    const silent = stroke.kind === 'silence';
    // A silence has no frequency: it stays where the carrier left it, or, if it comes first, where it ends.
    const jump = (stroke.fromHz - (lastHz ?? stroke.fromHz)) / SIGMA_HZ;
    lastHz = silent && index > 0 ? stroke.fromHz : stroke.toHz;
    return { jump, duration: stroke.durationNs / TAU_NS, slope: (slopeOf(stroke) * TAU_NS) / SIGMA_HZ, silent };
  });
}

function flanksOf({ leaving, arriving }: Corner, leavingHz: number, arrivingHz: number): Flank[] {
  const middleHz = (leavingHz + arrivingHz) / 2;
  const [low, high] = leavingHz < arrivingHz ? [leaving, arriving] : [arriving, leaving];
  return [
    new Flank(low, Math.min(leavingHz, arrivingHz), -Infinity, middleHz),
    new Flank(high, Math.max(leavingHz, arrivingHz), middleHz, Infinity),
  ];
}
