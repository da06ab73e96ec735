import { describe, expect, test } from 'vitest';
import { carrier, leg, pulses } from '../../analyser/signals.ts';
import { about, field } from './support.ts';
import { avis, hump, PEAK, RMS, saying, table, uwb } from './trace-support.ts';

describe('levels', () => {
  // Each is the same emission: 1000 µV/m at 3 m.
  test.each([
    ['dBuV/m', 60, { distance: '3 m' }],
    ['dBuV/m', 60 + 20 * Math.log10(3), { distance: '1 m' }],
    ['uV/m', 300, { distance: '10 m' }],
    ['dBuV', 27, { distance: '3 m', 'antenna-factor': '31 dB/m', 'cable-loss': '2 dB' }],
    [
      'dBm',
      -59.99,
      {
        distance: '3 m',
        'antenna-factor': [
          ['3 GHz', '30 dB/m'],
          ['3.2 GHz', '32 dB/m'],
        ],
        'cable-loss': '2 dB',
        preamp: '20 dB',
      },
    ],
    ['dBm', -51.229, { kind: 'conducted', 'cable-loss': '1 dB' }],
    ['dBm', -35.229, { kind: 'eirp' }],
    ['mW', 10 ** -3.5229, { kind: 'eirp' }],
    ['dBm/Hz', -95.229, { kind: 'eirp' }],
  ])('%s of %s with %o', (unit, top, setUp) => {
    const low = unit.startsWith('dB') ? top - 40 : top / 1e4;
    const file = table(3090, 3110, 1, (megahertz) => (megahertz === 3100 ? top : low), unit);
    const result = avis([{ file, rbw: '1 MHz', detector: 'average', sweep: 'stopped', ...setUp }]);
    expect(result['field-strength']).toMatchObject({ verdict: 'pass', measured: about(1000), basis: 'measured' });
  });

  test.each([
    ['', { kind: 'eirp' }, 'states no unit for its levels: add "unit"'],
    ['dBm', {}, 'need "antenna-factor" and "distance"'],
    ['dBm', { 'antenna-factor': '30 dB/m' }, 'needs "distance"'],
    ['dBuV/m', { distance: '3 m', 'antenna-factor': '30 dB/m' }, 'already include it'],
    ['dBuV/m', { kind: 'conducted' }, 'are radiated'],
    ['dBm', { kind: 'eirp', distance: '1 m' }, 'has no meaning'],
    ['dBuA', { distance: '3 m' }, 'give no power or electric field'],
    ['dBm/Hz', { kind: 'eirp' }, 'need "rbw"'],
    [
      'dBm',
      {
        kind: 'eirp',
        'cable-loss': [
          ['1 GHz', '1 dB'],
          ['3 GHz', '2 dB'],
        ],
      },
      'must cover the whole trace',
    ],
    ['dBm', { kind: 'eirp', 'cable-loss': [['1 GHz', '1 dB'], ['3 GHz']] }, 'must be a pair'],
    ['dBm', { kind: 'eirp', trace: 2 }, 'the file holds only'],
    ['dBm', { kind: 'eirp', unit: 'dBuV' }, 'dBm'],
    ['dBm', { kind: 'eirp', file: 'nowhere.csv' }, 'there is no file nowhere.csv'],
  ])('in "%s" with %o are refused', (unit, setUp, message) => {
    expect(() => avis([{ file: table(3090, 3110, 1, () => -50, unit), ...setUp }])).toThrow(message);
  });
});

