import { describe, expect, test } from 'vitest';
import { armed, decode, emitting, Harness, PROGRAMMING, sweepOf, wordOf } from './support.ts';

const GAP = sweepOf(3200, 3300);
const wordsOf = (model) => model.commands.filter(({ kind }) => kind === 'spi').map(wordOf);

describe('booting', () => {
  const READINGS = [
    { kind: 'presence', present: false },
    { kind: 'temperature', celsius: 25 },
    { kind: 'supply', volts: 3.3 },
  ];

  test.each(READINGS)('lasts until $kind is known, and touches nothing', (last) => {
    for (const model of [new Harness(), armed()]) {
      model.send({ kind: 'start' });
      for (const input of READINGS) if (input !== last) model.send(input);
      model.configure();
      expect(model.arm()).toBe('the board has not yet reported its sensors');
      expect([model.phase, model.take()]).toEqual(['boot', []]);
      model.send(last);
      expect([model.phase, model.take()]).toEqual(['idle', PROGRAMMING]);
    }
  });

  test('ends idle, with nothing to arm', () => {
    const model = new Harness().boot({ present: true });
    expect(model.arm()).toBe('no plan has been accepted');
    expect([model.wait(100e6).status, model.take(), model.wakeUs]).toEqual([{ phase: 'idle' }, [], Infinity]);
  });
});

describe('gating', () => {
  test('keys after the debounce, guarded by lock, and unkeys in the step that the sensor falls', () => {
    const model = armed();
    model.presence(true);
    expect([model.wait(4999).status, model.commands]).toEqual([{ phase: 'armed' }, []]);
    expect([model.wait(1).status, model.commands.splice(0)]).toEqual([
      { phase: 'emitting' },
      [{ kind: 'key', whileLocked: true }],
    ]);
    model.presence(false);
    expect([model.phase, model.take()]).toEqual(['armed', ['unkey']]);
  });

  test('each bounce starts the debounce again, and a repeated report does not', () => {
    const model = armed();
    for (let bounce = 0; bounce < 5; bounce++) {
      model.presence(true);
      model.wait(4999).presence(false);
    }
    model.presence(true);
    model.wait(4999).presence(true);
    expect(model.take()).toEqual([]);
    expect(model.wait(1).take()).toEqual(['key']);
  });

  test('a vehicle that is already there is served on arming, and not before', () => {
    const model = new Harness().boot({ present: true });
    model.configure();
    expect(model.tuneIn().wait(10_000).take()).toEqual(PROGRAMMING);
    expect([model.arm(), model.take()]).toEqual([undefined, ['key']]);
  });

  test('disarm unkeys, and arm resumes after the pause with no retuning', () => {
    const model = emitting();
    model.disarm();
    expect([model.phase, model.take()]).toEqual(['idle', ['unkey']]);
    model.arm();
    expect(model.wait(1999).take()).toEqual([]);
    expect(model.wait(1).take()).toEqual(['key']);
  });

  test.each([0, 3000])('a reading in range does not interrupt it, with a ramp watch of %i µs', (rampWatchUs) => {
    const model = emitting({ rampWatchUs });
    model.send({ kind: 'temperature', celsius: 26 });
    expect([model.phase, model.take()]).toEqual(['emitting', []]);
  });

  test('it does not poll', () => {
    const model = armed();
    model.wakes = 0;
    model.wait(3600e6).presence(true);
    model.wait(30e6).presence(false);
    expect(model.wait(3600e6).wakes).toBe(2);
  });

  test('a wake is asked for once, and again if it comes early', () => {
    const model = armed();
    model.presence(true);
    const { controller, state, nowUs } = model;
    expect(controller.step(state, { kind: 'supply', volts: 3.2 }, nowUs).commands).toEqual([]);
    expect(controller.step(state, { kind: 'wake' }, nowUs + 4999).commands).toEqual([
      { kind: 'wake', atUs: nowUs + 5000 },
    ]);
  });
});

