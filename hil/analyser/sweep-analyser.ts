import { AVERAGING_TIME_NS } from '../../firmware-model/part15/limits.ts';
import type { Carrier, Emission } from '../signals/air.ts';
import { MILLISECOND } from '../signals/time.ts';
import { SIGMA_HZ } from './chirp.ts';
import type { CornerEnd } from './corner.ts';
import { toDb } from './decibels.ts';
import { type Detector, STANDARD_RBW_HZ, toneHalfWidthHz } from './filter.ts';
import { type Repeats, type Stroke, type StrokeListener, StrokeReader } from './strokes.ts';
import { Dwell, integrate, probesOf, type SweepPart } from './sweep-parts.ts';
import { BRIEF_NS, type Bundle, type Shape, Shapes } from './sweep-shapes.ts';
import { type Share, WorstWindow } from './worst-window.ts';

export interface SweepOptions {
  /** Whether a verdict rests on the average. If so it never reads low; if not, it saves time where sweeps are uneven. */
  judged: boolean;
  /** The harmonic to follow; the fundamental by default. */
  order?: number;
  /** Told where the 20 dB bandwidth of each stroke and corner lies. */
  onOccupied?(lowHz: number, highHz: number, carrier: Carrier): void;
  /** Told of each 100 ms whose average passes `limitDbm`, with a level that it is sure to reach. */
  excess?: { limitDbm: number; tell(startNs: number, endNs: number, levelDbm: number): void };
}

/** The worst 100 ms of a running sweep, at the antenna port. */
export interface RunningReading {
  /** The voltage average, at the frequency where it is highest. */
  averageDbm: number;
  startNs: number;
  emission: Emission;
  /** The frequencies that a trace must include to miss no peak. */
  probesHz(): number[];
  /** The readings in dBm at some frequencies, which are in rising order. */
  trace(detector: Detector, hertz: readonly number[]): number[];
}

const TONE_HALF_WIDTH_HZ = toneHalfWidthHz(20, STANDARD_RBW_HZ);

/** Sweeps that come one by one are counted in slices of this length, and taken as even within each. */
const SLICE_NS = 2 * MILLISECOND;

/** More brief strokes than this in a row are split into several corners. */
const MOST_BRIEF = 3;

function amplitudeOf(dbm: number): number {
  return 10 ** (dbm / 20);
}

function averageDbmOf(integral: number): number {
  return 2 * toDb(Math.max(integral, 0) / AVERAGING_TIME_NS);
}

/** Reads a carrier in 1 MHz while its sweep runs. */
export class SweepAnalyser implements StrokeListener {
  private readonly strokes: StrokeReader;
  private readonly shapes = new Shapes();
  private readonly window: WorstWindow<SweepPart>;
  private readonly slice = { startNs: 0, endNs: -Infinity, bundles: [] as Bundle[] };
  private carrier: Carrier | undefined;
  /** The last stroke that was not brief, where it ended, and the brief ones since. */
  private before: Shape | undefined;
  private beforeHz = 0;
  private readonly brief: Stroke[] = [];
  private power = { dbm: -Infinity, amplitude: 0 };
  private strongestDbm = -Infinity;

  constructor(private readonly options: SweepOptions) {
    const { judged, order = 1, excess } = options;
    this.strokes = new StrokeReader(this, order);
    this.window = new WorstWindow({
      lengthNs: AVERAGING_TIME_NS,
      score: (tally) => integrate(tally, 'average', probesOf(tally.keys())).reduce((a, b) => Math.max(a, b), 0),
      // A sweep that never repeats itself has many parts, and scoring each of its windows would take too long.
      tolerance: (parts) => (judged ? Math.min(0.1, Math.max(0.002, parts / 2000)) : parts / 300),
      limit: excess ? amplitudeOf(excess.limitDbm) * AVERAGING_TIME_NS : Infinity,
      onExcess: (startNs, endNs, score) => excess?.tell(startNs, endNs, averageDbmOf(score)),
    });
  }

  observe(carrier: Carrier): void {
    this.strokes.observe(carrier);
  }

