import { FIRMATA, PIN_MODE } from './firmata.ts';
import { connectFive, type FiveBoard } from './five.ts';
import { CHANNELS } from './inputs.ts';
import type { BoardCommand, Link, LinkOptions } from './link.ts';
import { Outbox } from './outbox.ts';
import { DROP, FRAME, get14, readStatus, type Status, sealFrame, setupFrame } from './protocol.ts';
import { keepTrying } from './retry.ts';
import { Session } from './session.ts';
import { claimPins } from './wiring.ts';

/** How often an idle board reports. It bounds how long a reset can go unnoticed once the line is up. */
const SAMPLING_INTERVAL_MS = 100;

/** Drives txbench's own firmware. Throws InputError for wiring that the board cannot have. */
export function openLink(options: LinkOptions): Link {
  claimPins(options.wiring);
  return new LeasedLink(options);
}

class LeasedLink implements Link {
  private readonly disconnect: () => void;
  private readonly outbox: Outbox;
  private board: FiveBoard | undefined;
  private session: Session | undefined;
  private sessionNumber = 0;
  /** The newest status of a session that has yet to start. */
  private accepted: Status | undefined;
  private stopSettingUp: (() => void) | undefined;
  /** As johnny-five gave them. None counts until a checksummed frame bears it out. */
  private readonly readings: number[] = [];

  constructor(private readonly options: LinkOptions) {
    const { transport, clock } = options;
    this.outbox = new Outbox(clock, (frame) => this.board?.sysexCommand(sealFrame(frame)));
    this.disconnect = connectFive({ transport, clock, onReady: (board) => this.attach(board) });
  }

  send(command: BoardCommand): void {
    this.session?.send(command);
  }

  close(): void {
    this.send({ kind: 'unkey' });
    this.session = undefined;
    this.board = undefined;
    this.outbox.clear();
    this.stopSettingUp?.();
    this.disconnect();
  }

  private attach(board: FiveBoard): void {
    this.board = board;
    // Ends whatever an earlier host left running.
    this.options.transport.write([FIRMATA.systemReset]);
    board.io.on('frame', (frame: number[]) => this.takeFrame(frame));
    // This report has no checksum, so it is trusted only to say that the vehicle has gone. It comes before the status.
    board.digitalRead(this.options.wiring.presence, (level) => {
      if (level === 0) this.session?.inputs.presence(false);
    });
    for (const channel of CHANNELS) {
      board.analogRead(channel, (reading) => {
        this.readings[channel] = reading;
      });
    }
    this.setUp(board);
  }

  private setUp(board: FiveBoard): void {
    const { clock, wiring, leaseNs } = this.options;
    this.stopSettingUp = keepTrying(clock, () => {
      this.accepted = undefined;
      this.sessionNumber = (this.sessionNumber % 0x7f) + 1;
      board.samplingInterval(SAMPLING_INTERVAL_MS);
      board.pinMode(wiring.presence, PIN_MODE.input);
      board.io.reportDigitalPin(wiring.presence, 1);
      for (const channel of CHANNELS) board.io.reportAnalogPin(channel, 1);
      this.outbox.send(setupFrame(this.sessionNumber, wiring, leaseNs));
    });
  }

  private takeFrame(frame: readonly number[]): void {
    if (frame[0] === FRAME.status) this.takeStatus(readStatus(frame));
    else if (frame[0] === FRAME.readings) this.takeReadings(frame);
    else if (frame[0] === FRAME.reply && this.session?.takeReply(frame) === false) this.restart('lost-command');
  }

  private takeStatus(status: Status): void {
    const isOurs = status.session === this.sessionNumber;
    if (!this.session) this.accepted = isOurs ? status : undefined;
    else if (!isOurs) this.restart(status.why === DROP.lostCommand ? 'lost-command' : 'reset');
    else if (!this.session.takeStatus(status)) this.restart('lost-command');
  }

  private takeReadings(frame: readonly number[]): void {
    const sealed: number[] = [];
    for (let at = 1; at < frame.length; at += 2) sealed[get14(frame, at) >> 10] = get14(frame, at) & 0x3ff;
    for (const channel of CHANNELS) {
      // Damage on the way out can look like an order to stop reporting.
      if (sealed[channel] === undefined) this.board?.io.reportAnalogPin(channel, 1);
    }
    if (!CHANNELS.every((channel) => channel in sealed && sealed[channel] === this.readings[channel])) return;

    const first = this.accepted;
    if (first) this.start(first);
    for (const channel of CHANNELS) this.session?.inputs.reading(channel, sealed[channel] ?? 0);
    if (first) this.session?.takeStatus(first);
  }

  private start(first: Status): void {
    const { wiring, onInput } = this.options;
    this.stopSettingUp?.();
    this.accepted = undefined;
    this.session = new Session(first, { wiring, onInput, write: (frame) => this.outbox.send(frame) });
    onInput({ kind: 'start' });
  }

  private restart(why: 'reset' | 'lost-command'): void {
    this.session = undefined;
    this.outbox.clear();
    this.options.onRestart?.(why);
    if (this.board) this.setUp(this.board);
  }
}
