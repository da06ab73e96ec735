import { adcConfig } from 'avr8js';
import { FIRST_ANALOG_PIN } from '../../../signals/pins.ts';
import type { Interrupt } from '../core/processor.ts';
import { AIN0_PIN, type PinWatcher } from './pins.ts';
import type { Surroundings } from './surroundings.ts';
import type { InputCapture } from './timers/input-capture.ts';

export const COMPARATOR_VECTOR = 0x2e;

const ACSR = 0x50;
/** Bits of ACSR. */
const ACD = 0x80;
const ACBG = 0x40;
const ACO = 0x20;
const ACI = 0x10;
const ACIE = 0x08;
const ACIC = 0x04;
const ACIS = 0x03;
const ON_FALLING = 2;
const ON_RISING = 3;
/** In ADCSRB and ADCSRA. */
const ACME = 0x40;
const ADEN = 0x80;

const BANDGAP_VOLTS = 1.1;
const INPUT_PINS = (0x03 << AIN0_PIN) | (0x3f << FIRST_ANALOG_PIN);

const CHANGED: Interrupt = {
  address: COMPARATOR_VECTOR,
  flagRegister: ACSR,
  flagMask: ACI,
  enableRegister: ACSR,
  enableMask: ACIE,
};

/** The analogue comparator. It follows its inputs from the firmware's first access on, and costs nothing before. */
export class Comparator {
  private readonly watcher: PinWatcher;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly inputCapture: InputCapture,
  ) {
    const { cpu, pins } = surroundings;
    this.watcher = pins.watch({ mask: 0, onEdge: () => this.compare() });
    pins.onVoltage = (): void => this.compare();
    cpu.onWrite(ACSR, (value) => {
      cpu.pokeBits(ACSR, ~(ACO | ACI), value);
      this.follow();
      cpu.clearInterruptByFlag(CHANGED, value);
      cpu.review(CHANGED);
    });
    cpu.onRead(ACSR, () => {
      this.follow();
      return Number.POSITIVE_INFINITY;
    });
  }

  compare(): void {
    if (!this.watcher.mask) return;
    const { cpu, pins } = this.surroundings;
    const control = cpu.peek(ACSR);
    const borrowed = cpu.peek(adcConfig.ADCSRB) & ACME && !(cpu.peek(adcConfig.ADCSRA) & ADEN);
    const minus = pins.voltsAt(borrowed ? FIRST_ANALOG_PIN + (cpu.peek(adcConfig.ADMUX) & 0x07) : AIN0_PIN + 1);
    const above = (control & ACBG ? BANDGAP_VOLTS : pins.voltsAt(AIN0_PIN)) > minus;
    this.inputCapture.setComparator(control & ACIC ? above : undefined);
    if (above === ((control & ACO) !== 0)) return;
    cpu.pokeBits(ACSR, ACO, above ? ACO : 0);
    if ((control & ACIS) !== (above ? ON_FALLING : ON_RISING)) cpu.setInterruptFlag(CHANGED);
  }

  private follow(): void {
    const { cpu, pins } = this.surroundings;
    const mask = cpu.peek(ACSR) & ACD ? 0 : INPUT_PINS;
    if (mask !== this.watcher.mask) {
      pins.rewire(() => {
        this.watcher.mask = mask;
      });
    }
    this.compare();
  }
}
