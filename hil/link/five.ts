/** johnny-five and firmata-io, unmodified, kept from the wall clock, from damaged input and from each other's boards. */
import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { DIGITAL_PIN_COUNT, type Pin } from '../signals/pins.ts';
import type { Clock } from '../signals/time.ts';
import { FIRMATA, IDENTIFY, messageSplitter, SYSEX } from './firmata.ts';
import type { Transport } from './link.ts';
import { openFrame } from './protocol.ts';
import { keepTrying } from './retry.ts';

interface FirmataIo extends EventEmitter {
  readonly pins: readonly { value: number }[];
  readonly analogPins: readonly Pin[];
  /** The message being handled. */
  readonly buffer: readonly number[];
  readonly reportVersionTimeoutId: NodeJS.Timeout;
  reportVersion(onAnswer: () => void): void;
  reportAnalogPin(channel: number, reported: 0 | 1): void;
  reportDigitalPin(pin: Pin, reported: 0 | 1): void;
}

/** The part of johnny-five's Board that uses no timers. Its Pin, Button and Sensor components all do. */
export interface FiveBoard extends EventEmitter {
  readonly io: FirmataIo;
  readonly timer: NodeJS.Timeout | null;
  pinMode(pin: Pin, mode: number): void;
  digitalWrite(pin: Pin, level: number): void;
  digitalRead(pin: Pin, onLevel: (level: number) => void): void;
  analogRead(channel: number, onReading: (reading: number) => void): void;
  shiftOut(dataPin: Pin, clockPin: Pin, byte: number): void;
  samplingInterval(milliseconds: number): void;
  sysexCommand(content: readonly number[]): void;
}

const require = createRequire(import.meta.url);
// The package's index would load every component too, which takes three times as long.
const Board: { new (options: object): FiveBoard; cache: FiveBoard[] } = require('johnny-five/lib/board');
const Firmata: {
  new (transport: object): FirmataIo;
  SYSEX_RESPONSE: Record<number, (io: FirmataIo) => void>;
} = require('firmata-io').Firmata;

// SysEx handlers are process-wide, so this one only hands each frame to the board that sent it.
Firmata.SYSEX_RESPONSE[SYSEX.txbench] = (io: FirmataIo): void => {
  const frame = openFrame(io.buffer.slice(2, -1));
  if (frame) io.emit('frame', frame);
};

export interface FiveOptions {
  transport: Transport;
  clock: Clock;
  /** Called once, after the handshake. `board.io` then emits `frame` for each sound txbench frame. */
  onReady(board: FiveBoard): void;
}

interface Attempt {
  board: FiveBoard;
  deliver(message: readonly number[]): void;
}

/** Shakes hands until it works. Returns a way to let go of everything. */
export function connectFive({ transport, clock, onReady }: FiveOptions): () => void {
  let attempt: Attempt | undefined;

  function release(): void {
    if (attempt) Board.cache.splice(Board.cache.indexOf(attempt.board), 1);
    attempt = undefined;
  }

  transport.onData(
    messageSplitter((message) => {
      if (attempt && isExpected(message, attempt.board.io)) attempt.deliver(message);
    }),
  );

  // firmata-io keeps the first answers that it hears, damaged or not, so each try has a new one.
  const stopTrying = keepTrying(clock, () => {
    release();
    attempt = createBoard(transport);
    const { board } = attempt;
    board.once('ready', () => {
      if (board.io.pins.length < DIGITAL_PIN_COUNT) return;
      stopTrying();
      onReady(board);
    });
    // Left alone it would wait 5 s before asking a board that did not reset.
    transport.write(IDENTIFY);
  });

  return (): void => {
    stopTrying();
    release();
  };
}

function createBoard(transport: Transport): Attempt {
  const listeners: Record<string, (data?: readonly number[]) => void> = {};
  const io = new Firmata({
    on(event: string, listener: () => void): void {
      listeners[event] = listener;
    },
    write(buffer: Uint8Array, done: () => void): void {
      const bytes: number[] = [];
      for (let index = 0; index < buffer.length; index++) bytes.push(buffer[index] ?? 0);
      transport.write(bytes);
      done();
    },
  });
  // The REPL and the SIGINT handler would each end the process with status 0.
  const board = new Board({ io, id: 'txbench', repl: false, sigint: false, debug: false });
  listeners.open?.();
  clearTimeout(io.reportVersionTimeoutId);
  clearTimeout(board.timer ?? undefined);
  return { board, deliver: listeners.data ?? ((): void => {}) };
}

/** firmata-io's SysEx handlers throw on an answer about pins that it does not know. */
function isExpected(message: readonly number[], io: FirmataIo): boolean {
  if (message[0] !== FIRMATA.startSysex) return true;
  const id = message[1];
  if (id === SYSEX.analogMapping) return message.length - 3 === io.pins.length && io.analogPins.length === 0;
  if (id === SYSEX.pinState) return (message[2] ?? Infinity) < io.pins.length;
  return id === SYSEX.txbench || id === SYSEX.firmware || id === SYSEX.capabilities;
}
