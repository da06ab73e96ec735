import type { ControllerCommand, ControllerInput } from '../../firmware-model/controller.ts';
import type { Pin } from '../signals/pins.ts';
import type { Clock } from '../signals/time.ts';

/** A serial line to a board, simulated or real. */
export interface Transport {
  write(bytes: readonly number[]): void;
  /** Names the one receiver of what the board sends. */
  onData(receive: (bytes: Uint8Array) => void): void;
}

export interface Wiring {
  presence: Pin;
  enable: Pin;
  /** The radio's SPI select. Absent for a radio that has none. */
  select?: Pin;
  /** The synthesiser's MUXOUT. Absent for a radio that has none. */
  lock?: Pin;
}

export type BoardInput = Extract<
  ControllerInput,
  { kind: 'start' | 'presence' | 'lock' | 'temperature' | 'supply' | 'dropped' | 'spi-reply' }
>;

export type BoardCommand = Extract<ControllerCommand, { kind: 'key' | 'unkey' | 'spi' | 'watch' }>;

export interface LinkOptions {
  transport: Transport;
  /** The link's only source of time. */
  clock: Clock;
  wiring: Wiring;
  /** How long the transmit pin outlasts the host's last word. */
  leaseNs: number;
  /** It may call `send` before it returns. */
  onInput(input: BoardInput): void;
  /**
   * The link has lost its hold on the board, which is unkeyed. Commands are dropped until the `start` that follows.
   * After a `lost-command` nothing was reset, but the radio has missed a transfer, or the controller a reply.
   */
  onRestart?(why: 'reset' | 'lost-command'): void;
}

/** The host's end of the line: it gives a controller its inputs and carries out its commands, through johnny-five. */
export interface Link {
  send(command: BoardCommand): void;
  /** Unkeys, and lets go of all that johnny-five holds for this board. */
  close(): void;
}
