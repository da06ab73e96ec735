import type { BoardInput } from './link.ts';
import { SENSOR_CHANNELS, sensorInput } from './sensors.ts';

/** Tells a controller each level and reading once, and then only its changes. */
export class Inputs {
  private present: boolean | undefined;
  private locked: boolean | undefined;
  private readonly readings: (number | undefined)[] = [];

  constructor(private readonly onInput: (input: BoardInput) => void) {}

  presence(present: boolean): void {
    if (present === this.present) return;
    this.present = present;
    this.onInput({ kind: 'presence', present });
  }

  lock(locked: boolean): void {
    if (locked === this.locked) return;
    this.locked = locked;
    this.onInput({ kind: 'lock', locked });
  }

  /** The next level is told even if it is the same. */
  forgetLock(): void {
    this.locked = undefined;
  }

  reading(channel: number, reading: number): void {
    if (reading === this.readings[channel]) return;
    this.readings[channel] = reading;
    this.onInput(sensorInput(channel, reading));
  }
}

export const CHANNELS: readonly number[] = Object.values(SENSOR_CHANNELS);
