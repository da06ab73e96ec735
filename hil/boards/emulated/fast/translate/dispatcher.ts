import { SREG } from '../../core/memory-map.ts';
import { SLOTS, STEPWISE, STOP } from '../layout.ts';
import * as w from '../wasm/code.ts';
import { ALL_FLAGS, homeOf, pack, unpack } from './flags.ts';

const DESTINATION = 0;
const SCRATCH = 1;

/**
 * The way into translated code. It takes a word address, hands control from region to region for as long as there is
 * one to take it, and returns the address at which they stopped.
 */
export function writeDispatcher(): w.Code {
  const pc = w.and(w.get(DESTINATION), STEPWISE - 1);
  return [
    w.set(SCRATCH, w.load8(SREG)),
    ALL_FLAGS.map((flag) => w.store8(homeOf(flag), unpack(flag, w.get(SCRATCH)))),
    w.loop(
      'next',
      w.set(SCRATCH, w.load16(w.shiftLeft(w.get(DESTINATION), 1), SLOTS)),
      w.when(
        w.get(SCRATCH),
        w.set(DESTINATION, w.callSlot(w.get(SCRATCH), pc)),
        w.when(w.below(w.get(DESTINATION), STOP), w.branch('next')),
      ),
    ),
    w.store8(
      SREG,
      pack((flag) => w.load8(homeOf(flag))),
    ),
    pc,
  ];
}
