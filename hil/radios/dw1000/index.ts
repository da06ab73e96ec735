import type { Dw1000Settings } from '../../scenario/sections/radio-uwb.ts';
import type { CallStack } from '../../signals/air.ts';
import { type Level, type Pin, SPI_PINS } from '../../signals/pins.ts';
import { expandTrain, type PulseTrain, type SpiMode } from '../../signals/wires.ts';
import type { Radio, RadioContext } from '../radio.ts';
import { type SpiDevice, SpiPort } from '../spi-port.ts';
import { Chip } from './chip.ts';
import { Transfer } from './transfer.ts';

export { UNSEEN_SET_UP } from './output.ts';

/** A DW1000's pins: SPI, RSTn, WAKEUP and IRQ. */
class Dw1000 implements Radio, SpiDevice {
  private readonly chip: Chip;
  private readonly port: SpiPort;
  private readonly miso: Pin;
  private transfer: Transfer | undefined;
  /** Whether the chip was awake and out of reset as `transfer` began. */
  private heard = false;
  private stack: CallStack | undefined;
  private resetHeld = false;
  /** Rising edges of a bit-banged clock in this transfer. */
  private clockEdges = 0;
  private readonly driven = new Map<Pin, boolean | undefined>();
  private timer: { atNs: number; cancel(): void } | undefined;

  constructor(
    private readonly settings: Dw1000Settings,
    private readonly context: RadioContext,
  ) {
    this.chip = new Chip(settings, context);
    this.port = new SpiPort(settings.pins, this, context);
    this.miso = settings.pins.miso ?? SPI_PINS.miso;
    this.updatePins();
  }

  pin(atNs: number, pin: Pin, level: Level): void {
    const { reset, wakeup, clock } = this.settings.pins;
    if (pin === reset) this.holdReset(atNs, level === 'low');
    else if (pin === wakeup) this.holdWakeup(atNs, level === 'high');
    else if (this.port.listensTo(pin)) this.port.pin(atNs, pin, level);
    if (pin === clock) this.answerByPin(level);
  }

  pulseTrain(train: PulseTrain): void {
    if (Object.values(this.settings.pins).includes(train.pin)) expandTrain(train, this);
  }

  spi(atNs: number, mosi: number, mode: SpiMode): number {
    return this.port.spi(atNs, mosi, mode);
  }

  flush(atNs: number): void {
    this.chip.advance(atNs);
    this.chip.handOver(atNs);
  }

  holdUnlocked(atNs: number, unlocked: boolean): void {
    this.context.assume('a DW1000 that has lost lock flags it, and goes on sending on its channel');
    this.chip.advance(atNs);
    this.chip.unlocked = unlocked;
    this.chip.advance(atNs);
    this.updatePins();
  }

  select(atNs: number): void {
    this.chip.advance(atNs);
    this.chip.alwaysOn.hold(atNs, 'select', true);
    this.transfer = new Transfer();
    this.heard = !this.resetHeld && !this.chip.alwaysOn.asleep;
    this.clockEdges = 0;
    if (!this.heard) this.updatePins();
  }

  byte(atNs: number, mosi: number): number {
    const { transfer, chip } = this;
    if (!transfer) return 0;
    const answer = this.answer();
    transfer.take(mosi);
    if (transfer.writes && transfer.count === 1) this.stack = this.context.callStack();
    if (!transfer.writes && transfer.inData && transfer.count === 0) {
      chip.advance(atNs);
      chip.refresh(transfer.file);
    }
    return answer;
  }

  /** A write takes effect as the select pin rises. */
  deselect(atNs: number): void {
    const { transfer, chip } = this;
    this.transfer = undefined;
    chip.advance(atNs);
    chip.alwaysOn.hold(atNs, 'select', false);
    if (transfer && transfer.bytes.length > 0) {
      if (this.heard && !chip.alwaysOn.asleep) chip.write(transfer, this.stack);
      else this.tellOfLostWrite(atNs);
      chip.advance(atNs);
    }
    this.drive(this.miso, undefined);
    this.updatePins();
  }

  /** The byte that the chip sends next. */
  private answer(): number {
    const { transfer } = this;
    if (!transfer?.inData || transfer.writes || !this.heard) return 0;
    return this.chip.registers.byte(transfer.file, transfer.index + transfer.count);
  }

  /** For SPI that is bit-banged: each bit goes out as the clock falls. */
  private answerByPin(level: Level): void {
    if (!this.transfer || this.context.replayed) return;
    if (level === 'high') this.clockEdges++;
    else if (level === 'low') this.drive(this.miso, ((this.answer() << (this.clockEdges % 8)) & 0x80) > 0);
  }

  private holdReset(atNs: number, held: boolean): void {
    if (held === this.resetHeld) return;
    this.resetHeld = held;
    this.heard = false;
    this.chip.advance(atNs);
    this.chip.reset();
    this.updatePins();
  }

  private holdWakeup(atNs: number, held: boolean): void {
    this.chip.advance(atNs);
    this.chip.alwaysOn.hold(atNs, 'pin', held);
    this.updatePins();
  }

  private tellOfLostWrite(atNs: number): void {
    const { context, settings, chip } = this;
    if (this.resetHeld) {
      context.note(atNs, 'the DW1000 lost a write while held in reset: if that pin is not its RSTn, set radio.reset');
      return;
    }
    context.note(atNs, 'the DW1000 lost a write while it was asleep');
    if (settings.pins.wakeup === undefined && chip.alwaysOn.wakesBy('pin')) {
      context.assume("nothing drives the DW1000's WAKEUP pin: if something does, name it as radio.wakeup");
    }
  }

  /** The chip pulls RSTn up while it runs, and holds it low in sleep. */
  private updatePins(): void {
    const { chip, settings, context } = this;
    if (context.replayed) return;
    this.drive(settings.pins.irq, chip.irqHigh);
    this.drive(settings.pins.reset, !this.resetHeld && !chip.alwaysOn.asleep);
    const atNs = chip.nextPinChangeNs;
    if (atNs === (this.timer?.atNs ?? Infinity)) return;
    this.timer?.cancel();
    this.timer = atNs === Infinity ? undefined : { atNs, cancel: context.clock.at(atNs, () => this.tick(atNs)) };
  }

  private tick(atNs: number): void {
    this.timer = undefined;
    this.chip.advance(atNs);
    this.updatePins();
  }

  private drive(pin: Pin | undefined, high: boolean | undefined): void {
    if (pin === undefined || this.driven.get(pin) === high) return;
    this.driven.set(pin, high);
    this.context.drive(pin, high);
  }
}

export function createDw1000(settings: Dw1000Settings, context: RadioContext): Radio {
  return new Dw1000(settings, context);
}
