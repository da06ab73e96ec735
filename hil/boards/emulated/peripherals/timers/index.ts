import { type AVRTimerConfig, timer0Config, timer1Config, timer2Config } from 'avr8js';
import type { PinMask, Waveforms } from '../pins.ts';
import type { Surroundings } from '../surroundings.ts';
import { InputCapture } from './input-capture.ts';
import { Prescaler } from './prescaler.ts';
import { TimerRegisters } from './registers.ts';
import { Timer, type TimerGroup } from './timer.ts';

const GTCCR = 0x43;
const TSM = 0x80;
const PSRASY = 0x02;
const PSRSYNC = 0x01;

/** The three timers, whose edges it delivers in order of time. */
export class Timers implements Waveforms, TimerGroup {
  readonly units: readonly [TimerRegisters, TimerRegisters, TimerRegisters];
  readonly inputCapture: InputCapture;
  private readonly timers: readonly Timer[];
  /** No timer has an edge to deliver before this cycle. */
  private quietUntilCycle = 0;

  constructor(private readonly surroundings: Surroundings) {
    const { cpu } = surroundings;
    const shared = new Prescaler(cpu.cycles, PSRSYNC);
    this.units = [
      this.build(timer0Config, shared),
      this.build(timer1Config, shared),
      this.build(timer2Config, new Prescaler(cpu.cycles, PSRASY)),
    ];
    this.timers = this.units.map(({ timer }) => timer);
    this.inputCapture = new InputCapture(surroundings, this.units[1]);
    cpu.onChange(GTCCR, (value) => this.resetPrescalers(value));
  }

  catchUp(): void {
    if (this.surroundings.cpu.cycles >= this.quietUntilCycle) this.deliverEdges();
  }

  replan(change: () => void): void {
    for (const timer of this.timers) timer.catchUp();
    change();
    for (const timer of this.timers) timer.replan();
  }

  steadyUntil(pins: PinMask): number {
    let cycle = Number.POSITIVE_INFINITY;
    for (const timer of this.timers) if (timer.visible & pins) cycle = Math.min(cycle, timer.nextEventCycle);
    return cycle;
  }

  onReplan(): void {
    this.quietUntilCycle = 0;
  }

  private build(config: AVRTimerConfig, prescaler: Prescaler): TimerRegisters {
    return new TimerRegisters(this.surroundings, new Timer(this.surroundings, config, this), prescaler);
  }

  /** Again and again, advances the timer with the earliest event as far as it can go without passing another's. */
  private deliverEdges(): void {
    const now = this.surroundings.cpu.cycles;
    for (;;) {
      let earliest: Timer | undefined;
      let earliestCycle = Number.POSITIVE_INFINITY;
      let othersCycle = now + 1;
      for (const timer of this.timers) {
        if (!timer.visible) continue;
        const cycle = timer.nextEventCycle;
        othersCycle = Math.min(othersCycle, Math.max(cycle, earliestCycle));
        if (cycle >= earliestCycle) continue;
        earliest = timer;
        earliestCycle = cycle;
      }
      this.quietUntilCycle = earliestCycle;
      if (!earliest || earliestCycle > now) return;
      earliest.advanceTo(Math.max(earliestCycle, othersCycle - 1));
    }
  }

  private resetPrescalers(value: number): void {
    const { cpu } = this.surroundings;
    const touched = value | cpu.peek(GTCCR);
    cpu.poke(GTCCR, value & TSM ? value & (TSM | PSRASY | PSRSYNC) : 0);
    for (const unit of this.units) {
      const { prescaler } = unit;
      if (!(touched & prescaler.resetBit)) continue;
      unit.reclock(() => {
        prescaler.originCycle = cpu.cycles;
        prescaler.held = (cpu.peek(GTCCR) & prescaler.resetBit) !== 0;
      });
    }
  }
}
