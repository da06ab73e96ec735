/** A slow analyser that works from sampled IQ, and shares no code with the one under test. */
import { complex, fft, ifft } from 'mathjs';
import { lengthNs } from './signals.ts';

/** The voltage gain of a Gaussian filter that is 3 dB down at half its RBW. */
const gain = (offsetHz, rbwHz) => 2 ** (-2 * (offsetHz / rbwHz) ** 2);

const signed = (index, count) => (index < count / 2 ? index : index - count);

/** Samples one period of a sweep, whose `silent` legs are blanked. Returns what reads it in 1 MHz, in dB. */
export function sampledSweep(legs, count) {
  const periodNs = lengthNs(legs);
  const cyclesBy = (ns) => {
    let [cycles, left] = [0, ns];
    for (const each of legs) {
      const part = Math.min(left, each.durationNs);
      cycles += (part / 1e9) * (each.fromHz + ((each.toHz - each.fromHz) * part) / each.durationNs / 2);
      left -= part;
      if (left <= 0) return { cycles, on: !each.silent };
    }
    return { cycles, on: true };
  };
  // Against its mean frequency the signal's phase closes on itself, so one period holds all of it.
  const meanHz = cyclesBy(periodNs).cycles / (periodNs / 1e9);
  const samples = Array.from({ length: count }, (_, index) => {
    const ns = ((index + 0.5) * periodNs) / count;
    const { cycles, on } = cyclesBy(ns);
    return complex({ r: on ? 1 : 0, phi: 2 * Math.PI * (cycles - (meanHz * ns) / 1e9) });
  });
  const lines = fft(samples).map(({ re, im }, index) => ({ re, im, harmonic: signed(index, count) }));
  const times = Math.ceil(periodNs / 80);
  const cos = Float64Array.from({ length: times }, (_, index) => Math.cos((2 * Math.PI * index) / times));
  const sin = Float64Array.from({ length: times }, (_, index) => Math.sin((2 * Math.PI * index) / times));

  return (hertz) => {
    const [outRe, outIm] = [new Float64Array(times), new Float64Array(times)];
    for (const { re, im, harmonic } of lines) {
      const offsetHz = meanHz + (harmonic * 1e9) / periodNs - hertz;
      if (Math.abs(offsetHz) > 3e6) continue;
      const passed = gain(offsetHz, 1e6) / count;
      const step = ((harmonic % times) + times) % times;
      for (let time = 0, turn = 0; time < times; time++, turn = (turn + step) % times) {
        outRe[time] += passed * (re * cos[turn] - im * sin[turn]);
        outIm[time] += passed * (re * sin[turn] + im * cos[turn]);
      }
    }
    const volts = Array.from(outRe, (re, time) => Math.hypot(re, outIm[time]));
    const mean = (values) => values.reduce((a, b) => a + b) / times;
    return {
      peak: 20 * Math.log10(Math.max(...volts)),
      average: 20 * Math.log10(mean(volts)),
      rms: 10 * Math.log10(mean(volts.map((volt) => volt * volt))),
    };
  };
}

/** The impulse response of a root raised cosine with β = 0.5, `time` in symbols. */
function rootRaisedCosine(time) {
  const t = time + 1e-6;
  return (Math.sin(0.5 * Math.PI * t) + 2 * t * Math.cos(1.5 * Math.PI * t)) / (Math.PI * t * (1 - 4 * t * t));
}

/** The highest reading of random-polarity pulses in an RBW, in dB over their expected RMS reading in 1 MHz. */
export function sampledCrestDb({ shape, bandwidthHz, prfHz }, rbwHz, random) {
  const count = 4096;
  const spacing = Math.ceil((2.5 * bandwidthHz) / prfHz);
  const rateHz = spacing * prfHz;
  const sigmaS = Math.sqrt(Math.LN10) / (Math.PI * bandwidthHz);
  const pulseAt = (s) =>
    shape === 'gaussian' ? Math.exp(-((s / sigmaS) ** 2) / 2) : rootRaisedCosine((s * bandwidthHz * 499.2) / 646.6);
  const one = fft(Array.from({ length: count }, (_, index) => pulseAt(signed(index, count) / rateHz)));
  const signs = Array.from({ length: count }, (_, index) =>
    index % spacing === 0 && index + spacing <= count ? Math.sign(random(-1, 1)) : 0,
  );
  const hertzOf = (index) => (signed(index, count) * rateHz) / count;
  const filtered = fft(signs).map((line, index) =>
    complex(line)
      .mul(one[index])
      .mul(gain(hertzOf(index), rbwHz)),
  );
  const peak = Math.max(...ifft(filtered).map((sample) => complex(sample).abs()));
  const energy = one.reduce((sum, line, index) => sum + (complex(line).abs() * gain(hertzOf(index), 1e6)) ** 2, 0);
  return 10 * Math.log10(peak ** 2 / (energy / count / spacing));
}
