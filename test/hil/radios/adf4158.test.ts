import { describe, expect, test } from 'vitest';
import { Agenda } from '../../../hil/bench/agenda.ts';
import { Adf4158 } from '../../../hil/radios/adf4158/index.ts';
import { scenarioOf } from '../../support/bench.ts';

const US = 1e3;
const [MUXOUT, ENABLE, LE, DATA, CLOCK] = [3, 8, 10, 11, 13];

/** The datasheet's fields, set by hand: fPFD 20 MHz, INT 210, DEV 25600, OFFSET 4 and 1024 steps sweep 4200 to 4450 MHz. */
const R = {
  7: 7,
  6: (1024 << 3) | 6,
  5: (4 << 19) | (25600 << 3) | 5,
  4: (3 << 19) | (1 << 7) | 4,
  3: 3,
  2: (1 << 22) | (1 << 15) | (2 << 3) | 2,
  1: 1,
  0: (1 << 31) | (0b0110 << 27) | (210 << 15),
};
const PERIOD_NS = 1024 * 2 * 50;

function bench(settings = {}) {
  const time = { nowNs: 0 };
  const clock = new Agenda(time);
  const heard = { air: [], muxout: [], assumed: [], notes: [] };
  const radio = new Adf4158(scenarioOf({ system: 'avis', duration: '1 s', radio: settings }).radio, {
    clock,
    air: (event) => heard.air.push(event),
    drive: (pin, high) => pin === MUXOUT && heard.muxout.push([time.nowNs, high]),
    callStack() {},
    assume: (text) => heard.assumed.push(text),
    note: (_, text) => heard.notes.push(text),
  });
  const pin = (which, high) => radio.pin(time.nowNs, which, high ? 'high' : 'low');
  const write = (word) => {
    pin(LE, false);
    for (const shift of [24, 16, 8, 0]) radio.spi(time.nowNs, (word >>> shift) & 0xff, 0);
    pin(LE, true);
  };
  const wait = (ns) => {
    const untilNs = time.nowNs + ns;
    while (clock.nextNs <= untilNs) {
      time.nowNs = clock.nextNs;
      clock.runOne();
    }
    time.nowNs = untilNs;
  };
  const program = (changes = {}, send = write) => {
    for (const register of [7, 6, 5, 4, 3, 2, 1, 0])
      for (const word of [changes[register] ?? R[register]].flat()) send(word);
  };
  /** Keys for `ns`, and returns what was emitted. */
  const emit = (ns) => {
    pin(ENABLE, true);
    wait(ns);
    pin(ENABLE, false);
    return heard.air.splice(0).filter(({ kind }) => kind === 'carrier');
  };
  return { ...heard, radio, time, pin, write, wait, program, emit };
}

const legsOf = (carriers) =>
  carriers.flatMap(({ legs }) => legs.map(({ durationNs, fromHz, toHz }) => [durationNs, fromHz / 1e6, toHz / 1e6]));

function oneSweep(changes, lengthNs = PERIOD_NS, settings = {}) {
  const { program, emit } = bench(settings);
  program(changes);
  return legsOf(emit(lengthNs));
}

describe('ramps', () => {
  test('a steady sawtooth is one event however long it lasts', () => {
    const { program, emit } = bench();
    program();
    const carriers = emit(1e6 * PERIOD_NS);
    expect(legsOf(carriers)).toEqual([[PERIOD_NS, 4200, 4450]]);
    expect(carriers[0]).toMatchObject({ repeats: 1e6, startsSweep: true, powerDbm: -42, adrift: undefined });
  });

  test("a triangle's rise and fall are one sweep", () => {
    expect(oneSweep({ 3: (1 << 10) | 3 }, 4 * PERIOD_NS)).toEqual([
      [PERIOD_NS, 4200, 4450],
      [PERIOD_NS, 4450, 4200],
    ]);
  });

  test('a negative deviation sweeps down', () => {
    expect(oneSweep({ 5: (4 << 19) | ((-25600 & 0xffff) << 3) | 5 })).toEqual([[PERIOD_NS, 4200, 3950]]);
  });

  test('a single sawtooth returns to its start, and a single burst stays at its end', () => {
    expect(oneSweep({ 3: (2 << 10) | 3 }, 3 * PERIOD_NS).at(-1)).toEqual([2 * PERIOD_NS, 4200, 4200]);
    expect(oneSweep({ 3: (3 << 10) | 3 }, 3 * PERIOD_NS).at(-1)).toEqual([2 * PERIOD_NS, 4450, 4450]);
  });

  test('a second ramp alternates with the first', () => {
    const second = { 6: [R[6], (1 << 23) | (512 << 3) | 6], 5: [R[5] | (1 << 24), R[5] | (3 << 23)] };
    expect(oneSweep(second, 2.5 * PERIOD_NS)).toEqual([
      [PERIOD_NS, 4200, 4450],
      [PERIOD_NS / 2, 4200, 4325],
      [PERIOD_NS, 4200, 4450],
    ]);
  });

  test('a ramp delay lengthens each sweep, and a delayed start only the wait for the first', () => {
    expect(oneSweep({ 7: (3 << 16) | (100 << 3) | 7 }, PERIOD_NS + 10 * US)).toEqual([
      [PERIOD_NS, 4200, 4450],
      [10 * US, 4200, 4200],
    ]);
    expect(oneSweep({ 7: (1 << 15) | (100 << 3) | 7 }, PERIOD_NS + 5 * US)).toEqual([
      [5 * US, 4200, 4200],
      [PERIOD_NS, 4200, 4450],
    ]);
  });

  test('the reference path and FRAC set the frequency', () => {
    // 20 MHz × 2 / (2 × 2) = 10 MHz, and 300 + 2^24 / 2^25 + 2^12 / 2^25 of that.
    const fixed = { 2: (7 << 20) | (2 << 15) | 2, 1: (4096 << 15) | 1, 0: (300 << 15) | (2048 << 3) };
    expect(oneSweep(fixed)[0][1]).toBeCloseTo(10 * (300.5 + 2 ** -13), 9);
  });

  test("overshoot passes the ramp's start", () => {
    expect(oneSweep({}, PERIOD_NS, { overshoot: '5 MHz' })[0][1]).toBe(4195);
  });

  test('a faster reference shortens the sweeps', () => {
    const { program, emit, radio } = bench();
    program();
    radio.retime(0, 1.0001);
    expect(legsOf(emit(10 * PERIOD_NS))[0][0]).toBeCloseTo(PERIOD_NS / 1.0001, 6);
  });
});

