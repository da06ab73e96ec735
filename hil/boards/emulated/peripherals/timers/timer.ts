import type { AVRTimerConfig } from 'avr8js';
import type { PulseTrain } from '../../../../signals/wires.ts';
import type { Standpoint } from '../../core/call-tracer.ts';
import { COUNTERS } from '../../core/io-state.ts';
import { DATA_END } from '../../core/memory-map.ts';
import type { Interrupt } from '../../core/processor.ts';
import { Alarm } from '../../core/timeline.ts';
import { type PinMask, PORTS } from '../pins.ts';
import type { Surroundings } from '../surroundings.ts';
import { Counter, OUTPUT_A, OUTPUT_B, TIMER_FLAG } from './counter.ts';
import { type Lap, LapFinder, LONGEST_LAP_TICKS } from './lap.ts';

export function pinMaskOf(portAddress: number, bit: number): PinMask {
  const port = PORTS.find(({ registers }) => registers.PORT === portAddress);
  return port ? 1 << (port.firstPin + bit) : 0;
}

/** What keeps the edges of several timers in order. */
export interface TimerGroup {
  catchUp(): void;
  onReplan(): void;
}

/**
 * A counter in time. avr8js's timers take an event for every tick. This one moves only when it is asked about, or at
 * a tick that the processor must learn of at once, and passes over the laps of a steady waveform in one step.
 */
export class Timer {
  readonly counter: Counter;
  readonly interrupts: readonly Interrupt[];
  /** The pins on which its outputs show. */
  visible: PinMask = 0;
  /** Infinite while no clock drives it. */
  nextTickCycle = Number.POSITIVE_INFINITY;
  /** The instruction that last wrote to it, which answers for its edges. Its callers are long gone from the stack. */
  readonly author: Standpoint = { pc: 0, sp: DATA_END };
  private readonly index: number;
  private divider = 1;
  private readonly pinA: PinMask;
  private readonly pinB: PinMask;
  private readonly laps = new LapFinder();
  private readonly scout: Counter;
  private readonly alarm = new Alarm(() => this.ring());
  /** When the alarm last rang with the lap known, if nothing has changed since. */
  private rangCycle = Number.NaN;
  /** The flags that start something in another peripheral. */
  private triggers = 0;
  /** The listener has answered one of its edges by driving a pin, so each edge must come on time. */
  private answered = false;

  constructor(
    private readonly surroundings: Surroundings,
    readonly config: AVRTimerConfig,
    private readonly group: TimerGroup,
  ) {
    this.index = COUNTERS.findIndex(({ address }) => address === config.TCNT);
    this.counter = new Counter(2 ** config.bits - 1);
    this.scout = new Counter(this.counter.max);
    this.pinA = pinMaskOf(config.compPortA, config.compPinA);
    this.pinB = pinMaskOf(config.compPortB, config.compPinB);
    const interrupt = (address: number, bit: number): Interrupt => {
      return { address, flagRegister: config.TIFR, flagMask: bit, enableRegister: config.TIMSK, enableMask: bit };
    };
    this.interrupts = [
      interrupt(config.ovfInterrupt, TIMER_FLAG.overflow),
      interrupt(config.compAInterrupt, TIMER_FLAG.compareA),
      interrupt(config.compBInterrupt, TIMER_FLAG.compareB),
      ...(config.ICR ? [interrupt(config.captureInterrupt, TIMER_FLAG.capture)] : []),
    ];
  }

  /** The next tick that does more than count. */
  get nextEventCycle(): number {
    return this.nextTickCycle + this.counter.quietTicks() * this.divider;
  }

  /** Ticks every `divider` cycles, in step with a prescaler that was reset at `originCycle`. Zero stops it. */
  setClock(divider: number, originCycle: number): void {
    const now = this.surroundings.cpu.cycles;
    this.divider = divider || 1;
    this.nextTickCycle = divider ? now + divider - ((now - originCycle) % divider) : Number.POSITIVE_INFINITY;
  }

  catchUp(): void {
    if (this.visible) this.group.catchUp();
    this.advanceTo(this.surroundings.cpu.cycles);
  }

  /** Takes every tick up to and including `cycle`. */
  advanceTo(cycle: number): void {
    const { counter } = this;
    while (this.nextTickCycle <= cycle) {
      const { lap } = this.laps;
      if (lap && this.skipLaps(lap, cycle)) continue;
      const quiet = counter.quietTicks();
      const due = Math.floor((cycle - this.nextTickCycle) / this.divider) + 1;
      const ticks = Math.min(quiet, due);
      counter.glide(ticks);
      this.nextTickCycle += ticks * this.divider;
      if (due <= quiet) return;
      const tickCycle = this.nextTickCycle;
      this.nextTickCycle += this.divider;
      this.tick(tickCycle);
    }
  }

  /** Publishes the count from now to the next eventful tick. Dividers are powers of two, so the line is exact. */
  publishRamp(): void {
    const { count, down } = this.counter;
    const slope = this.nextTickCycle === Number.POSITIVE_INFINITY ? 0 : (down ? -1 : 1) / this.divider;
    // Its whole part must be `count` for the tick that ends at `nextTickCycle`.
    const anchorCycle = this.nextTickCycle - (down ? 1 : this.divider);
    this.surroundings.cpu.setRamp(this.index, this.nextEventCycle, slope ? count - slope * anchorCycle : count, slope);
  }

  raise(flags: number): void {
    for (const interrupt of this.interrupts) {
      if (flags & interrupt.flagMask) this.surroundings.cpu.setInterruptFlag(interrupt);
    }
  }

