import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { connectFive } from '../../../../hil/link/five.ts';
import { BOARDS, gate, MS, started, Wire } from '../../link/bench.ts';

function plainFive(kind) {
  const wire = new Wire(kind);
  let five = null;
  connectFive({
    transport: wire.transport,
    clock: wire,
    onReady: (board) => {
      five = board;
    },
  });
  wire.run(10 * MS);
  return { wire, five };
}

describe.each(BOARDS)('plain Firmata on the %s board', (kind) => {
  test('free pins are written and read', () => {
    const { wire, five } = plainFive(kind);
    const levels = [];
    const readings = [];
    five.pinMode(9, 1);
    five.digitalWrite(9, 1);
    five.pinMode(16, 0);
    five.digitalRead(16, (level) => levels.push(level));
    five.analogRead(5, (reading) => readings.push(reading));
    wire.board.setVoltage(19, 2.5);
    wire.run(5 * MS);
    wire.board.drive(16, true);
    wire.run(10 * MS);
    expect(wire.edges.map(({ pin, level }) => `${pin} ${level}`)).toEqual(['9 low', '9 high']);
    expect(levels).toEqual([0, 1]);
    expect(readings).toEqual([512]);
  });

  const writeEverything = Array.from({ length: 20 }, (_, pin) => [0xf4, pin, 11, 0xf4, pin, 1, 0xf5, pin, 1]).concat([
    [0x90, 0x7f, 1, 0x91, 0x7f, 1, 0x92, 0x7f, 1, 0x91, 0, 0, 0xff],
  ]);

  function touchedPins(wire) {
    wire.edges.length = 0;
    for (const bytes of writeEverything) {
      wire.board.sendSerial(bytes);
      wire.run(MS);
    }
    return [...new Set(wire.edges.map((edge) => edge.pin))];
  }

  test('writes never reach the default transmit pin or the bus', () => {
    expect(touchedPins(plainFive(kind).wire)).toEqual([2, 3, 4, 5, 6, 7, 9, 14, 15, 16, 17, 18, 19]);
  });

  test("writes never reach a session's pins", () => {
    const bench = started(kind, { wiring: { presence: 2, lock: 3, enable: 7, select: 9 } });
    expect(touchedPins(bench)).toEqual([4, 5, 6, 8, 14, 15, 16, 17, 18, 19]);
  });
});

test('both boards answer the handshake with the same bytes', () => {
  const [virtual, emulated] = BOARDS.map((kind) => {
    const wire = new Wire(kind);
    wire.run(MS);
    wire.heard.length = 0;
    wire.board.sendSerial([0xf9, 0xf0, 0x79, 0xf7, 0xf0, 0x6b, 0xf7, 0xf0, 0x69, 0xf7]);
    wire.run(5 * MS);
    return wire.heard;
  });
  expect(virtual.length).toBeGreaterThan(150);
  expect(virtual).toEqual(emulated);
});

test('a byte takes 10 µs on the virtual line, each way', () => {
  const wire = new Wire('virtual');
  wire.run(MS);
  const timesNs = [];
  wire.receive = () => timesNs.push(wire.nowNs - MS);
  wire.board.sendSerial([0, 0, 0xf9]);
  wire.run(MS);
  expect(timesNs).toEqual([40_000, 50_000, 60_000]);
});

const outage = (begin, end) => (bench) => {
  begin(bench);
  bench.run(30 * MS);
  end(bench);
};

const ACTS = [
  (bench) => bench.board.drive(2, true),
  (bench) => bench.board.drive(2, false),
  (bench) => bench.board.drive(3, true),
  (bench) => bench.board.drive(3, false),
  (bench) => bench.send({ kind: 'spi', bytes: [1, 0x82, 3], reply: true }),
  (bench) => bench.send({ kind: 'watch', signal: 'ramp' }),
  (bench) => bench.send({ kind: 'watch', signal: 'lock' }),
  (bench) => bench.reset(),
  outage(
    (bench) => bench.freeze(),
    (bench) => bench.thaw(),
  ),
];

test('both boards give a controller the same inputs and the radio the same transfers and keyings', () => {
  const property = fc.property(fc.array(fc.nat(ACTS.length - 1), { maxLength: 20, size: 'max' }), (acts) => {
    const [virtual, emulated] = BOARDS.map((kind) => {
      const bench = started(kind, { react: gate });
      for (const act of acts) {
        ACTS[act](bench);
        bench.run(6 * MS);
      }
      bench.link.close();
      bench.run(MS);
      return bench;
    });
    expect(virtual.inputs).toEqual(emulated.inputs);
    expect(virtual.transfers).toEqual(emulated.transfers);
    expect(virtual.keyings).toHaveLength(emulated.keyings.length);
    virtual.keyings.forEach(({ fromNs, toNs }, index) => {
      expect(Math.abs(fromNs - emulated.keyings[index].fromNs)).toBeLessThan(2 * MS);
      // When a lease runs out depends on the phase of its renewals.
      expect(Math.abs(toNs - emulated.keyings[index].toNs)).toBeLessThan(7 * MS);
    });
  });
  fc.assert(property, { seed: 4, numRuns: 25 });
});
