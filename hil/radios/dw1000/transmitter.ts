import { BenchError } from '../../errors.ts';
import type { CallStack } from '../../signals/air.ts';
import type { RadioContext } from '../radio.ts';
import { COUNTER_STEP_NS, type Counter, wrapped } from './counter.ts';
import { type Frame, readFrame } from './frame.ts';
import type { Output, Sending } from './output.ts';
import { REG, type Registers, SYS_STATUS } from './registers.ts';

export interface TransmitterListener {
  raise(statusBits: number): void;
  /** The last frame has ended, and no other follows. */
  sent(atNs: number): void;
}

interface Request {
  delayed: boolean;
  keyedBy: CallStack | undefined;
}

/** What a frame sets in SYS_STATUS, and when. */
const STAGES: readonly { bit: number; afterNs(frame: Frame): number }[] = [
  { bit: SYS_STATUS.TXFRB, afterNs: () => 0 },
  { bit: SYS_STATUS.TXPRS, afterNs: (frame) => frame.headerNs },
  { bit: SYS_STATUS.TXPHS, afterNs: (frame) => frame.dataNs },
  { bit: SYS_STATUS.TXFRS, afterNs: (frame) => frame.endNs },
];

/** DIAG_TMC: frames repeat, with the low 32 bits of DX_TIME as their period. */
const TX_PSTM = 1 << 4;
/** EC_CTRL: frames start on the SYNC pin. */
const OSTSM = 1;
/** The chip leaves this many preamble symbols between two frames, on top of IFSDELAY. */
const LEAST_GAP_SYMBOLS = 6;

/** The digital side: it decides when frames are on the air. */
export class Transmitter {
  private sending: (Sending & Request) | undefined;
  /** How many of STAGES `sending` has passed. */
  private stage = 0;
  /** A start that came while a frame was on the air. */
  private queued: Request | undefined;
  /** A delayed frame in a capture, whose time is not known yet. `startNs` is the earliest that it can be. */
  private unplaced: Sending | undefined;
  /** Such a frame once it has its time. It was over when the firmware went on, so nothing later can have cut it. */
  private placed: Sending | undefined;

  constructor(
    private readonly registers: Registers,
    private readonly counter: Counter,
    private readonly output: Output,
    private readonly listener: TransmitterListener,
    private readonly context: RadioContext,
  ) {}

  get onAir(): boolean {
    return this.stage > 0;
  }

  /** When the frame that is waited for will start. */
  get dueNs(): number | undefined {
    return this.onAir ? undefined : this.sending?.startNs;
  }

  get nextEventNs(): number {
    const stage = STAGES[this.stage];
    return this.sending && stage ? this.sending.startNs + stage.afterNs(this.sending.frame) : Infinity;
  }

  start(atNs: number, request: Request): void {
    if (this.registers.has(REG.EC_CTRL, OSTSM)) {
      throw new BenchError("the DW1000's transmit on external sync (EC_CTRL's OSTSM) is not modelled");
    }
    if (this.onAir) this.queued = request;
    else this.schedule(atNs, request);
  }

  /** DX_TIME or TX_FCTRL has changed: a delayed frame that has not begun follows them. */
  reschedule(atNs: number): void {
    if (this.sending?.delayed && !this.onAir) this.schedule(atNs, this.sending);
  }

  /** The firmware acts as if its frame were over, so a capture's delayed frame is put just before `atNs`. */
  placeBefore(atNs: number): void {
    if (!this.unplaced) return;
    const { frame, startNs: earliestNs, keyedBy } = this.unplaced;
    const startNs = Math.max(earliestNs, this.output.handedOverNs, atNs - frame.endNs);
    this.sending = { frame, startNs, keyedBy, delayed: false };
    this.placed = this.sending;
    this.unplaced = undefined;
  }

  /** Cuts the frame on the air, and forgets those that wait. */
  stop(atNs: number): void {
    this.handOver(atNs);
    this.queued = undefined;
    this.unplaced = undefined;
    if (this.sending === this.placed && this.nextEventNs < Infinity) return;
    this.sending = undefined;
    this.stage = 0;
  }

  handOver(untilNs: number): void {
    this.output.handOver(untilNs, this.sending);
  }

  /** Carries out what falls due at `nextEventNs`. */
  step(): void {
    const { sending, nextEventNs: atNs } = this;
    const stage = STAGES[this.stage++];
    if (!sending || !stage) return;
    this.listener.raise(stage.bit);
    if (stage.bit === SYS_STATUS.TXPRS) this.stamp(atNs);
    if (stage.bit === SYS_STATUS.TXFRS) this.finish(atNs, sending);
  }

  private schedule(atNs: number, { delayed, keyedBy }: Request): void {
    const frame = readFrame(this.registers);
    if (delayed && this.context.replayed) {
      this.context.assume(
        'each delayed frame ends as the firmware next clears TXFRS, starts a frame or switches off, since a ' +
          "capture does not show the DW1000's counter",
      );
      this.sending = undefined;
      this.unplaced = { frame, startNs: atNs, keyedBy };
      return;
    }
    // DX_TIME names the instant that is stamped, so the preamble starts before it.
    const startNs = delayed
      ? Math.max(atNs, this.counter.reaches(this.registers.get(REG.DX_TIME), atNs + frame.headerNs) - frame.headerNs)
      : atNs;
    this.sending = { frame, startNs, delayed, keyedBy };
  }

  private stamp(atNs: number): void {
    const ticks = this.counter.ticksAt(atNs);
    this.registers.set(REG.TX_RAWST, ticks);
    this.registers.set(REG.TX_STAMP, wrapped(ticks + this.registers.get(REG.TX_ANTD)));
  }

  private finish(atNs: number, { frame, startNs, keyedBy }: Sending): void {
    const { registers, queued } = this;
    this.stop(atNs);
    if (registers.has(REG.DIAG_TMC, TX_PSTM)) {
      const periodNs = (registers.get(REG.DX_TIME) % 2 ** 32) * COUNTER_STEP_NS;
      this.schedule(Math.max(atNs, startNs + periodNs), { delayed: false, keyedBy });
    } else if (queued) {
      this.schedule(atNs + (registers.get(REG.IFSDELAY) + LEAST_GAP_SYMBOLS) * frame.prf.symbolNs, queued);
    } else {
      this.listener.sent(atNs);
    }
  }
}
