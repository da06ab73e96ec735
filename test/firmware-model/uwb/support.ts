import { createUwbController } from '../../../firmware-model/uwb/controller.ts';
import { Dw1000Socket } from '../../hil/radios/dw1000/support.ts';

export const DESIGN = {
  installation: 'indoor',
  antennaGainDbi: 0,
  referenceDensityDbm: -41.3,
  uncertaintyDb: 0,
  coarseStepDb: 3,
  bandwidthsHz: {},
  nominalSupplyV: 3.3,
  drift: { ppmPerC: 0, ppmPerV: 0, dbPerC: -0.065, dbPerV: 3.34 },
};

/** Its frames last 308.7 µs. */
export const PLAN = {
  mode: 'frames',
  channel: 5,
  prfMhz: 64,
  dataRateKbps: 6800,
  preambleSymbols: 256,
  bytes: 12,
  intervalUs: 10_000,
};

/** The controller and the bench's DW1000, joined by a line that keeps the order of things but not their timing. */
export class Loop {
  readonly chip = new Dw1000Socket();
  readonly refusals = [];
  /** Every transfer that the controller has asked for. */
  readonly transfers = [];
  /** How long each transfer and each reply takes. */
  delayUs = () => 100;
  /** As they reach the air: with drift and antenna gain. */
  readonly pieces = [];
  private readonly controller;
  private state;
  private outward = [];
  private homeward = [];
  private wakeUs = Infinity;

  constructor(readonly design = DESIGN) {
    this.controller = createUwbController(design);
    this.state = this.controller.initial;
  }

  get nowUs() {
    return this.chip.nowNs / 1e3;
  }

  get status() {
    return this.controller.status(this.state);
  }

  /** The start of each frame. */
  get frameStartsUs() {
    const begins = (piece, index) => piece.startUs !== this.pieces[index - 1]?.endUs;
    return this.pieces.filter(begins).map((piece) => piece.startUs);
  }

  tell(input) {
    // A controller that changed the state it was given would throw here.
    const { state, commands } = this.controller.step(Object.freeze(this.state), input, this.nowUs);
    this.state = state;
    for (const command of commands) {
      if (command.kind === 'refuse') this.refusals.push(command.reason);
      else if (command.kind === 'wake') this.wakeUs = command.atUs;
      else if (command.kind === 'spi') this.transfers.push(this.enqueue(this.outward, command).bytes);
      else throw new Error(`a DW1000 has no use for ${command.kind}`);
    }
    return this;
  }

  /** What was under way is lost, as on the real link. */
  start() {
    this.outward = [];
    this.homeward = [];
    return this.tell({ kind: 'start' }).report();
  }

  /** Changes the conditions without the board's sensors having told yet. */
  weather(temperatureC, supplyV = 3.3) {
    this.collect();
    this.chip.conditions = { temperatureC, supplyV };
    return this;
  }

  report() {
    const { temperatureC, supplyV } = this.chip.conditions;
    return this.tell({ kind: 'temperature', celsius: temperatureC }).tell({ kind: 'supply', volts: supplyV });
  }

  configure(plan = {}) {
    return this.tell({ kind: 'configure', plan: { ...PLAN, ...plan } });
  }

  arm() {
    return this.tell({ kind: 'arm' });
  }

  disarm() {
    return this.tell({ kind: 'disarm' });
  }

  run(microseconds) {
    const untilUs = this.nowUs + microseconds;
    for (let turns = 0; ; turns++) {
      if (turns > 1e5) throw new Error('the controller never lets time pass');
      const [out, home] = [this.outward[0]?.atUs ?? Infinity, this.homeward[0]?.atUs ?? Infinity];
      const atUs = Math.min(out, home, this.wakeUs);
      if (!(atUs <= untilUs)) break;
      this.chip.wait(Math.max(0, atUs - this.nowUs));
      if (atUs === out) this.deliver(this.outward.shift());
      else if (atUs === home) this.tell(this.homeward.shift());
      else this.wake();
    }
    this.chip.wait(untilUs - this.nowUs);
    this.collect();
    return this;
  }

  /** The highest RMS level in any 1 ms. The worst window begins or ends at the edge of a piece. */
  get worstWindowDbm() {
    const startsUs = this.pieces.flatMap(({ startUs, endUs }) => [startUs, endUs - 1000]);
    const power = (fromUs) =>
      this.pieces.reduce((sum, { startUs, endUs, dbm }) => {
        const overlapUs = Math.min(endUs, fromUs + 1000) - Math.max(startUs, fromUs);
        return sum + (Math.max(0, overlapUs) / 1000) * 10 ** (dbm / 10);
      }, 0);
    return 10 * Math.log10(Math.max(0, ...startsUs.map(power)));
  }

  private wake() {
    this.wakeUs = Infinity;
    this.tell({ kind: 'wake' });
  }

  private enqueue(queue, item) {
    queue.push({ ...item, atUs: Math.max(this.nowUs + this.delayUs(), queue.at(-1)?.atUs ?? 0) });
    return item;
  }

  private deliver({ bytes, reply }) {
    const answer = this.chip.transfer(bytes);
    if (reply) this.enqueue(this.homeward, { kind: 'spi-reply', bytes: answer });
  }

  private collect() {
    const { temperatureC, supplyV } = this.chip.conditions;
    const gainDb = this.design.antennaGainDbi - 0.065 * (temperatureC - 25) + 3.34 * (supplyV - 3.3);
    for (const event of this.chip.emitted().splice(0)) {
      const { startNs, endNs, densityDbm } = event;
      this.pieces.push({ ...event, startUs: startNs / 1e3, endUs: endNs / 1e3, dbm: densityDbm + gainDb });
    }
  }
}

/** At 5 ms, started and idle. */
export const idle = (design = {}) => new Loop({ ...DESIGN, ...design }).start().run(5000);

/** Armed at 5 ms. Its first frame starts 300 µs later. */
export const armed = (plan = {}, design = {}) => idle(design).configure(plan).arm();
