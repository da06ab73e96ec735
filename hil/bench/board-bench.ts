import type { Board, BoardListener } from '../boards/board.ts';
import { Agenda } from './agenda.ts';
import { Pacer } from './pacer.ts';
import type { Rig, RigSetup } from './rig.ts';
import { type Socket, Station } from './station.ts';

export interface BoardBenchOptions extends Pick<Socket, 'faults' | 'describe' | 'act'> {
  createBoard(listener: BoardListener): Board;
  onSerial(byte: number): void;
  /** The voltages that follow the conditions. */
  sensors?(conditions: RigSetup['conditions']): Iterable<[pin: number, volts: number]>;
}

/** A simulated board plugged into a station. */
export class BoardBench {
  readonly board: Board;
  readonly agenda: Agenda;
  readonly station: Station;
  readonly pacer: Pacer;

  constructor(setup: RigSetup, { createBoard, onSerial, sensors, faults, describe, act }: BoardBenchOptions) {
    const board = createBoard({
      pin: (atNs, pin, level) => this.station.pin(atNs, pin, level),
      pulseTrain: (train) => this.station.pulseTrain(train),
      spi: (atNs, mosi, mode) => this.station.spi(atNs, mosi, mode),
      serial: (_atNs, byte) => onSerial(byte),
      note: (atNs, text) => this.station.note(atNs, text),
    });
    this.board = board;
    this.agenda = new Agenda(board);
    this.station = new Station(setup, {
      clock: this.agenda,
      drive: (pin, high) => board.drive(pin, high),
      setVoltage: (pin, volts) => board.setVoltage(pin, volts),
      // Walking the stack costs time, and only an image with symbols can make use of it.
      callStack: describe && board.callStack?.bind(board),
      onConditions: (conditions) => {
        for (const [pin, volts] of sensors?.(conditions) ?? []) board.setVoltage(pin, volts);
      },
      faults: { 'board-reset': (active) => board.holdReset(active), ...faults },
      describe,
      act,
    });
    this.pacer = new Pacer(board, this.agenda, () => this.station.flush(), setup.signal);
  }

  /** Makes this moment time zero. */
  begin(parts: Partial<Pick<Rig, 'report' | 'close'>>): Rig {
    const { station, pacer } = this;
    const originNs = this.board.nowNs;
    station.begin();
    return {
      get nowNs(): number {
        return station.clock.nowNs;
      },
      advanceTo: (atNs) => pacer.runUntil(originNs + atNs),
      play: (event) => station.play(event),
      report: () => station.report(),
      close: () => Promise.resolve(),
      ...parts,
    };
  }
}
