import { CrashError } from '../errors.ts';
import type { Pin } from '../signals/pins.ts';
import { Inputs } from './inputs.ts';
import { MAX_TRANSFER_BYTES } from './limits.ts';
import type { BoardCommand, BoardInput, Wiring } from './link.ts';
import {
  COUNT_MASK,
  DROP,
  FRAME,
  get14,
  getBytes,
  isNewerKeying,
  put14,
  put28,
  putBytes,
  type Status,
  TOKEN_MASK,
  TRANSMIT,
} from './protocol.ts';

export interface SessionOptions {
  wiring: Wiring;
  write(frame: readonly number[]): void;
  onInput(input: BoardInput): void;
}

/** Beyond this many commands in flight, the board could take a gap for a repeat. */
const MOST_UNCONFIRMED = COUNT_MASK >> 2;

/** The host's hold on the radio, from a `start` until the board resets or something goes missing. */
export class Session {
  readonly inputs: Inputs;
  /** Transfers and watch commands: how many were sent, and how many the board has carried out. */
  private sent = 0;
  private confirmed = 0;
  /** The counts that the replies still owed will carry. */
  private readonly owed: number[] = [];
  private keying = 0;
  private wanted = false;
  private whileLocked = false;
  /** From the newest status whose inputs the controller has been given in full. */
  private token: number;
  /** Statuses with a lower count were made before the lock pin showed lock. */
  private lockShownFrom = 0;

  constructor(
    private last: Status,
    private readonly options: SessionOptions,
  ) {
    this.inputs = new Inputs(options.onInput);
    this.token = last.token ^ ((TOKEN_MASK + 1) >> 1);
  }

  get number(): number {
    return this.last.session;
  }

  send(command: BoardCommand): void {
    switch (command.kind) {
      case 'key':
        if (!this.wanted) this.keying = (this.keying + 1) & 0x7f;
        this.wanted = true;
        this.whileLocked = command.whileLocked === true;
        this.sendKey();
        break;
      case 'unkey':
        this.wanted = false;
        this.sendUnkey();
        break;
      case 'spi':
        this.sendTransfer(command.bytes, command.reply === true);
        break;
      case 'watch':
        this.sendWatch(command.signal === 'ramp');
        break;
    }
  }

  /** Returns false if a command or a reply has been lost, which ends the session. */
  takeStatus(status: Status): boolean {
    const unconfirmed = (this.sent - status.count) & COUNT_MASK;
    const stalled = status.count === this.last.count;
    this.confirmed = this.sent - unconfirmed;
    if (unconfirmed > MOST_UNCONFIRMED || (this.owed[0] ?? Infinity) <= this.confirmed) return false;

    this.tellInputs(status);
    this.last = status;
    this.token = status.token;

    if (this.wanted) this.renew(status);
    else if (status.transmit !== TRANSMIT.off) this.sendUnkey();
    // Only the board can tell whether the last commands are lost or still on their way.
    else if (unconfirmed > 0 && stalled) this.options.write(this.header(FRAME.sync));
    return true;
  }

  /** Returns false if an earlier reply has been lost. */
  takeReply(frame: readonly number[]): boolean {
    const owed = this.owed[0];
    if (frame[1] !== this.number || owed === undefined) return true;
    if (get14(frame, 2) !== (owed & COUNT_MASK)) return false;
    this.owed.shift();
    this.options.onInput({ kind: 'spi-reply', bytes: getBytes(frame, 4) });
    return true;
  }

  /** Bad news goes first, so that the controller never keys on good news that the same status takes back. */
  private tellInputs(status: Status): void {
    if (!status.present || status.presenceFalls !== this.last.presenceFalls) this.inputs.presence(false);
    const lockFell = status.lockFalls !== this.last.lockFalls;
    if (this.showsLock() && (!status.locked || lockFell)) this.inputs.lock(false);
    if (this.wanted && status.keying === this.keying && status.transmit === TRANSMIT.off) {
      this.wanted = false;
      this.options.onInput({ kind: 'dropped', why: status.why === DROP.lock ? 'lock' : 'lease' });
    }
    if (this.showsLock()) this.inputs.lock(status.locked);
    this.inputs.presence(status.present);
  }

  private showsLock(): boolean {
    return this.options.wiring.lock !== undefined && this.confirmed >= this.lockShownFrom;
  }

  private renew(status: Status): void {
    // After very many lost keyings, the board would take ours for an old one.
    if (this.keying !== status.keying && !isNewerKeying(this.keying, status.keying)) {
      this.keying = (status.keying + 1) & 0x7f;
    }
    this.sendKey();
  }

  private header(kind: number): number[] {
    return put14([kind, this.number], this.sent);
  }

  private sendKey(): void {
    const frame = this.header(FRAME.key);
    frame.push(this.keying, Number(this.whileLocked));
    this.options.write(put28(frame, this.token));
  }

  private sendUnkey(): void {
    this.options.write([FRAME.unkey, this.number, this.keying]);
  }

  private sendTransfer(bytes: readonly number[], reply: boolean): void {
    checkTransfer(bytes, this.options.wiring);
    const frame = putBytes(this.header(reply ? FRAME.spiRead : FRAME.spi), bytes);
    this.sent++;
    if (reply) this.owed.push(this.sent);
    this.options.write(frame);
  }

  private sendWatch(ramp: boolean): void {
    const frame = [...this.header(FRAME.watch), Number(ramp)];
    this.sent++;
    this.lockShownFrom = ramp ? Infinity : this.sent;
    this.inputs.forgetLock();
    this.options.write(frame);
  }
}

/** Gives the select pin. Throws CrashError for a transfer that no board could carry out. */
export function checkTransfer(bytes: readonly number[], wiring: Wiring): Pin {
  if (wiring.select === undefined) throw new CrashError('the controller used SPI, but this radio has no SPI port');
  if (bytes.length > MAX_TRANSFER_BYTES) {
    throw new CrashError(
      `the controller sent ${bytes.length} bytes in one SPI transfer; the most is ${MAX_TRANSFER_BYTES}`,
    );
  }
  for (const byte of bytes) {
    if ((byte & 0xff) !== byte) throw new CrashError(`the controller sent ${byte} over SPI, which is not a byte`);
  }
  return wiring.select;
}
