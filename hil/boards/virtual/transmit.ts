import { DROP, isNewerKeying, NO_PIN, TICK_NS, TOKEN_MASK, TRANSMIT } from '../../link/protocol.ts';
import type { Pin } from '../../signals/pins.ts';
import type { Chip } from './chip.ts';

const LEAST_TICKS_LEFT = 2;

/** The transmit pin and its lease, as in firmware-model/uno/transmit.c. Its ticks run on through a reset. */
export class Transmit {
  state: number = TRANSMIT.off;
  why: number = DROP.none;
  number = 0;
  private whileLocked = false;
  private pin: Pin = NO_PIN;
  private lease = 0;
  private setUpAt = 0;
  private deadline = 0;
  private nextTokenAt = 0;

  constructor(
    private readonly chip: Chip,
    private readonly wantStatus: () => void,
  ) {}

  get ticks(): number {
    return Math.floor(this.chip.nowNs / TICK_NS);
  }

  /** When `wake` next has something to do. */
  get dueNs(): number {
    return this.state === TRANSMIT.off ? Infinity : Math.min(this.deadline, this.nextTokenAt) * TICK_NS;
  }

  setUp(pin: Pin, leaseTicks: number): void {
    this.drop(DROP.none);
    this.pin = pin;
    this.number = 0;
    this.chip.pins.set(pin, 'low');
    this.lease = leaseTicks;
    this.setUpAt = this.ticks;
  }

  key(number: number, whileLocked: boolean, token: number, locked: boolean): void {
    const now = this.ticks;
    if (isNewerKeying(number, this.number)) this.ask(number, now);
    if (number !== this.number || this.state === TRANSMIT.off) return;
    this.whileLocked = whileLocked;
    this.checkLock(locked);

    const oldest = this.state === TRANSMIT.asked ? this.lease >> 1 : this.lease - LEAST_TICKS_LEFT;
    const age = (now - token) & TOKEN_MASK;
    if (age < oldest && age <= now - this.setUpAt) this.grant(now - age + this.lease);
  }

  retire(number: number): void {
    if (isNewerKeying(number, this.number)) this.number = number;
  }

  checkLock(locked: boolean): void {
    if (this.whileLocked && !locked) this.drop(DROP.lock);
  }

  drop(why: number): void {
    this.state = TRANSMIT.off;
    this.why = why;
    this.whileLocked = false;
    this.chip.pins.set(this.pin, 'low');
    this.wantStatus();
  }

  issueToken(): number {
    const { ticks } = this;
    this.nextTokenAt = ticks + Math.floor(this.lease / 3);
    return ticks;
  }

  wake(): void {
    this.nextTokenAt = Infinity;
    if (this.ticks >= this.deadline) this.drop(DROP.lease);
    else this.wantStatus();
  }

  private ask(number: number, now: number): void {
    this.number = number;
    this.wantStatus();
    if (this.state !== TRANSMIT.off) return;
    this.state = TRANSMIT.asked;
    this.why = DROP.none;
    this.deadline = now + this.lease;
    this.nextTokenAt = Infinity;
  }

  private grant(until: number): void {
    if (this.state === TRANSMIT.keyed) this.deadline = Math.max(this.deadline, until);
    if (this.state !== TRANSMIT.asked) return;
    this.deadline = until;
    this.state = TRANSMIT.keyed;
    this.chip.pins.set(this.pin, 'high');
  }
}
