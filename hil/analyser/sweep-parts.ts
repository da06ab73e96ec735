/** The pieces that a sweep's reading is the sum of: its legs as if they had no corners, and its corners. */
import { bell, MEMORY, SIGMA_HZ, smoothReading, spreading, TAU_NS } from './chirp.ts';
import { type CornerEnd, RIPPLE_STEPS } from './corner.ts';
import { normalCdf } from './error-function.ts';
import type { Detector } from './filter.ts';
import { Part, type Tally } from './worst-window.ts';

export interface SweepPart extends Part {
  /** It adds nothing to an average below `lowHz`, or from `highHz` up. */
  readonly lowHz: number;
  readonly highHz: number;
  /** Where a sum that holds it may be highest. */
  probesHz(): number[];
  /** As `smoothReading`, with time in nanoseconds, for an amount of one at unit amplitude. */
  read(detector: Detector, hertz: number): number;
}

/** A moving leg. Its amount is passes times amplitude. */
export class Ramp extends Part implements SweepPart {
  readonly lowHz: number;
  readonly highHz: number;
  private readonly low: number;
  private readonly high: number;
  private readonly duration: number;
  private readonly spread: number;

  constructor(fromHz: number, toHz: number, durationNs: number) {
    const [low, high] = [Math.min(fromHz, toHz) / SIGMA_HZ, Math.max(fromHz, toHz) / SIGMA_HZ];
    super(TAU_NS * smoothReading('average', low, high, durationNs / TAU_NS, (low + high) / 2));
    this.low = low;
    this.high = high;
    this.duration = durationNs / TAU_NS;
    this.spread = spreading((this.high - this.low) / this.duration);
    this.lowHz = (this.low - MEMORY * this.spread) * SIGMA_HZ;
    this.highHz = (this.high + MEMORY * this.spread) * SIGMA_HZ;
  }

  probesHz(): number[] {
    const half = (this.high - this.low) / 2;
    const inset = Math.min(half, MEMORY * this.spread);
    return [this.low + inset, this.low + half, this.high - inset].map((place) => place * SIGMA_HZ);
  }

  read(detector: Detector, hertz: number): number {
    const reading = smoothReading(detector, this.low, this.high, this.duration, hertz / SIGMA_HZ);
    return detector === 'peak' ? reading : reading * TAU_NS;
  }
}

/** A carrier that stands still, anywhere from `fromHz` to `toHz`. Its amount is nanoseconds times amplitude. */
export class Dwell extends Part implements SweepPart {
  readonly lowHz: number;
  readonly highHz: number;
  private longestNs: number;

  constructor(
    private readonly fromHz: number,
    private readonly toHz: number,
  ) {
    super(1);
    this.lowHz = fromHz - MEMORY * SIGMA_HZ;
    this.highHz = toHz + MEMORY * SIGMA_HZ;
    this.longestNs = fromHz === toHz ? 0 : Infinity;
  }

  /** The filter takes time to rise, so the peak reading depends on the longest stay. */
  lasted(durationNs: number): void {
    if (durationNs > this.longestNs) this.longestNs = durationNs;
  }

  probesHz(): number[] {
    return [0, 0.3, 0.6, 0.9].flatMap((away) => [this.fromHz - away * SIGMA_HZ, this.toHz + away * SIGMA_HZ]);
  }

  read(detector: Detector, hertz: number): number {
    const voltage = bell(Math.max(this.fromHz - hertz, hertz - this.toHz, 0) / SIGMA_HZ);
    if (detector === 'peak') return voltage * (2 * normalCdf(this.longestNs / TAU_NS / 2) - 1);
    return detector === 'rms' ? voltage * voltage : voltage;
  }
}

/** A corner's sidebands are drawn this far, by when they are some 45 dB down. */
const SKIRT_HZ = 40e6;

/** One end of a corner, set at its frequency. It answers for what is nearer to it than to the other end. */
export class Flank extends Part implements SweepPart {
  readonly lowHz: number;
  readonly highHz: number;

  constructor(
    private readonly end: CornerEnd,
    private readonly anchorHz: number,
    private readonly floorHz: number,
    private readonly ceilingHz: number,
  ) {
    super(end.largest * TAU_NS);
    this.lowHz = Math.max(floorHz, anchorHz - end.side.extent * SIGMA_HZ);
    this.highHz = Math.min(ceilingHz, anchorHz + end.side.extent * SIGMA_HZ);
  }

  probesHz(): number[] {
    const probesHz = [];
    const stepHz = this.end.side.step * SIGMA_HZ;
    for (let index = -RIPPLE_STEPS; index <= RIPPLE_STEPS; index++) probesHz.push(this.anchorHz + index * stepHz);
    return probesHz;
  }

  read(detector: Detector, hertz: number): number {
    const offsetHz = hertz - this.anchorHz;
    if (detector !== 'peak') return this.end.side.read(detector, offsetHz / SIGMA_HZ) * TAU_NS;
    const mine = hertz >= this.floorHz && hertz < this.ceilingHz && Math.abs(offsetHz) < SKIRT_HZ;
    return mine ? this.end.side.read(detector, offsetHz / SIGMA_HZ) : 0;
  }
}

/** The integral of voltage or of power at each of some frequencies, which are in rising order. */
export function integrate(tally: Tally<SweepPart>, detector: 'average' | 'rms', hertz: ArrayLike<number>): number[] {
  const sums = new Array<number>(hertz.length).fill(0);
  for (const [part, amount] of tally) {
    for (let index = firstFrom(hertz, part.lowHz); index < hertz.length; index++) {
      const here = hertz[index] ?? Infinity;
      if (here >= part.highHz) break;
      sums[index] = (sums[index] ?? 0) + amount * part.read(detector, here);
    }
  }
  return sums;
}

function firstFrom(sorted: ArrayLike<number>, least: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((sorted[middle] ?? least) < least) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Of a great many parts, probes this close are enough: a tone between two reads 0.1 dB low. */
const CROWDED = { probes: 2000, spacingHz: 0.3 * SIGMA_HZ };

/** Every frequency at which the sum of these parts may be highest, in rising order. */
export function probesOf(parts: Iterable<SweepPart>): number[] {
  const all: number[] = [];
  for (const part of parts) all.push(...part.probesHz());
  const spacingHz = all.length > CROWDED.probes ? CROWDED.spacingHz : 0.02 * SIGMA_HZ;
  const probesHz = [];
  let lastHz = -Infinity;
  for (const hertz of new Float64Array(all).sort()) {
    if (hertz - lastHz < spacingHz) continue;
    probesHz.push(hertz);
    lastHz = hertz;
  }
  return probesHz;
}
