import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../../support/bench.ts';
import { carrier, leg, pulses } from '../../analyser/signals.ts';
import { about, field } from './support.ts';
import { avis, hump, PEAK, RMS, saying, table, uwb } from './trace-support.ts';

const all =
  (...shapes) =>
  (megahertz) =>
    Math.max(...shapes.map((shape) => shape(megahertz)));
const tone = (top, centre) => hump(top, centre, 1.8);
const plateau = (top, from, to) => (megahertz) =>
  Math.max(top - 12 * Math.max(from - megahertz, megahertz - to, 0) ** 2, -90);
/** Noise whose level wanders by 2 dB either way, the same on every run. */
const noise = (level) => (megahertz) => level + 2 * Math.sin(megahertz ** 2);

describe("an AVIS's swept range", () => {
  const stopped = (shape, span = [2800, 3800]) => ({
    file: table(...span, 1, shape),
    ...RMS,
    detector: 'average',
    sweep: 'stopped',
  });
  const running = (shape, span = [2900, 3600]) => ({ file: table(...span, 1, shape), ...PEAK, sweep: 'running' });
  const sweep = plateau(-27, 2950, 3250);
  const run = [carrier([leg(100, 2950, 3250)], { repeats: 10, powerDbm: -42 })];

  describe.each([
    ['alone', (trace) => avis([trace])],
    ['beside the model', (trace) => avis([trace], run, { model: {} })],
    ['beside a running trace', (trace) => avis([running(sweep), trace])],
  ])('with a stopped trace %s', (_, judge) => {
    test.each([2920, 3255, 3500])('does not take in a spur at %d MHz', (megahertz) => {
      const result = judge(stopped(all(tone(-27, 3100), tone(-40, megahertz))));
      expect(result.failed).toEqual(['avis.out-of-sweep']);
      expect(result['out-of-sweep']).toMatchObject({ measured: about(field(-40)), basis: 'measured' });
    });

    test.each([
      ['a spur in a gap', all(tone(-27, 3100), tone(-40, 3263))],
      ['a carrier in a gap', tone(-27, 3263)],
      ['a sweep across the gaps', plateau(-30, 2950, 3700)],
    ])('does not take in %s', (_, shape) => {
      expect(judge(stopped(shape)).failed).toEqual(
        expect.arrayContaining(['avis.out-of-sweep', 'avis.restricted-bands']),
      );
    });
  });

  test('does not take in a spur that has a trace to itself', () => {
    const spur = stopped(tone(-40, 3200), [3180, 3220]);
    expect(avis([stopped(tone(-27, 3100), [3090, 3110]), spur]).failed).toEqual(['avis.out-of-sweep']);
    expect(avis([stopped(tone(-40, 3500), [3400, 3600])], run, { model: {} }).failed).toEqual(['avis.out-of-sweep']);
  });

  test('holds a spur within the sweep, and skirts just past an edge', () => {
    const trace = stopped(all(tone(-27, 3259), tone(-40, 3000)), [30, 20_000]);
    expect(avis([running(plateau(-27, 2950, 3259)), trace])['out-of-sweep']).toMatchObject(
      saying('pass', 'from the running sweep'),
    );
  });

  test("does not reach across a gap with a coarse trace's skirts", () => {
    const file = table(30, 20_030, 100, (megahertz) => (megahertz === 3230 ? -27 : -70));
    expect(avis([{ file, ...PEAK, sweep: 'stopped' }])['out-of-sweep']).toMatchObject(
      saying('not-assessed', 'taken as 3130 to 3262 MHz'),
    );
  });

  test('runs on through the dips of a ragged trace', () => {
    const ragged = running((megahertz) => sweep(megahertz) - (megahertz % 7 === 0 ? 25 : 0));
    expect(avis([ragged, stopped(tone(-27, 3100), [30, 20_000])])['out-of-sweep'].verdict).toBe('pass');
  });

  test('is settled by a running trace that it fills, three stops and a search', () => {
    const stops = [2950, 3100, 3250].map((at) => stopped(all(tone(-27, at), noise(-70)), [at - 10, at + 10]));
    const search = stopped(all(tone(-27, 3100), noise(-65)), [30, 20_000]);
    const result = avis([running(all(plateau(-22, 2950, 3250), noise(-60)), [2940, 3260]), ...stops, search]);
    expect(result['field-strength']).toMatchObject({ verdict: 'pass', measured: about(field(-27)), basis: 'measured' });
    expect(result['field-strength'].summary).not.toContain('§15.31(m)');
    expect(result['out-of-sweep']).toMatchObject({ verdict: 'pass', measured: about(field(-63)) });
    expect(result['occupied-band']).toMatchObject({ verdict: 'pass', margin: about(8.7e6, 0.02) });
  });

  test('is not cleared by the noise in a trace that was stopped elsewhere', () => {
    const hot = { ...stopped(tone(-20, 2950)), detector: 'peak' };
    const tilted = running((megahertz) => sweep(megahertz) + (3100 - megahertz) / 30);
    for (const other of [hot, tilted]) {
      const result = avis([stopped(tone(-27, 3100)), other], run, { model: {} });
      expect(result['field-strength']).toMatchObject(saying('not-assessed', 'at 2950 MHz'));
      expect([result.horizontal.verdict, result.label.verdict]).toEqual(['not-assessed', 'not-assessed']);
    }
  });

  test.each([
    ['lies wholly outside the bands', plateau(-27, 3650, 3900), [3620, 4000]],
    ['runs on past the end of the trace', plateau(-27, 2950, 3400), [2900, 3300]],
  ])('fails the occupied band if it %s', (_, shape, span) => {
    expect(avis([running(shape, span)])['occupied-band'].verdict).toBe('fail');
  });
});