describe('the average of a UWB transmitter', () => {
  const average = (top, settings, span = [6000, 7000, 1]) =>
    uwb([{ file: table(...span, hump(top)), ...RMS, ...settings }]).average;

  test('is settled by an RMS trace in 1 MHz, which names what it leaves out and assumes', () => {
    const finding = average(-42, {});
    expect(finding).toMatchObject({
      ...saying('pass', 'no trace covers 960 to 6000 MHz and 7000 MHz to 40 GHz'),
      basis: 'measured',
      margin: 0.7,
    });
    expect(finding.summary).toContain('maximum hold and a dwell of 1 ms assumed');
    expect(average(-41, {})).toMatchObject({ verdict: 'fail', margin: -0.3, basis: 'measured' });
    expect(average(-42, { uncertainty: '1 dB' }).marginal).toBe(true);
  });

  test.each([
    [{ rbw: '3 MHz' }, 'its RBW is 3 MHz, not 1 MHz'],
    [{ detector: 'peak' }, 'its detector is peak, not RMS'],
    [{ 'sweep-time': '100.1 ms' }, 'it dwells 100 µs on each point, not 1 ms'],
  ])('with %o, which reads high, can pass but not fail', (settings, reason) => {
    expect(average(-42, settings)).toMatchObject(saying('pass', `an upper bound, since ${reason}`));
    expect(average(-38, settings)).toMatchObject(saying('not-assessed', reason));
  });

  test('fails in a wider RBW by more than that can explain', () => {
    expect(average(-36, { rbw: '3 MHz' })).toMatchObject(saying('fail', 'explains 4.8 dB at most'));
  });

  test.each([
    [{ rbw: '100 kHz' }, 'its RBW is 100 kHz, not 1 MHz'],
    [{ detector: 'average' }, 'its detector is average, not RMS'],
    [{ direction: 'horizontal' }, 'it looks only near the horizontal'],
    [{ mode: 'clear-write' }, 'its trace mode is clear-write'],
    [{ 'sweep-time': '100.1 s' }, 'it dwells 100 ms on each point'],
  ])('with %o, which reads low, can fail but not pass', (settings, reason) => {
    expect(average(-42, settings)).toMatchObject(saying('not-assessed', reason));
    expect(average(-30, settings)).toMatchObject(saying('fail', reason));
  });

  test.each([
    [{ rbw: undefined }, 'states no RBW'],
    [{ detector: undefined }, 'states no detector'],
    [{ detector: 'sample' }, 'its detector is sample'],
    [{ hopping: 'stopped' }, 'the hopping was stopped'],
  ])('with %o can do neither', (settings, reason) => {
    for (const top of [-42, -30]) expect(average(top, settings)).toMatchObject(saying('not-assessed', reason));
  });

  test('is not passed by a span that holds part of the emission, or by points too far apart', () => {
    expect(average(-42, {}, [6450, 7000, 1])).toMatchObject(
      saying('not-assessed', 'supply a span that holds the whole'),
    );
    expect(average(-42, {}, [6000, 7000, 5])).toMatchObject(saying('not-assessed', 'too far apart'));
  });

  test('rests on the RMS trace when peak traces lie beside it', () => {
    const result = uwb([
      { file: table(6000, 7000, 1, hump(-42)), ...RMS },
      { file: table(6000, 7000, 1, hump(-30)), ...PEAK },
      { file: table(5500, 7500, 4, hump(-2)), ...PEAK, rbw: '50 MHz' },
    ]);
    expect(result.average).toMatchObject({ verdict: 'pass', margin: 0.7 });
    expect(result.peak).toMatchObject({ verdict: 'pass', margin: 2, limit: 0 });
    expect(result.band).toMatchObject({ margin: about(325e6), basis: 'measured' });
    expect(result.bandwidth.measured).toEqual(about(500e6));
    expect(result['peak-window'].margin).toBe(550e6);
  });
});

