import { describe, expect, test } from 'vitest';
import { LEASE_RANGE_NS, MAX_TRANSFER_BYTES } from '../../../hil/link/limits.ts';
import { Bench, BOARDS, gate, LEASE, MS, started, US } from './bench.ts';

describe.each(BOARDS)('on the %s board', (kind) => {
  test('start comes first, then each level once, and the board is unkeyed', () => {
    const bench = started(kind);
    bench.run(250 * MS);
    expect(bench.inputs.map((input) => input.kind)).toEqual(['start', 'temperature', 'supply', 'presence', 'lock']);
    expect(bench.keyings).toEqual([]);
    expect(bench.notes).toEqual([]);
  });

  test('the pin follows a vehicle within a millisecond, for many leases', () => {
    const bench = started(kind, { react: gate });
    const arrivedNs = bench.nowNs;
    bench.board.drive(2, true);
    bench.run(10 * LEASE);
    const leftNs = bench.nowNs;
    bench.board.drive(2, false);
    bench.run(MS);
    const [{ fromNs, toNs }, ...others] = bench.keyings;
    expect(fromNs - arrivedNs).toBeLessThan(1.5 * MS);
    expect(toNs - leftNs).toBeGreaterThan(0);
    expect(toNs - leftNs).toBeLessThan(MS);
    expect(others).toEqual([]);
  });

  test('the board leaves gating to the controller, however old the last status', () => {
    const bench = started(kind);
    bench.run(70 * MS);
    bench.send({ kind: 'key' });
    bench.run(3 * LEASE);
    expect(bench.keyed).toBe(true);
    expect(bench.of('dropped')).toEqual([]);
  });

  test.each([LEASE_RANGE_NS.min, 64 * 100 * US, LEASE, LEASE_RANGE_NS.max])(
    'a lease of %d ns holds, then ends',
    (leaseNs) => {
      const bench = started(kind, { leaseNs });
      bench.send({ kind: 'key' });
      bench.run(1.1 * leaseNs);
      const silentNs = bench.nowNs;
      bench.freeze();
      bench.run(leaseNs);
      expect(bench.keyings).toHaveLength(1);
      expect(bench.keyings[0].toNs - silentNs).toBeLessThanOrEqual(leaseNs);
      expect(bench.keyings[0].toNs - silentNs).toBeGreaterThan(leaseNs / 2);

      bench.thaw();
      bench.run(30 * MS);
      expect(bench.of('dropped')).toEqual([{ kind: 'dropped', why: 'lease' }]);
      expect(bench.keyings).toHaveLength(1);
    },
  );

  test('all four pins come from the wiring', () => {
    const bench = started(kind, { wiring: { presence: 8, lock: 17, enable: 4, select: 19 }, react: gate });
    bench.board.drive(8, true);
    bench.send({ kind: 'spi', bytes: [7] });
    bench.run(2 * MS);
    expect(bench.keyed).toBe(true);
    bench.board.drive(17, false);
    bench.run(MS);
    expect(bench.inputs.at(-1)).toEqual({ kind: 'lock', locked: false });
    expect(bench.transfers).toEqual([[7]]);
  });

  test('a radio without a lock pin gives no lock input', () => {
    const bench = started(kind, { wiring: { presence: 2, enable: 8, select: 10 } });
    bench.send({ kind: 'key', whileLocked: true });
    bench.run(2 * MS);
    expect(bench.of('lock')).toEqual([]);
    expect(bench.keyed).toBe(true);
  });

  test('transfers of every length arrive whole and in order, and replies come back', () => {
    const bench = started(kind);
    const transfers = [0, 1, 6, 7, 8, 140, MAX_TRANSFER_BYTES].map((length) =>
      Array.from({ length }, (_, index) => (index * 37 + length) & 0xff),
    );
    for (const bytes of transfers) bench.send({ kind: 'spi', bytes, reply: bytes.length % 2 === 0 });
    bench.run(15 * MS);
    expect(bench.transfers).toEqual(transfers);
    expect(bench.of('spi-reply').map((input) => input.bytes)).toEqual(
      transfers.filter((bytes) => bytes.length % 2 === 0).map((bytes) => bytes.map((byte) => byte ^ 0xa5)),
    );
  });

  test.each([
    [100, 1, false],
    [100, 1, true],
    [40, MAX_TRANSFER_BYTES, false],
    [40, MAX_TRANSFER_BYTES, true],
  ])('a burst of %d transfers of %d bytes (reply: %s) loses none', (count, length, reply) => {
    const bench = started(kind);
    for (let index = 0; index < count; index++)
      bench.send({ kind: 'spi', bytes: new Array(length).fill(index), reply });
    bench.run(250 * MS);
    expect(bench.transfers).toHaveLength(count);
    expect(bench.restarts).toEqual([]);
  });

  test('an impossible transfer is a crash of the controller', () => {
    const bench = started(kind);
    expect(() => bench.send({ kind: 'spi', bytes: new Array(169).fill(0) })).toThrow(/169 bytes/);
    expect(() => bench.send({ kind: 'spi', bytes: [256] })).toThrow(/not a byte/);
  });

  test('the pin drops within 10 µs of lock, however busy the board', () => {
    const bench = started(kind);
    for (let offsetNs = 0; offsetNs < 900 * US; offsetNs += 7.3 * US) {
      bench.send({ kind: 'key', whileLocked: true });
      bench.run(2 * MS);
      expect(bench.keyed).toBe(true);
      bench.board.drive(2, true);
      bench.send({ kind: 'spi', bytes: new Array(20).fill(1), reply: true }, { kind: 'key', whileLocked: true });
      bench.run(offsetNs);
      const fellNs = bench.nowNs;
      bench.board.drive(2, false);
      bench.board.drive(3, false);
      bench.run(3 * MS);
      expect(bench.keyings.at(-1).toNs - fellNs).toBeLessThanOrEqual(10 * US);
      expect(bench.of('dropped').at(-1).why).toBe('lock');
      bench.board.drive(3, true);
    }
  });

  test('without lock it keys only if not asked to mind it', () => {
    const bench = started(kind);
    bench.board.drive(3, false);
    bench.send({ kind: 'key', whileLocked: true });
    bench.run(2 * MS);
    expect(bench.keyings).toEqual([]);
    expect(bench.inputs.at(-1)).toEqual({ kind: 'dropped', why: 'lock' });
    bench.send({ kind: 'key' });
    bench.run(2 * MS);
    expect(bench.keyed).toBe(true);
  });

  test('ramp pulses are not loss of lock, and one lock input follows them', () => {
    const bench = started(kind);
    bench.send({ kind: 'watch', signal: 'ramp' }, { kind: 'key', whileLocked: true });
    bench.run(2 * MS);
    bench.inputs.length = 0;
    for (let edge = 0; edge < 20; edge++) {
      bench.board.drive(3, edge % 2 === 1);
      bench.run(50 * US);
    }
    bench.send({ kind: 'watch', signal: 'lock' });
    bench.run(2 * MS);
    expect(bench.inputs).toEqual([{ kind: 'lock', locked: true }]);
    expect(bench.keyed).toBe(true);
  });

  test('a dip in presence too short for its own status is still told', () => {
    const bench = started(kind);
    bench.board.drive(2, true);
    bench.run(MS);
    bench.setDown(true);
    bench.board.drive(2, false);
    bench.run(50 * US);
    bench.board.drive(2, true);
    bench.run(MS);
    bench.setDown(false);
    bench.run(110 * MS);
    expect(bench.of('presence').map((input) => input.present)).toEqual([false, true, false, true]);
  });

  test.each([
    [-40, 2.8],
    [-20, 3.0],
    [50, 3.6],
    [85.3, 3.333],
  ])('%d °C and %d V are read back', (temperatureC, supplyV) => {
    const bench = started(kind);
    bench.setConditions({ temperatureC, supplyV });
    bench.run(110 * MS);
    expect(Math.abs(bench.of('temperature').at(-1).celsius - temperatureC)).toBeLessThan(0.25);
    expect(Math.abs(bench.of('supply').at(-1).volts - supplyV)).toBeLessThan(0.0025);
  });

  test('an idle board sends under 400 bytes a second, and hears none', () => {
    const bench = started(kind);
    bench.heard.length = bench.written.length = 0;
    bench.run(1000 * MS);
    expect(bench.heard.length).toBeLessThan(400);
    expect(bench.written).toEqual([]);
  });

  test('close unkeys, and leaves no timer', () => {
    const bench = started(kind);
    bench.send({ kind: 'key' });
    bench.run(2 * MS);
    bench.link.close();
    bench.run(MS);
    expect(bench.keyed).toBe(false);

    const early = new Bench(kind);
    early.link.close();
    expect([...bench.timers, ...early.timers]).toEqual([]);
  });
});
