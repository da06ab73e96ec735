import { FIRMATA, PIN_MODE, SYSEX } from '../../link/firmata.ts';
import { MAX_TRANSFER_BYTES } from '../../link/limits.ts';
import { DROP, FIRMWARE, get14, openFrame, TICK_NS } from '../../link/protocol.ts';
import { DIGITAL_PIN_COUNT, FIRST_ANALOG_PIN, type Pin } from '../../signals/pins.ts';
import type { Chip } from './chip.ts';
import { Pins } from './pins.ts';
import { Reports } from './reports.ts';
import { Session } from './session.ts';

const EPOCH_NS = 64 * TICK_NS;
const DEFAULT_SAMPLING_EPOCHS = 5;
const MAX_SYSEX = 8 + (MAX_TRANSFER_BYTES / 7) * 8;
const NOTHING = 0x7f;

const sysex = (...content: number[]): number[] => [FIRMATA.startSysex, ...content, FIRMATA.endSysex];
const ALL_PINS = Array.from({ length: DIGITAL_PIN_COUNT }, (_, pin) => pin);

const VERSION = [FIRMATA.reportVersion, 2, 5];
const NAME = [...FIRMWARE.name].flatMap((letter) => [letter.charCodeAt(0), 0]);
const IDENTITY = sysex(SYSEX.firmware, FIRMWARE.major, FIRMWARE.minor, ...NAME);
const CAPABILITIES = ALL_PINS.flatMap((pin) => [
  ...(Pins.exists(pin) ? [PIN_MODE.input, 1, PIN_MODE.output, 1, PIN_MODE.pullUp, 1] : []),
  ...(pin >= FIRST_ANALOG_PIN ? [PIN_MODE.analog, 10] : []),
  NOTHING,
]);
const CHANNELS = ALL_PINS.map((pin) => (pin < FIRST_ANALOG_PIN ? NOTHING : pin - FIRST_ANALOG_PIN));

const ANSWERS = new Map<number, readonly number[]>([
  [SYSEX.firmware, IDENTITY],
  [SYSEX.capabilityQuery, sysex(SYSEX.capabilities, ...CAPABILITIES)],
  [SYSEX.analogMappingQuery, sysex(SYSEX.analogMapping, ...CHANNELS)],
]);

/** The Uno's firmware from one boot to the next reset, as in firmware-model/uno/main.c and firmata.c. */
export class Firmware {
  private readonly reports: Reports;
  readonly session: Session;
  private command = 0;
  private data: number[] = [];
  private samplingEpochs = DEFAULT_SAMPLING_EPOCHS;
  private sampledNs: number;
  /** The next look at the plain inputs, if one has changed. */
  private scanNs = Infinity;
  private readonly bootNs: number;

  constructor(private readonly chip: Chip) {
    this.reports = new Reports(chip);
    this.session = new Session(chip, this.reports);
    this.bootNs = chip.nowNs;
    this.sampledNs = chip.nowNs;
    chip.send(VERSION);
    chip.send(IDENTITY);
  }

  /** When the main loop next has something to do. */
  get dueNs(): number {
    if (this.session.statusWanted) return 0;
    return Math.min(this.sampleNs, this.scanNs, this.reports.readingsDueNs);
  }

  wake(): void {
    const { nowNs } = this.chip;
    if (nowNs >= this.scanNs) {
      this.scanNs = Infinity;
      this.reports.sendChanges();
    }
    if (nowNs >= this.sampleNs) {
      this.sampledNs = this.epochStartNs;
      this.reports.sample();
      this.session.statusWanted = true;
    }
    if (this.session.statusWanted) this.session.sendStatus();
    if (nowNs >= this.reports.readingsDueNs) this.reports.sendReadings();
  }

  pinChanged(pin: Pin): void {
    this.session.pinChanged(pin);
    if (this.reports.watches(pin)) this.scanNs = Math.min(this.scanNs, this.epochStartNs + EPOCH_NS);
  }

  receive(byte: number): void {
    if (byte >= 0x80) {
      this.beginCommand(byte);
      return;
    }
    if (this.data.length === MAX_SYSEX) this.command = 0;
    if (this.command === 0) return;
    this.data.push(byte);
    if (this.command !== FIRMATA.startSysex) this.runShortCommand();
  }

  private get sampleNs(): number {
    return this.sampledNs + Math.max(this.samplingEpochs, 1) * EPOCH_NS;
  }

  private get epochStartNs(): number {
    return this.chip.nowNs - ((this.chip.nowNs - this.bootNs) % EPOCH_NS);
  }

  private beginCommand(byte: number): void {
    if (byte === FIRMATA.endSysex && this.command === FIRMATA.startSysex) this.runSysex();
    this.command = byte;
    this.data = [];
    if (byte === FIRMATA.reportVersion) this.chip.send(VERSION);
    if (byte === FIRMATA.systemReset) {
      this.session.end(DROP.none);
      this.reports.reset();
      this.samplingEpochs = DEFAULT_SAMPLING_EPOCHS;
    }
  }

  private runSysex(): void {
    const { data } = this;
    const id = data[0] ?? 0;
    if (id === SYSEX.txbench) {
      const frame = openFrame(data.slice(1));
      if (frame && frame.length >= 3) this.session.receive(frame);
    } else if (id === SYSEX.samplingInterval && data.length === 3) {
      this.samplingEpochs = get14(data, 1) >> 2;
    } else if (data.length === 1) {
      this.chip.send(ANSWERS.get(id) ?? []);
    }
  }

  private runShortCommand(): void {
    const { command, reports, data } = this;
    const [first = 0, second] = data;
    const family = command & 0xf0;
    if (family === FIRMATA.reportAnalog) reports.reportChannel(command & 0xf, first !== 0);
    else if (family === FIRMATA.reportDigital) reports.reportPort(command & 0xf, first !== 0);
    else if (second === undefined) return;
    else if (family === FIRMATA.digitalMessage) reports.writePort(command & 0xf, get14(data, 0));
    else if (command === FIRMATA.setPinMode) reports.setMode(first, second);
    else if (command === FIRMATA.setPinValue) reports.write(first, second !== 0);
    this.command = 0;
  }
}
