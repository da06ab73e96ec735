import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Bench, BOARDS, gate, LEASE, MS, SHIPPED, started, US } from './bench.ts';

const WORDS = [1, 2, 3].map((word) => ({ kind: 'spi', bytes: [word, 0x80, 0xff, word] }));

/** Changes the first write after this, and no other. */
function spoilNextWrite(bench, spoil) {
  bench.outward = (bytes) => {
    bench.outward = (later) => later;
    return spoil(bytes);
  };
}

describe.each(BOARDS)('on the %s board', (kind) => {
  test('a key frame with any bit changed or any byte lost does not key', () => {
    const bench = started(kind, { leaseNs: 1000 * MS });
    bench.outward = () => [];
    bench.send({ kind: 'key' });
    const frame = bench.written.at(-1);
    frame.forEach((byte, at) => {
      bench.board.sendSerial([...frame.toSpliced(at, 1), 0x80]);
      for (let bit = 0; bit < 8; bit++) {
        // 0xFF is Firmata's reset, which would end the session and so prove nothing.
        if ((byte ^ (1 << bit)) !== 0xff) bench.board.sendSerial([...frame.with(at, byte ^ (1 << bit)), 0x80]);
      }
      bench.run(2 * MS);
    });
    expect(bench.keyings).toEqual([]);
    bench.board.sendSerial(frame);
    bench.run(MS);
    expect(bench.keyed).toBe(true);
  });

  test('a key frame that comes late does not key', () => {
    const bench = started(kind, { react: gate });
    bench.outward = () => [];
    bench.board.drive(2, true);
    bench.run(LEASE);
    bench.board.sendSerial(bench.written.at(-1));
    bench.run(2 * LEASE);
    expect(bench.keyings).toEqual([]);
  });

  test.each([
    ['its own unkey', () => {}],
    ['a reset', (bench) => bench.reset()],
  ])('nothing that the host ever sent keys again after %s', (_name, then) => {
    const bench = started(kind, { react: gate });
    bench.board.drive(2, true);
    bench.run(2 * MS);
    const keys = bench.written.slice(-2).flat();
    bench.board.drive(2, false);
    bench.run(MS);
    const everything = bench.written.flat();
    bench.freeze();
    then(bench);
    bench.run(MS);
    bench.board.sendSerial(keys);
    bench.run(MS);
    bench.board.sendSerial(everything);
    bench.run(2 * LEASE);
    expect(bench.keyings).toHaveLength(1);
  });

  test('a backlog of statuses does not key for a vehicle that has gone', () => {
    const bench = started(kind, { react: gate });
    bench.freeze();
    bench.board.drive(2, true);
    bench.run(50 * MS);
    bench.board.drive(2, false);
    bench.run(MS);
    bench.thaw();
    bench.run(LEASE);
    expect(bench.of('presence').map((input) => input.present)).toEqual([false, true, false]);
    expect(bench.keyings).toEqual([]);
  });

  test.each([
    ['lost', () => []],
    ['cut', (bytes) => bytes.slice(0, 7)],
    ['changed', (bytes) => bytes.with(7, bytes[7] ^ 1)],
  ])('after a %s transfer nothing reaches the radio until start comes again', (_name, spoil) => {
    const bench = started(kind);
    bench.send(WORDS[0]);
    spoilNextWrite(bench, spoil);
    bench.send(WORDS[1], WORDS[2], { kind: 'key' });
    bench.run(10 * MS);
    expect(bench.transfers).toEqual([WORDS[0].bytes]);
    expect(bench.keyings).toEqual([]);
    expect(bench.restarts).toEqual(['lost-command']);
    expect(bench.of('start')).toHaveLength(2);

    bench.send(WORDS[1], { kind: 'key' });
    bench.run(2 * MS);
    expect(bench.transfers).toHaveLength(2);
    expect(bench.keyed).toBe(true);
  });

  test.each([false, true])('a lost last transfer is noticed (keyed: %s)', (keyed) => {
    const bench = started(kind);
    if (keyed) bench.send({ kind: 'key' });
    bench.run(2 * MS);
    spoilNextWrite(bench, () => []);
    bench.send(WORDS[0]);
    bench.run(keyed ? LEASE : 220 * MS);
    expect(bench.keyed).toBe(false);
    expect(bench.restarts).toEqual(['lost-command']);
  });

  test('a repeated transfer reaches the radio once', () => {
    const bench = started(kind);
    spoilNextWrite(bench, (bytes) => [...bytes, ...bytes]);
    bench.send(...WORDS);
    bench.run(5 * MS);
    expect(bench.transfers).toEqual(WORDS.map((word) => word.bytes));
  });

  test('a lost reply is never replaced by the next', () => {
    const bench = started(kind);
    bench.inward = () => [];
    bench.send({ ...WORDS[0], reply: true });
    bench.run(MS);
    bench.setDown(false);
    bench.send({ ...WORDS[1], reply: true });
    bench.run(5 * MS);
    expect(bench.of('spi-reply')).toEqual([]);
    expect(bench.restarts).toEqual(['lost-command']);
  });

  test('a lost key or unkey is made good without a new start', () => {
    const bench = started(kind);
    bench.setDown(true);
    for (let turn = 0; turn < 100; turn++) {
      bench.send({ kind: 'unkey' }, { kind: 'key' });
      bench.run(MS);
    }
    bench.setDown(false);
    bench.run(110 * MS);
    expect(bench.keyed).toBe(true);
    spoilNextWrite(bench, () => []);
    bench.send({ kind: 'unkey' });
    bench.run(LEASE / 2);
    expect(bench.keyed).toBe(false);
    expect(bench.restarts).toEqual([]);
  });

  test.each([false, true])('a reset is noticed, and nothing keys unasked (greeting lost: %s)', (lost) => {
    const bench = started(kind);
    bench.send({ kind: 'key' });
    bench.run(5 * MS);
    bench.setDown(lost);
    bench.reset();
    bench.run(5 * MS);
    bench.setDown(false);
    bench.run(60 * MS);
    expect(bench.restarts).toEqual(['reset']);
    expect(bench.inputs.slice(5).map((input) => input.kind)).toEqual(bench.inputs.slice(0, 5).map(({ kind }) => kind));
    expect(bench.keyings).toHaveLength(1);
    expect(bench.keyed).toBe(false);
  });

  test('whichever byte of the handshake is lost, start comes', () => {
    const total = started(kind).heard.length;
    for (let lost = 0; lost < total; lost += kind === 'virtual' ? 1 : 29) {
      const bench = new Bench(kind);
      bench.inward = (bytes) => (bench.heard.length - 1 === lost ? [] : bytes);
      bench.run(70 * MS);
      expect(bench.of('start'), `byte ${lost}`).toHaveLength(1);
    }
  });

  test('a damaged reading never passes for a real one', () => {
    const bench = started(kind);
    bench.inward = (bytes) => (bench.heard.at(-2) === 0xe0 ? [bytes[0] ^ 0x10] : bytes);
    bench.setConditions({ temperatureC: 30, supplyV: 3.3 });
    bench.run(210 * MS);
    expect(bench.of('temperature')).toHaveLength(1);
  });

  const step = fc.record({
    act: fc.constantFrom('arrive', 'leave', 'arrive', 'leave', 'down', 'up', 'freeze', 'thaw', 'reset', 'tune'),
    waitNs: fc.oneof(fc.nat(600), fc.nat(30_000)).map((us) => us * US),
  });

  test('under any faults the pin outlasts a vehicle by a lease at most, and the next vehicle is served', () => {
    const property = fc.property(fc.array(step, { maxLength: 25, size: 'max' }), (steps) => {
      const bench = started(kind, { react: gate });
      const absences = [{ fromNs: -Infinity, toNs: Infinity }];
      const setPresent = (present) => {
        if (present === (absences.at(-1).toNs !== Infinity)) return;
        bench.board.drive(2, present);
        if (present) absences.at(-1).toNs = bench.nowNs;
        else absences.push({ fromNs: bench.nowNs, toNs: Infinity });
      };
      const acts = {
        arrive: () => setPresent(true),
        leave: () => setPresent(false),
        down: () => bench.setDown(true),
        up: () => bench.setDown(false),
        freeze: () => bench.freeze(),
        thaw: () => bench.thaw(),
        reset: () => bench.reset(),
        tune: () => bench.held || bench.send(WORDS[0]),
      };
      for (const { act, waitNs } of steps) {
        acts[act]();
        bench.run(waitNs);
      }
      for (const act of ['leave', 'up', 'thaw']) acts[act]();
      bench.run(450 * MS);
      acts.arrive();
      bench.run(5 * MS);
      expect(bench.keyed).toBe(true);
      for (const absence of absences) {
        for (const keying of bench.keyings) {
          const overlapNs = Math.min(absence.toNs, keying.toNs) - Math.max(absence.fromNs + LEASE, keying.fromNs);
          expect(overlapNs).toBeLessThanOrEqual(0);
        }
      }
      bench.link.close();
    });
    fc.assert(property, { seed: 2, numRuns: kind === 'virtual' ? 1500 : 12 });
  });
});

test('the watchdog drops the pin of firmware that stops feeding it, long before the lease would', () => {
  const [WDR, NOP] = [0x95a8, 0];
  const starved = new Uint16Array(SHIPPED.slice().buffer).map((word) => (word === WDR ? NOP : word));
  const bench = started('emulated', { flash: new Uint8Array(starved.buffer), leaseNs: 1000 * MS });
  bench.send({ kind: 'key' });
  bench.run(15 * MS);
  expect(bench.keyings).toHaveLength(1);
  expect(bench.keyings[0].toNs).toBeLessThan(17 * MS);
  expect(bench.restarts).toEqual(['reset']);
});