describe('a stuck sensor', () => {
  test('latches at max-presence', () => {
    const model = armed();
    model.presence(true);
    expect(model.wait(60e6 - 1).take()).toEqual(['key']);
    expect([model.wait(1).status, model.take()]).toEqual([
      { phase: 'fault', detail: 'the sensor stayed on for 60 s' },
      ['unkey'],
    ]);
  });

  test.each([
    ['arming again', (model) => [model.disarm(), model.arm()]],
    ['a new plan', (model) => model.configure()],
    ['a reset', (model) => model.boot({ present: true }).arm()],
    ['a dropout', (model) => [model.presence(false), model.wait(4999).presence(true)]],
  ])('gains no time from %s', (_, act) => {
    const model = emitting();
    act(model.wait(59e6));
    expect(model.tuneIn().wait(100e3).phase).toBe('emitting');
    expect(model.wait(1e6).phase).toBe('fault');
  });

  test('is not mistaken for a convoy', () => {
    const model = emitting();
    model.wait(59e6).presence(false);
    model.wait(5000).presence(true);
    expect(model.wait(59e6).phase).toBe('emitting');
  });

  test('cannot be cleared until it falls', () => {
    const model = emitting().wait(60e6);
    model.disarm();
    expect(model.phase).toBe('fault');
    model.presence(false);
    model.disarm();
    expect(model.phase).toBe('idle');
  });
});

describe.each([
  ['the synthesiser lost lock', { kind: 'lock', locked: false }, { kind: 'lock', locked: true }],
  ['the temperature read 52 °C', { kind: 'temperature', celsius: 52 }, { kind: 'temperature', celsius: 25 }],
  ['the supply read 2.7 V', { kind: 'supply', volts: 2.7 }, { kind: 'supply', volts: 3.3 }],
])('when %s', (why, bad, good) => {
  test('it unkeys at once, and stays off through recovery, arm, a new plan and a reset', () => {
    const model = emitting();
    model.send(bad);
    expect(model.take()).toEqual(['unkey']);
    model.send(good);
    expect(model.wait(1e6).arm()).toMatch(
      new RegExp(`^latched off, because ${why}.*: send disarm to clear the latch$`),
    );
    model.configure();
    model.tuneIn().boot({ present: true }).arm();
    expect(model.tuneIn().wait(1e6).take()).not.toContain('key');
    expect(model.status).toEqual({ phase: 'fault', detail: expect.stringContaining(why) });
  });

  test('it latches with no vehicle there too, and disarm then arm start it afresh', () => {
    const model = armed();
    model.send(bad);
    model.send(good);
    expect(model.phase).toBe('fault');
    model.disarm();
    expect([model.phase, model.take()]).toEqual(['idle', PROGRAMMING]);
    model.tuneIn().arm();
    model.presence(true);
    expect(model.wait(5000).take()).toEqual(['key']);
  });
});

test('the first cause of a latch is the one that is kept', () => {
  const model = emitting();
  model.send({ kind: 'temperature', celsius: 60 });
  model.lock(false);
  model.send({ kind: 'dropped', why: 'lock' });
  expect(model.status.detail).toContain('temperature');
});

describe('lock', () => {
  test('counts only when reported after the words, and after the lock time', () => {
    const model = new Harness({ lockTimeUs: 1000 }).boot({ present: true });
    model.lock(true);
    model.configure();
    model.arm();
    expect(model.wait(1e6).take()).toEqual(PROGRAMMING);
    model.lock(true);
    expect(model.status).toEqual({ phase: 'armed' });
    model.wait(500).lock(false);
    expect(model.status).toEqual({ phase: 'armed', detail: 'waiting for lock' });
    model.lock(true);
    expect(model.wait(799).take()).toEqual([]);
    expect(model.wait(1).take()).toEqual(['key']);
  });

  test('is waited for as long as it takes', () => {
    const model = new Harness().boot({ present: true });
    model.configure();
    model.arm();
    expect(model.status).toEqual({ phase: 'armed' });
    model.lock(false);
    expect(model.wait(10e6).take()).toEqual(PROGRAMMING);
    model.lock(true);
    model.lock(true);
    expect([model.phase, model.take()]).toEqual(['emitting', ['key']]);
  });
});

