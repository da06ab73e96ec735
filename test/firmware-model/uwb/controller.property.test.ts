import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PREAMBLE_SYMBOLS } from '../../../firmware-model/drivers/dw1000-phy.ts';
import { DESIGN, idle, Loop } from './support.ts';

const format = {
  prfMhz: fc.constantFrom(16, 64),
  dataRateKbps: fc.constantFrom(110, 850, 6800),
  preambleSymbols: fc.constantFrom(...PREAMBLE_SYMBOLS),
  bytes: fc.integer({ min: 5, max: 127 }),
};

const plan = fc.record({
  ...format,
  mode: fc.constantFrom('frames', 'frames', 'frames', 'carrier-wave'),
  channel: fc.constantFrom(5, 5, 5, 5, 2, 7),
  intervalUs: fc.constantFrom(0, 500, 1500, 5000),
});

const celsius = fc.integer({ min: -40, max: 85 });
const volts = fc.integer({ min: 2805, max: 3795 }).map((millivolts) => millivolts / 1000);

const action = fc.oneof(
  { weight: 4, arbitrary: fc.constant(['arm']) },
  { weight: 2, arbitrary: fc.tuple(fc.constant('configure'), plan) },
  fc.constantFrom(['disarm'], ['start'], ['tell', { kind: 'wake' }], ['tell', { kind: 'presence', present: true }]),
);

/** Mostly instant or quick, with stalls that release a burst. */
const delaysUs = fc.array(fc.constantFrom(1, 1, 1, 1, 50, 300, 990, 6000), { minLength: 1, maxLength: 23 });

describe('the UWB controller', () => {
  it('keeps every window within the limit and the band, whatever the commands and their delays', () => {
    const script = fc.array(fc.tuple(action, fc.nat(8000)), { minLength: 10, maxLength: 25 });
    let frames = 0;
    const property = fc.property(script, delaysUs, celsius, volts, fc.nat(6), (steps, delays, cold, supply, gain) => {
      const loop = new Loop({ ...DESIGN, antennaGainDbi: gain });
      let turn = 0;
      loop.delayUs = () => delays[turn++ % delays.length];
      loop.weather(cold, supply).start().run(50_000).configure({ intervalUs: 0 });
      for (const [[name, argument], waitUs] of steps) loop[name](argument).run(waitUs);
      frames += loop.frameStartsUs.length;
      expect(loop.worstWindowDbm).toBeLessThan(-41.3);
      expect(loop.pieces.filter((piece) => piece.centreHz !== 6489.6e6 || piece.bandwidthHz > 648e6)).toEqual([]);
    });
    fc.assert(property, { seed: 15_250, numRuns: 150 });
    expect(frames).toBeGreaterThan(300);
  });

  it('keeps even the worst burst of a frame under the peak limit', () => {
    const property = fc.property(fc.record(format), (chosen) => {
      const loop = idle().configure(chosen).arm().run(20_000);
      // At 1 MHz, lone pulses peak 37.26 dB above their RMS reading.
      const peaks = loop.pieces.map(
        (piece) => piece.dbm + 37.26 - 10 * Math.log10(piece.prfHz / 1e6) + piece.burstGainDb,
      );
      expect([peaks.length > 0, Math.max(...peaks) < 0]).toEqual([true, true]);
    });
    fc.assert(property, { seed: 15_250, numRuns: 100 });
  });

  it('comes within 1 dB of the average limit with any frame that is long enough for it', () => {
    const long = fc.record({ ...format, preambleSymbols: fc.constantFrom(512, 1024, 4096), prfMhz: fc.constant(64) });
    const property = fc.property(long, fc.integer({ min: -15, max: 60 }), (chosen, temperatureC) => {
      const loop = idle().weather(temperatureC).report().configure(chosen).arm().run(20_000);
      expect(loop.worstWindowDbm).toBeGreaterThan(-42.3);
    });
    fc.assert(property, { seed: 15_250, numRuns: 100 });
  });
});
