import {
  COUNT_MASK,
  DROP,
  FRAME,
  frameMessage,
  get14,
  get28,
  getBytes,
  NO_PIN,
  NO_SESSION,
  put14,
  putBytes,
  statusFrame,
  TRANSMIT,
} from '../../link/protocol.ts';
import { type Pin, SPI_PINS } from '../../signals/pins.ts';
import type { Chip } from './chip.ts';
import { Pins } from './pins.ts';
import type { Reports } from './reports.ts';
import { Transmit } from './transmit.ts';

const LEAST_LEASE_TICKS = 16;

/** txbench's frames, as in firmware-model/uno/session.c and inputs.c. */
export class Session {
  readonly transmit: Transmit;
  statusWanted = true;
  private number = NO_SESSION;
  private count = 0;
  private presence: Pin = NO_PIN;
  private lock: Pin = NO_PIN;
  private select: Pin = NO_PIN;
  private showsRamp = false;
  private present = false;
  private locked = true;
  private presenceFalls = 0;
  private lockFalls = 0;

  constructor(
    private readonly chip: Chip,
    private readonly reports: Reports,
  ) {
    this.transmit = new Transmit(chip, () => {
      this.statusWanted = true;
    });
  }

  receive(frame: readonly number[]): void {
    const number = frame[1] ?? NO_SESSION;
    const isCurrent = number === this.number && number !== NO_SESSION;
    if (frame[0] === FRAME.unkey) {
      if (this.transmit.state !== TRANSMIT.off) this.transmit.drop(DROP.none);
      if (isCurrent) this.transmit.retire(frame[2] ?? 0);
    } else if (frame[0] === FRAME.setup) {
      if (frame.length === 8) this.setUp(frame);
    } else if (isCurrent && frame.length >= 4 && this.isInOrder(get14(frame, 2))) {
      this.runInOrder(frame);
    }
  }

  end(why: number): void {
    this.number = NO_SESSION;
    this.transmit.drop(why);
  }

  /** The pin-change interrupt. */
  pinChanged(pin: Pin): void {
    if (pin !== this.presence && pin !== this.lock) return;
    const { present, locked } = this;
    this.readInputs();
    if (present && !this.present) this.presenceFalls++;
    if (locked && !this.locked) this.lockFalls++;
    if (present !== this.present || locked !== this.locked) this.statusWanted = true;
  }

  sendStatus(): void {
    const { transmit, count, present, locked, presenceFalls, lockFalls } = this;
    this.statusWanted = false;
    this.reports.sendChanges();
    const frame = statusFrame({
      session: this.number,
      count,
      present,
      locked,
      transmit: transmit.state,
      why: transmit.why,
      presenceFalls,
      lockFalls,
      keying: transmit.number,
      token: transmit.issueToken(),
    });
    this.chip.send(frameMessage(frame));
  }

  private readInputs(): void {
    const { pins } = this.chip;
    this.present = pins.read(this.presence);
    this.locked = this.showsRamp || !Pins.exists(this.lock) || pins.read(this.lock);
    this.transmit.checkLock(this.locked);
  }

  private setUp(frame: readonly number[]): void {
    const [, number = NO_SESSION, presence = NO_PIN, lock = NO_PIN, enable = NO_PIN, select = NO_PIN] = frame;
    const leaseTicks = get14(frame, 6);
    if (leaseTicks < LEAST_LEASE_TICKS) return;
    const { pins } = this.chip;
    this.reports.reserve([presence, lock, enable, select]);
    this.transmit.setUp(enable, leaseTicks);
    pins.set(presence, 'float');
    pins.set(lock, 'float');
    if (Pins.exists(select)) {
      pins.set(select, 'high');
      pins.set(SPI_PINS.select, 'high');
      pins.set(SPI_PINS.mosi, 'low');
      pins.set(SPI_PINS.clock, 'low');
    }
    this.number = number;
    this.count = 0;
    this.presence = presence;
    this.lock = lock;
    this.select = select;
    this.watch(false);
    this.reports.sample();
  }

  private watch(ramp: boolean): void {
    this.showsRamp = ramp;
    this.readInputs();
    this.statusWanted = true;
  }

  private isInOrder(commandsBefore: number): boolean {
    const missed = (commandsBefore - this.count) & COUNT_MASK;
    if (missed !== 0 && missed <= COUNT_MASK >> 1) this.end(DROP.lostCommand);
    return missed === 0;
  }

  private runInOrder(frame: readonly number[]): void {
    const kind = frame[0];
    if (kind === FRAME.key && frame.length === 10) {
      this.transmit.key(frame[4] ?? 0, frame[5] !== 0, get28(frame, 6), this.locked);
    } else if (kind === FRAME.watch && frame.length === 5) {
      this.count++;
      this.watch(frame[4] !== 0);
    } else if (kind === FRAME.spi || kind === FRAME.spiRead) {
      this.count++;
      this.transfer(getBytes(frame, 4), kind === FRAME.spiRead);
    }
  }

  private transfer(bytes: readonly number[], replies: boolean): void {
    const { chip, select } = this;
    if (!Pins.exists(select)) return;
    chip.pins.set(select, 'low');
    chip.transfer(bytes, (reply) => {
      chip.pins.set(select, 'high');
      if (replies) chip.send(frameMessage(putBytes(put14([FRAME.reply, this.number], this.count), reply)));
    });
  }
}
