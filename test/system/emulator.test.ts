import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { Program } from '../../hil/boards/emulated/core/program.ts';
import { Translation } from '../../hil/boards/emulated/fast/translation.ts';
import { loadImage } from '../../hil/images/index.ts';
import { buildSimavrRunner, buildWorkload, WORKLOADS } from '../bench/workloads.ts';
import { firmware } from '../hil/boards/emulated/assembly.ts';
import { computing } from '../hil/boards/emulated/fast/random-programs.ts';
import { exercise, fastRecording } from '../hil/boards/emulated/twins.ts';
import { ROOT } from '../support/bench.ts';
import { Workshop } from './support/sketch.ts';

const folder = mkdtempSync(join(tmpdir(), 'txbench-emulator-'));
const workshop = new Workshop();
const simavr = buildSimavrRunner(folder);
afterAll(() => {
  workshop.close();
  rmSync(folder, { recursive: true, force: true });
});

const built = new Map();
function workload(file) {
  if (!built.has(file)) built.set(file, loadImage(buildWorkload(file, folder, workshop)).flash);
  return built.get(file);
}

/** The cycles of each pin's edges, which alternate from a rise, and the serial bytes. */
class Trace {
  edges = {};
  serial = [];

  pin(cycle, pin, high) {
    this.edges[pin] ??= [];
    if (this.edges[pin].length % 2 !== Number(high)) this.edges[pin].push(cycle);
  }

  of(pin) {
    return this.edges[pin] ?? [];
  }
}

