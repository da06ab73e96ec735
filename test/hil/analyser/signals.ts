/** Air events for tests, in MHz and µs. */

export const leg = (us, fromMHz, toMHz) => ({ durationNs: us * 1e3, fromHz: fromMHz * 1e6, toHz: toMHz * 1e6 });

export const lengthNs = (legs) => legs.reduce((sum, { durationNs }) => sum + durationNs, 0);

export function carrier(legs, { startNs = 0, repeats = 1, powerDbm = 0, ...rest } = {}) {
  const endNs = startNs + repeats * lengthNs(legs);
  return { kind: 'carrier', startNs, endNs, legs, repeats, startsSweep: true, powerDbm, ...rest };
}

export function pulses(startUs, endUs, rest = {}) {
  const usual = { centreHz: 6489.6e6, bandwidthHz: 499.2e6, shape: 'gaussian', densityDbm: -41.3, prfHz: 62.4e6 };
  return { kind: 'pulses', startNs: startUs * 1e3, endNs: endUs * 1e3, ...usual, ...rest };
}

/** A seeded source of numbers from `low` up to `high`. */
export function randomFrom(seed) {
  let state = (seed * 2654435761) % 2147483647 || 1;
  return (low = 0, high = 1) => {
    state = (state * 48271) % 2147483647;
    return low + ((high - low) * state) / 2147483647;
  };
}
