import { portBConfig, portCConfig, portDConfig } from 'avr8js';
import { DIGITAL_PIN_COUNT, FIRST_ANALOG_PIN, type Level, PIN_COUNT, type Pin } from '../../../signals/pins.ts';
import type { Processor } from '../core/processor.ts';
import type { Outlet } from '../outlet.ts';

/** A set of digital pins, with bit n for pin n. */
export type PinMask = number;

/** A peripheral that listens to the pins in `mask`, which it changes only inside `Pins.rewire`. */
export interface PinWatcher {
  mask: PinMask;
  onEdge(): void;
}

/** The timers, as the pins see them: they move their outputs late unless somebody needs to know. */
export interface Waveforms {
  catchUp(): void;
  /** Makes a change in which pins they drive, or in who is watching. */
  replan(change: () => void): void;
  /** No timer moves one of these pins before this cycle. */
  steadyUntil(pins: PinMask): number;
}

export const PORTS = [
  { registers: portDConfig, firstPin: 0, bits: 0xff },
  { registers: portBConfig, firstPin: 8, bits: 0x3f },
  { registers: portCConfig, firstPin: FIRST_ANALOG_PIN, bits: 0x3f },
] as const;

const [PIND, PINB, PINC] = [portDConfig.PIN, portBConfig.PIN, portCConfig.PIN];
const DIDR0 = 0x7e;
const DIDR1 = 0x7f;
export const AIN0_PIN = 6;

const NO_WAVEFORMS: Waveforms = {
  catchUp: () => {},
  replan: (change) => change(),
  steadyUntil: () => Number.POSITIVE_INFINITY,
};

function replaceBits(old: number, mask: number, bits: number): number {
  return (old & ~mask) | (bits & mask);
}

/**
 * The pins, between the port registers, the peripherals that take them over and the world outside. avr8js's ports
 * read a pull-up as low, and latch no interrupt flag while its interrupt is masked.
 */
export class Pins {
  waveforms = NO_WAVEFORMS;
  /** What the input buffers read. */
  inputs: PinMask = 0;
  /** The pins that the processor drives. */
  outputs: PinMask = 0;
  /** The pins whose edges some peripheral must hear of at once. */
  watched: PinMask = 0;
  /** Goes up whenever the world outside touches a pin. */
  outsideChanges = 0;
  /** Hears of every change of a voltage from outside. */
  onVoltage: () => void = () => {};
  private watchers: PinWatcher[] = [];
  private ddr: PinMask = 0;
  private port: PinMask = 0;
  private pullUpsOff = false;
  private buffersOff: PinMask = 0;
  private overridden: PinMask = 0;
  private overrideHigh: PinMask = 0;
  private forcedOutput: PinMask = 0;
  private forcedInput: PinMask = 0;
  /** Driven high or pulled up. */
  private raised: PinMask = 0;
  private toldOutputs: PinMask = 0;
  private toldRaised: PinMask = 0;
  private readonly outsideVolts = new Array<number | undefined>(PIN_COUNT).fill(undefined);
  private outsideDriven: PinMask = 0;
  private outsideHigh: PinMask = 0;

  constructor(
    private readonly cpu: Processor,
    private readonly outlet: Outlet,
    readonly supplyVolts: number,
  ) {}

  /** Lets every pin float, as a reset does, and attaches the port registers to a cleared processor. */
  reset(): void {
    this.waveforms = NO_WAVEFORMS;
    this.watchers = [];
    this.watched = 0;
    this.onVoltage = (): void => {};
    this.ddr = this.port = this.buffersOff = this.overridden = this.forcedOutput = this.forcedInput = 0;
    this.pullUpsOff = false;
    for (const port of PORTS) this.attachPort(port);
    this.attachBufferSwitches(DIDR0, FIRST_ANALOG_PIN, 0x3f);
    this.attachBufferSwitches(DIDR1, AIN0_PIN, 0x03);
    this.showInputs();
    this.update();
  }

  watch(watcher: PinWatcher): PinWatcher {
    this.watchers.push(watcher);
    this.watched |= watcher.mask;
    return watcher;
  }

  /** Makes a change that can alter which timer outputs matter. */
  rewire(change: () => void): void {
    this.waveforms.replan(() => {
      change();
      this.watched = this.watchers.reduce((pins, { mask }) => pins | mask, 0);
      this.update();
      // Only a timer moves a pin without bringing PINx up to date.
      for (const { registers, firstPin } of PORTS) this.cpu.setSteadyBits(registers.PIN, ~this.overridden >> firstPin);
    });
  }

  /** Of `pins`, those in `taken` follow `high` in place of their PORT bits. It shows at the next `update`. */
  override(pins: PinMask, taken: PinMask, high: PinMask): void {
    this.overridden = replaceBits(this.overridden, pins, taken);
    this.overrideHigh = replaceBits(this.overrideHigh, pins, high);
  }

