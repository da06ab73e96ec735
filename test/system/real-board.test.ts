import { describe, expect, test } from 'vitest';
import { judge } from '../support/bench.ts';
import { CONVOY, judgeOn } from './support/real-board.ts';
import { startStockUno, startUno } from './support/simulated-uno.ts';

const verdicts = (result, verdict) => result.checks.filter((check) => check.verdict === verdict).map(({ id }) => id);
const plus = (...events) => ({ ...CONVOY, timeline: [...CONVOY.timeline, ...events] });

describe("with txbench's firmware", () => {
  test('a scenario that passes on the emulator passes, on what was read back alone', async () => {
    const uno = await startUno();
    const result = await judgeOn(uno.port, CONVOY);
    expect((await judge(CONVOY, { board: 'emulated' })).outcome).toBe('passed');
    expect(result.problems).toEqual([]);
    expect(verdicts(result, 'pass')).toEqual([
      'avis.sweep-rate-min',
      'avis.sweep-rate-max',
      'avis.gating',
      'avis.antenna',
    ]);
    expect(result.check('avis.band').summary).toMatch(/cannot observe.*2950 MHz/);
    for (const id of ['avis.sweep-rate-min', 'avis.sweep-rate-max']) {
      const { measured, uncertainty, basis } = result.check(id);
      // simavr moves an edge to the end of an instruction, by a few of the sweep's 1600 cycles.
      expect(Math.abs(measured - 10_000)).toBeLessThan(60);
      expect(uncertainty).toBeCloseTo(measured * (0.008 + 1 / 1600), 0);
      expect(basis).toBe('observed');
    }
    expect(uno.isKeyed()).toBe(false);
  });

  test('the board plays each vehicle on its own clock, more of them than it can hold at once', async () => {
    const uno = await startUno();
    const timeline = Array.from({ length: 16 }, (_, index) => ({
      at: `${500 + 300 * index} ms`,
      vehicle: { speed: '10 m/s', length: '1 m' },
    }));
    await judgeOn(uno.port, { ...CONVOY, duration: '5500 ms', timeline });
    // The first is the check of the jumper.
    const [arrivals, departures] = ['arrived', 'left'].map((name) => uno.timesOf(name).slice(1));
    expect(arrivals).toHaveLength(16);
    arrivals.forEach((atMs, index) => {
      expect(Math.abs(atMs - arrivals[0] - 300 * index)).toBeLessThan(2);
      expect(Math.abs(departures[index] - atMs - 200)).toBeLessThan(2);
    });
  });

  test.each([
    ['too slow', { pace: 3000 }, 'avis.sweep-rate-min', 3333],
    ['too fast', { pace: 190 }, 'avis.sweep-rate-max', 52_632],
    ['once in 50 sweeps too slow', { stretch: 3200 }, 'avis.sweep-rate-min', 3333],
    ['slower than a turn of the timer', { pace: 42_000 }, 'avis.sweep-rate-min', 238],
  ])('a synthesiser that is %s fails, whatever it was told', async (_name, settings, id, rate) => {
    const result = await judgeOn((await startUno(settings)).port, CONVOY);
    expect(verdicts(result, 'fail')).toEqual([id]);
    expect(result.check(id).measured / rate).toBeCloseTo(1, 1);
  });

  test('pulses too fast to time fail, and do not starve the board', async () => {
    const result = await judgeOn((await startUno({ pace: 40 })).port, CONVOY);
    expect(result.outcome).toBe('failed');
    expect(result.check('avis.sweep-rate-max').measured).toBeGreaterThan(80_000);
  });

  test('a synthesiser that gives no ramp pulses is never passed', async () => {
    const result = await judgeOn((await startUno({ pulses: 0 })).port, CONVOY);
    expect(result.outcome).toBe('error');
    expect(result.problems[0]).toMatch(/no ramp pulse reached D7/);
  });

  test('a stuck sensor fails gating, by as long as the pin was really up', async () => {
    const uno = await startUno();
    const timeline = [{ at: '200 ms', fault: 'sensor-stuck-on', for: '1500 ms' }];
    const result = await judgeOn(uno.port, { ...CONVOY, timeline, expect: { violations: ['avis.gating'] } });
    const upMs = uno.timesOf('keyed').reduce((sum, atMs, index) => sum + uno.timesOf('unkeyed')[index] - atMs, 0);
    expect(result.problems).toEqual([]);
    expect(result.check('avis.gating').measured * 1000).toBeCloseTo(upMs, 0);
  });

  test.each(['host-freeze', 'link-down'])(
    'under %s the lease drops the pin, and later vehicles are served',
    async (fault) => {
      const uno = await startUno();
      const later = ['3000 ms', '3500 ms', '4000 ms'].map((at) => ({ ...CONVOY.timeline[0], at }));
      const timeline = [
        { at: '100 ms', vehicle: { speed: '10 m/s', length: '9 m' } },
        { at: '1100 ms', fault, for: '1500 ms' },
        ...later,
      ];
      const result = await judgeOn(uno.port, { ...CONVOY, duration: '5 s', timeline });
      const [leftMs] = uno.timesOf('left').slice(1);
      expect(result.problems).toEqual([]);
      expect(uno.timesOf('unkeyed').find((atMs) => atMs > leftMs) - leftMs).toBeLessThanOrEqual(1000);
      expect(uno.timesOf('keyed').at(-1)).toBeGreaterThan(leftMs + 1800);
    },
  );

  test('commands in the timeline reach the model, and a refused plan keys nothing', async () => {
    const uno = await startUno();
    const model = { sweep: { from: '3200 MHz', to: '3300 MHz' } };
    const result = await judgeOn(uno.port, { ...plus({ at: '1 s', command: 'arm' }), model, expect: { emits: false } });
    expect(result.problems).toEqual([]);
    expect(result.notes.join('\n')).toMatch(/configure was refused[\s\S]*arm was refused/);
    expect(uno.timesOf('keyed')).toEqual([]);
  });

  test('two boards in one process do not mix', async () => {
    const [sound, slow] = await Promise.all([startUno(), startUno({ pace: 3000 })]);
    const results = await Promise.all([judgeOn(sound.port, CONVOY), judgeOn(slow.port, CONVOY)]);
    expect(results.map((result) => result.problems)).toEqual([[], ['avis.sweep-rate-min failed']]);
  });

  test.each([
    [1, []],
    [2, [expect.stringMatching(/nothing was emitted/), expect.stringMatching(/never showed it sent/)]],
  ])('a DW1000 has emitted only if its own status says so (stand-in %d)', async (dw1000, problems) => {
    const uno = await startUno({ dw1000, vehicle: 0, sense: 0, ramp: 0 });
    const result = await judgeOn(uno.port, { system: 'uwb', duration: '2 s' });
    expect(result.problems).toEqual(problems);
    expect(verdicts(result, 'pass')).toEqual(['uwb.installation']);
  });
});

