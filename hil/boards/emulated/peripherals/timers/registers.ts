import { hex } from '../../../../format.ts';
import type { PinWatcher } from '../pins.ts';
import type { Clocked, Surroundings } from '../surroundings.ts';
import { COM, OUTPUT_A, OUTPUT_B } from './counter.ts';
import { MODES_8_BIT, MODES_16_BIT } from './modes.ts';
import type { Prescaler } from './prescaler.ts';
import { pinMaskOf, type Timer } from './timer.ts';

const FORCE_A = 0x80;
const FORCE_B = 0x40;
const CLOCK_SELECT = 0x07;
/** The values of CSn2:0 that count the falling and the rising edges of pin Tn. */
const FALLING_EDGES = 6;
const RISING_EDGES = 7;
const RESERVED_MODE_GRACE_CYCLES = 1000;

/** How the firmware sees and sets one timer. */
export class TimerRegisters implements Clocked {
  readonly registers: readonly number[];
  clocked = true;
  private readonly clockPin: PinWatcher;

  constructor(
    private readonly surroundings: Surroundings,
    readonly timer: Timer,
    readonly prescaler: Prescaler,
  ) {
    const { cpu, pins } = surroundings;
    const { TCCRA, TCCRB, TCNT, OCRA, OCRB, ICR, TIMSK, TIFR } = timer.config;
    this.registers = [TCCRA, TCCRB, TCNT, OCRA, OCRB, ...(ICR ? [ICR] : [])];
    this.clockPin = pins.watch({ mask: 0, onEdge: () => this.onClockPin() });
    cpu.onChange(TCCRA, (value) => this.writeControl(TCCRA, value & 0xf3));
    cpu.onChange(TIMSK, (value) => this.change(() => this.writeMask(value)));
    cpu.onWrite(TIFR, (value, mask) => {
      timer.catchUp();
      for (const interrupt of timer.interrupts) cpu.clearInterruptByFlag(interrupt, value & mask);
    });
    cpu.onRead(TIFR, () => {
      timer.catchUp();
      return timer.nextEventCycle;
    });
    if (ICR) this.attach16Bit();
    else this.attach8Bit();
  }

  setClocked(clocked: boolean): void {
    if (clocked === this.clocked) return;
    this.reclock(() => {
      this.clocked = clocked;
    });
  }

  /** Makes a change that can alter the timer's clock. */
  reclock(change: () => void): void {
    this.surroundings.pins.rewire(() => {
      change();
      const { config } = this.timer;
      const select = this.clocked ? this.surroundings.cpu.peek(config.TCCRB) & CLOCK_SELECT : 0;
      const divider = config.dividers[select as keyof typeof config.dividers];
      this.timer.setClock(divider > 1 && this.prescaler.held ? 0 : divider, this.prescaler.originCycle);
      const external = select >= FALLING_EDGES && divider === 0;
      this.clockPin.mask = external ? pinMaskOf(config.externalClockPort, config.externalClockPin) : 0;
    });
  }

  private change(write: () => void): void {
    this.timer.catchUp();
    write();
    this.timer.counter.settle();
    this.timer.replan();
  }

  private attach8Bit(): void {
    const { cpu } = this.surroundings;
    const { timer } = this;
    const { TCCRB, TCNT, OCRA, OCRB } = timer.config;
    cpu.onChange(TCCRB, (value) => {
      this.writeControl(TCCRB, value & 0x0f);
      this.force(value);
    });
    cpu.onWrite(TCNT, (value) => this.writeCount(value));
    cpu.onChange(OCRA, (value) => this.writeCompare(OCRA, value));
    cpu.onChange(OCRB, (value) => this.writeCompare(OCRB, value));
    cpu.onRead(TCNT, () => {
      this.timer.catchUp();
      timer.publishRamp();
      cpu.poke(TCNT, timer.counter.count);
      return timer.nextTickCycle;
    });
  }