describe('beside the model', () => {
  const trace = (top, settings) => [{ file: table(6000, 7000, 1, hump(top)), ...RMS, ...settings }];
  const [weak, strong] = [-45, -40].map((densityDbm) => [pulses(0, 1000, { densityDbm })]);

  test('a failure in either stands', () => {
    expect(uwb(trace(-41), weak).average).toMatchObject({ verdict: 'fail', basis: 'measured' });
    expect(uwb(trace(-42), strong).average).toMatchObject({ ...saying('fail', 'the traces pass'), basis: 'modelled' });
  });

  test('a pass is measured', () => {
    expect(uwb(trace(-42), weak).average).toMatchObject({ verdict: 'pass', basis: 'measured' });
  });

  test('an unfit trace is named, and one that may be a true failure holds back the pass', () => {
    expect(uwb(trace(-42, { rbw: '10 kHz' }), weak).average).toMatchObject({
      ...saying('pass', 'RBW is 10 kHz'),
      basis: 'modelled',
    });
    expect(uwb(trace(-30, { detector: undefined }), weak).average.verdict).toBe('not-assessed');
  });
});

describe('bandwidths', () => {
  test('fail from a trace', () => {
    const result = uwb([{ file: table(7150, 7350, 1, hump(-60, 7240, 40)), ...PEAK }]);
    expect(result.failed).toEqual(['uwb.band', 'uwb.bandwidth', 'uwb.peak-window']);
    expect(result.band).toMatchObject({ margin: about(-10e6), uncertainty: 1e6, marginal: false });
  });

  test('are not read from noise, or from an emission that leaves the span', () => {
    expect(uwb([{ file: table(6000, 7000, 1, (megahertz) => -70 + (megahertz % 5)), ...PEAK }]).band.verdict).toBe(
      'not-assessed',
    );
    expect(uwb([{ file: table(6400, 7000, 1, hump(-40)), ...PEAK }]).band).toMatchObject(
      saying('not-assessed', 'does not fall far enough'),
    );
  });

  test('of a hopping radio need the hopping active for the band, and stopped for the width', () => {
    const result = uwb([{ file: table(6000, 7000, 1, hump(-40)), ...PEAK, hopping: 'running' }]);
    expect([result.band.verdict, result.bandwidth.verdict]).toEqual(['pass', 'not-assessed']);
  });
});

describe('a search', () => {
  const quiet = (from, to, settings) => ({
    file: table(from, to, 0.1, () => -100),
    ...PEAK,
    rbw: '1 kHz',
    ...settings,
  });

  test('passes only once its whole range is covered, and says what to supply', () => {
    expect(uwb([quiet(1160, 1245)]).gps).toMatchObject(saying('not-assessed', 'supply 1559 to 1610 MHz'));
    expect(uwb([quiet(1160, 1245), quiet(1555, 1615)]).gps).toMatchObject({ verdict: 'pass', basis: 'measured' });
  });

  test('fails on any part', () => {
    const file = table(1570, 1580, 0.1, (megahertz) => (megahertz === 1575 ? -80 : -100));
    expect(uwb([{ file, ...RMS, rbw: '1 kHz' }]).gps).toMatchObject({ verdict: 'fail', margin: -5.3 });
  });

  test('sees a hole between two segments of one file', () => {
    const file = table(30, 1000, 1, (megahertz) => (megahertz > 200 && megahertz < 210 ? undefined : -80));
    expect(uwb([{ file, ...PEAK, rbw: '120 kHz' }])['low-band']).toMatchObject(
      saying('not-assessed', 'supply 200 to 210 MHz'),
    );
  });

  test('lets a peak trace pass a quasi-peak limit, and a quasi-peak one clear what that reads over it', () => {
    const scan = (spurDbm) => ({
      file: table(30, 1000, 1, (megahertz) => (megahertz === 48 ? spurDbm : -80)),
      ...PEAK,
      rbw: '120 kHz',
    });
    const final = { file: table(47, 49, 0.05, () => -60), ...PEAK, rbw: '120 kHz', detector: 'quasi-peak' };
    expect(uwb([scan(-60)])['low-band']).toMatchObject({ verdict: 'pass', measured: about(field(-60)) });
    expect(uwb([scan(-50)])['low-band']).toMatchObject(saying('not-assessed', 'measure there again'));
    expect(uwb([scan(-50), final])['low-band'].verdict).toBe('pass');
  });
});

