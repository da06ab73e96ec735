import type { Carrier } from '../signals/air.ts';
import { MICROSECOND, MILLISECOND } from '../signals/time.ts';

/** A straight run of the carrier from one corner to the next, however the events were cut; or a brief silence. */
export interface Stroke {
  kind: 'ramp' | 'dwell' | 'silence';
  fromHz: number;
  toHz: number;
  /** In hertz a nanosecond; zero but for a ramp. */
  slope: number;
  durationNs: number;
  endNs: number;
  carrier: Carrier;
}

/** When a stroke stands for `count` like it, spread from `startNs` to `endNs`. */
export interface Repeats {
  count: number;
  startNs: number;
  endNs: number;
}

export interface StrokeListener {
  /**
   * `last` is set when no corner follows: the transmission ends, or nothing more is known yet. The stroke is written
   * over afterwards, so a listener that keeps one copies it.
   */
  stroke(stroke: Stroke, repeats: Repeats | undefined, last: boolean): void;
  /** The time that a carrier stands still, told at once because it may never move again. */
  dwell(carrier: Carrier, fromHz: number, toHz: number, durationNs: number, endNs: number, repeats?: Repeats): void;
}

/** A longer silence ends a transmission; a shorter one is blanking within it. */
const LONGEST_BLANKING_NS = 250 * MICROSECOND;

/** Slower sweeps are too few in 100 ms to be taken as an even flow. */
const LONGEST_EVEN_SWEEP_NS = MILLISECOND;

/** Far less than the filter can tell, and far more than rounding. */
const SAME_HZ = 10;

/** Joins and splits carriers into strokes, in a time that does not grow with their `repeats`. */
export class StrokeReader {
  private open: Stroke | undefined;

  /** `order` multiplies every frequency, for a harmonic. */
  constructor(
    private readonly listener: StrokeListener,
    private readonly order: number,
  ) {}

  observe(carrier: Carrier): void {
    const { startNs, endNs, repeats, legs } = carrier;
    const first = legs[0];
    if (!first) return;
    if (carrier.adrift) {
      this.finish();
      const [a, b] = [first.fromHz * this.order, first.toHz * this.order];
      this.listener.dwell(carrier, Math.min(a, b), Math.max(a, b), endNs - startNs, endNs);
      return;
    }
    this.blank(carrier, first.fromHz * this.order);
    const periodNs = (endNs - startNs) / repeats;
    // By the third repeat every one closes the same strokes and turns the same corners.
    const singly = periodNs > LONGEST_EVEN_SWEEP_NS ? repeats : Math.min(repeats, 2);
    for (let repeat = 0; repeat < singly; repeat++) this.play(carrier, startNs + repeat * periodNs, undefined);
    if (repeats === singly) return;
    this.play(carrier, endNs - periodNs, { count: repeats - singly, startNs: startNs + singly * periodNs, endNs });
  }

  /** Tells of the stroke in progress. */
  finish(): void {
    if (this.open) this.listener.stroke(this.open, undefined, true);
    this.open = undefined;
  }

  /** Sweeps may come by the million, and making a new stroke for each is slow. */
  private begin(
    kind: Stroke['kind'],
    fromHz: number,
    toHz: number,
    durationNs: number,
    endNs: number,
    carrier: Carrier,
  ): void {
    this.open ??= { kind, fromHz, toHz, slope: 0, durationNs, endNs, carrier };
    const { open } = this;
    open.kind = kind;
    open.fromHz = fromHz;
    open.toHz = toHz;
    open.slope = kind === 'ramp' ? (toHz - fromHz) / durationNs : 0;
    open.durationNs = durationNs;
    open.endNs = endNs;
    open.carrier = carrier;
  }

  private blank(carrier: Carrier, toHz: number): void {
    const { open } = this;
    if (!open) return;
    const durationNs = carrier.startNs - open.endNs;
    if (durationNs > LONGEST_BLANKING_NS) this.finish();
    else if (durationNs > 1) {
      this.listener.stroke(open, undefined, false);
      this.begin('silence', open.toHz, toHz, durationNs, carrier.startNs, carrier);
    }
  }

  private play(carrier: Carrier, startNs: number, repeats: Repeats | undefined): void {
    let endNs = startNs;
    for (const leg of carrier.legs) {
      const { durationNs } = leg;
      if (durationNs <= 0) continue;
      const fromHz = leg.fromHz * this.order;
      const toHz = leg.toHz * this.order;
      const { open } = this;
      endNs += durationNs;
      if (open && carriesOn(open, carrier, fromHz, toHz, durationNs)) {
        open.toHz = toHz;
        open.durationNs += durationNs;
        open.endNs = endNs;
      } else {
        if (open) this.listener.stroke(open, repeats, false);
        this.begin(fromHz === toHz ? 'dwell' : 'ramp', fromHz, toHz, durationNs, endNs, carrier);
      }
      if (fromHz === toHz) this.listener.dwell(carrier, fromHz, toHz, durationNs, endNs, repeats);
    }
  }
}

function carriesOn(open: Stroke, carrier: Carrier, fromHz: number, toHz: number, durationNs: number): boolean {
  if (Math.abs(fromHz - open.toHz) > SAME_HZ || open.kind !== (fromHz === toHz ? 'dwell' : 'ramp')) return false;
  const strayHz = Math.abs((toHz - fromHz) / durationNs - open.slope) * Math.min(durationNs, open.durationNs);
  return strayHz < SAME_HZ && carrier.powerDbm === open.carrier.powerDbm;
}
