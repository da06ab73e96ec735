import { execFileSync } from 'node:child_process';
import { describe, expect, test, vi } from 'vitest';
import { Interpreter } from '../../../../../hil/boards/emulated/core/interpreter.ts';
import { Program } from '../../../../../hil/boards/emulated/core/program.ts';
import { Machine } from '../../../../../hil/boards/emulated/fast/machine.ts';
import { Translation } from '../../../../../hil/boards/emulated/fast/translation.ts';
import { ROOT } from '../../../../support/bench.ts';
import { firmware } from '../assembly.ts';
import { fastRecording, Twins } from '../twins.ts';

/** How many instructions the fast path leaves to the interpreter, and how often it enters translated code. */
function effort(flash, cycles) {
  const spies = [vi.spyOn(Interpreter.prototype, 'run'), vi.spyOn(Machine.prototype, 'run')];
  fastRecording(new Translation(new Program(flash))).runTo(cycles);
  const [interpreted, entered] = spies.map((spy) => spy.mock.calls.length);
  vi.restoreAllMocks();
  return { interpreted, entered };
}

describe('loops that change nothing', () => {
  const LOOPS = {
    'polling a pin': 'again: sbis PIND, 2 | rjmp again',
    'polling a pin beside a timer’s': 'DDRD = 8 | TCCR2A = 0x23 | TCCR2B = 1 | again: sbis PIND, 2 | rjmp again',
    'rewriting a port': 'DDRB = 1 | again: in r17, PIND | lsr r17 | lsr r17 | out PORTB, r17 | rjmp again',
    'calling a function':
      'again: rcall look | rcall look | wdr | rjmp again | look: push r17 | cli | in r17, PIND | sei | pop r17 | ret',
  };

  test.each(Object.entries(LOOPS))('%s is skipped with nothing translated', (_name, loop) => {
    const { interpreted, entered } = effort(firmware(loop), 16e6);
    expect(interpreted).toBeLessThan(1000);
    expect(entered).toBe(0);
    new Twins(firmware(loop), { hotInstructions: 1e9 }).runTo(100_001).drive(2, true).runTo(200_002);
  });

  test('a loop that waits for a timer’s flag ends on the same cycle', () => {
    const main = 'DDRB = 1 | TCCR1B = 1 | again: sbis TIFR1, 0 | rjmp again | TIFR1 = 1 | sbi PINB, 0 | rjmp again';
    expect(new Twins(firmware(main)).runTo(400_000).levels(8)).toHaveLength(7);
    expect(effort(firmware(main), 400_000).interpreted).toBeLessThan(100_000);
  });

  test.each([
    ['a flag', 'wait: sbis TIFR0, 1 | rjmp wait | TIFR0 = 2', 0],
    ['a flag that is loaded first', 'wait: in r17, TIFR0 | andi r17, 2 | breq wait | TIFR0 = 2', 0],
    ['a flag, counting the turns', 'wait: inc r20 | sbis TIFR0, 1 | rjmp wait | TIFR0 = 2', 0],
    ['a variable', 'wait: lds r17, 0x100 | and r17, r17 | breq wait | sts 0x100, r1', 2],
  ])('short waits for %s end on the same cycles', (_name, wait, mask) => {
    const main = `DDRB = 1 | TCCR0A = 2 | OCR0A = 100 | TIMSK0 = ${mask} | TCCR0B = 2 | sei | again: | ${wait} | sbi PINB, 0 | rjmp again`;
    const twins = new Twins(firmware(main, { TIMER0_COMPA: 'sts 0x100, r16' }));
    expect(twins.runTo(808 * 100 + 400).rises(8)).toHaveLength(50);
  });

  test('a loop that only changes memory is not taken for one', () => {
    const main = 'again: lds r17, 0x300 | subi r17, 255 | sts 0x300, r17 | ldi r17, 0 | cp r17, r17 | rjmp again';
    expect(new Twins(firmware(main), { hotInstructions: 1e9 }).runTo(3 + 9 * 10_000).peek(0x300)).toBe(10_000 % 256);
  });
});

describe('loops that only count', () => {
  test.each([
    ['dec r18', 3 * 256],
    ['nop | subi r18, 1', 4 * 256],
    ['sbiw r24, 1', 4 * 65536],
    ['subi r18, 1 | sbci r24, 0', 4 * 65536],
  ])('%s wraps around from zero, among interrupts', (step, cycles) => {
    const main = `DDRB = 1 | again: ${step} | brne again | sbi PINB, 0 | TIMSK0 = 1 | TCCR0B = 2 | sei | rjmp again`;
    const twins = new Twins(
      firmware(main, { TIMER0_OVF: 'in r2, SREG | add r3, r2 | add r3, r18 | add r3, r24 | out SREG, r2' }),
    );
    expect(twins.runTo(2.5 * cycles).rises(8)[0]).toBe(6 + cycles - 1);
  });

  test('a counter of four bytes takes a minute exactly', () => {
    const load = [0x80, 0x96, 0x98, 0x09].map((byte, index) => `ldi r${18 + index}, ${byte}`).join('|');
    const main = `DDRB = 1 | ${load} | again: subi r18, 1 | sbci r19, 0 | sbci r20, 0 | sbci r21, 0 | brne again | sbi PINB, 0`;
    const recording = fastRecording(new Translation(new Program(firmware(main))));
    recording.runTo(1e9);
    expect(recording.events.at(-1)).toEqual([10 + 6 * 0x09989680 - 1, 'pin', 8, 'high']);
  });
});

test('busy code is translated, and the interpreter is left with next to nothing', () => {
  const main =
    'TIMSK0 = 1 | TCCR0B = 1 | sei | again: inc r17 | mul r17, r17 | add r18, r0 | sts 0x200, r18 | rjmp again';
  expect(effort(firmware(main, { TIMER0_OVF: 'inc r3' }), 20e6).interpreted).toBeLessThan(250_000);
});

test('without WebAssembly the board still runs', () => {
  const script = `
    import { createEmulatedBoard } from './hil/boards/emulated/index.ts';
    import { firmware } from './test/hil/boards/emulated/assembly.ts';
    delete globalThis.WebAssembly;
    let edges = 0;
    const flash = firmware('DDRB = 1 | again: sbi PINB, 0 | rjmp again');
    createEmulatedBoard({ flash, clockHz: 1e6, listener: { pin: () => edges++ } }).runUntil(40e6 + 6e3);
    console.log(edges);`;
  const output = execFileSync(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], {
    cwd: ROOT,
  });
  expect(Number(output)).toBe(1 + 10_000);
});