describe('an AVIS', () => {
  const swept = (top) => (megahertz) => Math.max(top - 5 * Math.max(2950 - megahertz, megahertz - 3250, 0), -80);
  const wide = (levelAt, settings) => ({ file: table(30, 20_000, 2, levelAt), ...PEAK, sweep: 'stopped', ...settings });

  test('has its own skirts left out of the search, but not a spur beside them', () => {
    const clean = avis([wide(swept(-27))]);
    expect(clean['out-of-sweep']).toMatchObject({ verdict: 'pass', measured: about(field(-80)) });
    const spurious = wide((megahertz) => (megahertz === 3290 ? -50 : swept(-27)(megahertz)), { detector: 'average' });
    expect(avis([spurious]).failed).toEqual(['avis.out-of-sweep']);
  });

  test('needs the sweep stopped for its levels, and running for its occupied band', () => {
    const running = avis([wide(swept(-27), { sweep: 'running' })]);
    expect(running['field-strength']).toMatchObject(saying('not-assessed', 'the sweep was running, not stopped'));
    expect(running['occupied-band']).toMatchObject({ verdict: 'pass', margin: 6e6, basis: 'measured' });
    expect(avis([wide(swept(-27), { sweep: undefined })])['field-strength']).toMatchObject(
      saying('not-assessed', '"sweep: stopped"'),
    );
    const allowed = avis([wide(swept(-27), { sweep: 'running' })], [], { method: { sweep: 'running' } });
    expect(allowed['field-strength']).toMatchObject(saying('pass', 'not the §15.31(c) method'));
    expect(allowed.peak.verdict).toBe('not-assessed');
  });

  test('fails its peak limit with any detector, since none reads above the peak', () => {
    expect(avis([wide(swept(0), { detector: undefined, sweep: undefined })]).failed).toEqual(['avis.peak']);
  });

  test('is reminded of §15.31(m) until it has been stopped at three frequencies', () => {
    const at = (megahertz) => ({
      file: table(megahertz - 10, megahertz + 10, 1, hump(-30, megahertz, 2)),
      ...PEAK,
      sweep: 'stopped',
    });
    expect(avis([at(3100)])['field-strength']).toMatchObject(saying('pass', '§15.31(m)'));
    expect(avis([2950, 3100, 3250].map(at))['field-strength'].summary).not.toContain('§15.31(m)');
  });

  test('is not lent the reference horn when only traces are judged', () => {
    const result = avis([wide(swept(-27))]);
    for (const id of ['horizontal', 'antenna', 'label'])
      expect(result[id]).toMatchObject(saying('not-assessed', 'no "antenna"'));
    expect(avis([wide(swept(-27))], [], { antenna: { elevation: '-40 deg' } }).failed).toEqual([
      'avis.horizontal',
      'avis.label',
    ]);
  });

  test('has its label worked from the higher of the measured and the modelled level', () => {
    const run = [carrier([leg(100, 2950, 3250)], { repeats: 10, powerDbm: -42 })];
    expect(avis([wide(swept(-33))], run, { model: {} }).label.measured).toBe(45);
    expect(avis([wide(swept(-26))], run, { model: {} }).label.measured).toBe(46);
  });

  test('is held to 400 µV/m in a trace towards the horizon, which passes nothing else', () => {
    const towards = (top) => ({
      file: table(2900, 3300, 1, swept(top)),
      ...RMS,
      detector: 'average',
      sweep: 'stopped',
      direction: 'horizontal',
    });
    expect(avis([towards(-40)]).failed).toEqual(['avis.horizontal']);
    const result = avis([towards(-45)]);
    expect([result.horizontal.basis, result['field-strength'].verdict]).toEqual(['measured', 'not-assessed']);
  });

  test('takes no uncovered harmonics for clean', () => {
    expect(avis([wide(swept(-27))])['restricted-bands']).toMatchObject(saying('not-assessed', 'supply 20 to 21.4 GHz'));
  });
});
