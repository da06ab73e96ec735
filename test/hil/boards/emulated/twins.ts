import { expect } from 'vitest';
import { EmulatedBoard } from '../../../../hil/boards/emulated/board.ts';
import { Program } from '../../../../hil/boards/emulated/core/program.ts';
import { FastEngine } from '../../../../hil/boards/emulated/fast/index.ts';
import { Translation } from '../../../../hil/boards/emulated/fast/translation.ts';
import { expandTrain } from '../../../../hil/signals/wires.ts';

/** A board and all that its listener heard. Times are in cycles of the crystal; trains are kept and expanded too. */
export class Recording {
  events = [];
  trains = [];
  /** Where the firmware stood at each interrupt. */
  interrupts = [];

  constructor(program, { clockHz = 16e6, onPin, onSpi = (mosi) => mosi ^ 0xff } = {}, accelerate = undefined) {
    this.cycleNs = 1e9 / clockHz;
    const log = (atNs, ...what) => this.events.push([atNs / this.cycleNs, ...what]);
    const listener = {
      pin: (atNs, pin, level) => {
        log(atNs, 'pin', pin, level);
        onPin?.(this.board, pin, level, atNs);
      },
      pulseTrain: (train) => {
        this.trains.push(train);
        expandTrain(train, { pin: (atNs, pin, level) => log(atNs, 'pin', pin, level) });
      },
      spi: (atNs, mosi, mode) => {
        log(atNs, 'spi', mosi, mode);
        return onSpi(mosi, this.board);
      },
      serial: (atNs, byte) => log(atNs, 'serial', byte),
      note: (atNs, text) => log(atNs, 'note', text),
    };
    this.board = new EmulatedBoard(program, clockHz, listener, (interpreter) => {
      const enter = interpreter.enterInterrupt.bind(interpreter);
      interpreter.enterInterrupt = () => {
        const { cycles, pc, nextInterrupt } = interpreter.cpu;
        this.interrupts.push([cycles, pc, nextInterrupt]);
        enter();
      };
      return accelerate ? accelerate(interpreter) : interpreter;
    });
  }

  runTo(cycle) {
    try {
      this.board.runUntil(cycle * this.cycleNs);
    } catch (error) {
      this.error = error;
    }
  }

  /** Timer registers are brought up to date only when read, so the I/O space counts only as the firmware sees it. */
  get state() {
    const { pc, cycles, SP, SREG, data, halted, interruptsHeld, watchdogKickCycle } = this.board.cpu;
    const hex = (from, to) => Buffer.from(data.subarray(from, to)).toString('hex');
    const error = this.error && String(this.error.stack).split('\n')[0];
    return {
      pc,
      cycles,
      SP,
      SREG,
      halted,
      interruptsHeld,
      watchdogKickCycle,
      registers: hex(0, 32),
      sram: hex(0x100),
      error,
    };
  }
}

export function fastRecording(translation, options) {
  return new Recording(translation.program, options, (interpreter) => new FastEngine(interpreter, translation));
}

/** Runs firmware on the plain interpreter and on the fast path side by side, and insists that they agree. */
export class Twins {
  #compared = { events: 0, interrupts: 0 };

  /** By default the fast path translates everything at first sight. */
  constructor(flash, { hotInstructions = 1, ...options } = {}) {
    const program = new Program(flash);
    this.plain = new Recording(program, options);
    this.fast = fastRecording(new Translation(program, hotInstructions), options);
  }

  /** Does something to both boards. */
  act(action) {
    action(this.plain.board);
    action(this.fast.board);
    return this;
  }

  drive(pin, high) {
    return this.act((board) => board.drive(pin, high));
  }

  /** A crash is left in `error`. The plain board also stops at the cycles in `pauses`, which must make no difference. */
  tryTo(cycle, pauses = []) {
    for (const pause of [...pauses, cycle]) this.plain.runTo(pause);
    this.fast.runTo(cycle);
    for (const [list, from] of Object.entries(this.#compared)) {
      const [fast, plain] = [this.fast[list].slice(from), this.plain[list].slice(from)];
      if (JSON.stringify(fast) !== JSON.stringify(plain)) expect(fast, list).toEqual(plain);
      this.#compared[list] += plain.length;
    }
    expect(this.fast.state).toEqual(this.plain.state);
    return this;
  }

  runTo(cycle, pauses = []) {
    if (this.tryTo(cycle, pauses).error) throw this.error;
    return this;
  }

  get error() {
    return this.fast.error;
  }

  /** A register, or any other byte of the data space. */
  peek(address) {
    return this.fast.board.cpu.peek(address);
  }

  /** Events of one kind, as [cycle, ...details]. */
  heard(kind) {
    return this.fast.events
      .filter((event) => event[1] === kind)
      .map(([cycle, _kind, ...details]) => [cycle, ...details]);
  }

  get notes() {
    return this.heard('note').map(([, text]) => text);
  }

  /** [cycle, level] for each change of a pin. */
  levels(pin) {
    return this.heard('pin').flatMap(([cycle, changed, level]) => (changed === pin ? [[cycle, level]] : []));
  }

  rises(pin) {
    return this.levels(pin).flatMap(([cycle, level]) => (level === 'high' ? [cycle] : []));
  }
}

export const gaps = (cycles) => cycles.slice(1).map((cycle, index) => cycle - cycles[index]);

/** Runs an image on twins for `cycles`, with a restless sensor, serial input and a reset, comparing as it goes. */
export function exercise(flash, cycles) {
  const twins = new Twins(flash, { hotInstructions: 100 });
  const STOPS = 40;
  for (let stop = 1; stop <= STOPS; stop++) {
    const cycle = Math.round((cycles * (stop + (stop % 7) / 7)) / (STOPS + 1));
    twins.runTo(cycle, [cycle - 1234]).drive(2, stop % 5 < 2);
    // A Firmata query for the firmware's name, which any other image takes as noise.
    if (stop % 9 === 0) twins.act((board) => board.sendSerial([0xf0, 0x79, 0xf7, 0x0a]));
    twins.act((board) => board.holdReset(stop === STOPS - 6));
  }
  return twins;
}
