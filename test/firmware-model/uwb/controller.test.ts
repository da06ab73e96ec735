import { describe, expect, it } from 'vitest';
import { armed, idle, Loop } from './support.ts';

const writesTo = (loop, file) => loop.transfers.filter(([header]) => (header & 0xbf) === (0x80 | file)).length;

describe('the UWB controller at start-up', () => {
  it('stays in boot until the chip has answered and both readings have come', () => {
    expect(new Loop().status).toEqual({ phase: 'boot' });
    expect(new Loop().start().run(500).status.phase).toBe('boot');
    const withOnly = (reading) => new Loop().tell({ kind: 'start' }).tell(reading).run(5000);
    expect(withOnly({ kind: 'supply', volts: 3.3 }).status.phase).toBe('boot');
    expect(withOnly({ kind: 'temperature', celsius: 25 }).status.phase).toBe('boot');
    expect(idle().status).toEqual({ phase: 'idle' });
  });

  it('latches off if no DW1000 answers', () => {
    const loop = new Loop();
    loop.chip.pin(9, 'low');
    expect(loop.start().run(5000).status).toEqual({ phase: 'fault', detail: 'no DW1000 answers on SPI' });
  });

  it('ends the test modes that earlier firmware left on', () => {
    const loop = new Loop();
    loop.chip.write(0x2a, 0x0c, 1, 0x13).write(0x2f, 0x24, 1, 0x10).control(0x02);
    expect(loop.start().run(5000).configure().arm().run(5000).frameStartsUs).toEqual([0, 5300]);
    expect(loop.pieces[0].endUs).toBe(100);
  });
});

describe('the UWB controller, asked to arm,', () => {
  it('sends nothing before that, then a frame at once and one each interval', () => {
    const loop = idle().configure().run(5000);
    expect([loop.status.phase, loop.arm().status.phase]).toEqual(['idle', 'armed']);
    expect(loop.run(25_000).frameStartsUs).toEqual([10_300, 20_300, 30_300]);
    expect([loop.status.phase, loop.refusals]).toEqual(['emitting', []]);
  });

  it('keeps its pace when asked again', () => {
    expect(armed().run(5000).arm().run(6000).frameStartsUs).toEqual([5300, 15_300]);
  });

  it('sends at once after a disarm', () => {
    expect(armed().run(3000).disarm().arm().run(3000).frameStartsUs).toEqual([5300, 8300]);
  });

  it.each([
    ['aircraft', 'operation on board an aircraft'],
    ['satellite', 'operation on board a satellite'],
    ['toy', 'the operation of toys'],
    ['fixed-outdoor', 'fixed outdoor infrastructure'],
  ])('refuses when its use is %s', (installation, words) => {
    const loop = armed({}, { installation }).run(5000);
    expect([loop.refusals, loop.pieces]).toEqual([[`§15.250(c) prohibits ${words}`], []]);
  });

  it.each(['handheld', 'vehicle', 'ship'])('agrees when its use is %s', (installation) => {
    expect(armed({}, { installation }).run(5000).frameStartsUs).toHaveLength(1);
  });

  it.each([
    ['has no legal plan', () => idle()],
    ['not finished starting', () => new Loop().start().configure()],
    ['not finished starting', () => new Loop().tell({ kind: 'start' }).run(5000).configure()],
    ['the temperature is 90.0 °C', () => idle().configure().weather(90).report()],
  ])('refuses when it says "%s"', (reason, setUp) => {
    const loop = setUp().arm().run(20_000);
    expect([loop.refusals, loop.pieces]).toEqual([[expect.stringContaining(reason)], []]);
  });
});

describe('the UWB controller, given a plan,', () => {
  it('refuses an illegal one, and does not take it up', () => {
    const loop = armed({ channel: 2 }).run(5000);
    expect(loop.refusals).toEqual([expect.stringContaining('§15.250(a)'), expect.stringContaining('no legal plan')]);
    expect(loop.pieces).toEqual([]);
  });

  it('disarms on an illegal one, and keeps the old for the next arm', () => {
    const loop = armed().run(5000).configure({ mode: 'carrier-wave' }).run(20_000);
    expect([loop.status.phase, loop.frameStartsUs]).toEqual(['idle', [5300]]);
    expect(loop.arm().run(1000).frameStartsUs).toEqual([5300, 30_300]);
  });

  it('sends the next frame by a new one', () => {
    const loop = armed().run(1000).configure({ prfMhz: 16, intervalUs: 4000 }).run(5000);
    expect(loop.frameStartsUs).toEqual([5300, 9300]);
    expect([loop.pieces[0].prfHz, loop.pieces.at(-1).prfHz]).toEqual([62.4e6, 15.6e6]);
  });

  it('leaves a long frame and its window alone when a short one follows', () => {
    const loop = armed({ preambleSymbols: 4096 }).run(350).configure({ preambleSymbols: 64, intervalUs: 0 }).run(6000);
    // The reply, 4217 µs of frame, the window and its slack, and three trips for the next.
    expect(loop.frameStartsUs).toEqual([5300, 5300 + 100 + 4217 + 1020 + 300]);
  });

  it('writes the format and the power only when they change', () => {
    const loop = armed().run(50_000);
    expect([writesTo(loop, 0x08), writesTo(loop, 0x1e)]).toEqual([1, 1]);
    expect([writesTo(loop.weather(0).run(50_000), 0x08), writesTo(loop, 0x1e)]).toEqual([1, 2]);
  });

  it.each([
    ['the header', { prfMhz: 16, preambleSymbols: 64 }, {}, 17, [0, 1]],
    ['the data', { prfMhz: 16 }, { preambleSymbols: 512 }, 25, [1, 0]],
  ])('writes the power again when only that of %s changes', (_name, first, second, celsius, moved) => {
    const loop = armed(first).run(5000);
    const bytes = () => [loop.chip.read(0x1e, 2, 1), loop.chip.read(0x1e, 1, 1)];
    const before = bytes();
    loop
      .configure({ ...first, ...second })
      .weather(celsius)
      .report()
      .run(10_000);
    expect(bytes().map((byte, index) => Number(byte !== before[index]))).toEqual(moved);
  });
});

