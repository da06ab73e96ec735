import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode, Harness, PLAN, sweepOf, wordOf } from './support.ts';

const LEGAL = [sweepOf(2950, 3250), sweepOf(3550, 3400, 4000), sweepOf(3341, 3343.8, 50_000)];
const ILLEGAL = [sweepOf(3200, 3300), sweepOf(2950, 3250, 3999)];
const TIMING = { debounceUs: 3000, maxPresenceUs: 80_000 };

const often = (weight, ...inputs) => ({ weight, arbitrary: fc.constantFrom(...inputs) });
const configure = (sweep) => ({ kind: 'configure', plan: { ...PLAN, ...sweep, ...TIMING } });

/** Any input at any time, weighted so that most runs get as far as keying. */
const inputs = fc.oneof(
  often(12, { kind: 'presence', present: true }),
  often(12, { kind: 'lock', locked: true }),
  often(10, { kind: 'arm' }),
  often(4, { kind: 'presence', present: false }),
  often(4, { kind: 'temperature', celsius: -20 }, { kind: 'temperature', celsius: 50 }),
  often(4, { kind: 'supply', volts: 2.805 }, { kind: 'supply', volts: 3.795 }),
  often(3, { kind: 'disarm' }),
  often(2, ...LEGAL.map(configure)),
  often(2, { kind: 'wake' }, { kind: 'dropped', why: 'lease' }, { kind: 'spi-reply', bytes: [0] }),
  often(1, ...ILLEGAL.map(configure), { kind: 'start' }),
  often(1, { kind: 'lock', locked: false }, { kind: 'dropped', why: 'lock' }),
  often(1, { kind: 'temperature', celsius: 52 }, { kind: 'supply', volts: 2.7 }),
);
const pauses = fc.oneof(fc.constantFrom(0, 1, 300, 2000, 3000), fc.integer({ min: 0, max: 20_000 }));
const runs = fc.array(fc.tuple(pauses, inputs), { minLength: 20, maxLength: 80 });
const designs = fc.record({ lockTimeUs: fc.constantFrom(0, 700), rampWatchUs: fc.constantFrom(0, 1500) });

/** Keeps its own account of the world from the inputs and commands alone, and holds the rules after every step. */
class Watched extends Harness {
  world = { words: [], unkeyedUs: -Infinity, keyings: 0 };

  send(input) {
    const before = this.phase;
    const refusal = super.send(input);
    this.hear(input, refusal);
    for (const command of this.commands.splice(0)) this.carryOut(command);
    const { world, nowUs } = this;
    this.hold((this.phase === 'emitting') === !!world.keyed, 'the phase tells whether it is keyed');
    if (before === 'fault') this.hold(this.phase === 'fault' || /disarm|start/.test(input.kind), 'a latch holds');
    if (!world.keyed) return refusal;
    this.hold(world.armed && world.locked, 'keyed only when armed and locked');
    this.hold(world.celsius < 51 && world.volts > 2.8, 'keyed only in range');
    this.hold(nowUs - world.presentUs >= TIMING.debounceUs, 'keyed only for a debounced vehicle');
    this.hold(this.wakeUs <= world.presentUs + TIMING.maxPresenceUs, 'it will wake for a stuck sensor');
    const { fromHz, toHz } = decode(world.words, 20e6);
    this.hold(Math.abs(fromHz - world.plan.fromHz) + Math.abs(toHz - world.plan.toHz) < 25e3, 'the plan is loaded');
    return refusal;
  }

  hold(condition, rule) {
    if (!condition) throw new Error(`broken at ${this.nowUs} µs: ${rule}`);
  }

  hear(input, refusal) {
    const { world, nowUs } = this;
    if (input.kind === 'start')
      this.world = { words: [], unkeyedUs: -Infinity, keyings: world.keyings, plan: world.plan };
    if (input.kind === 'presence') world.presentUs = input.present ? (world.presentUs ?? nowUs) : undefined;
    if (input.kind === 'lock' && world.watching !== 'ramp') world.locked = input.locked;
    if (input.kind === 'temperature') world.celsius = input.celsius;
    if (input.kind === 'supply') world.volts = input.volts;
    if (input.kind === 'dropped') this.carryOut({ kind: 'unkey' });
    if (input.kind === 'configure' && !refusal) world.plan = input.plan;
    if (input.kind === 'arm' && !refusal) world.armed = true;
    if (input.kind === 'disarm' || (input.kind === 'configure' && refusal)) world.armed = false;
  }

  carryOut(command) {
    const { world, nowUs } = this;
    if (command.kind === 'unkey' && world.keyed) Object.assign(world, { keyed: false, unkeyedUs: nowUs });
    if (command.kind === 'watch') world.watching = command.signal;
    if (command.kind === 'watch' && command.signal === 'lock') world.locked = undefined;
    if (command.kind === 'spi') {
      this.hold(!world.keyed && nowUs - world.unkeyedUs > 250, 'no write while keyed, or soon after');
      world.words.push(wordOf(command));
    }
    if (command.kind === 'key') {
      this.hold(command.whileLocked, 'the board guards lock');
      world.keyed = true;
      world.keyings++;
    }
  }
}

function play(design, run) {
  const model = new Watched(design).boot();
  model.send(configure(LEGAL[0]));
  for (const [pauseUs, input] of run) model.wait(pauseUs).send(input);
  return model;
}

test('no sequence of inputs makes it emit when it must not', () => {
  let keyings = 0;
  const property = fc.property(designs, runs, (design, run) => {
    keyings += play(design, run).world.keyings;
  });
  fc.assert(property, { seed: 251, numRuns: 500 });
  expect(keyings).toBeGreaterThan(500);
});

test('after any sequence of inputs, disarm and arm bring it back for the next vehicle', () => {
  const property = fc.property(designs, runs, (design, run) => {
    const model = play(design, run);
    model.presence(false);
    model.send({ kind: 'temperature', celsius: 25 });
    model.send({ kind: 'supply', volts: 3.3 });
    model.disarm();
    expect(model.tuneIn().wait(5000).arm()).toBeUndefined();
    model.presence(true);
    expect(model.wait(TIMING.debounceUs).phase).toBe('emitting');
  });
  fc.assert(property, { seed: 252, numRuns: 200 });
});
