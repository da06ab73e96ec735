import { CPU } from 'avr8js';
import { BenchError, CrashError } from '../../../errors.ts';
import { formatNs, hex } from '../../../format.ts';
import { FRESH_UNTIL, RAMP_DOUBLES, RAMPS, REWRITABLE, STATE_BYTES, STEADY_BITS, WATCHDOG_KICK } from './io-state.ts';
import { DATA_END, IO_START, SRAM_BYTES, SRAM_START } from './memory-map.ts';
import type { Program } from './program.ts';
import { Alarm, Timeline } from './timeline.ts';

export type Interrupt = Parameters<CPU['setInterruptFlag']>[0];

/**
 * avr8js's CPU with the ATmega328P's memory, a timeline, and a record of which I/O accesses need a peripheral's
 * attention. Its state can move to another buffer at any instruction boundary, so nothing may hold on to `data`.
 */
export class Processor extends CPU {
  readonly timeline: Timeline;
  /** Asleep, or held in reset. */
  halted = false;
  /** The instruction after the one that enables interrupts always runs first. */
  interruptsHeld = false;
  /** Whoever sets this learns until which cycle the I/O accesses made since would have the same outcome again. */
  repeatableUntil = 0;
  onSleep: () => void = () => {};
  /** What a peripheral does when the processor takes its interrupt, by vector. */
  onVector: (() => void)[] = [];
  /** What happens when an interrupt's flag goes up, whether it is enabled or not, by vector. */
  onFlag: ((() => void) | undefined)[] = [];
  /** The bits that matter to the read in progress: the one that SBIC or SBIS tests, and otherwise all. */
  wantedBits = 0xff;
  private state = new Uint8Array(STATE_BYTES);
  private freshUntil = new Float64Array(0);
  private ramps = new Float64Array(0);
  private kick = new Float64Array(0);

  constructor(
    readonly program: Program,
    crystalHz: number,
  ) {
    super(program.words, SRAM_BYTES);
    this.timeline = new Timeline(this, crystalHz);
    this.onWatchdogReset = (): void => {
      this.watchdogKickCycle = this.cycles;
    };
    this.moveState(this.state.buffer);
  }

  /** Carries registers, memory and tables over to the start of `buffer`. */
  moveState(buffer: ArrayBuffer): void {
    const state = new Uint8Array(buffer, 0, STATE_BYTES);
    state.set(this.state);
    this.state = state;
    this.freshUntil = new Float64Array(buffer, FRESH_UNTIL, SRAM_START);
    this.ramps = new Float64Array(buffer, RAMPS, (WATCHDOG_KICK - RAMPS) / 8);
    this.kick = new Float64Array(buffer, WATCHDOG_KICK, 1);
    Object.assign(this, { data: state.subarray(0, DATA_END), dataView: new DataView(buffer, 0, DATA_END) });
  }

  /** Clears the I/O registers and detaches every peripheral. As on silicon, registers and SRAM keep their contents. */
  clear(): void {
    this.data.fill(0, IO_START, SRAM_START);
    this.reset();
    this.timeline.cancelAllButLasting();
    Object.assign(this, { readHooks: new Array(SRAM_START), writeHooks: new Array(SRAM_START) });
    this.onVector = [];
    this.onFlag = [];
    this.state.fill(1, REWRITABLE, REWRITABLE + SRAM_START);
    this.state.fill(0, STEADY_BITS, STEADY_BITS + SRAM_START);
    this.freshUntil.fill(Number.POSITIVE_INFINITY);
    this.ramps.fill(0);
    this.halted = false;
    this.interruptsHeld = false;
  }

  get interruptDue(): boolean {
    return this.nextInterrupt >= 0 && this.interruptsEnabled && !this.interruptsHeld;
  }

  /** Whether anything but the next instruction comes next. */
  get needsAttention(): boolean {
    return this.cycles >= this.timeline.nextCycle || this.interruptDue || this.halted;
  }

  /** The cycle of the last WDR instruction. */
  get watchdogKickCycle(): number {
    return this.kick[0] ?? 0;
  }

  set watchdogKickCycle(cycle: number) {
    this.kick[0] = cycle;
  }

  /** A byte of the data space, with no peripheral's knowledge. */
  peek(address: number): number {
    return this.data[address] ?? 0;
  }

  poke(address: number, value: number): void {
    this.data[address] = value;
  }

  /** Replaces the bits under `mask`. */
  pokeBits(address: number, mask: number, value: number): void {
    this.poke(address, (this.peek(address) & ~mask) | (value & mask));
  }

