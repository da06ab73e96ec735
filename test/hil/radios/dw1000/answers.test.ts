import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BenchError } from '../../../../hil/errors.ts';
import {
  Dw1000Socket,
  PINS,
  RXDLYE,
  RXENAB,
  TICKS_PER_US,
  TRXOFF,
  TXDLYS,
  TXSTRT,
  tuned,
  WAIT4RESP,
} from './support.ts';

const [CPLOCK, TXFRS, RXRFTO, RXPTO, SLP2INIT, HPDWARN] = [1, 7, 17, 21, 23, 27].map((bit) => 2 ** bit);
const DEVICE_ID = 0xdeca0130;

describe('a DW1000 on SPI', () => {
  it('gives its identifier, which no write changes', () => {
    expect(new Dw1000Socket().write(0, 0, 4, 0).read(0, 0, 4)).toBe(DEVICE_ID);
    expect(new Dw1000Socket().read(0, 2, 2)).toBe(0xdeca);
  });

  it('holds what is written behind a three-byte header', () => {
    expect(new Dw1000Socket().write(0x2e, 0x1804, 2, 0x4036).read(0x2e, 0x1804, 2)).toBe(0x4036);
  });

  it('answers bit by bit when SPI is bit-banged', () => {
    const socket = new Dw1000Socket().pin(PINS.mosi, 'low').pin(PINS.clock, 'low').pin(PINS.select, 'low');
    let bits = '';
    for (let bit = 0; bit < 40; bit++) {
      bits += Number(socket.pin(PINS.clock, 'high').driven.get(PINS.miso) ?? false);
      socket.pin(PINS.clock, 'low');
    }
    expect(Number.parseInt(bits, 2)).toBe(0x3001cade);
    expect(socket.pin(PINS.select, 'high').driven.get(PINS.miso)).toBeUndefined();
  });

  it('forgets its registers on a reset, and says so of a write while the pin is held', () => {
    const socket = tuned().clear().pin(PINS.reset, 'low').power(0x11111111).wait(10).pin(PINS.reset, 'float');
    expect(socket.read(0x1e, 0, 4)).toBe(0x0e080222);
    expect(socket.status & CPLOCK).toBe(CPLOCK);
    expect([...socket.notes]).toEqual([expect.stringContaining('radio.reset')]);
  });

  it('ignores D9 and leaves D2 alone when they are not wired', () => {
    const socket = tuned({ reset: 'none', irq: 'None' }).pin(PINS.reset, 'low');
    expect(socket.frame()).toHaveLength(1);
    expect(socket.driven.size).toBe(0);
  });

  it("gives the conditions by the manual's formulas, with the counts in its OTP memory", () => {
    const socket = new Dw1000Socket();
    const otp = (address) => socket.write(0x2d, 4, 2, address).write(0x2d, 6, 1, 3).read(0x2d, 0x0a, 4);
    socket.conditions = { temperatureC: -20, supplyV: 3.6 };
    expect(Math.abs((socket.read(0x2a, 4, 1) - otp(9)) * 1.14 + 23 + 20)).toBeLessThan(0.57);
    expect((socket.read(0x2a, 3, 1) - otp(8)) / 173 + 3.3).toBeCloseTo(3.6, 2);
  });

  it('flags a lost lock for as long as it lasts', () => {
    const socket = tuned().clear();
    expect(socket.read(0x28, 0x2c, 1)).toBe(0b1001);
    socket.radio.holdUnlocked(0, true);
    expect([socket.clear().status >> 24, socket.read(0x28, 0x2c, 1)]).toEqual([0b11, 0]);
    socket.radio.holdUnlocked(0, false);
    expect([socket.status >> 24, socket.clear().status]).toEqual([0b11, 0]);
  });

  it('keeps its emissions in order, and fails only by name, whatever is written', () => {
    const files = fc.constantFrom(0x04, 0x08, 0x0a, 0x0d, 0x0e, 0x0f, 0x1e, 0x2c, 0x2f, 0x36);
    const index = fc.constantFrom(0, 0, 0, 2, 3, 4, 6, 0x24);
    const write = fc.tuple(files, index, fc.integer({ min: 1, max: 4 }), fc.nat(2 ** 31 - 1));
    const start = fc.constantFrom([0x0d, 0, 1, TXSTRT], [0x0d, 0, 1, TXSTRT | TXDLYS], [0x0f, 0, 1, TXFRS]);
    const steps = fc.array(fc.tuple(fc.oneof(write, start), fc.nat(600), fc.boolean()), { minLength: 20 });
    const property = fc.property(steps, fc.boolean(), (actions, replayed) => {
      const socket = tuned({}, { replayed });
      let settledNs = 0;
      const look = () => {
        for (const { startNs, endNs } of socket.air.splice(0)) {
          expect(settledNs <= startNs && startNs < endNs && endNs <= socket.nowNs).toBe(true);
          settledNs = endNs;
        }
      };
      try {
        for (const [written, waitUs, flushes] of actions) {
          socket.write(...written).wait(waitUs);
          if (flushes) socket.emitted();
          look();
          if (flushes) settledNs = socket.nowNs;
        }
      } catch (error) {
        if (!(error instanceof BenchError)) throw error;
      }
    });
    fc.assert(property, { seed: 1000, numRuns: 200 });
  });
});

