import { describe, expect, test } from 'vitest';
import { INSTALLATIONS } from '../../../../firmware-model/part15/installations.ts';
import { carrier, leg, pulses } from '../../analyser/signals.ts';
import { about, field, judged } from './support.ts';

const uwb = (data = {}, events = [pulses(0, 1000)]) => judged({ system: 'uwb', ...data }, events);
const db = (ratio) => 10 * Math.log10(ratio);

describe('the average', () => {
  test('passes at exactly −41.3 dBm, however the frame is cut and however late', () => {
    const cuts = [0, 333.3, 1000.1, 1700.7, 3000].map((us) => 3.6e9 + us);
    const result = uwb(
      {},
      cuts.slice(1).map((endUs, index) => pulses(cuts[index], endUs)),
    );
    expect(result.average).toMatchObject({ verdict: 'pass', margin: 0, measured: -41.3, limit: -41.3, unit: 'dBm' });
    expect(result.marks).toEqual([]);
  });

  test('takes the worst 1 ms wherever it starts, with the code that keyed it', () => {
    const frame = (startUs) => pulses(startUs, startUs + 200, { densityDbm: -35, keyedBy: [startUs] });
    const { average, marks } = uwb({}, [frame(0), frame(5700), frame(6600), frame(9000)]);
    expect(average.measured).toBeCloseTo(-35 + db(0.3), 6);
    expect(average).toMatchObject({ verdict: 'fail', at: 0.0057, culprit: { did: 'keyed', stack: [6600] } });
    expect(Math.min(...marks.map(({ startNs }) => startNs))).toBe(5.7e6);
    expect(Math.max(...marks.map(({ endNs }) => endNs))).toBeLessThan(7e6);
  });

  test('takes the tighter limit at a step of the mask', () => {
    const { average } = uwb({}, [pulses(0, 1000, { centreHz: 6100e6, bandwidthHz: 500e6 })]);
    expect(average).toMatchObject({ limit: -51.3, measured: about(-41.3 - 10 * (175 / 250) ** 2, 1e-9) });
  });

  test('adds the antenna gain', () => {
    expect(uwb({ antenna: { gain: '2 dBi' } }).average.margin).toBe(-2);
  });

  test('adds hops where they overlap', () => {
    const hop = (startUs, centreHz) => pulses(startUs, startUs + 500, { centreHz, bandwidthHz: 500e6 });
    const { average } = uwb({}, [hop(0, 6400e6), hop(500, 6500e6)]);
    expect(average.measured).toBeCloseTo(-41.3 - 10 * (50 / 250) ** 2, 2);
  });

  test('gives a raised cosine a flat top and no tail', () => {
    const shaped = { shape: 'raised-cosine', bandwidthHz: 648e6 };
    expect(uwb({}, [pulses(0, 1000, { ...shaped, centreHz: 7150e6 })]).average.margin).toBe(-10);
    expect(uwb({}, [pulses(0, 1000, { ...shaped, centreHz: 7250e6 - 324e6 })]).average.margin).toBe(0);
  });

  test('counts a harmonic over the same 1 ms', () => {
    const { average } = uwb({ radio: { harmonics: [{ order: 2, level: '-15 dBc' }] } }, [pulses(0, 500)]);
    expect(average).toMatchObject({
      verdict: 'fail',
      limit: -61.3,
      measured: about(-56.3 + db(0.5), 1e-6),
      basis: 'declared',
    });
  });
});

describe('the band, the bandwidth and the peak', () => {
  test('hold for every hop', () => {
    const hops = [6500e6, 7230e6, 6000e6].map((centreHz, index) =>
      pulses(index * 2000, index * 2000 + 10, { centreHz, bandwidthHz: 48e6, tunedBy: [index] }),
    );
    const result = uwb({}, hops);
    expect(result.band).toMatchObject({
      margin: -4e6,
      measured: 7254e6,
      at: 0.002,
      culprit: { did: 'tuned', stack: [1] },
    });
    expect(result.bandwidth).toMatchObject({ verdict: 'fail', measured: 48e6, margin: -2e6 });
    expect(result['peak-window']).toMatchObject({ margin: -5e6, limit: 7250e6 });
    expect(result.marks.filter(({ id }) => id === 'uwb.band')).toEqual([
      { id: 'uwb.band', startNs: 2e6, endNs: 2.01e6 },
    ]);
  });

  test('pass exactly at their limits', () => {
    const result = uwb({}, [pulses(0, 10, { centreHz: 5950e6, bandwidthHz: 50e6 })]);
    for (const id of ['band', 'bandwidth', 'peak-window'])
      expect(result[id]).toMatchObject({ verdict: 'pass', margin: 0 });
  });

  test('name Subpart F only where it might apply', () => {
    expect(uwb({}, [pulses(0, 10, { centreHz: 3993.6e6 })]).band.summary).toContain('Subpart F');
    expect(uwb({}, [pulses(0, 10, { centreHz: 2400e6 })]).band.summary).not.toContain('Subpart F');
  });

  test.each([
    ['50 MHz', 37.12, 0],
    ['3 MHz', 12.82, 20 * Math.log10(3 / 50)],
  ])('in %s the peak lies %s dB over the density, however short the frame', (rbw, crestDb, limit) => {
    const { peak } = uwb({ method: { rbw } }, [pulses(0, 5, { prfHz: 1e6 })]);
    expect(peak.measured).toBeCloseTo(-41.3 + crestDb, 1);
    expect(peak.limit).toBeCloseTo(limit, 5);
  });

  test('pass bursts only as far as their bound allows', () => {
    // Evenly spaced, these pulses peak at −21.93 dBm.
    const peak = (burstGainDb) => uwb({}, [pulses(0, 5, { burstGainDb }), pulses(5, 10)]).peak;
    expect(peak(16)).toMatchObject({
      verdict: 'pass',
      measured: about(-21.93),
      summary: expect.stringContaining('could reach −5.9 dBm'),
    });
    expect(peak(16).marginal).toBeUndefined();
    expect(peak(23)).toMatchObject({ verdict: 'pass', marginal: true, uncertainty: about(23) });
    expect(peak(24)).toMatchObject({
      verdict: 'not-assessed',
      summary: expect.stringContaining('attach a peak trace'),
    });
  });

  test('fail a carrier wave', () => {
    const result = uwb({}, [carrier([leg(2000, 6489.6, 6489.6)], { powerDbm: -15 })]);
    expect(result.failed).toEqual(['uwb.bandwidth', 'uwb.average']);
    expect([result.average.measured, result.peak.measured]).toEqual([about(-15), about(-15)]);
  });

  test('fail a carrier that is adrift past the edge', () => {
    expect(uwb({}, [carrier([leg(10, 6000, 7300)], { powerDbm: -60, adrift: 'unlocked' })]).failed).toContain(
      'uwb.band',
    );
  });
});