  /** `write` takes the place of every write. `mask` has the one bit that SBI or CBI acts on, and otherwise all. */
  onWrite(address: number, write: (value: number, mask: number) => void): void {
    this.state[REWRITABLE + address] = 0;
    this.writeHooks[address] = (value, _old, _address, mask): boolean => {
      write(value, mask);
      return true;
    };
  }

  /** `write` takes the place of the writes that differ from what the register holds. */
  onChange(address: number, write: (value: number) => void): void {
    this.onWrite(address, write);
    this.state[REWRITABLE + address] = 1;
  }

  /** The handler that is attached now, for instance by a peripheral of avr8js, to be called from its replacement. */
  writerOf(address: number): (value: number, mask?: number) => void {
    const hook = this.writeHooks[address];
    return (value, mask = 0xff): void => {
      if (!hook?.(value, this.peek(address), address, mask)) this.poke(address, value);
    };
  }

  /** Disconnects a register from writes. Returns the way to connect it again. */
  ignoreWrites(address: number): () => void {
    const hook = this.writeHooks[address];
    this.writeHooks[address] = (): boolean => true;
    return (): void => {
      this.writeHooks[address] = hook ?? ((): boolean => false);
    };
  }

  /** `refresh` puts the register's value in place for a read, and returns the cycle before which that value holds. */
  onRead(address: number, refresh: () => number): void {
    this.readHooks[address] = refresh;
    this.expire(address);
  }

  /** Has the next read of the register go to its `onRead` handler. */
  expire(address: number): void {
    this.freshUntil[address] = 0;
  }

  /** Lets a test of one of these bits do without the register's `onRead` handler. */
  setSteadyBits(address: number, bits: number): void {
    this.state[STEADY_BITS + address] = bits;
  }

  /** Tells translated code how one of `COUNTERS` goes on, so that it need not ask at every tick. */
  setRamp(counter: number, untilCycle: number, intercept: number, slope: number): void {
    const first = RAMP_DOUBLES * counter;
    this.ramps[first] = untilCycle;
    this.ramps[first + 1] = intercept;
    this.ramps[first + 2] = slope;
  }

  override readData(address: number): number {
    if (address < SRAM_START && address >= 0 && this.wantedBits & ~(this.state[STEADY_BITS + address] ?? 0)) {
      const freshUntil = this.freshUntil[address] ?? 0;
      const stale = this.cycles >= freshUntil;
      if (stale) this.freshUntil[address] = this.readHooks[address]?.(address) ?? 0;
      this.repeatableUntil = stale ? 0 : Math.min(this.repeatableUntil, freshUntil);
    }
    return this.data[address] ?? this.strayAccess('read from', address);
  }

  override writeData(address: number, value: number, mask = 0xff): void {
    const old = this.data[address] ?? this.strayAccess('wrote to', address);
    const hook = address < SRAM_START ? this.writeHooks[address] : undefined;
    if (hook && (value !== old || !this.state[REWRITABLE + address])) {
      this.repeatableUntil = 0;
      if (hook(value, old, address, mask)) return;
    }
    this.data[address] = value;
  }

  override setInterruptFlag(interrupt: Interrupt): void {
    const wasUp = this.peek(interrupt.flagRegister) & interrupt.flagMask;
    super.setInterruptFlag(interrupt);
    if (!wasUp) this.onFlag[interrupt.address]?.();
  }

  /** Makes an interrupt pending, or not, as its flag and its enable bit now say. */
  review(interrupt: Interrupt): void {
    this.clearInterrupt(interrupt, false);
    this.updateInterruptEnable(interrupt, this.peek(interrupt.enableRegister));
  }

  /** How avr8js's own peripherals ask to be called back. */
  override addClockEvent(callback: () => void, cycles: number): () => void {
    this.timeline.setAfter(new Alarm(callback), Math.max(1, cycles));
    return callback;
  }

  crash(cause: string): CrashError {
    return new CrashError(`the firmware crashed ${this.place()}: ${cause}`);
  }

  lacks(feature: string): BenchError {
    return new BenchError(`the firmware uses ${feature} ${this.place()}, which the emulated board lacks`);
  }

  private place(): string {
    return `at address ${hex(2 * this.pc)} after ${formatNs(this.timeline.nowNs)}`;
  }

  private strayAccess(verb: string, address: number): never {
    throw this.crash(
      `it ${verb} ${hex(address & 0xffff)}, outside the data space (which ends at ${hex(DATA_END - 1)})`,
    );
  }
}