describe("a DW1000's status", () => {
  it('follows a frame through preamble, header and data', () => {
    const socket = tuned().clear().control(TXSTRT);
    expect([1, 140, 20, 20].map((waitUs) => socket.wait(waitUs).status)).toEqual([0x10, 0x30, 0x70, 0xf0]);
    expect(socket.clear(0x30).status).toBe(0xc0);
  });

  it('raises IRQ by itself as the frame ends, until the bit is cleared', () => {
    const socket = tuned().write(0x0e, 0, 4, TXFRS).control(TXSTRT);
    expect([socket.wait(178).irq, socket.wait(1).irq, socket.status & 1]).toEqual([false, true, 1]);
    expect(socket.clear(TXFRS).irq).toBe(false);
  });

  it('inverts IRQ when HIRQ_POL is clear', () => {
    expect(tuned().write(0x04, 0, 4, 0).irq).toBe(true);
  });

  it('shows a receive timeout after RX_FWTO', () => {
    const socket = tuned().write(0x04, 3, 1, 0x10).write(0x0c, 0, 2, 1000).clear().control(RXENAB);
    expect([socket.wait(1025).status, socket.read(0x19, 2, 1)]).toEqual([0, 5]);
    expect([socket.wait(1).status, socket.read(0x19, 2, 1)]).toEqual([RXRFTO, 1]);
    expect(socket.assumed).toContain('no other radio answers');
  });

  it('counts that timeout from the end of the frame and W4R_TIM with WAIT4RESP', () => {
    const socket = tuned().write(0x04, 3, 1, 0x10).write(0x0c, 0, 2, 1000).write(0x1a, 0, 4, 100);
    socket.control(TXSTRT | WAIT4RESP);
    expect([socket.wait(1306).status & RXRFTO, socket.wait(1).status & RXRFTO]).toEqual([0, RXRFTO]);
  });

  it('shows a preamble timeout, counted from a delayed start', () => {
    const socket = tuned().write(0x27, 8, 4, 0x333b00be).write(0x27, 0x24, 2, 9).clear();
    socket.write(0x0a, 0, 5, 1000 * TICKS_PER_US).control(RXENAB | RXDLYE);
    // 10 chunks of 16 symbols are 162.8 µs.
    expect([socket.wait(1162).status, socket.wait(1).status]).toEqual([0, RXPTO]);
  });
});

