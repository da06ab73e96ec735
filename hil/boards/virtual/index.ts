import type { Pin } from '../../signals/pins.ts';
import { MICROSECOND } from '../../signals/time.ts';
import type { Board, BoardListener } from '../board.ts';
import type { Chip } from './chip.ts';
import { Firmware } from './firmware.ts';
import { Line } from './line.ts';
import { Pins } from './pins.ts';

/** Eight bits at 2 MHz, and the loop around them. */
const SPI_BYTE_NS = 5 * MICROSECOND;

/** What the processor takes to write a status. It also bounds how often a chattering input is reported. */
const STATUS_NS = 170 * MICROSECOND;

interface Transfer {
  bytes: readonly number[];
  reply: number[];
  dueNs: number;
  done(reply: number[]): void;
}

/** A board that behaves as the shipped firmware does, without a processor to run it. */
export function createVirtualBoard(listener: BoardListener): Board {
  return new VirtualBoard(listener);
}

class VirtualBoard implements Board, Chip {
  nowNs = 0;
  readonly pins: Pins;
  private readonly incoming = new Line();
  private readonly outgoing = new Line();
  /** Absent while reset is held. */
  private firmware: Firmware | undefined;
  private spi: Transfer | undefined;
  private deadlineNs = 0;
  private nextWakeNs = 0;

  constructor(private readonly listener: BoardListener) {
    this.pins = new Pins((pin, level) => listener.pin(this.nowNs, pin, level));
    this.firmware = new Firmware(this);
  }

  runUntil(deadlineNs: number): void {
    this.deadlineNs = deadlineNs;
    while (this.step());
    this.nowNs = Math.max(this.nowNs, this.deadlineNs);
  }

  stopBy(deadlineNs: number): void {
    this.deadlineNs = Math.min(this.deadlineNs, deadlineNs);
  }

  drive(pin: Pin, high: boolean | undefined): void {
    this.pins.drive(pin, high);
    this.firmware?.pinChanged(pin);
  }

  setVoltage(pin: Pin, volts: number): void {
    this.pins.volts[pin] = volts;
  }

  sendSerial(bytes: Iterable<number>): void {
    for (const byte of bytes) this.incoming.add(byte, this.nowNs);
  }

  holdReset(held: boolean): void {
    if (!held) {
      this.firmware ??= new Firmware(this);
      return;
    }
    this.firmware = undefined;
    this.spi = undefined;
    this.outgoing.clear();
    this.pins.releaseAll();
  }

  send(bytes: readonly number[]): void {
    for (const byte of bytes) this.outgoing.add(byte, this.nowNs);
  }

  transfer(bytes: readonly number[], done: (reply: number[]) => void): void {
    this.spi = { bytes, reply: [], dueNs: this.nowNs + SPI_BYTE_NS, done };
  }

  /** Does the next thing that is due, unless it lies past the deadline. */
  private step(): boolean {
    const { firmware, spi, incoming, outgoing } = this;
    const leaseNs = firmware ? firmware.session.transmit.dueNs : Infinity;
    // A transfer holds up the main loop, but neither the lease nor the serial port, which interrupts serve.
    const wakeNs = firmware && !spi ? Math.max(firmware.dueNs, this.nextWakeNs) : Infinity;
    const receiveNs = spi ? Infinity : incoming.dueNs;
    const dueNs = Math.min(leaseNs, wakeNs, receiveNs, outgoing.dueNs, spi ? spi.dueNs : Infinity);
    if (dueNs > this.deadlineNs) return false;

    this.nowNs = Math.max(this.nowNs, dueNs);
    if (dueNs === outgoing.dueNs) this.listener.serial(this.nowNs, outgoing.take());
    else if (dueNs === leaseNs) firmware?.session.transmit.wake();
    else if (spi) this.clockByte(spi);
    else if (dueNs === wakeNs) this.wake();
    else this.receive();
    return true;
  }

  private wake(): void {
    this.nextWakeNs = this.nowNs + STATUS_NS;
    this.firmware?.wake();
  }

  private receive(): void {
    const byte = this.incoming.take();
    this.firmware?.receive(byte);
  }

  private clockByte(spi: Transfer): void {
    const mosi = spi.bytes[spi.reply.length];
    if (mosi === undefined) {
      this.spi = undefined;
      spi.done(spi.reply);
      return;
    }
    spi.reply.push(this.listener.spi(this.nowNs, mosi, 0));
    spi.dueNs += SPI_BYTE_NS;
  }
}
