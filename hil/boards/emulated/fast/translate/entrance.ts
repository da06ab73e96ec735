import { SREG } from '../../core/memory-map.ts';
import { SLOTS } from '../layout.ts';
import * as w from '../wasm/code.ts';
import { LOCAL } from './block-writer.ts';
import { ALL_FLAGS, homeOf, pack, unpack } from './flags.ts';

/** The table slot of the routine that goes on from a destination, or zero. */
export function slotFor(destination: w.Code): w.Code {
  return w.load16(w.shiftLeft(destination, 1), SLOTS);
}

/** The way into translated code, for an address that has a routine. It takes SREG apart, and puts it together again. */
export function writeEntrance(): w.Code {
  const [pc, sreg] = [w.get(LOCAL.pc), w.get(LOCAL.temporaries)];
  const packed = pack((flag) => w.load8(homeOf(flag)));
  return [
    w.set(LOCAL.temporaries, w.load8(SREG)),
    ALL_FLAGS.map((flag) => w.store8(homeOf(flag), unpack(flag, sreg))),
    w.callSlot(slotFor(pc), pc, w.get(LOCAL.budget)),
    w.store8(SREG, packed),
  ];
}
