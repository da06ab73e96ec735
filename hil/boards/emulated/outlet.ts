import type { Level, Pin } from '../../signals/pins.ts';
import type { PulseTrain, SpiMode } from '../../signals/wires.ts';
import type { BoardListener } from '../board.ts';
import type { Timeline } from './core/timeline.ts';

/** Firmware that restarts for ever must not fill the memory with notes. */
const MOST_REPEATS = 10;

/** The way to the listener. It stamps events, and keeps them in order with the timers' edges, which may lag. */
export class Outlet {
  /** Delivers the timers' edges up to now. */
  catchUp: () => void = () => {};
  private readonly noted = new Map<string, number>();

  constructor(
    private readonly listener: BoardListener,
    private readonly timeline: Timeline,
  ) {}

  /** Whoever changes a pin has caught up beforehand. */
  pin(pin: Pin, level: Level): void {
    this.listener.pin(this.timeline.nowNs, pin, level);
  }

  pulseTrain(train: PulseTrain): void {
    this.listener.pulseTrain(train);
  }

  /** The caller has caught up beforehand. */
  spi(mosi: number, mode: SpiMode): number {
    return this.listener.spi(this.timeline.nowNs, mosi, mode);
  }

  serial(byte: number): void {
    this.catchUp();
    this.listener.serial(this.timeline.nowNs, byte);
  }

  /** Tells of something that happened. */
  note(text: string): void {
    const count = (this.noted.get(text) ?? 0) + 1;
    this.noted.set(text, count);
    if (count > MOST_REPEATS) return;
    this.catchUp();
    this.listener.note(this.timeline.nowNs, count < MOST_REPEATS ? text : `${text} (further repeats are not noted)`);
  }

  /** Tells of something that holds for the whole run. */
  noteOnce(text: string): void {
    if (!this.noted.has(text)) this.note(text);
  }
}
