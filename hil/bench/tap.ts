import type { MarkViolation } from '../checks/check.ts';
import type { AirEvent } from '../signals/air.ts';
import type { Level, Pin } from '../signals/pins.ts';
import type { PulseTrain } from '../signals/wires.ts';
import type { Probe } from './probe.ts';

/** Hands each event to all of a run's probes. Of a model's start-up they hear the pins and the bus, all at time zero. */
export class Tap implements Required<Omit<Probe, 'finish'>> {
  constructor(private readonly probes: readonly Probe[]) {}

  pin(atNs: number, pin: Pin, level: Level): void {
    for (const probe of this.probes) probe.pin?.(Math.max(atNs, 0), pin, level);
  }

  pulseTrain(train: PulseTrain): void {
    if (train.firstRiseNs >= 0) for (const probe of this.probes) probe.pulseTrain?.(train);
  }

  spi(atNs: number, mosi: number, miso: number): void {
    for (const probe of this.probes) probe.spi?.(Math.max(atNs, 0), mosi, miso);
  }

  vehicle(atNs: number, inField: boolean): void {
    for (const probe of this.probes) probe.vehicle?.(atNs, inField);
  }

  air(event: AirEvent): void {
    if (event.startNs >= 0) for (const probe of this.probes) probe.air?.(event);
  }

  readonly violation: MarkViolation = (id, startNs, endNs) => {
    for (const probe of this.probes) probe.violation?.(id, Math.max(startNs, 0), Math.max(endNs, 0));
  };

  note(atNs: number, text: string): void {
    for (const probe of this.probes) probe.note?.(Math.max(atNs, 0), text);
  }

  flushed(atNs: number): void {
    for (const probe of this.probes) probe.flushed?.(atNs);
  }
}