describe('a UWB emission outside the band', () => {
  const model = [pulses(0, 1000, { densityDbm: -45 })];
  const good = () => ({ file: table(5900, 7300, 1, hump(-43)), ...RMS });
  const peak = (shape, span = [3000, 7300]) => ({ file: table(...span, 1, shape), ...PEAK });

  test('fails the band, the window and its own peak, and holds back the average', () => {
    const trace = peak(hump(-30, 4000));
    for (const result of [uwb([trace]), uwb([trace], model), uwb([trace, good()])]) {
      expect(result.failed).toEqual(['uwb.band', 'uwb.peak', 'uwb.peak-window']);
      expect(result.band).toMatchObject({ measured: about(3750e6), basis: 'measured' });
      expect(result.peak.measured).toBe(-30);
      expect(result.average).toMatchObject(saying('not-assessed', '21.3 dB over'));
    }
  });

  test('fails the band with any detector, and under the mask if the band is empty', () => {
    expect(uwb([{ ...peak(hump(-42, 3993.6), [3500, 4500]), ...RMS }]).band).toMatchObject(saying('fail', 'rough'));
    expect(uwb([peak(hump(-60, 3993.6))]).band.verdict).toBe('fail');
  });

  test('is no fundamental if it is a spur or a weak sidelobe', () => {
    for (const shape of [tone(-55, 4000), hump(-65, 5000, 200)])
      expect(uwb([good(), peak(shape, [3100, 5900])])).toMatchObject({ failed: [], average: { verdict: 'pass' } });
  });

  test("holds back the average as a peak trace's spur, but not as its skirt or its noise", () => {
    const average = (trace) => uwb([{ file: table(6400, 7200, 1, hump(-43, 6800)), ...RMS }, trace]).average;
    expect(average(peak(all(hump(-35, 6800), tone(-48, 5000))))).toMatchObject(saying('not-assessed', '5000 MHz'));
    const edge = [{ ...good(), file: table(6600, 7240, 1, hump(-43, 6980)) }, peak(hump(-35, 6980), [6000, 7600])];
    expect(uwb(edge).average).toMatchObject(saying('pass', 'measure there again'));
    const wide = { ...peak(all(hump(-2, 6800), noise(-35)), [5000, 8000]), rbw: '50 MHz' };
    expect(average(wide)).toMatchObject({ verdict: 'pass', measured: -43 });
  });

  test('fails the band when the trace cuts it off past the edge', () => {
    expect(uwb([peak(hump(-40, 7100), [6500, 7300])]).band).toMatchObject(saying('fail', 'past the end of the trace'));
    expect(uwb([peak(hump(-40, 6300), [5700, 5950])]).band.verdict).toBe('not-assessed');
  });

  test('is not hidden by a proper trace of another channel', () => {
    const other = { file: table(6800, 7600, 1, hump(-52, 7200)), ...RMS };
    expect(uwb([peak(hump(-40)), other]).band).toMatchObject(saying('not-assessed', '200 MHz past the edge'));
  });
});

