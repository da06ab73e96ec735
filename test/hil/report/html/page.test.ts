import { describe, expect, test } from 'vitest';
import { errorResult } from '../../../../hil/bench/outcome.ts';
import { linearTicks, logTicks } from '../../../../hil/report/html/charts/scale.ts';
import { renderReport } from '../../../../hil/report/html/index.ts';
import { entryOf, HOSTILE, hourWithGlitch, LATE, TRAFFIC, withText } from './runs.ts';

const textOf = (page) =>
  page
    .replace(/<style>[\s\S]*?<\/style>/, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/\s+/g, ' ');
const captionsOf = (page) =>
  [...page.matchAll(/<figcaption>([\s\S]*?)<\/figcaption>/g)].map(([, c]) => textOf(c).trim());

function pageOf(...entries) {
  const page = renderReport(entries);
  expect(page).not.toMatch(/NaN|Infinity|undefined|\[object/);
  return page;
}

describe('the report', () => {
  test('of an AVIS run has every chart, and the four exhibits labelled as simulated', async () => {
    const page = pageOf(await entryOf(LATE));
    const captions = captionsOf(page);
    const charts = [
      'Timeline',
      'Close-up of the first violation: gating',
      'Sweep rate',
      'Antenna pattern in elevation',
    ];
    expect(captions.slice(1, 5)).toEqual(charts);
    expect(captions.slice(5).map((caption) => /^§15\.251\(g\)\((\d)\) .* simulated$/.exec(caption)?.[1])).toEqual([
      ...'1234',
    ]);
    expect(textOf(page)).toMatch(/✗ fail gating §15\.251\(e\) 3\d\.?\d? ms 0 s −3\d\.?\d? ms observed/);
    expect(textOf(page)).toContain('may not be pointed within ±');
  });

  test('draws a steady sweep rate as a line from its first sweep to its last', async () => {
    const [, path] = /class="bold"><path class="envelope" d="M([^"]*)Z/.exec(pageOf(await entryOf(TRAFFIC)));
    const across = path.split(' ').filter((_, index) => index % 2 === 0);
    // The sensor sees the vehicle for 183 ms of the 600, which is 244 of the chart's 800 pixels.
    expect(Math.max(...across) - Math.min(...across)).toBeGreaterThan(220);
  });

  test('of a UWB run has nothing that belongs to AVIS', async () => {
    const page = pageOf(await entryOf({ system: 'uwb', duration: '300 ms' }));
    expect(captionsOf(page)).toContain('Close-up of the first emission');
    expect(textOf(page)).not.toMatch(/Sweep rate|vehicle in field|15\.251/);
  });

  test('never lets an expected violation read as compliance', async () => {
    const text = textOf(pageOf(await entryOf({ ...LATE, expect: { violations: ['avis.gating'] } })));
    expect(text).toContain('1 fail (as expected)');
    expect(text).toContain('✗ fail as expected gating');
  });

  test('says what was not assessed when nothing was emitted', async () => {
    const text = textOf(pageOf(await entryOf({ system: 'avis', duration: '10 ms' })));
    expect(text).toContain('? not assessed gating');
    expect(text).toContain('no emission seen');
  });

  test('shows where a run ended early', async () => {
    const { result, recordings } = await entryOf(TRAFFIC);
    expect(textOf(pageOf({ result, recordings: [{ ...recordings[0], endNs: 3e8 }] }))).toContain(
      'the run ended at 300 ms',
    );
  });

  test('draws the corner in which a check fails', async () => {
    const radio = { drift: '200 ppm/degC' };
    const entry = await entryOf({ ...TRAFFIC, radio, conditions: { temperature: ['25 degC', '45 degC', '30 degC'] } });
    const band = entry.result.checks.find(({ id }) => id === 'avis.band');
    Object.assign(band, { verdict: 'fail', corner: '30 °C, 3.3 V' });
    expect(captionsOf(pageOf(entry))).toContain('Timeline at 30 °C, 3.3 V');
  });

  test('keeps a small margin apart from zero, and shows a marginal one with its uncertainty', async () => {
    const { result } = await entryOf(TRAFFIC);
    const figures = {
      measured: -41.2996,
      limit: -41.3,
      margin: -0.0004,
      uncertainty: 1.5,
      marginal: true,
      unit: 'dBm',
    };
    const checks = [{ id: 'uwb.average', clause: '15.250(d)(1)', verdict: 'fail', summary: '', ...figures }];
    const text = textOf(pageOf({ result: { ...result, checks }, recordings: [] }));
    expect(text).toContain('✗ fail △ marginal');
    expect(text).toContain('−0.0004 dB ± 1.5 dB');
  });

  test('of several scenarios starts with what needs attention, and with the least margins', async () => {
    const wide = await entryOf({ ...TRAFFIC, name: 'wide' });
    const narrow = await entryOf({ ...TRAFFIC, name: 'narrow', model: { sweep: { to: '3200 MHz' } } });
    const broken = { result: errorResult('broken.yaml', new Error('it is empty')), recordings: [] };
    const [summary] = pageOf(narrow, wide, broken, await entryOf(LATE)).split('<section class="scenario"');
    const text = textOf(summary);
    expect(text).toMatch(
      /4 scenarios: 1 failed, 1 ended in an error, 2 passed .*late .*violates: gating .*it is empty .*narrow .*wide/,
    );
    expect(text).toMatch(/✓ pass band §15\.251, 15\.205\(a\) \+10[.\d]* MHz modelled wide/);
    expect(text).toMatch(/✗ fail gating §15\.251\(e\) −[.\d]+ ms observed late/);
  });

  test('of no scenarios says so', () => {
    expect(textOf(pageOf())).toContain('0 scenarios');
  });

  test("keeps users' text as text", async () => {
    const entry = withText(await entryOf(LATE), `${HOSTILE}\u202e\u001b`);
    const page = renderReport([entry, entry]);
    expect(page).not.toMatch(/<script|<img|onerror="|\u202e/);
    expect(page).not.toContain('\u001b');
  });

  test('of an hour stays small', () => {
    expect(pageOf(hourWithGlitch()).length).toBeLessThan(200_000);
  });
});

test('ticks fall on round values', () => {
  expect(linearTicks([-0.25, 0.65], 5).map(({ label }) => label)).toEqual(['−0.2', '0', '0.2', '0.4', '0.6']);
  expect(linearTicks([3339e6, 3340e6], 4, 1e6).map(({ label }) => label)).toEqual(['3339', '3339.5', '3340']);
  expect(linearTicks([1, 1], 5)).toEqual([]);
  expect(logTicks([30, 1000], 1, String).map(({ label }) => label)).toEqual(['', '100', '', '', '1000']);
});