  /** Undefined if nothing was emitted. */
  read(): RunningReading | undefined {
    this.strokes.finish();
    this.closeSlice();
    const worst = this.window.read();
    if (!worst) return undefined;
    const { tally, score, ceiling, startNs, emission } = worst;
    const { strongestDbm } = this;
    const parts = [...tally.keys()];
    const peakAt = (hertz: number): number => parts.reduce((most, part) => Math.max(most, part.read('peak', hertz)), 0);
    return {
      averageDbm: Math.min(averageDbmOf(this.options.judged ? ceiling : score), strongestDbm),
      startNs,
      emission,
      probesHz: () => probesOf(parts),
      trace(detector: Detector, hertz: readonly number[]): number[] {
        if (detector === 'peak') return hertz.map((each) => strongestDbm + 2 * toDb(peakAt(each)));
        const levels = integrate(tally, detector, hertz).map(averageDbmOf);
        // The amounts hold the amplitude once, and power needs it twice.
        return detector === 'average' ? levels : levels.map((level) => (level + strongestDbm) / 2);
      },
    };
  }

  stroke(stroke: Stroke, repeats: Repeats | undefined, last: boolean): void {
    const { fromHz, toHz, durationNs, endNs, carrier } = stroke;
    const shape = this.shapes.of(stroke, last);
    const startNs = endNs - Math.min(durationNs, SLICE_NS);
    const part = shape.parts[0];
    if (part instanceof Dwell) part.lasted(durationNs);
    else if (part) {
      this.count(shape, 1, startNs, endNs, repeats, carrier);
      this.occupy(Math.min(fromHz, toHz), Math.max(fromHz, toHz), carrier);
    }
    const { before, brief } = this;
    if (before && durationNs < BRIEF_NS && brief.length < MOST_BRIEF && !last) {
      brief.push({ ...stroke });
      return;
    }
    // A corner takes its last leg to be long, which would overstate a scrap that only carries on from the one before.
    const scrap = last && durationNs < BRIEF_NS && brief.length === 0 && fromHz === this.beforeHz;
    if (before && !scrap) {
      const turn = this.shapes.turn(before, brief, shape);
      this.count(turn, 1, startNs, endNs, repeats, carrier);
      this.occupyAround(this.beforeHz, turn.corner.leaving, carrier);
      this.occupyAround(fromHz, turn.corner.arriving, carrier);
    }
    if (brief.length > 0) brief.length = 0;
    this.before = last ? undefined : shape;
    this.beforeHz = toHz;
  }

  dwell(carrier: Carrier, fromHz: number, toHz: number, durationNs: number, endNs: number, repeats?: Repeats): void {
    const shape = this.shapes.of({ kind: 'dwell', fromHz, toHz, slope: 0, durationNs, endNs, carrier }, true);
    this.count(shape, durationNs, endNs - durationNs, endNs, repeats, carrier);
    this.occupy(fromHz, toHz, carrier);
  }

  private occupy(lowHz: number, highHz: number, carrier: Carrier): void {
    this.options.onOccupied?.(lowHz - TONE_HALF_WIDTH_HZ, highHz + TONE_HALF_WIDTH_HZ, carrier);
  }

  private occupyAround(hertz: number, { below, above }: CornerEnd, carrier: Carrier): void {
    this.options.onOccupied?.(hertz - below * SIGMA_HZ, hertz + above * SIGMA_HZ, carrier);
  }

  private count(
    bundle: Bundle,
    each: number,
    ownStartNs: number,
    ownEndNs: number,
    repeats: Repeats | undefined,
    carrier: Carrier,
  ): void {
    const { slice } = this;
    const endNs = repeats ? repeats.endNs : ownEndNs;
    if (endNs > slice.endNs && endNs - slice.startNs > SLICE_NS) this.closeSlice();
    if (slice.bundles.length === 0) slice.startNs = Math.max(slice.endNs, repeats ? repeats.startNs : ownStartNs);
    slice.endNs = Math.max(slice.endNs, endNs);
    this.carrier = carrier;
    if (carrier.powerDbm !== this.power.dbm) {
      this.power = { dbm: carrier.powerDbm, amplitude: amplitudeOf(carrier.powerDbm) };
      this.strongestDbm = Math.max(this.strongestDbm, carrier.powerDbm);
    }
    if (bundle.pending === 0) slice.bundles.push(bundle);
    bundle.pending += each * this.power.amplitude * (repeats ? repeats.count : 1);
  }

  private closeSlice(): void {
    const { slice, carrier } = this;
    if (!carrier || slice.bundles.length === 0) return;
    const shares: Share<SweepPart>[] = [];
    for (const bundle of slice.bundles) {
      for (const part of bundle.parts) shares.push({ part, amount: bundle.pending });
      bundle.pending = 0;
    }
    slice.bundles = [];
    this.window.add(slice.startNs, slice.endNs, shares, 1, carrier);
  }
}
