import { BenchError } from '../../errors.ts';
import { FIRMATA, messageSplitter } from '../../link/firmata.ts';
import { MILLISECOND, SECOND } from '../../signals/time.ts';
import { lostBytes, wasReset } from './errors.ts';
import type { Stand } from './stand.ts';
import type { Watch } from './watch.ts';

/** Either firmware reports many times a second. This outlasts a bootloader, so that a reset is named as one. */
const SILENCE_MS = 4000;

/** A reset cuts a message short, so damage is blamed on the line only if no greeting follows it at once. */
const GREETING_NS = 100 * MILLISECOND;

/** Hears all that the board sends, whatever faults are played on the link, and fails the run on any real one. */
export class Ear {
  /** Until the link has started, greetings and broken messages are part of shaking hands. */
  private strict = false;
  private damaged = false;
  private heardMs = 0;
  private readonly split = messageSplitter(
    (message) => this.take(message),
    () => this.damage(),
  );

  constructor(
    private readonly path: string,
    private readonly watch: Watch,
    private readonly stand: Pick<Stand, 'take'>,
  ) {}

  hear(bytes: Uint8Array): void {
    this.heardMs = this.watch.awakeMs;
    this.split(bytes);
  }

  beStrict(): void {
    if (!this.strict) this.checkSilence();
    this.strict = true;
  }

  private take(message: readonly number[]): void {
    if (this.strict && message[0] === FIRMATA.reportVersion) throw wasReset(this.path);
    if (!this.damaged) this.stand.take(message);
  }

  private damage(): void {
    if (!this.strict || this.damaged) return;
    this.damaged = true;
    this.watch.at(this.watch.nowNs + GREETING_NS, () => this.watch.fail(lostBytes()));
  }

  private checkSilence(): void {
    const { watch } = this;
    if (watch.awakeMs - this.heardMs > SILENCE_MS) {
      throw new BenchError(`the board on ${this.path} fell silent in mid-run: has it hung, or lost power?`);
    }
    watch.at(watch.nowNs + SECOND / 4, () => this.checkSilence());
  }
}
