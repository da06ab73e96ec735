/** Byte addresses in flash: the instruction that acted, then the calls that led to it, innermost first. */
export type CallStack = readonly number[];

/** The firmware's code behind an emission. Known only for an image with symbols. */
export interface Cause {
  keyedBy?: CallStack;
  /** The last write that set frequency, sweep or power. */
  tunedBy?: CallStack;
}

/** A straight piece of a sweep. */
export interface Leg {
  durationNs: number;
  fromHz: number;
  toHz: number;
}

/** An unbroken carrier that plays `legs` in turn, `repeats` times over, from `startNs` to `endNs`. */
export interface Carrier extends Cause {
  kind: 'carrier';
  startNs: number;
  endNs: number;
  legs: readonly Leg[];
  repeats: number;
  /** Whether each repeat begins with the start of a sweep. False for a piece that carries one on. */
  startsSweep: boolean;
  /** At the antenna port. */
  powerDbm: number;
  /** Set when nothing holds the frequency, with the reason. The carrier may then be anywhere along its one leg. */
  adrift?: string;
}

/** `count` sweeps start, `periodNs` apart, while nothing is emitted. The last may go on to carry emission. */
export interface SilentSweeps {
  kind: 'silent-sweeps';
  startNs: number;
  periodNs: number;
  count: number;
}

/** A stretch of random-polarity pulses. */
export interface Pulses extends Cause {
  kind: 'pulses';
  startNs: number;
  endNs: number;
  centreHz: number;
  /** Between the points 10 dB below the centre. */
  bandwidthHz: number;
  /** `raised-cosine` is the spectrum of IEEE 802.15.4's reference pulse: a root raised cosine with β = 0.5. */
  shape: 'gaussian' | 'raised-cosine';
  /** The RMS reading at `centreHz` in 1 MHz while the pulses last, at the antenna port. */
  densityDbm: number;
  prfHz: number;
  /** For pulses that come in bursts: how much higher than evenly spaced ones they can peak in 50 MHz. */
  burstGainDb?: number;
}

export type Emission = Carrier | Pulses;

/** What a radio tells the checks. Events arrive in order of time and never overlap; an emission may be cut anywhere. */
export type AirEvent = Emission | SilentSweeps;