describe('the board', () => {
  test('dropping the pin for lock latches', () => {
    const model = emitting();
    model.send({ kind: 'dropped', why: 'lock' });
    expect([model.wait(1e6).status, model.take()]).toEqual([
      { phase: 'fault', detail: 'the synthesiser lost lock' },
      [],
    ]);
  });

  test.each([
    [true, ['key']],
    [false, []],
  ])('dropping it for the lease leaves it armed; vehicle still there: %s', (present, commands) => {
    const model = emitting();
    model.send({ kind: 'dropped', why: 'lease' });
    expect(model.phase).toBe('armed');
    model.presence(present);
    expect(model.wait(2000).take()).toEqual(commands);
  });

  test('resetting keeps the plan, and nothing keys until a new arm', () => {
    const model = emitting().boot({ present: true });
    expect(model.take()).toEqual([]);
    expect([model.tuneIn().wait(1e6).phase, model.take()]).toEqual(['idle', PROGRAMMING]);
    model.arm();
    expect(model.take()).toEqual(['key']);
  });

  test('resetting starts the debounce again', () => {
    const model = emitting().boot({ present: true }).tuneIn();
    model.arm();
    expect([model.wait(1999).phase, model.wait(1).phase]).toEqual(['armed', 'emitting']);
  });
});

describe('configure', () => {
  test('while emitting unkeys, pauses, retunes, and keys again on lock', () => {
    const model = emitting();
    expect(model.configure(sweepOf(3400, 3550, 20_000))).toBeUndefined();
    expect(model.wait(1999).take()).toEqual(['unkey']);
    expect(decode(wordsOf(model.wait(1)), 20e6)).toMatchObject({ fromHz: 3400e6, rateHz: 20_000 });
    expect(model.take()).toEqual(PROGRAMMING);
    model.lock(false);
    expect(model.tuneIn().take()).toEqual(['key']);
  });

  test('refused at first leaves nothing to arm', () => {
    const model = new Harness().boot({ present: true });
    const reason = model.configure(GAP);
    expect(reason).toMatch(/§15.205\(a\).*nearest legal plan/);
    expect(model.arm()).toBe('no plan has been accepted');
    expect([model.tuneIn().status, model.take()]).toEqual([{ phase: 'idle', detail: reason }, []]);
  });

  test('refused while emitting unkeys and disarms; arm brings back the old plan', () => {
    const model = emitting();
    model.configure(GAP);
    expect([model.wait(1e6).phase, model.take()]).toEqual(['idle', ['unkey']]);
    model.arm();
    expect(model.take()).toEqual(['key']);
    model.disarm();
    expect(model.status).toEqual({ phase: 'idle' });
  });
});

describe('the ramp watch', () => {
  const WATCHED = ['unkey', 'watch ramp', 'R0', 'key'];
  const muxoutOf = (model) => wordsOf(model).map((word) => (word >>> 27) & 15);

  function watching() {
    const model = armed({ rampWatchUs: 3000 });
    model.presence(true);
    return model.wait(5000);
  }

  test('shows pulses, then unkeys, switches back, and keys once lock is seen', () => {
    const model = watching();
    expect([muxoutOf(model), model.take()]).toEqual([[0b1111], WATCHED]);
    expect(model.wait(2999).take()).toEqual([]);
    expect(model.wait(1).take()).toEqual(['unkey']);
    expect(model.wait(1999).take()).toEqual([]);
    expect([muxoutOf(model.wait(1)), model.take()]).toEqual([[0b0110], ['unkey', 'watch ramp', 'R0', 'watch lock']]);
    expect(model.wait(1e6).take()).toEqual([]);
    expect(model.tuneIn().wait(1e6).take()).toEqual(['key']);
  });

  test('ends with the vehicle, and comes again for the next', () => {
    const model = watching();
    model.take();
    model.presence(false);
    expect(model.take()).toEqual(['unkey']);
    expect(model.tuneIn().take()).toContain('watch lock');
    model.presence(true);
    expect(model.wait(5000).take()).toEqual(WATCHED);
  });

  test('comes again for a new plan, which cuts it short', () => {
    const model = watching();
    model.take();
    model.configure(sweepOf(3400, 3550));
    expect(model.take()).toEqual(['unkey']);
    expect(model.tuneIn().take()).toEqual([...PROGRAMMING, ...WATCHED]);
  });
});
