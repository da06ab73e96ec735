import { describe, expect, test } from 'vitest';
import { Program } from '../../../../hil/boards/emulated/core/program.ts';
import { Translation } from '../../../../hil/boards/emulated/fast/translation.ts';
import { createEmulatedBoard } from '../../../../hil/boards/emulated/index.ts';
import { delay, firmware, IO } from './assembly.ts';
import { fastRecording, gaps, Recording, Twins } from './twins.ts';

const TOGGLE = `again: sbi PINB, 0 | ${delay(96)} | rjmp again`;
const BLINK = `DDRB = 1 | ${TOGGLE}`;
const SWEEPS = 'DDRB = 2 | TCCR1A = 0x82 | TCCR1B = 0x18 | ICR1 = 319 | OCR1A = 31 | TCCR1B = 0x19';
const deaf = { pin() {}, pulseTrain() {}, spi: () => 0, serial() {}, note() {} };

describe('time', () => {
  test.each([8e6, 16e6, 14.7456e6])(
    'a run at %d Hz ends at the first instruction boundary from its deadline',
    (clockHz) => {
      const board = createEmulatedBoard({ flash: firmware('nop'), clockHz, listener: deaf });
      for (let deadlineNs = 1000; deadlineNs < 1e9; deadlineNs *= 1.07) {
        board.runUntil(deadlineNs);
        expect(board.nowNs).toBeGreaterThanOrEqual(deadlineNs);
        expect(board.nowNs - deadlineNs).toBeLessThan(2.001e9 / clockHz);
      }
    },
  );

  test('the listener is told the time of its event, even of one that a timer made a while ago', () => {
    const lags = [];
    const onPin = (board, _pin, _level, atNs) => lags.push(board.nowNs - atNs);
    new Twins(firmware(`${SWEEPS} | DDRB = 3 | ${TOGGLE}`), { onPin }).runTo(5000);
    expect(lags.length).toBeGreaterThan(100);
    expect(new Set(lags)).toEqual(new Set([0]));
  });

  test('a listener can bring the deadline forward, but not put it back', () => {
    const stopAfter = (waitNs) => (board, _pin, level, atNs) => level === 'high' && board.stopBy(atNs + waitNs);
    expect(new Twins(firmware(BLINK), { onPin: stopAfter(0) }).runTo(1e6).fast.state.cycles).toBe(8);
    expect(new Twins(firmware(BLINK), { onPin: stopAfter(1e9) }).runTo(106).fast.state.cycles).toBe(106);
  });

  test('edges stay exact past 2³² cycles', () => {
    const flash = firmware(`${SWEEPS} | DDRB = 3 | wait: sbis PIND, 2 | rjmp wait | ${TOGGLE}`);
    const heard = [];
    const board = createEmulatedBoard({
      flash,
      clockHz: 16e6,
      listener: { ...deaf, pin: (atNs, pin, level) => level === 'high' && heard.push([pin, atNs]) },
    });
    board.runUntil(300e9);
    const firstSweepNs = heard[0][1];
    heard.length = 0;
    board.drive(2, true);
    board.runUntil(300.1e9);
    const rises = (wanted) => heard.flatMap(([pin, atNs]) => (pin === wanted ? [atNs] : []));
    expect(new Set(rises(9).map((atNs) => (atNs - firstSweepNs) % 20_000))).toEqual(new Set([0]));
    expect(new Set(gaps(rises(8)))).toEqual(new Set([200 * 62.5]));
  });
});

describe('the reset pin', () => {
  test('floats every pin while held, then starts the firmware over with SRAM kept', () => {
    const main = 'lds r17, 0x100 | inc r17 | sts 0x100, r17 | in r18, MCUSR | MCUSR = 0 | in r19, PIND';
    const twins = new Twins(firmware(`${main} | ${SWEEPS} | DDRB = 3 | sbi PORTB, 0`)).drive(4, true).runTo(1000);
    const held = twins.fast.state.cycles;
    expect(twins.peek(18)).toBe(1);
    twins.act((board) => board.holdReset(true)).runTo(5000);
    expect(twins.heard('pin').filter(([cycle]) => cycle >= held)).toEqual([
      [held, 8, 'float'],
      [held, 9, 'float'],
    ]);
    twins.act((board) => board.holdReset(false)).runTo(6000);
    expect(gaps(twins.rises(8))).toEqual([5000]);
    expect([17, 18, 19].map((register) => twins.peek(register))).toEqual([2, 2, 0x10]);
    expect(twins.notes).toEqual([]);
  });

  test('may be pulled by the listener in the middle of an instruction', () => {
    const onPin = (board, _pin, level) => level === 'high' && board.holdReset(true);
    const twins = new Twins(firmware(BLINK), { onPin }).runTo(1000);
    expect(twins.levels(8).map(([, level]) => level)).toEqual(['low', 'high', 'float']);
    expect(twins.peek(IO.DDRB)).toBe(0);
  });
});

describe('boards that share an image', () => {
  const counter = firmware(
    `DDRB = 1 | again: in r17, PIND | add r20, r17 | sts 0x200, r20 | sbrc r20, 7 | sbi PINB, 0 | rjmp again`,
  );

  test('keep their own state when they run by turns', () => {
    const translation = new Translation(new Program(counter), 1);
    const pairs = [2, 3, 4].map((pin) => {
      const pair = [fastRecording(translation), new Recording(translation.program)];
      for (const { board } of pair) board.drive(pin, true);
      return pair;
    });
    for (let cycle = 500; cycle <= 5000; cycle += 500) for (const recording of pairs.flat()) recording.runTo(cycle);
    for (const [fast, plain] of pairs) expect([fast.state, fast.events]).toEqual([plain.state, plain.events]);
  });

  test('keep it when one is run from inside the other’s listener', () => {
    const translation = new Translation(new Program(firmware(BLINK)), 1);
    const inner = fastRecording(translation);
    const outer = fastRecording(translation, { onPin: (_board, _pin, _level, atNs) => inner.board.runUntil(atNs / 3) });
    const plain = new Recording(translation.program);
    for (const recording of [outer, inner, plain]) recording.runTo(5000);
    expect([outer.events, inner.events]).toEqual([plain.events, plain.events]);
  });

  test('do not run the old code once the array has changed', () => {
    const flash = firmware(BLINK);
    const pinsDriven = () => {
      const pins = new Set();
      createEmulatedBoard({ flash, clockHz: 16e6, listener: { ...deaf, pin: (_atNs, pin) => pins.add(pin) } }).runUntil(
        1e7,
      );
      return [...pins];
    };
    expect(pinsDriven()).toEqual([8]);
    flash.set(firmware('DDRB = 4'));
    expect(pinsDriven()).toEqual([10]);
  });
});
