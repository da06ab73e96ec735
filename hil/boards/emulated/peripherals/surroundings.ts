import type { CallTracer } from '../core/call-tracer.ts';
import type { Processor } from '../core/processor.ts';
import type { Outlet } from '../outlet.ts';
import type { Pins } from './pins.ts';

/** What a peripheral is attached to. All of it lasts through a reset, whereas the peripherals are made anew. */
export interface Surroundings {
  cpu: Processor;
  pins: Pins;
  outlet: Outlet;
  tracer: CallTracer;
}

/** A peripheral whose clock PRR or a sleep mode can stop. */
export interface Clocked {
  /** The addresses that ignore writes while PRR has it off. */
  readonly registers: readonly number[];
  setClocked(clocked: boolean): void;
}
