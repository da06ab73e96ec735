import type { Band } from '../../firmware-model/part15/bands.ts';
import type { Pulses } from '../signals/air.ts';
import { fromDb } from './decibels.ts';
import { type Detector, powerGain, STANDARD_RBW_HZ, sigmaHz } from './filter.ts';

/** How a clause has a level read. */
export interface Receiver {
  rbwHz: number;
  detector: Detector | 'quasi-peak';
}

/**
 * A piece of spectrum. A `tone` may be anywhere in its range, `noise` fills its range evenly, and pulses are 10 dB down
 * at the ends of theirs.
 */
export interface Emitter extends Band {
  /** With its article: "the spur". */
  name: string;
  shape: 'tone' | 'noise' | Pulses['shape'];
  /** A tone's power, or the RMS reading in 1 MHz where it is highest. */
  milliwatts: number;
}

/**
 * What each detector reads of Gaussian noise, over its RMS. The peak is one that the envelope passes for a ten-millionth
 * of the time, and it stands in for the quasi-peak as §15.35(a) allows.
 */
const NOISE_FACTORS = { rms: 1, average: Math.PI / 4, peak: fromDb(12), 'quasi-peak': fromDb(12) };

const ROLL_OFF = 0.5;

/** Where a raised cosine is 10 dB down, as a share of where it is 3 dB down. */
const RAISED_COSINE_EDGE = 1 - ROLL_OFF + (2 * ROLL_OFF * Math.acos(-0.8)) / Math.PI;

/** The power spectrum of a pulse, with `offset` from its centre counted in half its −10 dB width. */
function pulseSpectrum(shape: Pulses['shape'], offset: number): number {
  if (shape === 'gaussian') return Math.exp(-Math.LN10 * offset * offset);
  const rolled = (Math.abs(offset) * RAISED_COSINE_EDGE - (1 - ROLL_OFF)) / (2 * ROLL_OFF);
  return (1 + Math.cos(Math.PI * Math.min(Math.max(rolled, 0), 1))) / 2;
}

/** What a receiver tuned to `hertz` reads of an emitter that is always on, in milliwatts. */
export function readingOf({ shape, fromHz, toHz, milliwatts }: Emitter, hertz: number, receiver: Receiver): number {
  const { rbwHz, detector } = receiver;
  if (shape === 'tone') return milliwatts * powerGain(Math.max(fromHz - hertz, hertz - toHz, 0), rbwHz);
  const level = milliwatts * (rbwHz / STANDARD_RBW_HZ) * NOISE_FACTORS[detector];
  if (shape === 'noise') return hertz >= fromHz && hertz <= toHz ? level : 0;
  return level * pulseSpectrum(shape, (2 * hertz - fromHz - toHz) / (toHz - fromHz));
}

export function totalReading(emitters: readonly Emitter[], hertz: number, receiver: Receiver): number {
  let milliwatts = 0;
  for (const emitter of emitters) milliwatts += readingOf(emitter, hertz, receiver);
  return milliwatts;
}

export function isPulsed({ shape }: Emitter): boolean {
  return shape !== 'tone' && shape !== 'noise';
}

/** Overlapping pulse spectra are searched in steps of this share of their width, which finds the top within 0.003 dB. */
const OVERLAP_STEP = 1 / 64;

/** Every frequency at which the sum of some emitters may be highest. */
export function summitsOf(emitters: readonly Emitter[]): number[] {
  const summitsHz = emitters.filter((each) => !isPulsed(each)).flatMap(({ fromHz, toHz }) => [fromHz, toHz]);
  const humps = emitters
    .filter(isPulsed)
    .map(({ fromHz, toHz }) => ({ centreHz: (fromHz + toHz) / 2, widthHz: toHz - fromHz }))
    .sort((a, b) => a.centreHz - b.centreHz);
  for (const [index, { centreHz, widthHz }] of humps.entries()) {
    summitsHz.push(centreHz);
    const next = humps[index + 1];
    if (!next || next.centreHz - centreHz > widthHz + next.widthHz) continue;
    const stepHz = OVERLAP_STEP * Math.min(widthHz, next.widthHz);
    for (let hertz = centreHz + stepHz; hertz < next.centreHz; hertz += stepHz) summitsHz.push(hertz);
  }
  return summitsHz;
}

/** The area under a function that is even and dies out within `halfWidthHz`. */
function area(halfWidthHz: number, heightAt: (offsetHz: number) => number): number {
  const steps = 24;
  let sum = 0;
  for (let step = 0; step < steps; step++) sum += heightAt(((step + 0.5) * halfWidthHz) / steps);
  return (2 * sum * halfWidthHz) / steps;
}

/**
 * The peak reading of pulses at their centre, over their RMS reading in 1 MHz, as a ratio of powers. Maximum hold waits
 * for a run of equal polarity, in which the filter's responses to neighbouring pulses add.
 */
export function crestFactor(pulses: Pick<Pulses, 'shape' | 'bandwidthHz' | 'prfHz'>, rbwHz: number): number {
  const { shape, bandwidthHz, prfHz } = pulses;
  const passed = (offsetHz: number, filterHz: number): number =>
    pulseSpectrum(shape, (2 * offsetHz) / bandwidthHz) * powerGain(offsetHz, filterHz);
  const extentHz = (filterHz: number): number => Math.min(5 * sigmaHz(filterHz), 2 * bandwidthHz);
  const noiseWidthHz = area(extentHz(STANDARD_RBW_HZ), (offsetHz) => passed(offsetHz, STANDARD_RBW_HZ));
  const impulseWidthHz = area(extentHz(rbwHz), (offsetHz) => Math.sqrt(passed(offsetHz, rbwHz)));
  const spacing = impulseWidthHz / prfHz;
  // The sum of exp(−π n² s²) over all whole n equals that for 1 / s, divided by s; each suits one side of s = 1.
  const wide = Math.max(spacing, 1 / spacing);
  const pileUp =
    (1 + 2 * Math.exp(-Math.PI * wide ** 2) + 2 * Math.exp(-4 * Math.PI * wide ** 2)) / Math.min(spacing, 1);
  return (impulseWidthHz * pileUp) ** 2 / (prfHz * noiseWidthHz);
}
