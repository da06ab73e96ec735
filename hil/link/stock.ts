import { CrashError } from '../errors.ts';
import { SPI_PINS } from '../signals/pins.ts';
import { MILLISECOND } from '../signals/time.ts';
import { PIN_MODE, SYSEX } from './firmata.ts';
import { connectFive, type FiveBoard } from './five.ts';
import { CHANNELS, Inputs } from './inputs.ts';
import type { BoardCommand, Link, LinkOptions } from './link.ts';
import { checkTransfer } from './session.ts';
import { claimPins } from './wiring.ts';

export const STOCK_BAUD_RATE = 57_600;

const SAMPLING_INTERVAL_MS = 10;

/** A board that has missed this many reports may be starting over, and would carry out a stored `key` afterwards. */
const QUIET_NS = 10 * SAMPLING_INTERVAL_MS * MILLISECOND;

export interface StockLinkOptions extends Omit<LinkOptions, 'leaseNs'> {
  /** Called before each `start`, for whoever has pins of their own to set up on the same board. */
  onSetUp?(board: FiveBoard): void;
}

/**
 * Drives stock StandardFirmata, with SPI bit by bit. It has no lease and no checksum: a keyed pin stays keyed if the
 * host dies, and loss of lock takes a round trip to act on.
 */
export function openStockLink(options: StockLinkOptions): Link {
  claimPins(options.wiring);
  return new StockLink(options);
}

class StockLink implements Link {
  private readonly disconnect: () => void;
  private board: FiveBoard | undefined;
  private inputs: Inputs | undefined;
  private heardNs = 0;
  private keying: 'off' | 'waiting' | 'on' = 'off';
  private whileLocked = false;
  private showsLock = true;
  private watches = 0;
  private readonly awaited: (() => void)[] = [];

  constructor(private readonly options: StockLinkOptions) {
    const { transport, clock } = options;
    this.disconnect = connectFive({ transport, clock, onReady: (board) => this.attach(board) });
  }

  send(command: BoardCommand): void {
    const { board } = this;
    if (!board || !this.inputs) return;
    if (command.kind === 'key') {
      this.whileLocked = command.whileLocked === true;
      if (this.keying === 'off') this.keying = 'waiting';
      this.review(board);
    } else if (command.kind === 'unkey') {
      this.unkey(board);
    } else if (command.kind === 'watch') {
      this.watch(board, command.signal === 'lock');
    } else {
      this.transfer(board, command.bytes, command.reply === true);
    }
  }

  close(): void {
    this.send({ kind: 'unkey' });
    this.board = undefined;
    this.inputs = undefined;
    this.disconnect();
  }

  private attach(board: FiveBoard): void {
    const { wiring, clock } = this.options;
    this.board = board;
    board.digitalRead(wiring.presence, (level) => this.inputs?.presence(level === 1));
    if (wiring.lock !== undefined) board.digitalRead(wiring.lock, () => this.review(board));
    for (const channel of CHANNELS) {
      board.analogRead(channel, (reading) => {
        this.heardNs = clock.nowNs;
        this.inputs?.reading(channel, reading);
        this.review(board);
      });
    }
    board.io.on(`pin-state-${wiring.enable}`, () => this.awaited.shift()?.());
    // Nothing but an unasked greeting shows a reset.
    board.io.on('reportversion', () => {
      if (!this.inputs) return;
      this.options.onRestart?.('reset');
      this.setUp(board);
    });
    this.setUp(board);
  }

  private setUp(board: FiveBoard): void {
    const { wiring, onInput, onSetUp } = this.options;
    this.inputs = undefined;
    this.awaited.length = 0;
    // This goes first, as each write sends firmata-io's copy of a whole port, and that copy outlives a reset.
    this.unkey(board);
    board.pinMode(wiring.enable, PIN_MODE.output);
    if (wiring.select !== undefined) {
      for (const pin of [wiring.select, SPI_PINS.mosi, SPI_PINS.clock]) board.pinMode(pin, PIN_MODE.output);
      board.digitalWrite(wiring.select, 1);
    }
    for (const pin of [wiring.presence, wiring.lock]) {
      if (pin === undefined) continue;
      board.pinMode(pin, PIN_MODE.input);
      board.io.reportDigitalPin(pin, 1);
    }
    board.samplingInterval(SAMPLING_INTERVAL_MS);
    for (const channel of CHANNELS) board.io.reportAnalogPin(channel, 1);
    onSetUp?.(board);

    this.showsLock = true;
    this.whenDone(board, () => {
      this.inputs = new Inputs(onInput);
      onInput({ kind: 'start' });
      this.inputs?.presence(board.io.pins[wiring.presence]?.value === 1);
    });
  }

  /** Calls `then` once the board has carried out all that was sent so far. */
  private whenDone(board: FiveBoard, then: () => void): void {
    this.awaited.push(then);
    // Any question would do: it is answered in its turn.
    board.sysexCommand([SYSEX.pinStateQuery, this.options.wiring.enable]);
  }

  private watch(board: FiveBoard, lock: boolean): void {
    const turn = ++this.watches;
    this.showsLock = false;
    this.inputs?.forgetLock();
    if (lock) {
      board.io.reportDigitalPin(this.options.wiring.lock ?? this.options.wiring.presence, 1);
      this.whenDone(board, () => {
        this.showsLock = turn === this.watches;
        this.review(board);
      });
    }
  }

  private review(board: FiveBoard): void {
    const { wiring, clock, onInput } = this.options;
    if (!this.inputs) return;
    const known = wiring.lock !== undefined && this.showsLock;
    const locked = !known || board.io.pins[wiring.lock ?? 0]?.value === 1;
    if (!locked && this.whileLocked && this.keying !== 'off') {
      this.unkey(board);
      onInput({ kind: 'dropped', why: 'lock' });
    }
    if (known) this.inputs?.lock(locked);
    if (this.keying !== 'waiting' || clock.nowNs - this.heardNs > QUIET_NS) return;
    this.keying = 'on';
    board.digitalWrite(wiring.enable, 1);
  }

  private unkey(board: FiveBoard): void {
    this.keying = 'off';
    board.digitalWrite(this.options.wiring.enable, 0);
  }

  private transfer(board: FiveBoard, bytes: readonly number[], reply: boolean): void {
    const { wiring } = this.options;
    const select = checkTransfer(bytes, wiring);
    if (reply) throw new CrashError('the controller asked for an SPI reply, which StandardFirmata cannot give');
    board.digitalWrite(select, 0);
    for (const byte of bytes) board.shiftOut(SPI_PINS.mosi, SPI_PINS.clock, byte);
    board.digitalWrite(SPI_PINS.clock, 0);
    board.digitalWrite(select, 1);
  }
}