describe("a DW1000's delayed send", () => {
  it('puts the end of the delimiter at DX_TIME, and stamps it there plus the antenna delay', () => {
    const socket = tuned().write(0x18, 0, 2, 16_436).wait(1000);
    const asked = socket.sendIn(5000);
    expect(socket.wait(10_000).spans()).toEqual([[5861.6, 6040]]);
    expect(socket.read(0x17, 0, 5)).toBe(asked - (asked % 512) + 16_436);
  });

  it('works across the wrap of the counter at 17.2 s', () => {
    const socket = tuned().wait(17_207_000);
    socket.sendIn(5000);
    expect(socket.wait(10_000).spans()).toEqual([[17_211_861.6, 17_212_040]]);
  });

  it('warns when it is too late, and then sends a whole period later', () => {
    const socket = tuned();
    socket.sendIn(100);
    expect(socket.status & HPDWARN).toBe(HPDWARN);
    expect(socket.wait(18e6).spans()[0][0]).toBeCloseTo(2 ** 40 / TICKS_PER_US + 100 - 138.4, 0);
  });

  it('is cancelled by TRXOFF', () => {
    const socket = tuned();
    socket.sendIn(100);
    expect(socket.control(TRXOFF).status & HPDWARN).toBe(0);
    expect(socket.wait(18e6).spans()).toEqual([]);
  });

  it.each([
    ['clears TXFRS', (socket) => socket.clear(TXFRS)],
    ['switches off', (socket) => socket.control(TRXOFF)],
    ['resets the chip', (socket) => socket.pin(PINS.reset, 'low')],
  ])('in a capture, whose counter is unknown, ends as the firmware %s', (_name, goOn) => {
    const socket = tuned({}, { replayed: true }).write(0x0a, 0, 5, 0x9876543210);
    goOn(socket.control(TXSTRT | TXDLYS).wait(10_000));
    expect(socket.wait(1000).spans()).toEqual([[9821.6, 10_000]]);
    expect(socket.assumed).toContain('delayed frame');
    expect(socket.driven.size).toBe(0);
  });

  it('in a capture keeps its whole length when a flush falls inside it', () => {
    const socket = tuned({}, { replayed: true }).control(TXSTRT | TXDLYS);
    socket.wait(9950).emitted();
    expect(socket.wait(50).control(TRXOFF).wait(1000).spans()).toEqual([[9950, 10_128.4]]);
  });
});

describe('a sleeping DW1000', () => {
  const [KEEPS_CONFIG, BY_PIN, BY_SELECT, BY_COUNTER] = [0x40, 0x03, 0x05, 0x09];
  const asleep = (socket, wakes, onWaking = KEEPS_CONFIG) =>
    socket.write(0x2c, 0, 2, onWaking).write(0x2c, 6, 1, wakes).clear().write(0x2c, 2, 1, 2);
  const holdSelect = (socket, microseconds) =>
    socket.pin(PINS.select, 'low').wait(microseconds).pin(PINS.select, 'high');

  it('neither answers nor sends, and says what it lost', () => {
    const socket = asleep(tuned(), BY_PIN);
    expect([socket.read(0, 0, 4), socket.frame(), socket.driven.get(PINS.reset)]).toEqual([0, [], false]);
    expect([...socket.notes]).toEqual([expect.stringContaining('asleep')]);
    expect(socket.assumed).toContain('radio.wakeup');
  });

  it('wakes once select has been low for 500 µs, with its configuration', () => {
    const socket = asleep(tuned(), BY_SELECT);
    expect(holdSelect(socket, 499).read(0, 0, 4)).toBe(0);
    expect(holdSelect(socket, 500).status).toBe(SLP2INIT | CPLOCK);
    expect(socket.frame()).toMatchObject([{ densityDbm: -41.3 }]);
  });

  it('wakes at its power-on values without ONW_LDC', () => {
    expect(holdSelect(asleep(tuned(), BY_SELECT, 0), 500).read(0x1e, 0, 4)).toBe(0x0e080222);
  });

  it('wakes by its WAKEUP pin, and not by a source that is off', () => {
    const socket = holdSelect(asleep(tuned({ wakeup: 'D7' }), BY_PIN), 1000);
    expect([socket.read(0, 0, 4), socket.pin(7, 'high').wait(500).read(0, 0, 4)]).toEqual([0, DEVICE_ID]);
  });

  it('wakes by its counter, and can interrupt then', () => {
    const socket = asleep(tuned().write(0x2c, 8, 2, 1).clear().write(0x0e, 0, 4, SLP2INIT), BY_COUNTER);
    // 4096 cycles of 13 kHz.
    expect([socket.wait(315_000).irq, socket.wait(100).irq]).toEqual([false, true]);
  });

  it('sleeps after each frame with ATXSLP and PRES_SLEEP', () => {
    const socket = tuned().write(0x2c, 0, 2, 0x140).write(0x2c, 6, 1, BY_SELECT).write(0x36, 5, 1, 0x0f);
    for (let blink = 0; blink < 2; blink++) {
      expect([socket.frame().length, socket.read(0, 0, 4)]).toEqual([1, 0]);
      holdSelect(socket, 600);
    }
  });
});