  /** The high bytes pass through one temporary register (datasheet: "Accessing 16-bit Registers"). */
  private attach16Bit(): void {
    const { cpu } = this.surroundings;
    const { counter, config } = this.timer;
    const { TCCRB, TCCRC, TCNT, OCRA, OCRB, ICR } = config;
    // The temporary register is kept as TCNT1H, whose reads return it.
    const holdHigh = (value: number): void => cpu.poke(TCNT + 1, value);
    const withHigh = (low: number): number => (cpu.peek(TCNT + 1) << 8) | low;
    const latch = (address: number, value: number): number => {
      cpu.poke(address, value);
      holdHigh(value >> 8);
      return 0;
    };
    for (const low of [TCNT, OCRA, OCRB, ICR]) cpu.onWrite(low + 1, holdHigh);
    for (const low of [OCRA, OCRB]) cpu.onWrite(low, (value) => this.writeCompare(low, withHigh(value)));
    cpu.onChange(TCCRB, (value) => this.writeControl(TCCRB, value & 0xdf));
    cpu.onChange(TCCRC, (value) => this.force(value));
    cpu.onWrite(TCNT, (value) => this.writeCount(withHigh(value)));
    cpu.onWrite(ICR, (value) => this.writeCapture(withHigh(value)));
    cpu.onRead(ICR, () => latch(ICR, counter.icr));
    cpu.onRead(ICR + 1, () => {
      cpu.poke(ICR + 1, cpu.peek(TCNT + 1));
      return 0;
    });
    cpu.onRead(TCNT, () => {
      this.timer.catchUp();
      this.timer.publishRamp();
      return latch(TCNT, counter.count);
    });
  }

  private writeControl(address: number, value: number): void {
    const { cpu } = this.surroundings;
    const { counter, config, author } = this.timer;
    this.reclock(() => {
      cpu.poke(address, value);
      const [a, b] = [cpu.peek(config.TCCRA), cpu.peek(config.TCCRB)];
      const wgm = ((b & 0x18) >> 1) | (a & 0x03);
      const mode = (config.ICR ? MODES_16_BIT : MODES_8_BIT)[wgm];
      // The mode's bits lie in two registers, so a reserved one may stand for the moment between two writes.
      if (mode) counter.mode = mode;
      else this.refuseIfItLasts(wgm);
      const plain = counter.mode.kind === 'plain';
      const [comA, comB] = [a >> 6, (a >> 4) & 3];
      counter.comA = comA === COM.toggle && !plain && !counter.mode.togglesA ? COM.off : comA;
      counter.comB = comB === COM.toggle && !plain ? COM.off : comB;
      counter.settle();
      author.pc = cpu.pc;
      this.timer.showOutputs();
    });
  }

  private refuseIfItLasts(wgm: number): void {
    const { cpu } = this.surroundings;
    const { TCCRA, TCCRB } = this.timer.config;
    const control = (): number => (cpu.peek(TCCRA) << 8) | cpu.peek(TCCRB);
    const written = control();
    if (!(written & CLOCK_SELECT)) return;
    const error = cpu.lacks(`the reserved waveform mode ${wgm} of the timer at ${hex(TCCRA, 2)}`);
    cpu.addClockEvent(() => {
      if (control() === written) throw error;
    }, RESERVED_MODE_GRACE_CYCLES);
  }

  private writeMask(value: number): void {
    const { cpu } = this.surroundings;
    cpu.poke(this.timer.config.TIMSK, value & 0x27);
    for (const interrupt of this.timer.interrupts) cpu.review(interrupt);
  }

  private writeCount(value: number): void {
    this.change(() => {
      this.timer.counter.count = value;
      this.timer.counter.blocked = true;
    });
  }

  private writeCompare(address: number, written: number): void {
    const { cpu } = this.surroundings;
    const { counter, config } = this.timer;
    // In the 8-, 9- and 10-bit modes the bits above TOP are dropped.
    const value = written & counter.mode.fixedTop;
    cpu.poke(address, value);
    if (config.ICR) cpu.poke(address + 1, value >> 8);
    this.change(() => {
      if (address === config.OCRA) counter.bufferA = value;
      else counter.bufferB = value;
    });
  }

  private writeCapture(value: number): void {
    const { counter } = this.timer;
    if (value !== 0 && counter.mode.topRegister !== 'icr') {
      this.surroundings.outlet.noteOnce(
        'the firmware wrote ICR1 before choosing a mode in which it is TOP: the emulator accepts that, but the datasheet does not',
      );
    }
    this.change(() => {
      counter.icr = value;
    });
  }

  /** The FOCnx strobes act on the outputs like a compare match, outside the PWM modes. */
  private force(strobes: number): void {
    const { counter } = this.timer;
    if (!(strobes & (FORCE_A | FORCE_B)) || counter.mode.kind !== 'plain') return;
    this.change(() => {
      if (strobes & FORCE_A) counter.act(OUTPUT_A, true);
      if (strobes & FORCE_B) counter.act(OUTPUT_B, true);
      this.timer.showOutputs();
    });
  }

  private onClockPin(): void {
    const { cpu, pins } = this.surroundings;
    const countsRising = (cpu.peek(this.timer.config.TCCRB) & CLOCK_SELECT) === RISING_EDGES;
    if (countsRising !== ((pins.inputs & this.clockPin.mask) !== 0)) return;
    this.timer.raise(this.timer.counter.tick());
    this.timer.showOutputs();
    this.timer.replan();
  }
}
