import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parsePlan } from '../../../hil/scenario/load.ts';
import { judge } from '../../support/bench.ts';

const uwb = (more = {}) => ({ system: 'uwb', duration: '300 ms', ...more });

describe('the UWB model on the bench', () => {
  it.each(['virtual', 'emulated'])('needs only a duration to come within 1.5 dB of the limit (%s)', async (board) => {
    const result = await judge({ system: 'uwb', duration: '10 ms' }, { board });
    expect([result.outcome, result.check('uwb.peak').verdict]).toEqual(['passed', 'pass']);
    // 308.7 µs at 4.5 dB above the limit.
    expect(result.check('uwb.average').margin).toBeCloseTo(-10 * Math.log10(0.3087) - 4.5, 2);
  });

  it("takes the scenario's calibration, antenna and uncertainty into its budget", async () => {
    const radio = { density: '-39 dBm/MHz', 'coarse-step': '2.5 dB', uncertainty: '2 dB', drift: '-0.1 dB/degC' };
    const result = await judge(uwb({ radio, antenna: { gain: '2.15 dBi' }, conditions: { temperature: '0 degC' } }));
    const { margin } = result.check('uwb.average');
    expect([margin > 2, margin < 3]).toEqual([true, true]);
  });

  it('violates nothing under any mix of plan, corner and faults', async () => {
    const ms = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((micros) => `${micros} us`);
    const plan = fc.record({
      prf: fc.constantFrom('16 MHz', '64 MHz'),
      'data-rate': fc.constantFrom('110 kb/s', '850 kb/s', '6.8 Mb/s'),
      preamble: fc.constantFrom(64, 256, 1024),
      interval: ms(0, 4),
    });
    const faults = fc.constantFrom('host-freeze', 'link-down', 'broker-down', 'board-reset', 'lock-lost');
    const event = fc.oneof(
      fc.record({ at: ms(20, 300), fault: faults, for: ms(0.001, 20) }),
      fc.record({ at: ms(20, 300), configure: plan }),
      fc.record({ at: ms(20, 300), command: fc.constantFrom('arm', 'arm', 'disarm') }),
    );
    const conditions = fc.record({
      temperature: fc.integer({ min: -40, max: 85 }).map((celsius) => `${celsius} degC`),
      supply: fc.integer({ min: 85, max: 115 }).map((percent) => `${percent} %`),
    });
    const property = fc.asyncProperty(plan, conditions, fc.array(event), async (model, corner, timeline) => {
      expect((await judge(uwb({ model, conditions: corner, timeline }))).problems).toEqual([]);
    });
    await fc.assert(property, { seed: 15_250, numRuns: 25 });
  });
});

describe('a UWB plan', () => {
  it.each([
    ['110 kb/s', 110],
    ['110kbps', 110],
    ['850 kbit/s', 850],
    ['6.8 Mbps', 6800],
    ['6800 kb/s', 6800],
  ])('reads a data rate of %s', (text, dataRateKbps) => {
    expect(parsePlan({ 'data-rate': text }, 'uwb')).toMatchObject({ dataRateKbps });
  });

  it('lets through what is illegal, for the model to refuse', () => {
    const plan = { channel: 2, mode: 'carrier-wave' };
    expect(parsePlan({ ...plan, interval: '0 s' }, 'uwb')).toMatchObject({ ...plan, intervalUs: 0 });
  });

  it.each([
    [{ channel: 9 }, 'one that the DW1000 has: 1, 2, 3, 4, 5, 7'],
    [{ prf: '32 MHz' }, 'one that the DW1000 has: 16 MHz, 64 MHz'],
    [{ 'data-rate': '1 Mb/s' }, 'one that the DW1000 has: 110 kb/s'],
    [{ 'data-rate': '6.8 MHz' }, 'is not a data rate'],
    [{ preamble: 100 }, 'one that the DW1000 has: 64, 128'],
    [{ bytes: 128 }, 'from 5 to 127'],
  ])('is bad input with %j, which no DW1000 can send', (plan, message) => {
    expect(() => parsePlan(plan, 'uwb')).toThrow(message);
  });
});
