import { ADCMuxInputType, ADCReference, AVRADC, adcConfig, INT0, timer0Config, timer1Config } from 'avr8js';
import { FIRST_ANALOG_PIN } from '../../../signals/pins.ts';
import type { Interrupt } from '../core/processor.ts';
import { Countdown } from '../core/timeline.ts';
import { COMPARATOR_VECTOR } from './comparator.ts';
import type { Clocked, Surroundings } from './surroundings.ts';

const { ADMUX, ADCSRA, ADCSRB, ADCL, ADCH } = adcConfig;
/** Bits of ADCSRA. */
const ADEN = 0x80;
const ADSC = 0x40;
const ADATE = 0x20;
const ADIF = 0x10;
const ADIE = 0x08;

const FIRST_CONVERSION_CLOCKS = 25;
const CONVERSION_CLOCKS = 13;
const FULL_SCALE = 1024;
/** The datasheet's typical output of the temperature sensor at 25 °C. */
const SENSOR_VOLTS = 0.314;

const FREE_RUNNING = 0;
/** By ADTS value: the interrupt whose flag starts a conversion as it goes up. */
const TRIGGERS = [
  undefined,
  COMPARATOR_VECTOR,
  INT0.interrupt,
  timer0Config.compAInterrupt,
  timer0Config.ovfInterrupt,
  timer1Config.compBInterrupt,
  timer1Config.ovfInterrupt,
  timer1Config.captureInterrupt,
];

const DONE: Interrupt = {
  address: adcConfig.adcInterrupt,
  flagRegister: ADCSRA,
  flagMask: ADIF,
  enableRegister: ADCSRA,
  enableMask: ADIE,
};

/** avr8js's converter, with the control that it lacks: triggers, aborting, clearing the flag and locking the result. */
export class Adc implements Clocked {
  readonly registers = [ADMUX, ADCSRA, ADCSRB];
  /** Hears of every change that bears on the comparator, which can borrow the multiplexer. */
  onMultiplexer: () => void = () => {};
  private readonly converter: AVRADC;
  private readonly conversion: Countdown;
  private warm = false;
  private sample = 0;
  /** Between the reads of ADCL and ADCH, a new result is lost. */
  private locked = false;
  private trigger: number | undefined = undefined;

  constructor(private readonly surroundings: Surroundings) {
    const { cpu, pins } = surroundings;
    this.converter = new AVRADC(cpu, adcConfig);
    this.converter.avcc = this.converter.aref = pins.supplyVolts;
    this.conversion = new Countdown(cpu, () => this.finish());
    cpu.onWrite(ADCSRA, (value) => this.writeControl(value));
    for (const address of [ADMUX, ADCSRB]) {
      cpu.onChange(address, (value) => {
        cpu.poke(address, value);
        this.reconnect();
      });
    }
    for (const address of [ADCL, ADCH]) {
      cpu.onWrite(address, () => {});
      cpu.onRead(address, () => {
        this.locked = address === ADCL;
        return 0;
      });
    }
  }

  setClocked(clocked: boolean): void {
    this.conversion.setClocked(clocked);
  }

  start(): void {
    const { cpu } = this.surroundings;
    if (!(cpu.peek(ADCSRA) & ADEN) || this.conversion.running) return;
    cpu.pokeBits(ADCSRA, ADSC, ADSC);
    this.sample = Math.min(
      FULL_SCALE - 1,
      Math.max(0, Math.floor((FULL_SCALE * this.inputVolts()) / this.referenceVolts())),
    );
    this.conversion.start((this.warm ? CONVERSION_CLOCKS : FIRST_CONVERSION_CLOCKS) * this.converter.prescaler);
    this.warm = true;
  }

  private writeControl(value: number): void {
    const { cpu } = this.surroundings;
    const changed = cpu.peek(ADCSRA) ^ value;
    cpu.pokeBits(ADCSRA, ~(ADSC | ADIF), value);
    cpu.clearInterruptByFlag(DONE, value);
    cpu.review(DONE);
    if (!(value & ADEN)) {
      this.conversion.cancel();
      this.warm = false;
      cpu.pokeBits(ADCSRA, ADSC, 0);
    }
    if (changed & (ADEN | ADATE)) this.reconnect();
    if (value & ADSC) this.start();
  }

  private get triggerSource(): number | undefined {
    const { cpu } = this.surroundings;
    return cpu.peek(ADCSRA) & ADATE ? cpu.peek(ADCSRB) & 0x07 : undefined;
  }

  private reconnect(): void {
    const { cpu, pins } = this.surroundings;
    const trigger = TRIGGERS[this.triggerSource ?? FREE_RUNNING];
    this.onMultiplexer();
    if (trigger === this.trigger) return;
    pins.rewire(() => {
      if (this.trigger !== undefined) cpu.onFlag[this.trigger] = undefined;
      if (trigger !== undefined) cpu.onFlag[trigger] = (): void => this.start();
      this.trigger = trigger;
    });
  }

  private finish(): void {
    const { cpu } = this.surroundings;
    if (this.locked) {
      cpu.pokeBits(ADCSRA, ADSC, 0);
      cpu.setInterruptFlag(DONE);
    } else this.converter.completeADCRead(this.sample);
    if (this.triggerSource === FREE_RUNNING) this.start();
  }

  private inputVolts(): number {
    const { cpu, pins, outlet } = this.surroundings;
    const channel = cpu.peek(ADMUX) & adcConfig.muxInputMask;
    const input = adcConfig.muxChannels[channel];
    if (input?.type === ADCMuxInputType.SingleEnded) return pins.voltsAt(FIRST_ANALOG_PIN + input.channel);
    if (input?.type === ADCMuxInputType.Constant) return input.voltage;
    if (input?.type !== ADCMuxInputType.Temperature) throw cpu.lacks(`the reserved ADC channel ${channel}`);
    outlet.noteOnce("the firmware reads the processor's own temperature sensor, which always says 25 °C here");
    return SENSOR_VOLTS;
  }

  private referenceVolts(): number {
    const { cpu, outlet } = this.surroundings;
    const type = this.converter.referenceVoltageType;
    if (type === ADCReference.Reserved) throw cpu.lacks('the reserved ADC reference');
    if (type === ADCReference.AREF)
      outlet.noteOnce('the ADC measures against the AREF pin, which is taken to be at the supply');
    return this.converter.referenceVoltage;
  }
}