describe('the GPS bands and the low band', () => {
  const spur = (frequency, level, source) => ({ radio: { spurs: [{ frequency, level, source }] } });

  test('are not passed on the tail of an ideal spectrum', () => {
    const result = uwb({}, [pulses(0, 1000, { bandwidthHz: 4000e6 })]);
    expect([result.gps.verdict, result['low-band'].verdict]).toEqual(['not-assessed', 'not-assessed']);
  });

  test('are failed by a fundamental that lies in them', () => {
    expect(uwb({}, [pulses(0, 1000, { centreHz: 1575e6 })]).gps).toMatchObject({
      verdict: 'fail',
      measured: about(-71.3),
    });
    expect(uwb({}, [pulses(0, 1000, { centreHz: 500e6, bandwidthHz: 50e6 })]).failed).toContain('uwb.low-band');
  });

  test('read a tone whole and noise in 1 kHz', () => {
    expect(uwb(spur('1200 MHz', '-85.3 dBm')).gps).toMatchObject({ verdict: 'pass', margin: 0, basis: 'declared' });
    expect(uwb(spur('1610 MHz', '-85 dBm')).failed).toEqual(['uwb.gps']);
    expect(uwb(spur('1300 MHz', '-80 dBm')).gps.verdict).toBe('not-assessed');
    const noisy = uwb({ radio: { 'noise-floor': '-134 dBm/Hz' } });
    expect(noisy.gps.measured).toBeCloseTo(-104, 6);
    expect(noisy.average).toMatchObject({ verdict: 'fail', limit: -75.3 });
  });

  test.each([
    ['88 MHz', 100],
    ['100 MHz', 150],
    ['216 MHz', 150],
    ['960 MHz', 200],
    ['16 MHz', 300],
    ['1 MHz', 240],
  ])('hold a spur at %s to %i µV/m at 3 m', (frequency, limit) => {
    expect(uwb(spur(frequency, '-80 dBm'))['low-band']).toMatchObject({
      limit: about(limit),
      measured: about(field(-80)),
    });
  });

  test('let a peak reading of noise stand in for the quasi-peak, and say so', () => {
    const finding = uwb({ radio: { 'noise-floor': '-80 dBm/MHz' } })['low-band'];
    expect(finding).toMatchObject({
      measured: about(field(-80 + db(0.12) + 12)),
      summary: expect.stringContaining('§15.35(a)'),
    });
  });

  test('hold digital circuitry to §15.209 alone', () => {
    expect(uwb(spur('1200 MHz', '499 uV/m')).failed).toEqual(['uwb.average', 'uwb.gps']);
    const digital = uwb(spur('1200 MHz', '499 uV/m', 'digital'));
    expect([digital.failed, digital['low-band'].verdict]).toEqual([[], 'not-assessed']);
    expect(uwb(spur('1200 MHz', '501 uV/m', 'digital')).failed).toEqual(['uwb.low-band']);
  });
});

test.each(INSTALLATIONS)('installation: %s', (installation) => {
  const allowed = ['indoor', 'handheld', 'vehicle', 'ship'].includes(installation);
  expect(uwb({ installation }, []).installation).toMatchObject({
    verdict: allowed ? 'pass' : 'fail',
    basis: 'declared',
  });
});

test('silence passes no level, even with a floor declared', () => {
  const result = uwb({ radio: { 'noise-floor': '-95 dBm/MHz' } }, []);
  for (const id of ['band', 'bandwidth', 'average', 'peak', 'peak-window'])
    expect(result[id].verdict).toBe('not-assessed');
});
