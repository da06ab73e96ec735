import { describe, expect, test } from 'vitest';
import { judge } from '../../support/bench.ts';

const car = (atMs) => ({ at: `${atMs} ms`, vehicle: { speed: '200 km/h', length: '4 m' } });
const scenario = (more) => ({ system: 'avis', duration: '160 ms', timeline: [car(0)], ...more });
const CORNERS = { temperature: ['-20 degC', '50 degC'], supply: ['85 %', '115 %'] };
const PLANNED = ['avis.band', 'avis.occupied-band', 'avis.sweep-rate-min', 'avis.sweep-rate-max', 'avis.gating'];

function expectCompliance(result) {
  expect(result.problems).toEqual([]);
  expect(PLANNED.map((id) => result.check(id).verdict)).toEqual(PLANNED.map(() => 'pass'));
}

/** Asks for a sweep, sees it refused, and returns the plan that the refusal offers. */
async function offerFor(sweep, radio) {
  const result = await judge(scenario({ model: { sweep }, radio, expect: { emits: false } }));
  expect(result.outcome).toBe('passed');
  const [, from, to, rate] = /sweep: \{ from: (.+), to: (.+), rate: (.+) \}/.exec(result.notes.join('\n'));
  return { from, to, rate };
}

describe.each([
  ['the reference radio', {}],
  [
    'a poor radio',
    { reference: '26 MHz', drift: ['-5 ppm/degC', '20 ppm/V'], overshoot: '1 MHz', 'lock-time': '2 ms' },
  ],
])('with %s', (_, radio) => {
  test.each([
    ['2900 MHz', '3260 MHz', '50 kHz'],
    ['3332 MHz', '3267 MHz', '4 kHz'],
    ['3339 MHz', '3345.8 MHz', '50000/s'],
    ['3358 MHz', '3600 MHz', '4000/s'],
  ])('the plan offered for %s to %s at %s complies at every corner', async (from, to, rate) => {
    const sweep = await offerFor({ from, to, rate }, radio);
    expectCompliance(await judge(scenario({ model: { sweep }, radio, conditions: CORNERS })));
  });
});

describe.each(['virtual', 'emulated'])('on the %s board', (board) => {
  test('a new plan under a vehicle cuts no sweep, and waits for lock', async () => {
    const configure = { sweep: { from: '3400 MHz', to: '3550 MHz', rate: '4000/s' } };
    const timeline = [car(0), { at: '60 ms', configure }];
    const result = await judge(scenario({ radio: { 'lock-time': '3 ms' }, timeline }), { board });
    expectCompliance(result);
    expect(result.check('avis.sweep-rate-min').measured).toBeCloseTo(4001.6, 1);
    expect(result.check('avis.sweep-rate-max').measured).toBeCloseTo(10_000, 1);
  });

  test.each([{ temperature: '52 degC' }, { temperature: '-22 degC' }, { supply: '84 %' }, { supply: '116 %' }])(
    'nothing is emitted at %o',
    async (conditions) => {
      const result = await judge(scenario({ conditions, expect: { emits: false } }), { board });
      expect(result.outcome).toBe('passed');
      expect(result.notes.join('\n')).toContain('latched off');
    },
  );

  test('a stuck sensor emits from the debounce to max-presence', async () => {
    const model = { debounce: '10 ms', 'max-presence': '50 ms' };
    const result = await judge(scenario({ model, timeline: [{ at: '10 ms', fault: 'sensor-stuck-on' }] }), { board });
    expect(result.check('avis.gating')).toMatchObject({ verdict: 'fail', measured: expect.closeTo(0.04, 2) });
  });
});