function onSimavr(flash, cycles, flips) {
  const file = join(folder, 'flash.bin');
  writeFileSync(file, flash);
  const output = execFileSync(simavr, [file, cycles, 'trace', ...flips].map(String), {
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  const trace = new Trace();
  for (const [kind, cycle, what, level] of output.split('\n').map((line) => line.split(' '))) {
    if (kind === 'pin') trace.pin(Number(cycle), Number(what), level === '1');
    if (kind === 'serial') trace.serial.push(Number(what));
  }
  return trace;
}

function onOurs(flash, cycles, flips) {
  const recording = fastRecording(new Translation(new Program(flash), 20), { onSpi: () => 0 });
  for (const [index, cycle] of [...flips, cycles].entries()) {
    recording.runTo(cycle);
    recording.board.drive(2, index % 2 === 0);
  }
  expect(recording.error).toBeUndefined();
  expect(recording.events.filter(([, kind]) => kind === 'note')).toEqual([]);
  const trace = new Trace();
  for (const [cycle, kind, what, level] of recording.events) {
    if (kind === 'pin') trace.pin(cycle, what, level === 'high');
    if (kind === 'serial') trace.serial.push(what);
  }
  return trace;
}

const onBoth = (flash, cycles, flips = []) => [onOurs, onSimavr].map((run) => run(flash, cycles, flips));

/** The largest distance between the same edge on the two. The end of the run may cut one of them short. */
function skew([ours, theirs], pin) {
  const count = Math.min(ours.of(pin).length, theirs.of(pin).length);
  expect(count, `edges on pin ${pin}`).toBeGreaterThan(1);
  expect(Math.abs(ours.of(pin).length - theirs.of(pin).length)).toBeLessThanOrEqual(2);
  return ours
    .of(pin)
    .slice(0, count)
    .reduce((most, cycle, index) => Math.max(most, Math.abs(cycle - theirs.of(pin)[index])), 0);
}

const FLIPS = [1_000_003, 2_500_000, 3_100_007, 5_000_001];
const DIGEST_PINS = [14, 15, 16, 17];

describe('against simavr', () => {
  test('every flag and register after random arithmetic is the same, at the same cycle', () => {
    const registers = Array.from({ length: 32 }, (_, index) => `out PORTD, r${index}`).join('|');
    const line = computing.map(
      (word) => `${word} | in r2, SREG | out PORTB, r2 | add r3, r2 | eor r${word.length + 16}, r3`,
    );
    fc.assert(
      fc.property(fc.array(line, { minLength: 150, maxLength: 150 }), (lines) => {
        // simavr does not wrap LPM at the end of flash.
        const body = lines.map((code) => `andi r31, 127 | ${code}`).join('\n');
        const traces = onBoth(
          firmware(`DDRB = 0x3f | DDRD = 0xf8 | again: ${body} | ${registers} | jmp again`),
          20_000,
        );
        for (let pin = 3; pin < 14; pin++) expect(skew(traces, pin), `pin ${pin}`).toBe(0);
      }),
      { seed: 1, numRuns: 25, endOnFailure: true },
    );
  });

  test.each(['sorting.c', 'crc.c', 'floating.c'])('%s shows the same results at the same cycles', (file) => {
    const traces = onBoth(workload(file), 16e6);
    expect(DIGEST_PINS.map((pin) => skew(traces, pin))).toEqual([0, 0, 0, 0]);
  });

  test('edges that software times are at the same cycles', () => {
    const traces = onBoth(workload('delaying.c'), 6e6, FLIPS);
    expect([skew(traces, 8), skew(traces, 9)]).toEqual([0, 0]);
  });

  test('a polled pin is followed at the same cycles, and sweeps start within an instruction', () => {
    const traces = onBoth(workload('polling.c'), 6e6, FLIPS);
    // With ICR1 as TOP, simavr ends each pulse as it starts, and has one more at the outset.
    for (const trace of traces) trace.edges[9] = trace.of(9).filter((cycle, index) => index % 2 === 0 && cycle > 800);
    expect(skew(traces, 8)).toBe(0);
    expect(skew(traces, 9)).toBeLessThanOrEqual(2);
  });

  // simavr moves a timer's pin at the end of the instruction in progress, and starts PWM with the pin high.
  test.each([
    [9, 'DDRB = 2 | TCCR1A = 0x40 | OCR1A = 319 | TCCR1B = 9'],
    [6, 'DDRD = 0x40 | TCCR0A = 0x42 | OCR0A = 99 | TCCR0B = 1'],
    [3, 'DDRD = 8 | TCCR2A = 0x23 | TCCR2B = 1 | OCR2B = 77'],
  ])('a timer’s edges on pin %d are within an instruction, and never drift', (pin, setUp) => {
    const traces = onBoth(firmware(setUp), 1e6);
    for (const trace of traces) trace.edges[pin] = trace.of(pin).filter((cycle) => cycle > 750);
    expect(skew(traces, pin)).toBeLessThanOrEqual(2);
  });

  // simavr takes no time to enter an interrupt, where the datasheet gives four cycles, and four more from sleep.
  test.each([
    ['sleeping.c', 8, 12],
    ['interrupts.c', 9, 16],
    ['delay.ino', 8, 120],
    ['millis.ino', 8, 300],
    ['micros.ino', 9, 300],
  ])('%s moves pin %d within %d cycles', (file, pin, cycles) => {
    expect(skew(onBoth(workload(file), 6e6, FLIPS), pin)).toBeLessThanOrEqual(cycles);
  });

  test('a sketch prints the same', () => {
    const [ours, theirs] = onBoth(workload('millis.ino'), 40e6).map(({ serial }) => String.fromCharCode(...serial));
    expect([ours, theirs]).toEqual(new Array(2).fill('up for 1000\r\nup for 2000\r\n'));
  });
});

describe('the fast path against the interpreter', () => {
  test.each(WORKLOADS.map(({ file }) => file))('%s', (file) => {
    expect(exercise(workload(file), 6e6).notes.filter((note) => !note.includes('serial input'))).toEqual([]);
  });

  test.each(['uno', 'pro-mini'])('the ADF4158 sketch, built for the %s', (board) => {
    const { flash } = loadImage(workshop.build(join(ROOT, 'test/system/sketches/reader/reader.ino'), board).hex);
    expect(exercise(flash, 6e6).fast.events).not.toEqual([]);
  });
});