  /** Puts the outputs on the pins, or hands the pins back to the port, as the compare output modes say. */
  showOutputs(): void {
    const { pins } = this.surroundings;
    pins.override(this.pinA | this.pinB, this.connected, this.pinsOf(this.counter.outputs));
    pins.update();
  }

  /** Follows any change that could break the waveform's rhythm or alter who must hear of it. */
  replan(): void {
    const { cpu, pins } = this.surroundings;
    this.visible = this.connected & pins.outputs;
    this.triggers = 0;
    for (const { address, flagMask } of this.interrupts) if (cpu.onFlag[address]) this.triggers |= flagMask;
    this.laps.disturb();
    this.group.onReplan();
    cpu.expire(this.config.TCNT);
    cpu.setRamp(this.index, 0, 0, 0);
    cpu.expire(this.config.TIFR);
    if (this.visible) for (const { registers } of PORTS) cpu.expire(registers.PIN);
    this.setAlarm();
  }

  private get connected(): PinMask {
    return (this.counter.comA ? this.pinA : 0) | (this.counter.comB ? this.pinB : 0);
  }

  private pinsOf(outputs: number): PinMask {
    return (outputs & OUTPUT_A ? this.pinA : 0) | (outputs & OUTPUT_B ? this.pinB : 0);
  }

  private tick(cycle: number): void {
    const { counter, laps } = this;
    const before = counter.outputs;
    const flags = counter.tick();
    const moved = this.pinsOf(before ^ counter.outputs);
    const high = this.pinsOf(counter.outputs);
    const edges = moved & this.visible;
    if (!laps.lap) laps.record(cycle, counter.signature, flags, edges & high, edges & ~high);
    if (flags) this.raise(flags);
    if (edges) this.speakAt(cycle, undefined);
    else if (moved) this.surroundings.pins.override(moved, this.connected, high);
  }

  /** Passes over the whole laps up to `cycle`, if they are silent or make a train. A train starts and ends low. */
  private skipLaps(lap: Lap, cycle: number): boolean {
    const span = cycle - this.nextTickCycle + this.divider;
    if (span < lap.cycles || lap.shape === 'other' || this.pinsOf(this.counter.outputs) & lap.pin) return false;
    const count = Math.floor(span / lap.cycles);
    const riseCycle = lap.riseCycle + Math.ceil((this.nextTickCycle - lap.riseCycle) / lap.cycles) * lap.cycles;
    this.nextTickCycle += count * lap.cycles;
    this.raise(lap.flags);
    if (lap.shape === 'silent') return true;
    const { timeline } = this.surroundings.cpu;
    this.speakAt(riseCycle + (count - 1) * lap.cycles + lap.highCycles, {
      pin: 31 - Math.clz32(lap.pin),
      firstRiseNs: timeline.nsAt(riseCycle),
      periodNs: lap.cycles * timeline.cycleNs,
      highNs: lap.highCycles * timeline.cycleNs,
      count,
    });
    return true;
  }

  /** Delivers a train, or else the outputs as they stand, with the board's clock put back to when that happened. */
  private speakAt(cycle: number, train: PulseTrain | undefined): void {
    const { cpu, pins, outlet, tracer } = this.surroundings;
    const { cycles } = cpu;
    const { blamed } = tracer;
    const { outsideChanges } = pins;
    cpu.cycles = cycle;
    tracer.blamed = this.author;
    if (train) outlet.pulseTrain(train);
    else this.showOutputs();
    tracer.blamed = blamed;
    cpu.cycles = cycles;
    if (this.answered || pins.outsideChanges === outsideChanges) return;
    this.answered = true;
    this.setAlarm();
  }

  private ring(): void {
    const { cpu } = this.surroundings;
    this.catchUp();
    const { lap } = this.laps;
    // An alarm that comes round once in a lap needs no more looking ahead.
    if (lap && cpu.cycles - this.rangCycle === lap.cycles) cpu.timeline.setAfter(this.alarm, lap.cycles);
    else this.setAlarm();
    if (lap) this.rangCycle = cpu.cycles;
  }

  private setAlarm(): void {
    this.rangCycle = Number.NaN;
    const { cpu, pins } = this.surroundings;
    const { lap } = this.laps;
    const flags = (cpu.peek(this.config.TIMSK) | this.triggers) & (lap ? lap.flags : 0xff);
    // Until the waveform has repeated, it is not known whether the listener answers its edges.
    const prompt = this.visible && (!lap || (lap.shape !== 'silent' && (this.answered || pins.watched & this.visible)));
    const cycle = flags || prompt ? this.foresee(flags, prompt ? this.visible : 0) : Number.POSITIVE_INFINITY;
    if (cycle !== this.alarm.cycle) cpu.timeline.set(this.alarm, cycle);
  }

  /** The first tick that raises one of `flags` or moves one of `pins`, or else a tick at which to look again. */
  private foresee(flags: number, pins: PinMask): number {
    const { scout, divider } = this;
    scout.copy(this.counter);
    let cycle = this.nextTickCycle - divider;
    for (let ticks = 0; ticks < LONGEST_LAP_TICKS; ticks++) {
      const quiet = scout.quietTicks();
      const before = scout.outputs;
      scout.glide(quiet);
      cycle += (quiet + 1) * divider;
      if (scout.tick() & flags || this.pinsOf(before ^ scout.outputs) & pins) break;
    }
    return cycle;
  }
}
