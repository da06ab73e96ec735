import { Alarm, type Timeline } from '../core/timeline.ts';

/** The host's side of the serial line. It sends at whatever rate the firmware last listened at. */
export class SerialLine {
  /** Takes a byte at the end of its stop bit. */
  receiver: (byte: number) => void = () => {};
  private frameNs: number | undefined = undefined;
  private waiting: number[] = [];
  private sent = 0;
  private readonly frameEnd = new Alarm(() => this.deliver(), true);

  constructor(private readonly timeline: Timeline) {}

  /** Until the firmware first listens there is no rate to send at, and bytes wait. After that they wait for nobody. */
  setFrameNs(frameNs: number): void {
    this.frameNs = frameNs;
    this.start();
  }

  send(bytes: Iterable<number>): void {
    for (const byte of bytes) this.waiting.push(byte & 0xff);
    this.start();
  }

  private start(): void {
    if (this.frameNs === undefined || this.frameEnd.isSet || this.sent === this.waiting.length) return;
    this.timeline.setAtNs(this.frameEnd, this.timeline.nowNs + this.frameNs);
  }

  private deliver(): void {
    const byte = this.waiting[this.sent++] ?? 0;
    if (2 * this.sent >= this.waiting.length) {
      this.waiting = this.waiting.slice(this.sent);
      this.sent = 0;
    }
    this.start();
    this.receiver(byte);
  }
}