  /** Of `pins`, these are outputs and inputs whatever their DDR bits say. It shows at the next `update`. */
  forceDirection(pins: PinMask, outputs: PinMask, inputs: PinMask): void {
    this.forcedOutput = replaceBits(this.forcedOutput, pins, outputs);
    this.forcedInput = replaceBits(this.forcedInput, pins, inputs);
  }

  setPullUpsOff(off: boolean): void {
    this.waveforms.catchUp();
    this.pullUpsOff = off;
    this.update();
  }

  /** Holds a pin at a voltage from outside, or lets go of it. */
  applyVoltage(pin: Pin, volts: number | undefined): void {
    this.waveforms.catchUp();
    this.outsideChanges++;
    this.outsideVolts[pin] = volts;
    const bit = pin < DIGITAL_PIN_COUNT ? 1 << pin : 0;
    this.outsideDriven = replaceBits(this.outsideDriven, bit, volts === undefined ? 0 : bit);
    this.outsideHigh = replaceBits(this.outsideHigh, bit, (volts ?? 0) > this.supplyVolts / 2 ? bit : 0);
    this.update();
    this.onVoltage();
  }

  isHeldLow(pin: Pin): boolean {
    return (this.outsideDriven & ~this.outsideHigh & ~this.outputs & (1 << pin)) !== 0;
  }

  voltsAt(pin: Pin): number {
    const own = this.raised & (1 << pin) ? this.supplyVolts : 0;
    return this.outputs & (1 << pin) ? own : (this.outsideVolts[pin] ?? own);
  }

  /** Works out every pin's level, and tells the watchers and the listener what has changed. */
  update(): void {
    const outputs = (this.ddr | this.forcedOutput) & ~this.forcedInput;
    const pulled = this.pullUpsOff ? 0 : this.port;
    this.outputs = outputs;
    this.raised = replaceBits(pulled, outputs, replaceBits(this.port, this.overridden, this.overrideHigh));
    const inputs = replaceBits(this.raised, this.outsideDriven & ~outputs, this.outsideHigh) & ~this.buffersOff;
    const changed = inputs ^ this.inputs;
    this.inputs = inputs;
    if (changed) {
      this.showInputs();
      if (changed & this.watched) for (const watcher of this.watchers) if (changed & watcher.mask) watcher.onEdge();
    }
    this.tell();
  }

  private showInputs(): void {
    const { cpu, inputs } = this;
    cpu.poke(PIND, inputs & 0xff);
    cpu.poke(PINB, (inputs >> 8) & 0x3f);
    cpu.poke(PINC, inputs >> FIRST_ANALOG_PIN);
  }

  /** The listener may answer by driving a pin, which comes back here, so the record is made before each call. */
  private tell(): void {
    for (;;) {
      const untold = (this.outputs ^ this.toldOutputs) | (this.raised ^ this.toldRaised);
      if (!untold) return;
      const bit = untold & -untold;
      this.toldOutputs = replaceBits(this.toldOutputs, bit, this.outputs);
      this.toldRaised = replaceBits(this.toldRaised, bit, this.raised);
      this.outlet.pin(31 - Math.clz32(bit), this.levelOf(bit));
    }
  }

  private levelOf(pin: PinMask): Level {
    if (this.outputs & pin) return this.raised & pin ? 'high' : 'low';
    return this.raised & pin ? 'pull-up' : 'float';
  }

  private attachPort({ registers: { PIN, DDR, PORT }, firstPin, bits }: (typeof PORTS)[number]): void {
    const { cpu } = this;
    const pins = bits << firstPin;
    const writePort = (value: number): void => {
      this.waveforms.catchUp();
      cpu.poke(PORT, value);
      this.port = replaceBits(this.port, pins, value << firstPin);
      this.update();
    };
    cpu.onChange(PORT, writePort);
    cpu.onWrite(PIN, (value, mask) => writePort(cpu.peek(PORT) ^ (value & mask)));
    cpu.onChange(DDR, (value) =>
      this.rewire(() => {
        cpu.poke(DDR, value);
        this.ddr = replaceBits(this.ddr, pins, value << firstPin);
      }),
    );
    cpu.onRead(PIN, () => {
      this.waveforms.catchUp();
      return this.waveforms.steadyUntil(pins);
    });
  }

  /** A pin whose digital input buffer is switched off reads as low. */
  private attachBufferSwitches(address: number, firstPin: Pin, bits: number): void {
    this.cpu.onChange(address, (value) =>
      this.rewire(() => {
        this.cpu.poke(address, value & bits);
        this.buffersOff = replaceBits(this.buffersOff, bits << firstPin, value << firstPin);
      }),
    );
  }
}
