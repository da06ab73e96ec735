import { MEMORY, SIGMA_HZ, TAU_NS } from './chirp.ts';
import { type Bend, type Corner, cornerOf } from './corner.ts';
import type { Stroke } from './strokes.ts';
import { Dwell, Flank, Ramp, type SweepPart } from './sweep-parts.ts';

/** Parts that always come together. */
export interface Bundle {
  parts: SweepPart[];
  /** The amount of each that has been counted and not yet passed on. */
  pending: number;
}

/** Strokes that are alike, as a sweep's are from one repeat to the next. A silence has no part, the others one. */
export interface Shape extends Bundle {
  /** The first of them. */
  model: Stroke;
  turns: Turn[];
}

/** A corner that has been seen to follow a shape. */
export interface Turn extends Bundle {
  brief: readonly Stroke[];
  next: Stroke;
  corner: Corner;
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

function startAlike(model: Stroke, stroke: Stroke): boolean {
  if (model === stroke) return true;
  if (model.kind !== stroke.kind || model.fromHz !== stroke.fromHz) return false;
  return Math.abs(model.slope - stroke.slope) <= 1e-3 * Math.abs(model.slope);
}

function alike(model: Stroke, stroke: Stroke, jitter: number): boolean {
  return (
    Math.abs(model.toHz - stroke.toHz) <= jitter * Math.abs(model.toHz - model.fromHz) && startAlike(model, stroke)
  );
}

function findAlike(shapes: readonly Shape[], stroke: Stroke, jitter: number): Shape | undefined {
  return shapes.find(({ model }) => alike(model, stroke, jitter));
}

function sameBrief(known: readonly Stroke[], brief: readonly Stroke[]): boolean {
  if (known.length !== brief.length) return false;
  for (let index = 0; index < known.length; index++) {
    const model = known[index];
    const stroke = brief[index];
    if (!model || !stroke || Math.abs(model.durationNs - stroke.durationNs) >= TAU_NS / 10) return false;
    if (!alike(model, stroke, JITTER)) return false;
  }
  return true;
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
      if (this.byStart.size >= MOST_STARTS) this.byStart.clear();
      shapes = [];
      this.byStart.set(stroke.fromHz, shapes);
    }
    this.last =
      findAlike(shapes, stroke, jitter) ??
      remember(shapes, { model: { ...stroke }, parts: partsOf(stroke), pending: 0, turns: [] });
    return this.last;
  }

  /** The corner from one shape to the next, by way of any brief strokes. */
  turn(shape: Shape, brief: readonly Stroke[], next: Shape): Turn {
    for (const turn of shape.turns) if (startAlike(turn.next, next.model) && sameBrief(turn.brief, brief)) return turn;
    const corner = cornerOf(bendsOf([shape.model, ...brief, next.model]));
    const parts = flanksOf(corner, shape.model.toHz, next.model.fromHz);
    return remember(shape.turns, { brief: [...brief], next: next.model, corner, parts, pending: 0 });
  }
}

function partsOf({ kind, fromHz, toHz, durationNs }: Stroke): SweepPart[] {
  if (kind === 'silence') return [];
  return [kind === 'ramp' ? new Ramp(fromHz, toHz, durationNs) : new Dwell(fromHz, toHz)];
}

function bendsOf(strokes: readonly Stroke[]): Bend[] {
  let lastHz: number | undefined;
  return strokes.map((stroke, index) => {
    const silent = stroke.kind === 'silence';
    // A silence has no frequency: it stays where the carrier left it, or, if it comes first, where it ends.
    const jump = (stroke.fromHz - (lastHz ?? stroke.fromHz)) / SIGMA_HZ;
    lastHz = silent && index > 0 ? stroke.fromHz : stroke.toHz;
    return { jump, duration: stroke.durationNs / TAU_NS, slope: (stroke.slope * TAU_NS) / SIGMA_HZ, silent };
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
