import { watchdogConfig } from 'avr8js';
import { MILLISECOND } from '../../../signals/time.ts';
import type { Interrupt, Processor } from '../core/processor.ts';
import { Alarm } from '../core/timeline.ts';

const { WDTCSR, MCUSR } = watchdogConfig;

/** The bits of MCUSR. */
export const RESET_CAUSE = { powerOn: 0x01, external: 0x02, watchdog: 0x08 } as const;

/** Bits of WDTCSR. */
const WDIF = 0x80;
const WDIE = 0x40;
const WDP = 0x27;
const WDCE = 0x10;
const WDE = 0x08;

/** 2048 cycles of its own 128 kHz oscillator. */
const SHORTEST_TIMEOUT_NS = 16 * MILLISECOND;
const LONGEST_SETTING = 9;
const CHANGE_WINDOW_CYCLES = 4;

const TIMED_OUT: Interrupt = {
  address: watchdogConfig.watchdogInterrupt,
  flagRegister: WDTCSR,
  flagMask: WDIF,
  enableRegister: WDTCSR,
  enableMask: WDIE,
};

/**
 * The watchdog and the reset flags (datasheet: "Watchdog Timer"). In avr8js's, any write restarts the count, and a
 * reset leaves the watchdog off, which hides the reset loop of firmware that does not clear WDRF.
 */
export class Watchdog {
  private readonly expiry = new Alarm(() => this.check());
  private readonly windowEnd = new Alarm(() => this.cpu.pokeBits(WDTCSR, WDCE, 0));
  private startedNs: number;
  private kickCycle: number;

  constructor(
    private readonly cpu: Processor,
    resetFlags: number,
    private readonly resetProcessor: () => void,
  ) {
    this.startedNs = cpu.timeline.nowNs;
    this.kickCycle = cpu.watchdogKickCycle;
    cpu.poke(MCUSR, resetFlags);
    cpu.onChange(MCUSR, (value) => cpu.poke(MCUSR, cpu.peek(MCUSR) & value));
    cpu.onWrite(WDTCSR, (value) => this.write(value));
    cpu.onVector[TIMED_OUT.address] = (): void => {
      if (cpu.peek(WDTCSR) & WDE) cpu.pokeBits(WDTCSR, WDIE, 0);
    };
    this.write(0);
  }

  /** WDR only leaves its cycle behind. This turns that into a time, which must be done before the clock changes rate. */
  noticeKick(): void {
    const { watchdogKickCycle, timeline } = this.cpu;
    if (watchdogKickCycle === this.kickCycle) return;
    this.kickCycle = watchdogKickCycle;
    this.startedNs = Math.max(this.startedNs, timeline.nsAt(watchdogKickCycle));
  }

  private get expiryNs(): number {
    const control = this.cpu.peek(WDTCSR);
    const setting = Math.min(LONGEST_SETTING, ((control >> 2) & 0x08) | (control & 0x07));
    this.noticeKick();
    return this.startedNs + SHORTEST_TIMEOUT_NS * 2 ** setting;
  }

  private write(value: number): void {
    const { cpu } = this;
    const { timeline } = cpu;
    const old = cpu.peek(WDTCSR);
    const opens = (value & (WDCE | WDE)) === (WDCE | WDE);
    const guarded = old & WDCE && !opens ? value & (WDE | WDP) : (old & (WDE | WDP)) | (value & WDE);
    const forced = cpu.peek(MCUSR) & RESET_CAUSE.watchdog ? WDE : 0;
    cpu.poke(WDTCSR, (old & WDIF) | (value & WDIE) | (opens ? WDCE : 0) | guarded | forced);
    cpu.clearInterruptByFlag(TIMED_OUT, value);
    cpu.review(TIMED_OUT);
    if (opens) timeline.setAfter(this.windowEnd, CHANGE_WINDOW_CYCLES + 1);
    if (!(old & (WDE | WDIE))) this.startedNs = timeline.nowNs;
    if (cpu.peek(WDTCSR) & (WDE | WDIE)) timeline.setAtNs(this.expiry, this.expiryNs);
    else timeline.cancel(this.expiry);
  }

  private check(): void {
    const { cpu } = this;
    const { timeline } = cpu;
    if (timeline.nowNs >= this.expiryNs) {
      const control = cpu.peek(WDTCSR);
      // With both modes on, the reset follows a time-out whose interrupt was never served.
      if (control & WDE && (!(control & WDIE) || control & WDIF)) {
        this.resetProcessor();
        return;
      }
      this.startedNs = timeline.nowNs;
      cpu.setInterruptFlag(TIMED_OUT);
    }
    timeline.setAtNs(this.expiry, this.expiryNs);
  }
}
