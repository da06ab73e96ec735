import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as dw1000 from '../../../firmware-model/drivers/dw1000.ts';
import {
  airTimeUs,
  CHANNEL_NUMBERS,
  CHANNELS,
  DATA_RATES_KBPS,
  PREAMBLE_SYMBOLS,
  PRFS_MHZ,
  powerByte,
} from '../../../firmware-model/drivers/dw1000-phy.ts';
import { Dw1000Socket } from '../../hil/radios/dw1000/support.ts';

const EXAMPLE = { channel: 5, prfMhz: 64, dataRateKbps: 6800, preambleSymbols: 128, bytes: 12 };

const hex = (transfers) => transfers.map((bytes) => Buffer.from(bytes).toString('hex'));

describe("the DW1000 driver's transfers", () => {
  it("are the User Manual's for channel 5", () => {
    expect(hex(dw1000.formatWrites(EXAMPLE))).toEqual([
      'eb071d040008',
      'eb0bbe',
      'e80ce33f1e',
      'ea0bc0',
      '9f5500484a',
      '880c401600',
    ]);
  });

  it('set the chip up, read it and start it', () => {
    expect(hex(dw1000.SET_UP).join(' ')).toBe('8d40 ea0c00 ef2400 a404 8f02000003 8400120400 e81180 e8120a e8120f');
    expect(hex(dw1000.readFactoryCount('temperature'))).toEqual(['ed040900', 'ed0603', 'ed0600', '6d0a00']);
    expect(hex(dw1000.READ_SENSORS)).toEqual(['aa01', 'aa00', '6a030000']);
    expect(hex([dw1000.READ_IDENTITY, dw1000.READ_STATUS, dw1000.CLEAR_LOCK_LOST, dw1000.START_FRAME])).toEqual([
      '0000000000',
      '0f00000000',
      '8f00000003',
      '8d02',
    ]);
    expect(hex([dw1000.powerWrite({ header: 0x46, body: 0x54 })])).toEqual(['9e46465446']);
  });

  it("use a preamble code that the standard allows on the channel, and each channel's own tuning", () => {
    const codes = (prfMhz) =>
      CHANNEL_NUMBERS.map((channel) => dw1000.formatWrites({ ...EXAMPLE, channel, prfMhz })[4][4] >> 3);
    expect([codes(16), codes(64)]).toEqual([
      [1, 3, 5, 7, 3, 7],
      [9, 9, 9, 17, 9, 17],
    ]);
    expect(hex(dw1000.formatWrites({ ...EXAMPLE, channel: 7 })).slice(1, 4)).toEqual([
      'eb0bbe',
      'e80ce07d1e',
      'ea0b93',
    ]);
  });

  it("give the frame that the bench's own decoder sees", () => {
    const format = fc.record({
      channel: fc.constantFrom(...CHANNEL_NUMBERS),
      prfMhz: fc.constantFrom(...PRFS_MHZ),
      dataRateKbps: fc.constantFrom(...DATA_RATES_KBPS),
      preambleSymbols: fc.constantFrom(...PREAMBLE_SYMBOLS),
      bytes: fc.integer({ min: 5, max: 127 }),
    });
    const property = fc.property(format, (chosen) => {
      const { centreHz, bandwidthHz, referencePower } = CHANNELS[chosen.channel];
      const byte = referencePower[chosen.prfMhz];
      const chip = new Dw1000Socket();
      const power = dw1000.powerWrite({ header: byte, body: byte });
      for (const bytes of [...dw1000.SET_UP, ...dw1000.formatWrites(chosen), power]) chip.transfer(bytes);
      const [frame] = chip.frame();
      expect(frame).toMatchObject({ centreHz, densityDbm: -41.3, prfHz: chosen.prfMhz * 0.975e6 });
      expect(Math.abs(frame.bandwidthHz - bandwidthHz)).toBeLessThan(0.5e6);
      expect(frame.endNs / 1e3).toBeCloseTo(airTimeUs(chosen), 1);
      expect(chip.assumed).not.toMatch(/FS_PLLCFG|TC_PGDELAY|RF_TXCTRL/);
    });
    fc.assert(property, { seed: 1000, numRuns: 150 });
  });
});

describe('the DW1000 driver', () => {
  it("gives the air time of Decawave's example", () => {
    expect(airTimeUs(EXAMPLE)).toBeCloseTo(178.4, 1);
  });

  it('reads replies from their end, whatever came back during the header', () => {
    expect(dw1000.isDw1000([0xff, 0x30, 0x01, 0xca, 0xde])).toBe(true);
    expect(dw1000.isDw1000([0xff, 0x02, 0x03, 0xca, 0xde])).toBe(false);
    expect(dw1000.decodeFactoryCount([0xff, 0xff, 0x9a])).toBe(0x9a);
    expect(dw1000.decodeStatus([0xff, 0xfd, 0xff, 0xff, 0xfc])).toEqual({ restarted: false, lockLost: false });
    expect(dw1000.decodeStatus([0, 0x02, 0, 0, 0x01])).toEqual({ restarted: true, lockLost: true });
    const { celsius, volts } = dw1000.decodeSensors([0xff, 0xff, 200, 90], { supply: 150, temperature: 130 });
    expect([celsius.toFixed(1), volts.toFixed(3)]).toEqual(['-22.6', '3.589']);
  });

  it.each([
    [0, 3, 0x85],
    [0.49, 3, 0x85],
    [-0.01, 3, 0x84],
    [13, 3, 0x9f],
    [13.5, 3, 0x7a],
    [-2.5, 3, 0x80],
    [-3, 3, 0xa5],
    [-3, 2.5, 0xa4],
    [-8.5, 3, 0xc0],
    [-8.6, 3, undefined],
    [40, 3, 0x1f],
  ])('moves 0x85 by %d dB, with coarse steps of %d dB, to %i', (boostDb, coarseStepDb, byte) => {
    expect(powerByte(0x85, boostDb, coarseStepDb)).toBe(byte);
  });
});
