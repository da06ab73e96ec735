import { type Chirp, envelope, MEMORY, smoothReading, spreading } from './chirp.ts';
import type { Detector } from './filter.ts';

/** One leg of a corner, in the units of chirp.ts. */
export interface Bend {
  /** From the end of the leg before. */
  jump: number;
  duration: number;
  slope: number;
  silent: boolean;
}

/** The highest voltage around a corner, and what the corner adds to its legs' `smoothReading`s. */
type Sample = Record<Detector, number>;

/** §15.215(c): 20 dB, in voltage. */
const OCCUPIED_RATIO = 0.1;

/** How many steps to each side of a corner its ripple can peak. */
export const RIPPLE_STEPS = 10;

const TIME_STEP = 0.5;

/** The first and last legs stand for ones so long that their far ends do not matter. */
const ENDLESS = 3 * MEMORY;

/** The readings around one end of a corner, worked out as they are asked for. */
class Side {
  /** Fine enough for the ripple, which widens with the root of the slope. */
  readonly step: number;
  /** How far from the corner it still matters to an average. */
  readonly extent: number;
  private readonly samples = new Map<number, Sample>();

  constructor(
    private readonly sampleAt: (tuned: number) => Sample,
    readonly anchor: number,
    slope: number,
    steepest: number,
  ) {
    this.step = 0.3 * Math.sqrt(spreading(slope));
    this.extent = MEMORY * (spreading(steepest) + 1);
  }

  read(detector: Detector, offset: number): number {
    const place = offset / this.step;
    const index = Math.floor(place + 1e-6);
    const below = this.sample(index)[detector];
    return place - index < 1e-6 ? below : below + (this.sample(index + 1)[detector] - below) * (place - index);
  }

  /** The largest size of a reading within the ripple. */
  largest(detector: Detector): number {
    let most = 0;
    for (let index = -RIPPLE_STEPS; index <= RIPPLE_STEPS; index++) {
      most = Math.max(most, Math.abs(this.sample(index)[detector]));
    }
    return most;
  }

  /** How far up (1) or down (−1) the peak reading stays at `level` or more, short of where `stops`. */
  reach(direction: number, level: number, stops: (tuned: number) => boolean): number {
    for (let steps = 0; ; steps++) {
      const inner = this.sample(direction * steps).peak;
      if (inner < level || stops(this.anchor + direction * (steps + 0.5) * this.step)) return steps * this.step;
      const outer = this.sample(direction * (steps + 1)).peak;
      if (outer < level) return (steps + Math.log(inner / level) / Math.log(inner / outer)) * this.step;
    }
  }

  private sample(index: number): Sample {
    let sample = this.samples.get(index);
    if (!sample) {
      sample = this.sampleAt(this.anchor + index * this.step);
      this.samples.set(index, sample);
    }
    return sample;
  }
}

export interface CornerEnd {
  side: Side;
  /** The most that the corner changes an average by. */
  largest: number;
  /** How far the 20 dB bandwidth extends from this end, beyond what the long legs cover. */
  below: number;
  above: number;
}

/** The filter's answer to a flyback, a turn or a blanking edge: two long legs, and any brief ones between them. */
export interface Corner {
  leaving: CornerEnd;
  arriving: CornerEnd;
}

