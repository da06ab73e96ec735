/**
 * What a Gaussian filter makes of a carrier whose frequency moves in straight lines, in closed form.
 *
 * Frequency is counted in the filter's σ and time in its τ = 1 / 2πσ. Phase is then the integral of frequency, and the
 * impulse response is the unit Gaussian.
 */
import { type Complex, complex, erfcx, normalCdf, polar, times } from './complex.ts';
import { type Detector, STANDARD_RBW_HZ, sigmaHz } from './filter.ts';

export const SIGMA_HZ = sigmaHz(STANDARD_RBW_HZ);
export const TAU_NS = 1e9 / (2 * Math.PI * SIGMA_HZ);

/** Past this many τ the filter has forgotten a corner. */
export const MEMORY = 4;

/** A straight piece of a carrier of unit amplitude. */
export interface Chirp {
  start: number;
  duration: number;
  from: number;
  slope: number;
  /** At `start`. */
  phase: number;
}

/** How much wider than a tone's the response to an endless chirp is. Its power is lower by as much. */
export function spreading(slope: number): number {
  return Math.sqrt(1 + slope * slope);
}

/**
 * The reading at `tuned` of a chirp from `low` to `high`, as if it had no corners: the highest voltage for `peak`, and
 * the integral over time of the voltage for `average` and of the power for `rms`.
 */
export function smoothReading(detector: Detector, low: number, high: number, duration: number, tuned: number): number {
  const span = high - low;
  const spread = spreading(span / duration);
  const height = detector === 'rms' ? 1 / spread : 1 / Math.sqrt(spread);
  const width = detector === 'rms' ? spread / Math.SQRT2 : spread;
  if (detector === 'peak') return height * bell(Math.max(low - tuned, tuned - high, 0) / width);
  // The difference below loses its digits when the chirp hardly moves.
  if (span < width / 10) return duration * height * bell((tuned - (low + high) / 2) / width);
  const share = normalCdf((high - tuned) / width) - normalCdf((low - tuned) / width);
  return (duration / span) * height * width * Math.sqrt(2 * Math.PI) * share;
}

export function bell(x: number): number {
  return Math.exp((-x * x) / 2);
}

/** The size of the filter's output at `time`, tuned to `tuned`, corners and all. */
export function envelope(chirps: readonly Chirp[], tuned: number, time: number): number {
  let re = 0;
  let im = 0;
  for (const chirp of chirps) {
    const output = outputOf(chirp, tuned, time);
    re += output.re;
    im += output.im;
  }
  return Math.sqrt(re * re + im * im);
}

/** An end further than this from `time` adds less than a millionth. */
const FORGOTTEN = 5;

/** The convolution is the endless chirp's output while that passes through the filter, and a transient at each end. */
function outputOf({ start, duration, from, slope, phase }: Chirp, tuned: number, time: number): Complex {
  const spread = spreading(slope);
  const turn = Math.atan(slope) / 2;
  const root = polar(1 / Math.sqrt(spread), turn);
  const offsetAt = (elapsed: number): number => from + slope * elapsed - tuned;
  const phaseAt = (elapsed: number): number =>
    phase + (from + (slope * elapsed) / 2) * elapsed - tuned * (start + elapsed);
  const sum = complex(0, 0);
  let endless = 0;
  for (let sign = 1; sign >= -1; sign -= 2) {
    const elapsed = sign > 0 ? 0 : duration;
    const ahead = start + elapsed - time;
    const z = times(complex(ahead / Math.SQRT2, -offsetAt(elapsed) / Math.SQRT2), root);
    const side = z.re < 0 ? -1 : 1;
    if (side < 0) endless += sign;
    if (Math.abs(ahead) > FORGOTTEN) continue;
    const transient = times(polar((sign * side * bell(ahead)) / 2, phaseAt(elapsed)), erfcx(side * z.re, side * z.im));
    sum.re += transient.re;
    sum.im += transient.im;
  }
  const away = offsetAt(time - start) / spread;
  const steady = polar(endless * bell(away), phaseAt(time - start) - (slope * away * away) / 2);
  return times(complex(sum.re + steady.re, sum.im + steady.im), root);
}