describe('the bus', () => {
  test('bit-banged words read like hardware SPI, after a stray clock too', () => {
    const { program, emit, pin } = bench();
    const clockBit = (bit) => [pin(DATA, bit), pin(CLOCK, true), pin(CLOCK, false)];
    pin(LE, false);
    clockBit(1);
    program({}, (word) => {
      for (let bit = 31; bit >= 0; bit--) clockBit((word >>> bit) & 1);
      pin(LE, true);
      pin(LE, false);
    });
    expect(legsOf(emit(PERIOD_NS))).toEqual([[PERIOD_NS, 4200, 4450]]);
  });

  test('R2 waits for R0', () => {
    const { program, emit, write } = bench();
    program();
    write(R[2] + (1 << 15));
    expect(legsOf(emit(PERIOD_NS))[0][1]).toBe(4200);
    write(R[0]);
    expect(legsOf(emit(PERIOD_NS))[0][1]).toBe(2100);
  });

  test('retuning while keyed passes through all between', () => {
    const { program, pin, wait, write, emit } = bench();
    program({ 0: 160 << 15 });
    pin(ENABLE, true);
    wait(US);
    write(170 << 15);
    expect(legsOf(emit(US)).map(([, ...hertz]) => hertz)).toEqual([
      [3200, 3200],
      [3200, 3400],
      [3400, 3400],
    ]);
  });

  test('a mode that is not modelled is an error once it is emitted', () => {
    const { program, emit } = bench();
    program({ 5: R[5] | (1 << 28) });
    expect(() => emit(US)).toThrow(/parabolic ramp/);
  });
});

describe('lock', () => {
  test('the VCO runs free until programmed, and when powered down', () => {
    const { program, emit } = bench();
    const [unprogrammed] = emit(US);
    expect(unprogrammed).toMatchObject({
      adrift: expect.stringContaining('not been programmed'),
      legs: [{ fromHz: 2800e6, toHz: 3700e6 }],
    });
    program({ 3: (1 << 5) | 3 });
    expect(emit(US)[0].adrift).toContain('powered down');
  });

  test('it locks after its lock time, and MUXOUT says so', () => {
    const { program, emit, muxout } = bench({ 'lock-time': '30 us' });
    program();
    expect(emit(50 * US).map(({ endNs, adrift }) => [endNs, !!adrift])).toEqual([
      [30 * US, true],
      [50 * US, false],
    ]);
    expect(muxout).toEqual([
      [0, false],
      [30 * US, true],
    ]);
  });

  test('lost lock shows at once, and the carrier is adrift after the holdover', () => {
    const { program, emit, radio, muxout, assumed } = bench();
    program();
    radio.holdUnlocked(0, true);
    expect(muxout.at(-1)).toEqual([0, false]);
    expect(emit(50 * US).map(({ endNs, adrift }) => [endNs, !!adrift])).toEqual([
      [20 * US, false],
      [50 * US, true],
    ]);
    expect(assumed[0]).toContain('radio.holdover');
  });

  test("MUXOUT can pulse at each ramp's end", () => {
    const { program, wait, muxout } = bench();
    program({ 4: R[4] | (3 << 21), 0: R[0] | (0b1111 << 27) });
    wait(3.5 * PERIOD_NS);
    expect(muxout.filter(([, high]) => high).map(([atNs]) => atNs / PERIOD_NS)).toEqual([1, 2, 3]);
  });
});
