import type { Instruction, Operation } from '../../core/decode.ts';
import { COUNTERS, FRESH_UNTIL, STEADY_BITS } from '../../core/io-state.ts';
import { SRAM_START } from '../../core/memory-map.ts';
import { HORIZON } from '../layout.ts';
import * as w from '../wasm/code.ts';
import { ARITHMETIC } from './arithmetic.ts';
import { LOCAL } from './block-writer.ts';
import { isPeripheral } from './memory.ts';

const READS: readonly Operation[] = ['lds', 'sbic', 'sbis'];
const TESTS: readonly Operation[] = ['jmp', 'brbs', 'brbc', 'cpse', 'sbrc', 'sbrs'];

/** How many of the budget's cycles pass before the I/O register that an instruction reads may change. */
function steadyCycles({ op, k, bit }: Instruction): w.Code {
  const budget = w.double.of(w.get(LOCAL.budget));
  const pastHorizon = w.double.subtract(w.double.load(FRESH_UNTIL + 8 * k), w.double.load(HORIZON));
  const cycles = w.double.max(w.double.of(0), w.double.min(budget, w.double.add(budget, pastHorizon)));
  const isSteady = op === 'lds' ? 0 : w.and(w.load8(STEADY_BITS + k), 1 << bit);
  return w.choose(isSteady, w.get(LOCAL.budget), w.double.truncate(cycles));
}

/**
 * Code for the end of a turn of a waiting loop, which passes over the turns that would go just the same. It serves the
 * short waits between frequent events, for which a look for an idle loop costs too much.
 *
 * The caller has seen that the turn overwrites no register or flag that it first read. If it also only reads memory,
 * every turn is like the last until an event comes or its one I/O register goes stale.
 */
export function skipSpinning(turn: readonly Instruction[], turnCycles: number): w.Code {
  if (!turn.every(({ op }) => op in ARITHMETIC || READS.includes(op) || TESTS.includes(op))) return [];
  const [polled, another] = turn.filter(({ op, k }) => READS.includes(op) && k < SRAM_START);
  // Registers, SP and SREG can be read as I/O too, behind the caller's back. Counters do not hold still.
  const unfit = polled && (!isPeripheral(polled.k) || COUNTERS.some(({ address }) => address === polled.k));
  if (another || unfit) return [];
  const turns = w.divide(polled ? steadyCycles(polled) : w.get(LOCAL.budget), turnCycles);
  const skip = w.set(LOCAL.budget, w.subtract(w.get(LOCAL.budget), w.multiply(turns, turnCycles)));
  return w.when(w.isZero(w.atMost(w.get(LOCAL.budget), 0)), skip);
}
