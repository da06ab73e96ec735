import { createEmulatedBoard } from '../../../hil/boards/emulated/index.ts';
import { createVirtualBoard } from '../../../hil/boards/virtual/index.ts';
import { loadImage } from '../../../hil/images/index.ts';
import { openLink } from '../../../hil/link/index.ts';
import { sensorVoltages } from '../../../hil/link/sensors.ts';
import { shippedFile } from '../../../hil/package-root.ts';

export const US = 1e3;
export const MS = 1e6;
export const LEASE = 20 * MS;
export const WIRING = { presence: 2, lock: 3, enable: 8, select: 10 };
export const BOARDS = ['virtual', 'emulated'];

export const SHIPPED = loadImage(shippedFile('firmware-model/uno/txbench-uno.hex')).flash;

/** A board with a line that can lose, change and hold back bytes, and a record of all that happens. */
export class Wire {
  timers = [];
  edges = [];
  transfers = [];
  written = [];
  heard = [];
  notes = [];
  /** Each takes bytes, and gives those that get through. */
  outward = (bytes) => bytes;
  inward = (bytes) => bytes;
  receive = () => {};
  held = undefined;

  constructor(kind, wiring = WIRING, flash = SHIPPED) {
    this.wiring = wiring;
    let transfer = null;
    const listener = {
      pin: (atNs, pin, level) => {
        if (pin > 1) this.edges.push({ atNs, pin, level });
        if (pin !== wiring.select) return;
        if (level === 'high' && transfer) this.transfers.push(transfer);
        transfer = level === 'low' ? [] : null;
      },
      pulseTrain() {},
      spi: (_atNs, mosi) => {
        transfer?.push(mosi);
        return mosi ^ 0xa5;
      },
      serial: (_atNs, byte) => {
        this.heard.push(byte);
        const bytes = this.inward([byte]);
        if (this.held) this.held.push(...bytes);
        else this.receive(Uint8Array.from(bytes));
      },
      note: (_atNs, text) => this.notes.push(text),
    };
    this.board =
      kind === 'virtual' ? createVirtualBoard(listener) : createEmulatedBoard({ flash, clockHz: 16e6, listener });
    this.setConditions({ temperatureC: 25, supplyV: 3.3 });
  }

  transport = {
    write: (bytes) => {
      this.written.push([...bytes]);
      this.board.sendSerial(this.outward([...bytes]));
    },
    onData: (receive) => {
      this.receive = receive;
    },
  };

  get nowNs() {
    return this.board.nowNs;
  }

  at(atNs, action) {
    const timer = { atNs, action };
    this.timers.push(timer);
    this.timers.sort((a, b) => a.atNs - b.atNs);
    this.board.stopBy(atNs);
    return () => {
      this.timers = this.timers.filter((other) => other !== timer);
    };
  }

  run(forNs) {
    const endNs = this.nowNs + forNs;
    do {
      while (!this.held && this.timers[0]?.atNs <= this.nowNs) this.timers.shift().action();
      this.board.runUntil(Math.min(endNs, (!this.held && this.timers[0]?.atNs) || Infinity));
    } while (this.nowNs < endNs);
  }

  setConditions(conditions) {
    for (const [pin, volts] of sensorVoltages(conditions)) this.board.setVoltage(pin, volts);
  }

  setDown(down) {
    this.outward = this.inward = (bytes) => (down ? [] : bytes);
  }

  freeze() {
    this.held ??= [];
  }

  thaw() {
    const bytes = Uint8Array.from(this.held ?? []);
    this.held = undefined;
    this.run(0);
    this.receive(bytes);
  }

  reset(forNs = MS) {
    this.board.holdReset(true);
    this.run(forNs);
    this.board.holdReset(false);
  }

  /** Each stretch for which the transmit pin was high. */
  get keyings() {
    const spans = [];
    for (const { atNs, pin, level } of this.edges) {
      if (pin !== this.wiring.enable) continue;
      if (level === 'high') spans.push({ fromNs: atNs, toNs: Infinity });
      else if (spans.at(-1)?.toNs === Infinity) spans.at(-1).toNs = atNs;
    }
    return spans;
  }

  get keyed() {
    return this.keyings.at(-1)?.toNs === Infinity;
  }
}

/** A link on a board. `react` stands in for a controller. */
export class Bench extends Wire {
  inputs = [];
  restarts = [];

  constructor(kind, { wiring = WIRING, leaseNs = LEASE, react = () => {}, flash = SHIPPED } = {}) {
    super(kind, wiring, flash);
    if (wiring.lock !== undefined) this.board.drive(wiring.lock, true);
    this.link = openLink({
      transport: this.transport,
      clock: this,
      wiring,
      leaseNs,
      onInput: (input) => {
        this.inputs.push(input);
        react(input, this);
      },
      onRestart: (why) => this.restarts.push(why),
    });
  }

  send(...commands) {
    for (const command of commands) this.link.send(command);
  }

  of(kind) {
    return this.inputs.filter((input) => input.kind === kind);
  }
}

export function started(kind, options) {
  const bench = new Bench(kind, options);
  bench.run(10 * MS);
  return bench;
}

/** The least controller: keyed whenever it was last told that a vehicle is there. */
export function gate(input, bench) {
  if (input.kind === 'presence') bench.present = input.present;
  if (input.kind === 'presence' || input.kind === 'dropped') bench.send({ kind: bench.present ? 'key' : 'unkey' });
}
