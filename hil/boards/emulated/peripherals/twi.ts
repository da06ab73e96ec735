import { AVRTWI, twiConfig } from 'avr8js';
import { hex } from '../../../format.ts';
import { FIRST_ANALOG_PIN } from '../../../signals/pins.ts';
import type { Interrupt } from '../core/processor.ts';
import { Countdown } from '../core/timeline.ts';
import type { Clocked, Surroundings } from './surroundings.ts';

const { TWBR, TWSR, TWAR, TWDR, TWCR } = twiConfig;
/** Bits of TWCR. */
const TWINT = 0x80;
const TWSTA = 0x20;
const TWSTO = 0x10;
const TWEN = 0x04;
const TWIE = 0x01;

const STATUS = 0xf8;
const STARTED = 0x08;
const STARTED_AGAIN = 0x10;
const IDLE = 0xf8;

/** SDA and SCL, on A4 and A5. */
const BUS_PINS = 0x30 << FIRST_ANALOG_PIN;
const BYTE_CLOCKS = 9;

const STEP_DONE: Interrupt = {
  address: twiConfig.twiInterrupt,
  flagRegister: TWCR,
  flagMask: TWINT,
  enableRegister: TWCR,
  enableMask: TWIE,
  constant: true,
};

/** The I²C master on an empty bus, where nothing is acknowledged. avr8js's gives the states, and this their timing. */
export class Twi implements Clocked {
  readonly registers = [TWBR, TWSR, TWAR, TWDR, TWCR];
  private readonly states: AVRTWI;
  private readonly step: Countdown;

  constructor(private readonly surroundings: Surroundings) {
    const { cpu } = surroundings;
    this.states = new AVRTWI(cpu, twiConfig, cpu.timeline.crystalHz);
    this.step = new Countdown(cpu, () => this.finishStep());
    cpu.clearInterrupt(STEP_DONE);
    cpu.onChange(TWSR, (value) => cpu.pokeBits(TWSR, ~STATUS, value & 0x03));
    cpu.onWrite(TWCR, (value) => this.writeControl(value));
  }

  setClocked(clocked: boolean): void {
    this.step.setClocked(clocked);
  }

  private get status(): number {
    return this.surroundings.cpu.peek(TWSR) & STATUS;
  }

  private writeControl(value: number): void {
    const { cpu, pins } = this.surroundings;
    if ((cpu.peek(TWCR) ^ value) & TWEN)
      pins.rewire(() => pins.forceDirection(BUS_PINS, 0, value & TWEN ? BUS_PINS : 0));
    cpu.pokeBits(TWCR, ~TWINT, value);
    cpu.clearInterruptByFlag(STEP_DONE, value);
    cpu.review(STEP_DONE);
    const clockCycles = 16 + 2 * cpu.peek(TWBR) * this.states.prescaler;
    if (!(value & TWEN)) {
      this.step.cancel();
      cpu.pokeBits(TWSR, STATUS, IDLE);
    } else if (value & TWINT && !this.step.running) {
      if (value & (TWSTA | TWSTO)) this.step.start(clockCycles);
      else if (this.status !== IDLE) this.step.start(BYTE_CLOCKS * clockCycles);
    }
  }

  private finishStep(): void {
    const { cpu, outlet } = this.surroundings;
    const control = cpu.peek(TWCR);
    if (control & TWSTO) {
      this.states.completeStop();
      // A stop condition raises no flag.
      cpu.clearInterrupt(STEP_DONE);
    }
    if (control & TWSTA) this.states.completeStart();
    if (!(control & (TWSTA | TWSTO))) {
      if (this.status === STARTED || this.status === STARTED_AGAIN) {
        outlet.noteOnce(`the bench has no I²C devices, so address ${hex(cpu.peek(TWDR) >> 1, 2)} did not answer`);
        this.states.completeConnect(false);
      } else this.states.completeWrite(false);
    }
    cpu.review(STEP_DONE);
  }
}
