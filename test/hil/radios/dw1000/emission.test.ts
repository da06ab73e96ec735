import { describe, expect, it } from 'vitest';
import { BenchError } from '../../../../hil/errors.ts';
import { UNSEEN_SET_UP } from '../../../../hil/radios/dw1000/index.ts';
import { Dw1000Socket, PINS, SHORT_FRAME, TRXOFF, TXSTRT, tuned } from './support.ts';

const lengthUs = (events) => (events.at(-1).endNs - events[0].startNs) / 1e3;
const densities = (events) => events.map((event) => Number(event.densityDbm.toFixed(6)));
const smart = () => tuned().write(0x04, 0, 4, 0x1200).power(0x25456585);

describe("a DW1000's air time", () => {
  it.each([
    ["Decawave's example", SHORT_FRAME, 178.4],
    ['110 kb/s, 16 MHz, 2048 symbols, 24 bytes', 0x00290018, 2112 * 0.99359 + (21 + 192 + 48) * 8.20513],
    ['850 kb/s, 64 MHz, 1024 symbols, 127 bytes', 0x000a207f, 1032 * 1.01763 + (21 + 1016 + 192) * 1.02564],
    ['6.8 Mb/s, 16 MHz, 64 symbols, 1023 bytes', 0x000543ff, 72 * 0.99359 + 21 * 1.02564 + (8184 + 1200) * 0.128205],
  ])('is right for %s', (_name, format, microseconds) => {
    expect(lengthUs(tuned().format(format).frame())).toBeCloseTo(microseconds, 0);
  });

  it("grows by 8 symbols with Decawave's 16-symbol delimiter", () => {
    const socket = tuned().format(0x0025200c).write(0x21, 0, 1, 16);
    const standard = lengthUs(socket.frame());
    expect(lengthUs(socket.write(0x1f, 0, 4, 0x00020055).frame()) - standard).toBeCloseTo(8 * 0.99359, 3);
  });

  it.each([
    ['TRXOFF', (socket) => socket.control(TRXOFF)],
    ['the reset pin', (socket) => socket.pin(PINS.reset, 'low')],
    ['a soft reset', (socket) => socket.write(0x36, 3, 1, 0)],
    ['sleep', (socket) => socket.write(0x2c, 6, 1, 1).write(0x2c, 2, 1, 2)],
  ])('is cut by %s', (_name, cut) => {
    expect(cut(tuned().control(TXSTRT).wait(50)).wait(500).spans()).toEqual([[0, 50]]);
  });

  it('is not cut by a reset of the receiver, or by enabling it', () => {
    const socket = tuned().control(TXSTRT).wait(50).write(0x36, 3, 1, 0xe0).control(0x100);
    expect(socket.wait(500).spans()).toEqual([[0, 178.4]]);
  });

  it('is nothing for TXSTRT together with TRXOFF', () => {
    const socket = tuned().control(TXSTRT | TRXOFF);
    expect(socket.wait(500).spans()).toEqual([]);
  });

  it('follows the frame before by 6 symbols when started during it', () => {
    expect(tuned().control(TXSTRT).wait(50).control(TXSTRT).wait(500).spans()).toEqual([
      [0, 178.4],
      [184.5, 362.9],
    ]);
  });
});

