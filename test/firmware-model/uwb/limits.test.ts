import { describe, expect, it } from 'vitest';
import { whyOutOfRange } from '../../../firmware-model/uwb/design.ts';
import { occupiedBand, whyIllegal } from '../../../firmware-model/uwb/plan.ts';
import { framePower, riseDb } from '../../../firmware-model/uwb/power.ts';
import { DESIGN, PLAN } from './support.ts';

const drifting = (drift) => ({ ...DESIGN, drift: { ...DESIGN.drift, ...drift } });

describe("the UWB model's working range", () => {
  it.each([
    [-40.6, 3.3],
    [85.6, 3.3],
    [25, 2.796],
    [25, 3.804],
  ])('takes a reading of %d °C and %d V, which may be in range', (celsius, volts) => {
    expect(whyOutOfRange({ celsius, volts }, DESIGN)).toBeUndefined();
  });

  it.each([
    [-40.7, 3.3, 'the temperature is -40.7 °C, outside -40 to 85 °C'],
    [85.7, 3.3, 'the temperature is 85.7 °C, outside -40 to 85 °C'],
    [25, 2.79, 'the supply is 2.79 V, outside 2.80 to 3.79 V'],
    [25, 3.81, 'the supply is 3.81 V, outside 2.80 to 3.79 V'],
  ])('ends at %d °C and %d V', (celsius, volts, reason) => {
    expect(whyOutOfRange({ celsius, volts }, DESIGN)).toBe(reason);
  });
});

describe('a UWB plan', () => {
  it('is legal on channel 5', () => {
    expect(whyIllegal(PLAN, DESIGN)).toBeUndefined();
  });

  it.each([
    [1, '3170 to 3819'],
    [2, '3669 to 4318'],
    [3, '4168 to 4817'],
    [4, '3130 to 4858'],
    [7, '5785 to 7194'],
  ])('is illegal on channel %i', (channel, band) => {
    expect(whyIllegal({ ...PLAN, channel }, DESIGN)).toBe(
      `§15.250(a): channel ${channel} can occupy ${band} MHz, which is not within 5925 to 7250 MHz; ` +
        'the nearest legal plan has channel: 5',
    );
  });

  it('is illegal as a carrier wave', () => {
    expect(whyIllegal({ ...PLAN, mode: 'carrier-wave' }, DESIGN)).toMatch(/^§15\.250\(b\).*mode: frames$/);
  });

  it('is legal on channel 7 with a pulse that is narrow enough, unless it drifts', () => {
    const legal = (widthHz, design) =>
      !whyIllegal({ ...PLAN, channel: 7 }, { ...design, bandwidthsHz: { 7: widthHz } });
    // 564.6 MHz lie below the centre, and the crystal takes 0.13.
    expect([legal(1128.9e6, DESIGN), legal(1129e6, DESIGN)]).toEqual([true, false]);
    expect([legal(1120e6, DESIGN), legal(1120e6, drifting({ ppmPerC: 20 }))]).toEqual([true, false]);
  });

  it('has no nearest legal plan when no channel fits', () => {
    expect(whyIllegal(PLAN, drifting({ ppmPerC: 600 }))).toMatch(/; no channel fits$/);
  });

  it('occupies its width and the worst drift to either side', () => {
    const { fromHz, toHz } = occupiedBand(5, drifting({ ppmPerC: -10, ppmPerV: -1000 }));
    // 20 ppm, 66.2 °C from 25 and 0.515 V from 3.3, with a reading that is at the end of its range and wrong too.
    const reachHz = 324e6 + 6489.6 * (20 + 662 + 515);
    expect(fromHz).toBeCloseTo(6489.6e6 - reachHz, 0);
    expect(toHz).toBeCloseTo(6489.6e6 + reachHz, 0);
  });
});

describe("a UWB frame's power", () => {
  const LONG = { ...PLAN, preambleSymbols: 2048 };

  it('allows for drift, and for the error of both sensors', () => {
    const errorDb = 0.6 * 0.065 + 0.01 * 3.34;
    expect(riseDb({ celsius: 25, volts: 3.3 }, DESIGN)).toBeCloseTo(errorDb, 9);
    expect(riseDb({ celsius: -15, volts: 3.6 }, DESIGN)).toBeCloseTo(2.6 + 1.002 + errorDb, 9);
  });

  it('is a guard below the reference for a frame that fills the window', () => {
    expect(framePower(LONG, DESIGN, -0.26)).toEqual({ header: 0x85, body: 0x85 });
    expect(framePower(LONG, DESIGN, -0.24)).toEqual({ header: 0x84, body: 0x84 });
  });

  it('is boosted by the share of the window that a frame leaves empty', () => {
    // 308.7 µs of 1000 is 5.1 dB.
    expect(framePower(PLAN, DESIGN, 0)).toEqual({ header: 0x85 + 9, body: 0x85 + 9 });
  });

  it.each([{ antennaGainDbi: 2 }, { uncertaintyDb: 2 }, { referenceDensityDbm: -39.3 }])(
    'is 2 dB less with %j',
    (change) => {
      expect(framePower(LONG, { ...DESIGN, ...change }, 0).body).toBe(0x84 - 4);
    },
  );

  it('is held down by the peak of the bursts, which are longer in the header', () => {
    // At 15.6 MHz the ceiling is −41.8 dBm/MHz for a long burst, and −31.4 for the 2 pulses of 6.8 Mb/s.
    const short = { ...PLAN, prfMhz: 16, preambleSymbols: 64, bytes: 5 };
    expect(framePower(short, DESIGN, 0)).toEqual({ header: 0x48 - 2, body: 0x48 + 12 });
    expect(framePower({ ...short, dataRateKbps: 850 }, DESIGN, 0)).toEqual({ header: 0x48 - 2, body: 0x48 - 2 });
  });

  it('is never more than 6 dB above the reference', () => {
    expect(framePower(PLAN, DESIGN, -10)).toEqual({ header: 0x85 + 12, body: 0x85 + 12 });
  });

  it('does not exist when the weakest is too strong', () => {
    expect([framePower(LONG, DESIGN, 8.2), framePower(LONG, DESIGN, 8.3)]).toEqual([
      { header: 0xc0, body: 0xc0 },
      undefined,
    ]);
  });
});
