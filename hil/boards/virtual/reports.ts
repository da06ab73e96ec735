import { ADC_STEPS, FIRMATA, PIN_MODE } from '../../link/firmata.ts';
import { FRAME, frameMessage, put14 } from '../../link/protocol.ts';
import { REFERENCE_VOLTS } from '../../link/sensors.ts';
import { DIGITAL_PIN_COUNT, FIRST_ANALOG_PIN, type Pin, SPI_PINS } from '../../signals/pins.ts';
import { MICROSECOND } from '../../signals/time.ts';
import type { Chip } from './chip.ts';
import { FIRST_FREE_PIN, Pins } from './pins.ts';

const PORT_COUNT = 3;
const CHANNEL_COUNT = DIGITAL_PIN_COUNT - FIRST_ANALOG_PIN;
const DEFAULT_ENABLE_PIN = 8;
const BUS_PINS: readonly Pin[] = Object.values(SPI_PINS);
/** Thirteen cycles of the converter's 125 kHz clock. */
const CONVERSION_NS = 104 * MICROSECOND;

/** Firmata's plain pins and reports, as in firmware-model/uno/gpio.c and analog.c. */
export class Reports {
  /** When the conversions under way will be done. */
  readingsDueNs = Infinity;
  private reserved: readonly Pin[] = [DEFAULT_ENABLE_PIN, ...BUS_PINS];
  private inputs: Pin[] = [];
  /** For each reported port, the levels last sent. */
  private readonly ports: (number | undefined)[] = [];
  private channels: number[] = [];

  constructor(private readonly chip: Chip) {}

  reserve(pins: readonly Pin[]): void {
    this.reserved = [...pins, ...BUS_PINS];
  }

  setMode(pin: Pin, mode: number): void {
    if (!Pins.exists(pin)) return;
    this.inputs = this.inputs.filter((input) => input !== pin);
    if (mode === PIN_MODE.input || mode === PIN_MODE.pullUp) this.inputs.push(pin);
    if (this.reserved.includes(pin)) return;
    this.chip.pins.set(pin, mode === PIN_MODE.output ? 'low' : mode === PIN_MODE.pullUp ? 'pull-up' : 'float');
  }

  write(pin: Pin, high: boolean): void {
    if (this.chip.pins.isOutput(pin) && !this.reserved.includes(pin)) this.chip.pins.set(pin, high ? 'high' : 'low');
  }

  writePort(port: number, levels: number): void {
    for (let bit = 0; bit < 8; bit++) this.write(port * 8 + bit, ((levels >> bit) & 1) === 1);
  }

  reportPort(port: number, reported: boolean): void {
    if (port >= PORT_COUNT) return;
    if (reported) this.sendPort(port, this.readPort(port));
    else this.ports[port] = undefined;
  }

  reportChannel(channel: number, reported: boolean): void {
    this.channels = this.channels.filter((other) => other !== channel);
    if (reported && channel < CHANNEL_COUNT) this.channels = [...this.channels, channel].sort();
  }

  /** Whether a change of `pin` is reported. */
  watches(pin: Pin): boolean {
    return this.ports[pin >> 3] !== undefined && this.inputs.includes(pin);
  }

  sendChanges(): void {
    for (let port = 0; port < this.ports.length; port++) {
      if (this.ports[port] === undefined) continue;
      const levels = this.readPort(port);
      if (levels !== this.ports[port]) this.sendPort(port, levels);
    }
  }

  sample(): void {
    if (this.readingsDueNs !== Infinity || this.channels.length === 0) return;
    this.readingsDueNs = this.chip.nowNs + this.channels.length * CONVERSION_NS;
  }

  sendReadings(): void {
    this.readingsDueNs = Infinity;
    const reports: number[] = [];
    const frame: number[] = [FRAME.readings];
    for (const channel of this.channels) {
      const steps = ((this.chip.pins.volts[FIRST_ANALOG_PIN + channel] ?? 0) / REFERENCE_VOLTS) * ADC_STEPS;
      const reading = Math.min(Math.max(Math.floor(steps), 0), ADC_STEPS - 1);
      reports.push(FIRMATA.analogMessage | channel);
      put14(reports, reading);
      put14(frame, reading | (channel << 10));
    }
    this.chip.send(reports);
    this.chip.send(frameMessage(frame));
  }

  reset(): void {
    for (let pin = FIRST_FREE_PIN; pin < DIGITAL_PIN_COUNT; pin++) this.setMode(pin, PIN_MODE.analog);
    this.ports.length = 0;
    this.channels = [];
  }

  private readPort(port: number): number {
    let levels = 0;
    for (const pin of this.inputs) if (pin >> 3 === port && this.chip.pins.read(pin)) levels |= 1 << (pin & 7);
    return levels;
  }

  private sendPort(port: number, levels: number): void {
    this.ports[port] = levels;
    this.chip.send(put14([FIRMATA.digitalMessage | port], levels));
  }
}
