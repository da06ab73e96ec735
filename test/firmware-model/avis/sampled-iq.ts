/** A peak-detecting analyser with a Gaussian 1 MHz filter, by brute force. It works in MHz and µs. */

const SIGMA_US = Math.sqrt(Math.LN2) / Math.PI;

/** The greatest output of a filter at `tunedMHz`, over the 4 µs around time zero of a carrier at `frequencyAt(t)`. */
function peak(frequencyAt, tunedMHz, samplesPerUs) {
  const count = 4 * samplesPerUs;
  const [i, q] = [new Float64Array(count), new Float64Array(count)];
  for (let at = 0, phase = 0; at < count; at++) {
    [i[at], q[at]] = [Math.cos(phase), Math.sin(phase)];
    phase += (2 * Math.PI * (frequencyAt((at + 0.5) / samplesPerUs - 2) - tunedMHz)) / samplesPerUs;
  }
  const sigma = SIGMA_US * samplesPerUs;
  const half = Math.ceil(4.5 * sigma);
  const taps = Float64Array.from({ length: 2 * half + 1 }, (_, at) => Math.exp(-(((at - half) / sigma) ** 2) / 2));
  let highest = 0;
  for (let start = 0; start + taps.length <= count; start += Math.ceil(samplesPerUs / 50)) {
    let [sumI, sumQ] = [0, 0];
    for (let at = 0; at < taps.length; at++) {
      sumI += taps[at] * i[start + at];
      sumQ += taps[at] * q[start + at];
    }
    highest = Math.max(highest, Math.hypot(sumI, sumQ));
  }
  return highest / (sigma * Math.sqrt(2 * Math.PI));
}

/** The reading in dB at `tunedMHz` as a sawtooth from 0 to `spanMHz` flies back, relative to that at mid-sweep. */
export function flybackDb({ spanMHz, rateHz, overshootMHz = 0 }, tunedMHz) {
  const periodUs = 1e6 / rateHz;
  const slope = spanMHz / periodUs;
  const recoveryUs = 0.02 * periodUs;
  const flyback = (t) => (t < 0 ? spanMHz : -overshootMHz * Math.max(0, 1 - t / recoveryUs)) + slope * t;
  const samplesPerUs = Math.ceil(4 * (spanMHz + overshootMHz) + 100);
  return 20 * Math.log10(peak(flyback, tunedMHz, samplesPerUs) / peak((t) => slope * t, 0, samplesPerUs));
}
