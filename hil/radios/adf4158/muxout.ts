import type { Pin } from '../../signals/pins.ts';
import type { RadioContext } from '../radio.ts';
import type { Sweeper } from '../sweeper.ts';
import type { Program } from './registers.ts';

const THREE_STATE = 0b0000;
const DVDD = 0b0001;
const DGND = 0b0010;
const DIGITAL_LOCK_DETECT = 0b0110;
const READBACK = 0b1111;

/** The datasheet gives no width for the pulse at a ramp's end. */
const RAMP_PULSE_NS = 500;

/** The ADF4158's one output pin, which shows whatever R0 selects. */
export class Muxout {
  private level: boolean | undefined;
  private cancelPulse: (() => void) | undefined;

  constructor(
    private readonly pin: Pin,
    private readonly sweeper: Sweeper,
    private readonly context: RadioContext,
  ) {}

  show(atNs: number, program: Program | undefined, locked: boolean): void {
    this.cancelPulse?.();
    const code = program?.muxout ?? THREE_STATE;
    if (code === READBACK && program?.rampStatusToMuxout) {
      this.context.assume('MUXOUT code 1111 with R4 bits 22:21 = 3 gives a pulse at the end of each ramp');
      this.awaitRampEnd(atNs);
    } else if (code === DIGITAL_LOCK_DETECT) {
      this.drive(locked);
    } else if (code === DVDD || code === DGND) {
      this.drive(code === DVDD);
    } else {
      if (code !== THREE_STATE) {
        this.context.note(
          atNs,
          `the ADF4158's MUXOUT code ${code.toString(2).padStart(4, '0')} is not modelled: the pin floats`,
        );
      }
      this.drive(undefined);
    }
  }

  private awaitRampEnd(atNs: number): void {
    const { clock } = this.context;
    this.drive(false);
    this.cancelPulse = clock.at(this.sweeper.sweepEndAfter(atNs), () => {
      this.drive(true);
      this.cancelPulse = clock.at(clock.nowNs + RAMP_PULSE_NS, () => this.awaitRampEnd(clock.nowNs));
    });
  }

  private drive(level: boolean | undefined): void {
    if (level !== this.level) this.context.drive(this.pin, level);
    this.level = level;
  }
}
