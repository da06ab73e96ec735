/** Standard deviations of a Gaussian filter that is 1 MHz wide at −3 dB, in frequency and in time. */
const SIGMA_HZ = 1e6 / (2 * Math.sqrt(Math.LN2));
const SIGMA_S = 1 / (2 * Math.PI * SIGMA_HZ);

/** 20 dB, in voltage. */
const DOWN_BY = 10;

/** What the filter's own width adds. Fitted, so that the result is never less than a sampled-IQ computation gives. */
const FILTER_SKIRT_HZ = 1.1e6;

/** The recovery from an overshoot is a second sharp turn, whose ringing can add to the flyback's. Fitted likewise. */
const OVERSHOOT_ALLOWANCE = 1.1;

/**
 * How far a sawtooth's 20 dB bandwidth (§15.215(c)) reaches past each of its ends, read with a peak detector in 1 MHz.
 *
 * A chirp passes through the filter too fast to reach its full height. The flyback's jump rings a
 * filter that is d outside the sweep to σ / √(2π) × (1 / d − 1 / (d + jump)). The edge is the d at which that is
 * a tenth of the chirp's height.
 */
export function sidebandHz(spanHz: number, rateHz: number, overshootHz: number): number {
  const jumpHz = spanHz + overshootHz;
  const height = (1 + (2 * Math.PI * spanHz * rateHz * SIGMA_S ** 2) ** 2) ** -0.25;
  const reachHz = (DOWN_BY * SIGMA_HZ) / (Math.sqrt(2 * Math.PI) * height);
  const distanceHz = (Math.sqrt(jumpHz ** 2 + 4 * reachHz * jumpHz) - jumpHz) / 2;
  return Math.hypot(distanceHz, FILTER_SKIRT_HZ) * (overshootHz > 0 ? OVERSHOOT_ALLOWANCE : 1);
}
