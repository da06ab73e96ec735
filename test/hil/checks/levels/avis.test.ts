import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../../../support/bench.ts';
import { carrier, leg } from '../../analyser/signals.ts';
import { about, field, judged } from './support.ts';

const sweep = (from = 2950, to = 3250, rest = {}) =>
  carrier([leg(100, from, to)], { repeats: 1500, powerDbm: -42, ...rest });
const avis = (data = {}, events = [sweep()], context = {}) => judged({ system: 'avis', ...data }, events, context);

describe('the fundamental', () => {
  test('is judged stopped, with no credit for a short transmission', () => {
    const result = avis({}, [sweep(2950, 3250, { repeats: 10, startNs: 5e6 })]);
    expect(result['field-strength']).toMatchObject({
      verdict: 'pass',
      measured: about(field(-27)),
      limit: 3000,
      unit: 'µV/m',
      at: 0.005,
      basis: 'modelled',
    });
    expect(result['field-strength'].margin).toBeCloseTo(3000 - result['field-strength'].measured, 9);
    expect(result['field-strength'].summary).toMatch(/sweep stopped \(0\.1\d+ µV\/m running\)/);
  });

  test('passes exactly at its limit and fails just over it', () => {
    const powerDbm = 20 * Math.log10(3000) - 95.229 - 15;
    expect(avis({}, [sweep(2950, 3250, { powerDbm })])['field-strength']).toMatchObject({ verdict: 'pass', margin: 0 });
    expect(avis({}, [sweep(2950, 3250, { powerDbm: powerDbm + 1e-4 })]).failed).toEqual(['avis.field-strength']);
  });

  test('names the time and the code of the strongest emission, and marks only that', () => {
    const strong = sweep(2950, 3250, { startNs: 400e6, powerDbm: -40, keyedBy: [0x120] });
    const result = avis({}, [sweep(), strong]);
    expect(result['field-strength']).toMatchObject({ at: 0.4, culprit: { did: 'keyed', stack: [0x120] } });
    expect(result.marks).toEqual([{ id: 'avis.field-strength', startNs: 400e6, endNs: 550e6 }]);
  });

  test('under the running method says so, and gives the stopped figure', () => {
    const result = avis({ method: { sweep: 'running' } }, [sweep(2950, 3250, { powerDbm: -10 })]);
    expect(result['field-strength']).toMatchObject({ verdict: 'pass', measured: about(751.3, 0.01) });
    expect(result['field-strength'].summary).toMatch(/not the §15\.31\(c\) method: stopped, it is 102,67\d µV\/m/);
    expect(result.horizontal.summary).toContain('§15.31(c)');
    expect(result.label).toMatchObject({ measured: 31, summary: expect.stringContaining('§15.31(c)') });
    expect(result.peak).toMatchObject({ verdict: 'fail', measured: about(field(5)), limit: 30_000 });
  });

  test('under the running method marks the 100 ms that fail', () => {
    const stall = carrier([leg(60_000, 3100, 3100)], { startNs: 500e6, powerDbm: -30 });
    const { marks, failed } = avis({ method: { sweep: 'running' } }, [sweep(), stall]);
    expect(failed).toEqual(['avis.field-strength']);
    expect(marks).toEqual([{ id: 'avis.field-strength', startNs: 500e6, endNs: 560e6 }]);
  });

  test('has its peak held to 20 dB over the horizontal limit too', () => {
    const result = avis({ antenna: { elevation: '0 deg' } }, [sweep(2950, 3250, { powerDbm: -36 })]);
    expect(result.peak).toMatchObject({ verdict: 'fail', measured: about(field(-21)), limit: 4000 });
  });

  test('is marginal when its margin is less than the uncertainty', () => {
    const result = avis({ radio: { uncertainty: '2 dB' } });
    expect(result['field-strength']).toMatchObject({ marginal: true, uncertainty: about(field(-25) - field(-27)) });
    expect(result.horizontal.marginal).toBe(false);
    expect(result.label).toMatchObject({ marginal: false, uncertainty: 2 });
    expect(avis({ radio: { uncertainty: '2 dB' }, antenna: { elevation: '-46 deg' } }).label.marginal).toBe(true);
  });

  test('leaves all but the antenna unassessed when there is none', () => {
    const assessed = (result) =>
      result.findings.filter(({ verdict }) => verdict !== 'not-assessed').map(({ id }) => id);
    expect(assessed(avis({}, []))).toEqual(['avis.antenna']);
    const unseen = avis({ radio: { 'noise-floor': '-95 dBm/MHz' } }, [], { unobserved: 'a real board hears no RF' });
    expect(assessed(unseen)).toEqual(['avis.out-of-sweep', 'avis.restricted-bands', 'avis.antenna']);
    expect(unseen.peak.summary).toBe('a real board hears no RF');
  });

  test('gives the same verdicts to one who asked in mid-run', () => {
    const first = sweep();
    const second = sweep(2950, 3250, { startNs: first.endNs });
    const { checks } = avis({}, [first]);
    checks.observe(second);
    expect(checks.findings(1e9)).toEqual(avis({}, [first, second]).findings);
  });
});

