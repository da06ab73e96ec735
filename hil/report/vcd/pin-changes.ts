import { type Level, type Pin, SPI_PINS } from '../../signals/pins.ts';
import type { Spool } from './spool.ts';
import { TICK_NS, tickOf } from './writer.ts';

/** A pull-up is written as undriven, never as 1: only a pin that is driven high keys a radio. */
const VALUES: Record<Level, number> = { low: 0, high: 1, 'pull-up': Number.NaN, float: Number.NaN };

/** Half a bit at 8 MHz, the ATmega328P's fastest SPI clock, so that a byte never reaches back into the one before. */
const HALF_BIT_TICKS = Math.floor(62.5 / TICK_NS);
const HALF_BITS = 16;

/** Turns pin events and SPI bytes into changes of signals that are numbered as the pins are. */
export class PinChanges {
  /** The pins that were ever driven. */
  readonly used = new Set<Pin>();
  private readonly busPins: ReadonlySet<Pin | undefined>;
  private busTick = 0;

  /** A byte is drawn back in time from its stamp, so the bus has a spool of its own, to keep each in order. */
  constructor(
    private readonly pins: Spool,
    private readonly bus: Spool,
    select: Pin | undefined,
  ) {
    this.busPins = new Set([select, SPI_PINS.mosi, SPI_PINS.miso, SPI_PINS.clock]);
  }

  pin(atNs: number, pin: Pin, level: Level): void {
    if (level !== 'float') this.used.add(pin);
    if (this.busPins.has(pin)) {
      this.busTick = Math.max(this.busTick, tickOf(atNs));
      this.bus.add(this.busTick, pin, VALUES[level]);
    } else {
      this.pins.add(tickOf(atNs), pin, VALUES[level]);
    }
  }

  /** Draws a byte in mode 0. One that has too little room before its stamp is drawn faster, or else ends late. */
  spi(atNs: number, mosi: number, miso: number): void {
    this.used.add(SPI_PINS.mosi).add(SPI_PINS.miso).add(SPI_PINS.clock);
    const endTick = tickOf(atNs) - 1;
    const half = Math.max(1, Math.min(HALF_BIT_TICKS, Math.floor((endTick - this.busTick) / HALF_BITS)));
    let tick = Math.max(this.busTick, endTick - HALF_BITS * half);
    this.bus.add(tick, SPI_PINS.clock, 0);
    for (let bit = 7; bit >= 0; bit--) {
      this.bus.add(tick, SPI_PINS.mosi, (mosi >> bit) & 1);
      this.bus.add(tick, SPI_PINS.miso, (miso >> bit) & 1);
      this.bus.add(tick + half, SPI_PINS.clock, 1);
      tick += 2 * half;
      this.bus.add(tick, SPI_PINS.clock, 0);
    }
    this.busTick = tick + 1;
  }
}
