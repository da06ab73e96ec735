import { SECOND } from '../../../signals/time.ts';

/** Something that happens at a set cycle. It is set for at most one time at once. */
export class Alarm {
  /** Infinite while it is not set. */
  cycle = Number.POSITIVE_INFINITY;
  /** The time that it was set for, if that does not depend on the processor's clock. Otherwise NaN. */
  ns = Number.NaN;
  later: Alarm | undefined = undefined;

  /** An alarm that is `lasting` belongs to the world outside the chip, and stays set through a reset. */
  constructor(
    readonly ring: () => void,
    readonly lasting = false,
  ) {}

  get isSet(): boolean {
    return this.cycle !== Number.POSITIVE_INFINITY;
  }
}

/**
 * The board's time and what is due in it. It stands in for avr8js's queue of clock events, which runs one event after
 * each instruction, late by however much that instruction overshot.
 */
export class Timeline {
  /** When the earliest alarm rings. */
  nextCycle = Number.POSITIVE_INFINITY;
  cycleNs: number;
  private first: Alarm | undefined = undefined;
  /** The last change of the clock's rate. */
  private baseCycle = 0;
  private baseNs = 0;

  constructor(
    private readonly counter: { cycles: number },
    readonly crystalHz: number,
  ) {
    this.cycleNs = SECOND / crystalHz;
  }

  get nowNs(): number {
    return this.nsAt(this.counter.cycles);
  }

  nsAt(cycle: number): number {
    return this.baseNs + (cycle - this.baseCycle) * this.cycleNs;
  }

  /** Divides the crystal's frequency from now on. */
  setPrescaler(divisor: number): void {
    this.baseNs = this.nowNs;
    this.baseCycle = this.counter.cycles;
    this.cycleNs = (divisor * SECOND) / this.crystalHz;
    for (const alarm of this.alarms()) if (!Number.isNaN(alarm.ns)) this.setAtNs(alarm, alarm.ns);
  }

  /** Alarms that are set for the same cycle ring in the order in which they were set. */
  set(alarm: Alarm, cycle: number): void {
    this.cancel(alarm);
    if (cycle === Number.POSITIVE_INFINITY) return;
    alarm.cycle = Math.max(cycle, this.counter.cycles);
    alarm.ns = Number.NaN;
    let before: Alarm | undefined;
    let after = this.first;
    while (after && after.cycle <= alarm.cycle) {
      before = after;
      after = after.later;
    }
    alarm.later = after;
    if (before) before.later = alarm;
    else this.setFirst(alarm);
  }

  setAfter(alarm: Alarm, cycles: number): void {
    this.set(alarm, this.counter.cycles + cycles);
  }

  /** Sets the alarm for the first cycle at or after `ns`. */
  setAtNs(alarm: Alarm, ns: number): void {
    const cycle = this.baseCycle + Math.ceil((ns - this.baseNs) / this.cycleNs);
    // A cycle of a crystal such as 14.7456 MHz is no round number, and the division may fall just short.
    this.set(alarm, this.nsAt(cycle) < ns ? cycle + 1 : cycle);
    alarm.ns = ns;
  }

  cancel(alarm: Alarm): void {
    if (!alarm.isSet) return;
    alarm.cycle = Number.POSITIVE_INFINITY;
    let before = this.first;
    while (before && before !== alarm && before.later !== alarm) before = before.later;
    if (before === alarm) this.setFirst(alarm.later);
    else if (before) before.later = alarm.later;
  }

  cancelAllButLasting(): void {
    for (const alarm of this.alarms()) if (!alarm.lasting) this.cancel(alarm);
  }

  /** Rings every alarm that the last instruction reached or passed, each with the clock put back to its own cycle. */
  ringDue(): void {
    const now = this.counter.cycles;
    for (let alarm = this.first; alarm && alarm.cycle <= now; alarm = this.first) {
      this.counter.cycles = alarm.cycle;
      this.cancel(alarm);
      alarm.ring();
    }
    this.counter.cycles = now;
  }

  private setFirst(alarm: Alarm | undefined): void {
    this.first = alarm;
    this.nextCycle = alarm ? alarm.cycle : Number.POSITIVE_INFINITY;
  }

  private alarms(): Alarm[] {
    const alarms: Alarm[] = [];
    for (let alarm = this.first; alarm; alarm = alarm.later) alarms.push(alarm);
    return alarms;
  }
}

/** A count of cycles that stands still while its peripheral has no clock. */
export class Countdown {
  private readonly alarm: Alarm;
  private clocked = true;
  private leftCycles = Number.POSITIVE_INFINITY;

  constructor(
    private readonly clock: { cycles: number; timeline: Timeline },
    ring: () => void,
  ) {
    this.alarm = new Alarm(ring);
  }

  get running(): boolean {
    return this.clocked ? this.alarm.isSet : this.leftCycles !== Number.POSITIVE_INFINITY;
  }

  start(cycles: number): void {
    if (this.clocked) this.clock.timeline.setAfter(this.alarm, cycles);
    else this.leftCycles = cycles;
  }

  cancel(): void {
    this.start(Number.POSITIVE_INFINITY);
  }

  setClocked(clocked: boolean): void {
    if (clocked === this.clocked) return;
    const leftCycles = clocked ? this.leftCycles : this.alarm.cycle - this.clock.cycles;
    this.cancel();
    this.clocked = clocked;
    this.start(leftCycles);
  }
}