describe('the UWB controller, once armed,', () => {
  it('stretches an interval that would put two frames in a window', () => {
    const loop = armed({ intervalUs: 0 }).run(4000);
    expect(loop.frameStartsUs).toEqual([5300, 7029, 8758]);
  });

  it('times the gap from the reply when a start was held up on the line', () => {
    const loop = armed({ intervalUs: 2000 }).run(150);
    loop.delayUs = () => 30_000;
    loop.run(100).delayUs = () => 100;
    expect(loop.run(33_000).frameStartsUs).toEqual([35_200, 36_929]);
  });

  it.each([
    ['cold', -30, 3.3],
    ['a high supply', 25, 3.7],
  ])("backs off for %s by the chip's own sensors, before the board has told", (_name, celsius, volts) => {
    const loop = armed().run(5000).weather(celsius, volts).run(10_000);
    expect(loop.pieces.at(-1).densityDbm).toBeLessThan(loop.pieces[0].densityDbm - 1);
    expect(loop.pieces.at(-1).dbm).toBeCloseTo(loop.pieces[0].dbm, 0);
  });

  it("backs off by the board's sensors when they are the worse", () => {
    const loop = armed().run(5000).tell({ kind: 'temperature', celsius: -21 }).run(10_000);
    expect(loop.pieces.at(-1).densityDbm).toBeCloseTo(loop.pieces[0].densityDbm - 3, 6);
  });

  it('cuts the frame on the air when disarmed, and starts none that it had begun to prepare', () => {
    const cut = armed().run(350).disarm().run(20_000);
    expect([cut.status.phase, cut.pieces.at(-1).endUs]).toEqual(['idle', 5450]);
    expect(armed().run(150).disarm().run(20_000).pieces).toEqual([]);
  });

  it('is disarmed by a reset of the board, and keeps its plan', () => {
    const loop = armed().run(350).start();
    expect([loop.status.phase, loop.run(20_000).status.phase]).toEqual(['boot', 'idle']);
    expect(loop.arm().run(1000).frameStartsUs).toEqual([5300, 25_650]);
  });

  it('leaves a window after a frame that a reset of the board has cut', () => {
    const loop = armed().run(450).start().run(600).arm().run(2000);
    expect(loop.frameStartsUs[1] - loop.pieces[0].endUs).toBeGreaterThan(1000);
  });

  it('skips a frame and programs the chip again when that was reset', () => {
    const loop = armed().run(5000);
    loop.chip.pin(9, 'low').pin(9, 'float');
    expect(loop.run(20_000).frameStartsUs).toEqual([5300, 25_300]);
    expect(loop.pieces[1]).toMatchObject({ densityDbm: loop.pieces[0].densityDbm, prfHz: 62.4e6 });
  });
});

describe('the UWB controller latches off', () => {
  const loseLock = (loop) => {
    loop.chip.radio.holdUnlocked(loop.chip.nowNs, true);
    loop.chip.radio.holdUnlocked(loop.chip.nowNs, false);
    return loop;
  };

  it('when lock was lost, until it is disarmed and armed again', () => {
    const loop = loseLock(armed().run(5000)).run(20_000);
    expect(loop.status).toEqual({ phase: 'fault', detail: 'the DW1000 lost lock' });
    expect(loop.arm().refusals).toEqual(['latched off, because the DW1000 lost lock: send disarm to clear the latch']);
    expect(loop.disarm().status).toEqual({ phase: 'idle' });
    expect(loop.arm().run(1000).frameStartsUs).toEqual([5300, 30_300]);
  });

  it('and stays so through a reset of the board, and through a refused plan', () => {
    const loop = loseLock(armed().run(5000)).run(20_000).start().run(5000).configure({ channel: 1 });
    expect(loop.status).toEqual({ phase: 'fault', detail: 'the DW1000 lost lock' });
  });

  it('at once when the supply leaves its range, cutting the frame', () => {
    const loop = armed().run(350).tell({ kind: 'supply', volts: 4 }).report().run(20_000);
    expect(loop.status).toEqual({ phase: 'fault', detail: expect.stringContaining('the supply is 4.00 V') });
    expect(loop.pieces.at(-1).endUs).toBe(5450);
  });

  it('when its antenna has more gain than it can back off', () => {
    const loop = armed({}, { antennaGainDbi: 15 }).run(5000);
    expect([loop.status, loop.pieces]).toEqual([{ phase: 'fault', detail: expect.stringContaining('lowest') }, []]);
  });
});