function solve(bends: readonly Bend[]): Corner {
  const chirps: Chirp[] = [];
  const long: Chirp[] = [];
  const [first, last] = [bends[0], bends.at(-1)];
  let [start, from, phase] = [-ENDLESS, -ENDLESS * (first?.slope ?? 0), 0];
  let [briefTime, arrival] = [0, 0];
  for (const bend of bends) {
    const isLong = bend === first || bend === last;
    const duration = isLong ? ENDLESS : bend.duration;
    const chirp = { start, duration, from: from + bend.jump, slope: bend.slope, phase };
    if (!bend.silent) chirps.push(chirp);
    if (!bend.silent && isLong) long.push(chirp);
    [briefTime, arrival] = [start, chirp.from];
    start += duration;
    from = chirp.from + bend.slope * duration;
    phase += ((chirp.from + from) / 2) * duration;
  }
  const sampleAt = (tuned: number): Sample => sampleOf(chirps, briefTime, tuned);
  const [leavingSlope, arrivingSlope] = [first?.slope ?? 0, last?.slope ?? 0];
  const steepest = Math.max(Math.abs(leavingSlope), Math.abs(arrivingSlope));
  // Two ramps that meet lie on the same frequencies, so both sides must resolve the finer ripple of the gentler.
  const gentlest = Math.abs(arrival) < 1 && Math.min(Math.abs(leavingSlope), Math.abs(arrivingSlope));
  const leaving = new Side(sampleAt, 0, gentlest || leavingSlope, steepest);
  const arriving = new Side(sampleAt, arrival, gentlest || arrivingSlope, steepest);
  const level = OCCUPIED_RATIO * Math.max(leaving.largest('peak'), arriving.largest('peak'));
  const swept = (tuned: number): boolean =>
    long.some((chirp) => (tuned - chirp.from) * (tuned - chirp.from - chirp.slope * ENDLESS) < 0);
  const endOf = (side: Side): CornerEnd => ({
    side,
    largest: side.largest('average'),
    below: side.reach(-1, level, swept),
    above: side.reach(1, level, swept),
  });
  return { leaving: endOf(leaving), arriving: endOf(arriving) };
}

/** The top of a parabola through the highest of some even samples and its neighbours. */
function summitOf(samples: readonly number[]): number {
  const top = Math.max(...samples);
  const index = samples.indexOf(top);
  const [before, after] = [samples[index - 1], samples[index + 1]];
  if (before === undefined || after === undefined) return top;
  return top + (after - before) ** 2 / (8 * (2 * top - before - after));
}

function sampleOf(chirps: readonly Chirp[], briefTime: number, tuned: number): Sample {
  const steps = Math.ceil((briefTime + 2 * MEMORY) / TIME_STEP);
  const step = (briefTime + 2 * MEMORY) / steps;
  const times = Array.from({ length: steps }, (_, index) => (index + 0.5) * step - MEMORY);
  const voltages = envelope(chirps, tuned, times);
  const sample = { peak: summitOf(voltages), average: 0, rms: 0 };
  for (const voltage of voltages) {
    sample.average += voltage * step;
    sample.rms += voltage * voltage * step;
  }
  for (const { start, duration, from, slope } of chirps) {
    const [begin, end] = [Math.max(start, -MEMORY), Math.min(start + duration, briefTime + MEMORY)];
    const [a, b] = [from + slope * (begin - start), from + slope * (end - start)];
    if (end <= begin) continue;
    sample.average -= smoothReading('average', Math.min(a, b), Math.max(a, b), end - begin, tuned);
    sample.rms -= smoothReading('rms', Math.min(a, b), Math.max(a, b), end - begin, tuned);
  }
  return sample;
}

/** To the nearest step of a scale whose steps are `finest` near zero, and `share` of the value far from it. */
function rounded(value: number, finest: number, share: number): number {
  return Math.sinh(Math.round(Math.asinh((value * share) / finest) / share) * share) * (finest / share) || 0;
}

/** A corner takes milliseconds to solve and depends on its shape alone, so all the runs of a process share them. */
const SOLVED = new Map<string, Corner>();
const MOST_SOLVED = 1024;

/** Shapes that differ by less than the filter can tell share one answer. */
export function cornerOf(bends: readonly Bend[]): Corner {
  const shape = bends.map(({ jump, duration, slope, silent }, index) => ({
    jump: rounded(jump, 0.05, Math.abs(jump) > 60 ? 0.25 : 0.03),
    duration: index === 0 || index === bends.length - 1 ? 0 : rounded(duration, 0.1, 0.05),
    slope: rounded(slope, 0.01, 0.01),
    silent,
  }));
  // Whole numbers turn to text many times faster than fractions, and no two rounded values are this close.
  let key = '';
  for (const { jump, duration, slope, silent } of shape) {
    key += `${Math.round(jump * 1e3)} ${Math.round(duration * 1e3)} ${silent ? 'off' : Math.round(slope * 1e3)};`;
  }
  let corner = SOLVED.get(key);
  if (!corner) {
    if (SOLVED.size >= MOST_SOLVED) SOLVED.clear();
    corner = solve(shape);
    SOLVED.set(key, corner);
  }
  return corner;
}
