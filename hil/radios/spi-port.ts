import { type Level, type Pin, SPI_PINS } from '../signals/pins.ts';
import type { SpiMode } from '../signals/wires.ts';
import type { RadioContext } from './radio.ts';

export interface SpiPins {
  select: Pin;
  data: Pin;
  clock: Pin;
}

/** A chip that reads a bit on each rising clock edge while its select pin is low. */
export interface SpiDevice {
  select?(atNs: number): void;
  /** Each whole byte since `select`. Returns the byte that the chip sent meanwhile. */
  byte?(atNs: number, mosi: number): number;
  /** `word` is the last 32 bits ever shifted in, and `bits` counts those since `select`. */
  deselect(atNs: number, word: number, bits: number): void;
}

export const RAGGED_TRANSFER =
  'the capture holds every SPI clock edge, though a transfer was not whole bytes: sample at 4 times the SPI clock or more';

/** Gives a chip its bits alike from the hardware SPI, from bit-banged pins and from a capture. */
export class SpiPort {
  private selected = false;
  private clockHigh = false;
  private dataBit = 0;
  private word = 0;
  private bits = 0;
  private transfers = 0;

  constructor(
    private readonly pins: SpiPins,
    private readonly device: SpiDevice,
    private readonly context: Pick<RadioContext, 'assume' | 'replayed'>,
  ) {}

  listensTo(pin: Pin): boolean {
    return pin === this.pins.select || pin === this.pins.data || pin === this.pins.clock;
  }

  /** A floating line keeps its last level, so a board reset makes no edges. */
  pin(atNs: number, pin: Pin, level: Level): void {
    if (level === 'float') return;
    const high = level !== 'low';
    if (pin === this.pins.data) this.dataBit = Number(high);
    else if (pin === this.pins.select) this.setSelected(atNs, !high);
    else if (pin === this.pins.clock) {
      if (high && !this.clockHigh && this.selected) this.shift(atNs, this.dataBit, 1);
      this.clockHigh = high;
    }
  }

  spi(atNs: number, mosi: number, mode: SpiMode): number {
    if (!this.selected || this.pins.clock !== SPI_PINS.clock || this.pins.data !== SPI_PINS.mosi) return 0;
    if (mode === 1 || mode === 2) {
      this.context.assume(
        `the radio reads SPI mode ${mode} rightly, though data then changes on the edge that it samples`,
      );
    }
    return this.shift(atNs, mosi, 8);
  }

  private setSelected(atNs: number, selected: boolean): void {
    if (selected === this.selected) return;
    this.selected = selected;
    if (selected) {
      this.bits = 0;
      this.device.select?.(atNs);
    } else {
      // The first transfer may have begun before the capture did, or hold a stray edge from setting the pins up.
      if (this.context.replayed && this.transfers++ > 0 && this.bits % 8 !== 0) this.context.assume(RAGGED_TRANSFER);
      this.device.deselect(atNs, this.word, this.bits);
    }
  }

  private shift(atNs: number, value: number, count: 1 | 8): number {
    this.word = ((this.word << count) | value) >>> 0;
    this.bits += count;
    const spare = this.bits % 8;
    return spare < count ? (this.device.byte?.(atNs, (this.word >>> spare) & 0xff) ?? 0) : 0;
  }
}