describe('the occupied band', () => {
  // A tone is 20 dB down where 2^(−4 (f / RBW)²) is 0.01.
  const TONE_HZ = 1e6 * Math.sqrt(Math.log2(100) / 4);

  test('of a tone is the width of the filter', () => {
    const tone = carrier([leg(1000, 3259, 3259)]);
    expect(avis({}, [tone])['occupied-band']).toMatchObject({
      verdict: 'fail',
      margin: about(1e6 - TONE_HZ),
      limit: 3260e6,
    });
  });

  test('is wider at a flyback than at a turn', () => {
    const triangle = carrier([leg(100, 2950, 3258), leg(100, 3258, 2950)], { repeats: 10 });
    expect(avis({}, [triangle])['occupied-band'].verdict).toBe('pass');
    const { marks, 'occupied-band': finding } = avis({}, [sweep(2950, 3258, { tunedBy: [8] })]);
    expect(finding).toMatchObject({ verdict: 'fail', culprit: { did: 'tuned', stack: [8] } });
    expect(marks).toContainEqual({ id: 'avis.occupied-band', startNs: 0, endNs: 150e6 });
  });

  test('fails a sweep across a gap, though both of its edges lie in bands', () => {
    expect(avis({}, [sweep(3200, 3300)])['occupied-band']).toMatchObject({ margin: -3.5e6, measured: 3263.5e6 });
  });

  test('passes a jump across a gap', () => {
    const hops = carrier([leg(100, 3000, 3200), leg(100, 3400, 3500)], { repeats: 100 });
    expect(avis({}, [hops])['occupied-band'].verdict).toBe('pass');
  });

  test('finds a worse edge that comes late', () => {
    const late = sweep(2902, 3100, { startNs: 300e6 });
    expect(avis({}, [sweep(), late])['occupied-band']).toMatchObject({ verdict: 'fail', limit: 2900e6, at: 0.3 });
  });
});

describe('the antenna', () => {
  test.each([
    [-60, 30, 25],
    [-40, 30, 12],
    [35, 50, 3],
    [-10, 30, 0],
    [4, 30, 0],
    [-90, 120, 16 / 3],
  ])('aimed at %i° and %i° wide is %s dB down in the wedge', (elevation, beamwidth, downDb) => {
    const { horizontal } = avis({ antenna: { elevation: `${elevation} deg`, beamwidth: `${beamwidth} deg` } });
    expect(horizontal).toMatchObject({ measured: about(field(-27 - downDb)), limit: 400 });
  });

  test.each([
    [{ elevation: '-45 deg' }, 45, 'pass'],
    [{ elevation: '-44.9 deg' }, 45, 'fail'],
    [{ elevation: '50 deg' }, 45, 'pass'],
    [{ beamwidth: '60 deg' }, 80, 'fail'],
    [{ gain: '-2 dBi', elevation: '0 deg' }, 0, 'pass'],
    [{ floor: '15 dB' }, undefined, 'fail'],
    [{ beamwidth: '70 deg' }, undefined, 'fail'],
  ])('%o needs a label of ±%s°', (antenna, degrees, verdict) => {
    const { label } = avis({ antenna });
    expect([label.measured, label.verdict]).toEqual([degrees, verdict]);
  });

  test('has its label worded in full', () => {
    const { label, checks } = avis();
    const wording = checks.exhibits(1e9).label;
    expect(wording).toMatch(
      /^This device complies with part 15 .* may not be pointed within ±45 degrees of the horizontal plane\.$/,
    );
    expect(label.summary).toContain(wording);
  });

  test.each([
    [{}, 'pass'],
    [{ beamwidth: '120 deg' }, 'pass'],
    [{ beamwidth: '200 deg' }, 'fail'],
    [{ floor: '2 dB' }, 'fail'],
    [{ kind: 'isotropic' }, 'fail'],
  ])('%o gives a directional %s', (antenna, verdict) => {
    expect(avis({ antenna }).antenna).toMatchObject({ verdict, basis: 'declared' });
  });

  function table(from, to, gainAt) {
    const rows = Array.from(
      { length: (to - from) / 2 + 1 },
      (_, index) => `${from + 2 * index},${gainAt(from + 2 * index)}`,
    );
    return join(folderWith({ 'cut.csv': ['Angle (deg),Gain (dBi)', ...rows].join('\n') }), 'cut.csv');
  }
  const horn = (degrees) => 15 - Math.min(12 * (degrees / 30) ** 2, 25);

  test('from a table of a horn gives what the horn gives', () => {
    const result = avis({ antenna: { file: table(-180, 178, horn), elevation: '-40 deg' } });
    expect(result.horizontal.measured).toEqual(about(field(-39)));
    expect([result.label.measured, result.antenna.verdict]).toEqual([45, 'pass']);
  });

  test('from a table counts a lobe on the horizon behind it', () => {
    const file = table(-180, 178, (degrees) => (degrees === -120 ? 5 : horn(degrees)));
    expect(avis({ antenna: { file } }).horizontal.measured).toEqual(about(field(-37)));
  });

  test('from a table of a dipole is not directional', () => {
    const file = table(
      -180,
      178,
      (degrees) => 2 + Math.max(-30, 20 * Math.log10(Math.abs(Math.cos((degrees * Math.PI) / 180)))),
    );
    expect(avis({ antenna: { file } }).antenna.verdict).toBe('fail');
  });

  test('from part of a cut says what is missing', () => {
    const half = avis({ antenna: { file: table(-90, 90, horn) } });
    expect(half.horizontal).toMatchObject({
      verdict: 'pass',
      summary: expect.stringContaining('not what lies behind'),
    });
    expect(half.antenna.verdict).toBe('not-assessed');
    const narrow = avis({ antenna: { file: table(-40, 40, horn) } });
    expect(narrow.horizontal).toMatchObject({
      verdict: 'not-assessed',
      summary: expect.stringContaining('covers only −40° to 40°'),
    });
    expect(half.label).toMatchObject({ verdict: 'not-assessed', summary: expect.stringContaining('±45°') });
    const raised = avis({ antenna: { file: table(-90, 90, horn), elevation: '-30 deg' } });
    expect(raised.label).toMatchObject({ verdict: 'fail', measured: 45 });
    expect(raised.horizontal.verdict).toBe('fail');
  });
});

