import { Alarm } from '../../core/timeline.ts';
import type { Surroundings } from '../surroundings.ts';
import { TIMER_FLAG } from './counter.ts';
import type { TimerRegisters } from './registers.ts';

const ICP1_PIN = 8;
/** Bits of TCCR1B. */
const NOISE_CANCELLER = 0x80;
const RISING_EDGE = 0x40;
const NOISE_CANCELLER_CYCLES = 4;

/** Timer 1's input capture unit, which listens to D8 or to the analogue comparator. */
export class InputCapture {
  /** The comparator's output while that is the source. */
  private comparator: boolean | undefined = undefined;
  private level: boolean;
  private readonly filter = new Alarm(() => this.sample());

  constructor(
    private readonly surroundings: Surroundings,
    private readonly timer1: TimerRegisters,
  ) {
    this.level = this.source;
    surroundings.pins.watch({ mask: 1 << ICP1_PIN, onEdge: () => this.onSourceChange() });
  }

  setComparator(output: boolean | undefined): void {
    if (output === this.comparator) return;
    this.comparator = output;
    this.onSourceChange();
  }

  private get source(): boolean {
    return this.comparator ?? (this.surroundings.pins.inputs & (1 << ICP1_PIN)) !== 0;
  }

  private get control(): number {
    return this.surroundings.cpu.peek(this.timer1.timer.config.TCCRB);
  }

  private onSourceChange(): void {
    if (this.control & NOISE_CANCELLER) this.surroundings.cpu.timeline.setAfter(this.filter, NOISE_CANCELLER_CYCLES);
    else this.sample();
  }

  private sample(): void {
    if (this.source === this.level) return;
    this.level = this.source;
    const { timer, clocked } = this.timer1;
    if (!clocked || timer.counter.mode.topRegister === 'icr' || this.level !== ((this.control & RISING_EDGE) !== 0))
      return;
    timer.catchUp();
    timer.counter.icr = timer.counter.count;
    timer.raise(TIMER_FLAG.capture);
  }
}