describe("a DW1000's power", () => {
  it('is the calibrated density at the reference word', () => {
    expect(tuned().frame()).toMatchObject([{ densityDbm: -41.3, prfHz: 62.4e6, shape: 'raised-cosine' }]);
    expect(tuned({ density: '-44 dBm/MHz' }).frame()).toMatchObject([{ densityDbm: -44 }]);
  });

  it('moves by 0.5 dB a fine step and by the set coarse step', () => {
    expect(densities(tuned().power(0x66666666).frame())).toEqual([-37.8]);
    expect(densities(tuned({ 'coarse-step': '2.5 dB' }).power(0x66666666).frame())).toEqual([-38.3]);
  });

  it('takes the header from byte 1 and the rest from byte 2 when smart power is off', () => {
    const events = tuned().power(0x1f65851f).frame();
    expect(densities(events)).toEqual([-38.3, -41.3, -38.3]);
    expect(lengthUs([events[1]])).toBeCloseTo(21 * 1.02564, 3);
  });

  it('is off at coarse 7', () => {
    expect(tuned().power(0xe0e0e0e0).frame()).toEqual([]);
  });

  it.each([
    [0x06, 23, 9],
    [0x06, 24, 6],
    [0x06, 123, 6],
    [0x06, 124, 3],
    [0x16, 67, 6],
    [0x16, 68, 3],
    [0x26, 166, 3],
  ])('is boosted by smart power for preamble bits %i and %i bytes by %i dB, but for the header', (bits, bytes, db) => {
    const events = smart()
      .format((bits << 16) | 0x4000 | bytes)
      .frame();
    expect(densities(events)).toEqual([-41.3 + db, -41.3, -41.3 + db].map((dbm) => Number(dbm.toFixed(6))));
  });

  it.each([0x002640a7, 0x0036400c, 0x0006200c])('is not boosted for TX_FCTRL %i', (format) => {
    expect(densities(smart().format(format).frame())).toEqual([-41.3]);
  });

  it('follows a write in the middle of a frame', () => {
    const events = tuned().control(TXSTRT).wait(50).power(0x65656565).wait(500).emitted();
    expect(densities(events)).toEqual([-41.3, -38.3]);
    expect(events[1].startNs).toBe(50e3);
  });

  it('is 0x0E080222 on channel 5 at 16 MHz for a chip that was never programmed', () => {
    const socket = new Dw1000Socket();
    const events = socket.frame();
    // 0x08 and 0x22 are 22 and 16 dB of gain, against 16 dB for the reference 0x48.
    expect(densities(events)).toEqual([-35.3, -41.3, -35.3]);
    expect(events[0]).toMatchObject({ centreHz: 6489.6e6, prfHz: 15.6e6 });
    expect(socket.assumed).toContain('power-on TX_POWER');
  });

  it('peaks higher in the bursts of header and data than in the preamble', () => {
    const gains = (socket) => socket.frame().map((event) => Number(event.burstGainDb.toFixed(1)));
    // The filter's response has a spread of 5.3 ns: two pulses 2 ns apart give 1.96 of one, and a long run 6.63.
    expect(gains(smart().format(0x0015400c))).toEqual([0, 16.4, 5.9]);
    expect(gains(tuned())).toEqual([16.4]);
  });
});

describe("a DW1000's spectrum", () => {
  const tune = (channel, pll, delay, radio = {}) =>
    tuned(radio).write(0x1f, 0, 1, channel).write(0x2b, 7, 4, pll).write(0x2a, 0x0b, 1, delay);
  const band = (socket) =>
    socket.frame().map((event) => [event.centreHz / 1e6, Math.round(event.bandwidthHz / 1e6)])[0];

  it.each([
    [1, 0x09000407, 0xc9, [3494.4, 648]],
    [2, 0x08400508, 0xc2, [3993.6, 648]],
    [3, 0x08401009, 0xc5, [4492.8, 648]],
    [4, 0x08400508, 0x95, [3993.6, 1727]],
    [5, 0x0800041d, 0xc0, [6489.6, 648]],
    [7, 0x0800041d, 0x93, [6489.6, 1408]],
  ])("is the standard's on channel %i", (channel, pll, delay, expected) => {
    expect(band(tune(channel, pll, delay))).toEqual(expected);
  });

  it('has the measured width where one is given', () => {
    const socket = tune(7, 0x0800041d, 0x93, { bandwidth: { 'channel-7': '900 MHz' } });
    expect(band(socket)).toEqual([6489.6, 900]);
    expect(socket.assumed).not.toContain('reference pulse');
  });

  it.each([
    ['the PLL', 5, 0x08400508],
    ['CHAN_CTRL', 2, 0x0800041d],
  ])('lies outside the band when %s alone says channel 2', (_name, channel, pll) => {
    const socket = tune(channel, pll, 0xc2);
    expect(band(socket)).toEqual([3993.6, 648]);
    expect(socket.assumed).toContain('write both for one channel');
  });

  it("is as wide as channel 7's with its TC_PGDELAY, and gets no credit for a longer pulse", () => {
    expect(band(tune(5, 0x0800041d, 0x93))).toEqual([6489.6, 1408]);
    expect(band(tune(7, 0x0800041d, 0xc0))).toEqual([6489.6, 1408]);
  });
});

