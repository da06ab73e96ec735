import { createRequire } from 'node:module';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { Bench, gate, MS, started } from './bench.ts';

const { Board } = createRequire(import.meta.url)('johnny-five');

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

test('johnny-five does the handshake, the pin modes, the reads and the SysEx', () => {
  const methods = ['pinMode', 'digitalRead', 'analogRead', 'sysexCommand'];
  const spies = methods.map((method) => vi.spyOn(Board.prototype, method));
  started('virtual');
  for (const spy of spies) expect(spy).toHaveBeenCalled();
  expect(Board.cache.at(-1)).toMatchObject({ isReady: true, type: 'UNO', io: { firmware: { name: 'txbench' } } });
});

test('no wall-clock timer, REPL or signal handler is left, ready or not', () => {
  vi.useFakeTimers();
  const handlers = process.listenerCount('SIGINT');
  const bench = new Bench('virtual');
  expect(vi.getTimerCount()).toBe(0);
  bench.run(10 * MS);
  expect(bench.of('start')).toHaveLength(1);
  expect(vi.getTimerCount()).toBe(0);
  expect(process.listenerCount('SIGINT')).toBe(handlers);
  expect(Board.cache.at(-1).repl).toBe(false);
});

test('two runs give the same edges to the nanosecond', () => {
  const [first, second] = [0, 1].map(() => {
    const bench = started('emulated', { react: gate });
    bench.board.drive(2, true);
    bench.run(30 * MS);
    return bench.edges;
  });
  expect(first).toEqual(second);
});

test('two boards in one process do not mix', () => {
  const [first, second] = [started('virtual', { react: gate }), started('virtual', { react: gate })];
  second.board.drive(2, true);
  second.send({ kind: 'spi', bytes: [0], reply: true });
  for (const bench of [second, first]) bench.run(5 * MS);
  expect([first.keyed, second.keyed]).toEqual([false, true]);
  expect([first.of('spi-reply').length, second.of('spi-reply').length]).toEqual([0, 1]);
});

test("closed links leave nothing in johnny-five's list of boards, after failed handshakes too", () => {
  const before = Board.cache.length;
  for (let turn = 0; turn < 200; turn++) {
    const bench = new Bench('virtual');
    bench.setDown(turn % 2 === 1);
    bench.run(200 * MS);
    bench.link.close();
    bench.link.close();
  }
  expect(Board.cache).toHaveLength(before);
});

test('a board that does not greet is asked at once', () => {
  const bench = new Bench('virtual');
  const greeting = 3 + 19;
  bench.inward = (bytes) => (bench.heard.length <= greeting ? [] : bytes);
  bench.run(10 * MS);
  expect(bench.of('start')).toHaveLength(1);
});

test('noise on the line never throws, and never becomes a reading or a vehicle', () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0xf0, 0xf7, 0x79, 0x6a, 0x6c, 0x6e, 0x0b, 0xe0, 0x90, 0xf9, 4));
  const property = fc.property(fc.array(byte, { size: 'large' }), fc.nat(6), (noise, atMs) => {
    const bench = new Bench('virtual');
    bench.run(atMs * MS);
    bench.receive(Uint8Array.from([0xf0, 0x79, 0xf7, 0xe0, 0x10, 0xe0, 0x10, 0x00, ...noise]));
    bench.run(200 * MS);
    expect(bench.inputs.map((input) => input.kind)).toEqual(['start', 'temperature', 'supply', 'presence', 'lock']);
    expect(bench.of('temperature')[0].celsius).toBeCloseTo(25, 0);
    bench.link.close();
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