describe('unwanted emissions', () => {
  const spur = (frequency, level) => ({ radio: { spurs: [{ frequency, level }] } });

  test('are not invented, and the verdict says what would settle them', () => {
    const result = avis();
    for (const id of ['out-of-sweep', 'restricted-bands']) {
      expect(result[id]).toMatchObject({ verdict: 'not-assessed', summary: expect.stringContaining('attach a trace') });
    }
    expect(result.peak.summary).toContain('covers only the fundamental');
  });

  test.each([
    ['2800 MHz', '-70 dBm', field(-55), 500],
    ['2900 MHz', '101 uV/m', 101, 500],
    ['1 GHz', '40 dBµV/m', 100, 500],
    ['130 MHz', '0.2 mV/m', 200, 150],
    ['960 MHz', '300 uV/m', 300, 200],
    ['13.38 MHz', '310 uV/m', 310, 300],
    ['100 kHz', '2500 uV/m', 2500, 2400],
  ])('a spur at %s of %s is held to §15.209 in a restricted band', (frequency, level, measured, limit) => {
    const result = avis(spur(frequency, level));
    expect(result['restricted-bands']).toMatchObject({
      measured: about(measured),
      limit: about(limit),
      basis: 'declared',
    });
  });

  test('a spur is held to 100 µV/m outside the sweep, and adds to the fundamental inside it', () => {
    expect(avis(spur('3255 MHz', '101 uV/m')).failed).toEqual(['avis.out-of-sweep']);
    expect(avis(spur('3255 MHz', '100 uV/m'))['out-of-sweep']).toMatchObject({ verdict: 'pass', margin: 0 });
    expect(avis(spur('3255 MHz', '1001 uV/m')).failed).toEqual(['avis.out-of-sweep', 'avis.peak']);
    const inside = avis(spur('3100 MHz', '-42 dBm'));
    expect(inside['field-strength'].measured).toEqual(about(Math.SQRT2 * field(-27)));
    expect(inside['out-of-sweep'].verdict).toBe('not-assessed');
  });

  test('a harmonic sweeps with the fundamental', () => {
    const radio = { harmonics: [{ order: 2, level: '-20 dBc' }] };
    expect(avis({ radio })['restricted-bands'].verdict).toBe('not-assessed');
    expect(avis({ radio })['out-of-sweep']).toMatchObject({ verdict: 'fail', measured: about(field(-47)) });
    const third = { harmonics: [{ order: 3, level: '-10 dBc' }] };
    expect(avis({ radio: third })['restricted-bands']).toMatchObject({
      verdict: 'fail',
      summary: expect.stringContaining('3rd harmonic at 9000 MHz'),
    });
    const running = avis({ radio, method: { sweep: 'running' } })['out-of-sweep'];
    expect(running).toMatchObject({ verdict: 'pass', summary: expect.stringContaining('stopped, it is 258 µV/m') });
  });

  test('a floor over part of the range names the rest', () => {
    const result = avis({ radio: { 'noise-floor': [{ from: '1 GHz', to: '18 GHz', level: '-90 dBm/MHz' }] } });
    // The mean of a Rayleigh envelope is √π / 2 of its RMS.
    expect(result['out-of-sweep'].measured).toEqual(about((field(-75) * Math.sqrt(Math.PI)) / 2));
    expect(result['out-of-sweep'].summary).toContain('no noise floor is declared for 30 to 1000 MHz and 18 to 20 GHz');
  });
});
