/**
 * What a Gaussian filter makes of a carrier whose frequency moves in straight lines, in closed form.
 *
 * Frequency is counted in the filter's σ and time in its τ = 1 / 2πσ. Phase is then the integral of frequency, and the
 * impulse response is the unit Gaussian.
 */
import { type Complex, erfcx, normalCdf } from './error-function.ts';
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

/** An end further than this from the present adds less than a hundred-thousandth. */
const FORGOTTEN = 4.6;

/** The size of the filter's output at some times, tuned to `tuned`, corners and all. */
export function envelope(chirps: readonly Chirp[], tuned: number, times: readonly number[]): number[] {
  const output = times.map(() => ({ re: 0, im: 0 }));
  for (const chirp of chirps) addOutput(chirp, tuned, times, output);
  return output.map(({ re, im }) => Math.sqrt(re * re + im * im));
}

/**
 * The convolution is the endless chirp's output while that passes through the filter, and a transient at each end. The
 * complex arithmetic is written out because this runs at start-up, before it is compiled.
 */
function addOutput(chirp: Chirp, tuned: number, times: readonly number[], output: readonly Complex[]): void {
  const { start, duration, slope } = chirp;
  const spread = spreading(slope);
  // 1 / √(1 − i slope) has this size and angle.
  const size = 1 / Math.sqrt(spread);
  const turn = Math.atan(slope) / 2;
  const rootRe = (size * Math.cos(turn)) / Math.SQRT2;
  const rootIm = (size * Math.sin(turn)) / Math.SQRT2;
  const first = chirp.from - tuned;
  const phase = chirp.phase - tuned * start + turn;
  const add = (sum: Complex, re: number, im: number, angle: number): void => {
    const cos = size * Math.cos(angle);
    const sin = size * Math.sin(angle);
    sum.re += re * cos - im * sin;
    sum.im += re * sin + im * cos;
  };
  output.forEach((sum, index) => {
    const now = (times[index] ?? 0) - start;
    let endless = 0;
    for (let sign = 1; sign >= -1; sign -= 2) {
      const end = sign > 0 ? 0 : duration;
      const ahead = end - now;
      const offset = first + slope * end;
      const re = ahead * rootRe + offset * rootIm;
      const side = re < 0 ? -1 : 1;
      if (side < 0) endless += sign;
      if (ahead > FORGOTTEN || ahead < -FORGOTTEN) continue;
      const tail = erfcx(side * re, side * (ahead * rootIm - offset * rootRe));
      const weight = (sign * side * bell(ahead)) / 2;
      add(sum, weight * tail.re, weight * tail.im, phase + ((first + offset) / 2) * end);
    }
    if (endless === 0) return;
    const away = (first + slope * now) / spread;
    add(sum, endless * bell(away), 0, phase + (first + (slope * now) / 2) * now - (slope * away * away) / 2);
  });
}