describe("a DW1000's test modes", () => {
  const continuous = (period) => tuned().write(0x0a, 0, 4, period).write(0x2f, 0x24, 1, 0x10).control(TXSTRT);

  it('repeat a frame each DX_TIME until a reset', () => {
    expect(continuous(124_800).wait(2100).write(0x36, 3, 1, 0).wait(3000).spans()).toEqual([
      [0, 178.4],
      [1000, 1178.4],
      [2000, 2100],
    ]);
  });

  it('repeat it back to back when the period is shorter than the frame', () => {
    expect(continuous(4).wait(1000).spans()).toEqual([[0, 1000]]);
  });

  it('give a carrier that TRXOFF does not end', () => {
    const socket = tuned().wait(10).write(0x2a, 0x0c, 1, 0x13).wait(90).control(TRXOFF).wait(100);
    expect(socket.write(0x2a, 0x0c, 1, 0).wait(100).spans()).toEqual([[10, 200]]);
    expect(socket.air[0]).toMatchObject({ kind: 'carrier', legs: [{ fromHz: 6489.6e6, toHz: 6489.6e6 }] });
  });

  it.each([
    ['reserved bit rate', (socket) => socket.format(0x0016600c)],
    ['reserved pulse repetition frequency', (socket) => socket.format(0x0014400c)],
    ['reserved preamble length', (socket) => socket.format(0x003e400c)],
    ['channel 6', (socket) => socket.write(0x1f, 0, 1, 6)],
    ['FS_PLLCFG is 0x12345678', (socket) => socket.write(0x2b, 7, 4, 0x12345678)],
    ['TC_PGDELAY is 0x20', (socket) => socket.write(0x2a, 0x0b, 1, 0x20)],
    ['TC_PGTEST = 0x11', (socket) => socket.write(0x2a, 0x0c, 1, 0x11)],
    ['OSTSM', (socket) => socket.write(0x24, 0, 1, 1)],
    ['OTP', (socket) => socket.write(0x2d, 6, 1, 0x40)],
  ])('that are not modelled end the run by name: %s', (name, setUp) => {
    expect(() => setUp(tuned()).frame()).toThrow(name);
    expect(() => setUp(tuned()).frame()).toThrow(BenchError);
  });
});

describe("a DW1000's emissions", () => {
  it('name the code that keyed it, and the write most likely at fault', () => {
    const socket = tuned();
    const from = (address) => Object.assign(socket, { stack: [address] });
    from(1).power(0x65656565);
    from(2).power(0x65656565);
    expect(from(3).frame()).toMatchObject([{ keyedBy: [3], tunedBy: [1] }]);
    from(4).write(0x2b, 7, 4, 0x08400508);
    from(5).power(0x67676767);
    expect(from(6).frame()).toMatchObject([{ keyedBy: [6], tunedBy: [4] }]);
  });

  it('in a capture are marked as unknown until it has shown the set-up or a reset', () => {
    const unknown = (setUp, replayed = true) => {
      const socket = setUp(new Dw1000Socket({}, { replayed }));
      socket.frame();
      return socket.assumptions.has(UNSEEN_SET_UP);
    };
    expect(unknown((socket) => socket)).toBe(true);
    expect(unknown((socket) => socket.tuned())).toBe(true);
    expect(unknown((socket) => socket.tuned().write(0x1f, 0, 1, 5))).toBe(false);
    expect(unknown((socket) => socket.write(0x36, 3, 1, 0))).toBe(false);
    expect(unknown((socket) => socket, false)).toBe(false);
  });

  it('rest on an unconfirmed figure only where it matters and the scenario does not give it', () => {
    const assumed = (radio, power, temperatureC) => {
      const socket = tuned(radio).power(power);
      socket.conditions = { temperatureC, supplyV: 3.3 };
      socket.frame();
      return socket.assumed.match(/radio\.(density|coarse-step|drift)/g) ?? [];
    };
    expect(assumed({}, 0x85858585, 25)).toEqual(['radio.density']);
    expect(assumed({}, 0x65656565, 0)).toEqual(['radio.density', 'radio.coarse-step', 'radio.drift']);
    const stated = { density: '-42 dBm/MHz', 'coarse-step': '3 dB', drift: '-0.05 dB/degC' };
    expect(assumed(stated, 0x65656565, 0)).toEqual([]);
  });
});
