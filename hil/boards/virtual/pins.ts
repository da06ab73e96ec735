import { DIGITAL_PIN_COUNT, type Level, type Pin } from '../../signals/pins.ts';

/** D0 and D1 are the serial line. */
export const FIRST_FREE_PIN = 2;

/** What the firmware does to each pin, and what the world drives into it. */
export class Pins {
  private readonly levels: Level[] = new Array(DIGITAL_PIN_COUNT).fill('float');
  private readonly driven: (boolean | undefined)[] = new Array(DIGITAL_PIN_COUNT).fill(undefined);
  readonly volts: number[] = [];

  constructor(private readonly onLevel: (pin: Pin, level: Level) => void) {}

  static exists(pin: Pin): boolean {
    return pin >= FIRST_FREE_PIN && pin < DIGITAL_PIN_COUNT;
  }

  set(pin: Pin, level: Level): void {
    if (!Pins.exists(pin) || this.levels[pin] === level) return;
    this.levels[pin] = level;
    this.onLevel(pin, level);
  }

  drive(pin: Pin, high: boolean | undefined): void {
    this.driven[pin] = high;
  }

  isOutput(pin: Pin): boolean {
    return this.levels[pin] === 'high' || this.levels[pin] === 'low';
  }

  read(pin: Pin): boolean {
    if (!Pins.exists(pin)) return false;
    return this.isOutput(pin) ? this.levels[pin] === 'high' : (this.driven[pin] ?? this.levels[pin] === 'pull-up');
  }

  releaseAll(): void {
    for (let pin = FIRST_FREE_PIN; pin < DIGITAL_PIN_COUNT; pin++) this.set(pin, 'float');
  }
}