describe('a UWB fundamental', () => {
  test('has no peak in a trace of noise', () => {
    const result = uwb([
      { file: table(6000, 7000, 1, hump(-43)), ...RMS },
      { file: table(6000, 7000, 1, noise(-70)), ...PEAK },
    ]);
    expect(result.peak).toMatchObject(saying('not-assessed', 'does not show the emission'));
  });

  test('that is faint passes the average once the whole band is covered', () => {
    const faint = (...span) =>
      uwb([
        {
          file: table(
            ...span,
            1,
            all(hump(-45), () => -53),
          ),
          ...RMS,
        },
      ]).average;
    expect(faint(5900, 7300)).toMatchObject({ verdict: 'pass', basis: 'measured' });
    expect(faint(6000, 7000)).toMatchObject(saying('not-assessed', 'supply 5925 to 6000 MHz'));
  });

  test('fails the average by more than a short dwell can explain', () => {
    const trace = { file: table(6000, 7000, 1, hump(-30)), ...RMS, 'sweep-time': '100.1 ms' };
    expect(uwb([trace]).average).toMatchObject(saying('fail', 'explains 10 dB at most'));
  });

  const bandwidth = (shape, settings = {}, step = 1) =>
    uwb([{ file: table(6000, 7000, step, shape), ...PEAK, ...settings }]).bandwidth;

  test('is as wide as one hop, not as the room between two', () => {
    const hops = (first, second) => bandwidth(all(hump(-45, 6500, first), hump(-46, 6700, second)));
    expect(hops(30, 30)).toMatchObject({ verdict: 'fail', measured: about(30e6) });
    expect(hops(80, 80)).toMatchObject({ verdict: 'pass', measured: about(80e6) });
    expect(hops(80, 30)).toMatchObject(saying('not-assessed', 'with the hopping stopped'));
  });

  test('keeps its width through a notch, and as lines once they are known not to be hops', () => {
    const notched = (megahertz) => (Math.abs(megahertz - 6520) < 8 ? -70 : hump(-40)(megahertz));
    expect(bandwidth(notched)).toMatchObject({ verdict: 'pass', measured: about(500e6) });
    const lines = (megahertz) => (megahertz % 20 === 0 ? hump(-40)(megahertz) : -90);
    expect(bandwidth(lines)).toMatchObject(saying('not-assessed', '"hopping: stopped"'));
    expect(bandwidth(lines, { hopping: 'stopped' })).toMatchObject({ verdict: 'pass', measured: about(480e6) });
  });

  test('gains no width from points far apart', () => {
    const coarse = (megahertz) => (megahertz === 6500 ? -40 : -52);
    expect(bandwidth(coarse, {}, 50)).toMatchObject(saying('not-assessed', 'too far apart'));
  });
});

test("a lab's table is judged by its corrected column", () => {
  const rows = ['6499,10,38,48', '6500,20,38,58', '6501,10,38,48'];
  const text = ['Frequency (MHz),Reading (dBuV),Correction (dB),Corrected (dBuV/m)', ...rows].join('\n');
  const file = join(folderWith({ 'lab.csv': text }), 'lab.csv');
  const trace = { file, distance: '3 m', rbw: '1 MHz', detector: 'rms' };
  expect(uwb([trace]).average).toMatchObject({
    ...saying('fail', '"Reading" is left out as uncorrected'),
    measured: about(58 - 95.229),
  });
  expect(uwb([{ ...trace, trace: 'Reading', 'antenna-factor': '38 dB/m' }]).average.measured).toEqual(about(-37.229));
});

test('a conducted trace says where its gain comes from', () => {
  const trace = { file: table(6000, 7000, 1, hump(-45)), ...RMS, kind: 'conducted' };
  expect(uwb([trace]).average.summary).toContain(
    '0 dBi added, which is only the gain of the default isotropic antenna',
  );
  expect(uwb([trace], [], { antenna: { gain: '2 dBi' } }).average).toMatchObject({
    ...saying('pass', '2 dBi added from "antenna.gain"'),
    measured: -43,
  });
});