describe('with StandardFirmata', () => {
  test('nothing keys without the flag', async () => {
    const uno = await startStockUno();
    const result = await judgeOn(uno.port, CONVOY);
    expect(result.outcome).toBe('error');
    expect(result.problems[0]).toMatch(/no lease.*--allow-unleased/);
    expect(uno.timesOf('keyed')).toEqual([]);
  });

  test('the synthesiser gets the same words bit by bit, and only gating is observed', async () => {
    const [stock, own] = await Promise.all([startStockUno(), startUno()]);
    const result = await judgeOn(stock.port, { ...CONVOY, duration: '4 s' }, { allowUnleased: true });
    await judgeOn(own.port, { ...CONVOY, duration: '10 ms', timeline: [] });
    expect(result.problems).toEqual([]);
    expect(verdicts(result, 'pass')).toEqual(['avis.gating', 'avis.antenna']);
    expect(result.check('avis.gating').uncertainty).toBeGreaterThanOrEqual(0.02);
    expect(result.check('avis.sweep-rate-min').summary).toMatch(/StandardFirmata cannot time sweeps/);
    expect(stock.words().slice(-8)).toEqual(own.words().slice(-8));
    expect(stock.isKeyed()).toBe(false);
  });

  test('a frozen host leaves the transmitter on, and gating fails', async () => {
    const uno = await startStockUno();
    const timeline = [
      { at: '100 ms', vehicle: { speed: '10 m/s', length: '14 m' } },
      { at: '1500 ms', fault: 'host-freeze', for: '1500 ms' },
    ];
    const result = await judgeOn(uno.port, { ...CONVOY, site: {}, timeline }, { allowUnleased: true });
    expect(result.problems).toEqual(['avis.gating failed']);
  });
});
