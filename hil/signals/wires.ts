import type { Level, Pin } from './pins.ts';

/**
 * `count` pulses on a pin that is low before and after them. It means exactly its 2 × `count` edges, and no other
 * event lies between the first of them and the last.
 */
export interface PulseTrain {
  pin: Pin;
  firstRiseNs: number;
  periodNs: number;
  highNs: number;
  count: number;
}

/** 0 to 3, as CPOL × 2 + CPHA. */
export type SpiMode = 0 | 1 | 2 | 3;

/** What leaves the processor, whatever stands in for it. Events arrive in order of time. Every pin starts floating. */
export interface Wires {
  /** Called on a change of level only. */
  pin(atNs: number, pin: Pin, level: Level): void;
  pulseTrain(train: PulseTrain): void;
  /**
   * One byte through the hardware SPI on D11 to D13, stamped at its last bit; it makes no pin events. Bit 7 is the
   * first on the wire, both ways. Returns the byte that comes back.
   */
  spi(atNs: number, mosi: number, mode: SpiMode): number;
}

/** Hands a train over edge by edge, for a listener that has no quicker way. */
export function expandTrain(train: PulseTrain, wires: Pick<Wires, 'pin'>): void {
  for (let pulse = 0; pulse < train.count; pulse++) {
    const riseNs = train.firstRiseNs + pulse * train.periodNs;
    wires.pin(riseNs, train.pin, 'high');
    wires.pin(riseNs + train.highNs, train.pin, 'low');
  }
}
