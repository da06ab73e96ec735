import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assembleFlash } from '../assembly.ts';
import { Twins } from '../twins.ts';
import { computing, randomFirmware, randomWords, stops } from './random-programs.ts';

/** For a longer hunt: TXBENCH_FUZZ_SEED=7 TXBENCH_FUZZ_SCALE=50 npx vitest run differential */
const seed = Number(process.env.TXBENCH_FUZZ_SEED ?? 328);
const runs = (count) => ({ seed, numRuns: count * Number(process.env.TXBENCH_FUZZ_SCALE ?? 1), endOnFailure: true });

function play(twins, script) {
  let cycle = 0;
  for (const { cycles, pin, high, serial } of script) {
    if (twins.tryTo(cycle + cycles, [cycle + (cycles >> 2), cycle + (cycles >> 1)]).error) break;
    cycle += cycles;
    twins.drive(pin, high).act((board) => board.sendSerial(serial));
  }
}

test('arithmetic gives the same registers and flags after every instruction', () => {
  const logged = computing.map((line) => `${line} | in r2, SREG | add r3, r2 | rol r3`);
  const program = fc.array(fc.oneof(computing, logged), { minLength: 100, maxLength: 100 });
  const registers = fc.uint8Array({ minLength: 32, maxLength: 32 });
  fc.assert(
    fc.property(program, fc.array(registers, { minLength: 12, maxLength: 12 }), (lines, starts) => {
      const twins = new Twins(assembleFlash(`nop | again: ${lines.join('\n')} | jmp again`));
      for (const [round, values] of starts.entries()) {
        twins.act(({ cpu }) => cpu.data.set(values)).runTo(397 * (round + 1));
      }
    }),
    runs(40),
  );
});

test('random firmware gives the same state, interrupts and events at every stop', () => {
  const totals = { cycles: 0, interrupts: 0, events: 0, trains: 0 };
  fc.assert(
    fc.property(randomFirmware, stops, fc.constantFrom(1, 50), (flash, script, hotInstructions) => {
      const twins = new Twins(flash, { hotInstructions });
      play(twins, script);
      totals.cycles += twins.fast.board.cpu.cycles;
      for (const list of ['interrupts', 'events', 'trains']) totals[list] += twins.fast[list].length;
      const times = twins.fast.events.map(([cycle]) => cycle);
      expect(times).toEqual(times.toSorted((a, b) => a - b));
      expect(twins.error?.name).toBeOneOf([undefined, 'CrashError', 'BenchError']);
    }),
    runs(80),
  );
  // The comparison means little unless the programs get somewhere.
  expect(totals.cycles).toBeGreaterThan(5e6);
  expect(totals.interrupts).toBeGreaterThan(5000);
  expect(totals.events).toBeGreaterThan(5000);
  expect(totals.trains).toBeGreaterThan(0);
});

test('random words crash at the same place for the same reason', () => {
  const causes = new Set();
  fc.assert(
    fc.property(randomWords, (flash) => {
      const { error } = new Twins(flash).tryTo(3000);
      expect(error?.name).toBeOneOf([undefined, 'CrashError', 'BenchError']);
      causes.add(/illegal|erased|stack|outside the data/.exec(error?.message)?.[0]);
    }),
    runs(200),
  );
  expect([...causes]).toEqual(expect.arrayContaining(['illegal', 'erased', 'stack', 'outside the data']));
});
