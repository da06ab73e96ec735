import type { CheckId } from '../../../checks/catalogue.ts';
import type { Carrier, Emission } from '../../../signals/air.ts';

/** About one for each pixel of a chart. */
export const COLUMNS = 800;

/** A column of a lane holds the sum of the levels seen in it, however briefly. */
export const LOW = 1;
export const HIGH = 2;

export const LANES = ['vehicle', 'sensor', 'transmit'] as const;
export type Lane = (typeof LANES)[number];

/** The least and greatest value in each column. `low` exceeds `high` where there is none. */
export interface Envelope {
  low: Float64Array;
  high: Float64Array;
}

/** A stretch of a run, cut into columns that each keep their extremes, as an oscilloscope's peak detection does. */
export interface Strip {
  fromNs: number;
  toNs: number;
  lanes: Record<Lane, Uint8Array>;
  frequencyHz: Envelope;
  /** `HIGH` in each column where a check was violated. */
  violations: Partial<Record<CheckId, Uint8Array>>;
}

interface Stretch {
  startNs: number;
  endNs: number;
}

export interface LevelStroke extends Stretch {
  kind: 'level';
  lane: Lane;
  high: boolean;
}

/** Something that held for a stretch of time. Strokes may be painted in any order, and more than once. */
export type Stroke = Emission | LevelStroke | ({ kind: 'violation'; id: CheckId } & Stretch);

export function emptyEnvelope(): Envelope {
  return { low: new Float64Array(COLUMNS).fill(Infinity), high: new Float64Array(COLUMNS).fill(-Infinity) };
}

export function emptyStrip(fromNs: number, toNs: number): Strip {
  const lane = (): Uint8Array => new Uint8Array(COLUMNS);
  const lanes = { vehicle: lane(), sensor: lane(), transmit: lane() };
  return { fromNs, toNs, lanes, frequencyHz: emptyEnvelope(), violations: {} };
}

export function paint(strip: Strip, stroke: Stroke): void {
  if (stroke.endNs < strip.fromNs || stroke.startNs > strip.toNs) return;
  if (stroke.kind === 'carrier') {
    paintCarrier(strip, stroke);
  } else if (stroke.kind === 'pulses') {
    const halfHz = stroke.bandwidthHz / 2;
    widen(strip.frequencyHz, columnsOf(strip, stroke), stroke.centreHz - halfHz, stroke.centreHz + halfHz);
  } else if (stroke.kind === 'level') {
    mark(strip.lanes[stroke.lane], columnsOf(strip, stroke), stroke.high ? HIGH : LOW);
  } else {
    const lane = strip.violations[stroke.id] ?? new Uint8Array(COLUMNS);
    strip.violations[stroke.id] = lane;
    mark(lane, columnsOf(strip, stroke), HIGH);
  }
}

type Columns = readonly [first: number, last: number];

/** Never none: the shortest stretch takes a whole column. */
export function columnsOf({ fromNs, toNs }: Pick<Strip, 'fromNs' | 'toNs'>, { startNs, endNs }: Stretch): Columns {
  const perNs = COLUMNS / (toNs - fromNs);
  const first = Math.min(COLUMNS - 1, Math.max(0, Math.floor((startNs - fromNs) * perNs)));
  return [first, Math.min(COLUMNS - 1, Math.max(first, Math.ceil((endNs - fromNs) * perNs) - 1))];
}

export function widen({ low, high }: Envelope, [first, last]: Columns, least: number, greatest: number): void {
  for (let column = first; column <= last; column++) {
    low[column] = Math.min(low[column] ?? least, least);
    high[column] = Math.max(high[column] ?? greatest, greatest);
  }
}

function mark(lane: Uint8Array, [first, last]: Columns, level: number): void {
  for (let column = first; column <= last; column++) lane[column] = (lane[column] ?? 0) | level;
}

function paintCarrier(strip: Strip, carrier: Carrier): void {
  const { startNs, endNs, legs, repeats } = carrier;
  const columnNs = (strip.toNs - strip.fromNs) / COLUMNS;
  const periodNs = (endNs - startNs) / repeats;
  if (periodNs <= columnNs || carrier.adrift) {
    const columns = columnsOf(strip, carrier);
    for (const { fromHz, toHz } of legs) {
      widen(strip.frequencyHz, columns, Math.min(fromHz, toHz), Math.max(fromHz, toHz));
    }
    return;
  }
  const firstRepeat = Math.max(0, Math.floor((strip.fromNs - startNs) / periodNs));
  for (let repeat = firstRepeat; repeat < repeats && startNs + repeat * periodNs < strip.toNs; repeat++) {
    let atNs = startNs + repeat * periodNs;
    for (const { durationNs, fromHz, toHz } of legs) {
      paintLeg(strip, { startNs: atNs, endNs: atNs + durationNs }, fromHz, toHz);
      atNs += durationNs;
    }
  }
}

function paintLeg(strip: Strip, leg: Stretch, fromHz: number, toHz: number): void {
  if (leg.endNs < strip.fromNs || leg.startNs > strip.toNs) return;
  const columnNs = (strip.toNs - strip.fromNs) / COLUMNS;
  const hertzAt = (column: number, ifInstant: number): number => {
    const share = (strip.fromNs + column * columnNs - leg.startNs) / (leg.endNs - leg.startNs);
    return Number.isFinite(share) ? fromHz + (toHz - fromHz) * Math.min(1, Math.max(0, share)) : ifInstant;
  };
  const [first, last] = columnsOf(strip, leg);
  for (let column = first; column <= last; column++) {
    const [entersHz, leavesHz] = [hertzAt(column, fromHz), hertzAt(column + 1, toHz)];
    widen(strip.frequencyHz, [column, column], Math.min(entersHz, leavesHz), Math.max(entersHz, leavesHz));
  }
}
