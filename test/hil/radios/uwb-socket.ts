import { Agenda } from '../../../hil/bench/agenda.ts';
import { createRadio } from '../../../hil/radios/index.ts';
import { uwbRadioSection } from '../../../hil/scenario/sections/radio-uwb.ts';

const SELECT = 10;

/** A UWB radio with nothing around it but a clock, and a record of all that it does. Times are in microseconds. */
export class UwbSocket {
  nowNs = 0;
  conditions = { temperatureC: 25, supplyV: 3.3 };
  stack = undefined;
  readonly air = [];
  readonly assumptions = new Set<string>();
  readonly notes = new Set<string>();
  /** What the radio drives into each pin. */
  readonly driven = new Map();
  readonly radio;
  private readonly agenda = new Agenda(this);

  constructor(radio = {}, { replayed = false } = {}) {
    this.radio = createRadio(uwbRadioSection.parse(radio), {
      clock: this.agenda,
      replayed,
      conditions: () => this.conditions,
      air: (event) => this.air.push(event),
      drive: (pin, high) => this.driven.set(pin, high),
      callStack: () => this.stack,
      assume: (text) => this.assumptions.add(text),
      note: (_atNs, text) => this.notes.add(text),
    });
  }

  wait(microseconds) {
    const untilNs = this.nowNs + microseconds * 1e3;
    while (this.agenda.nextNs <= untilNs) {
      this.nowNs = Math.max(this.nowNs, this.agenda.nextNs);
      this.agenda.runOne();
    }
    this.nowNs = untilNs;
    return this;
  }

  pin(pin, level) {
    this.radio.pin(this.nowNs, pin, level);
    return this;
  }

  transfer(bytes) {
    this.pin(SELECT, 'low');
    const reply = bytes.map((byte) => this.radio.spi(this.nowNs, byte, 0));
    this.pin(SELECT, 'high');
    return reply;
  }

  write(file, index, length, value) {
    const data = Array.from({ length }, (_, byte) => Math.floor(value / 256 ** byte) % 256);
    this.transfer([...header(0x80 | file, index), ...data]);
    return this;
  }

  read(file, index, length) {
    const reply = this.transfer([...header(file, index), ...Array(length).fill(0)]);
    return reply.slice(-length).reduceRight((value, byte) => value * 256 + byte, 0);
  }

  /** All that was emitted so far. */
  emitted() {
    this.radio.flush(this.nowNs);
    return this.air;
  }

  /** The start and end of each unbroken stretch of emission, to a tenth of a microsecond. */
  spans() {
    const spans = [];
    for (const { startNs, endNs } of this.emitted()) {
      if (spans.at(-1)?.[1] === startNs) spans.at(-1)[1] = endNs;
      else spans.push([startNs, endNs]);
    }
    return spans.map((span) => span.map((atNs) => Math.round(atNs / 100) / 10));
  }

  get assumed() {
    return [...this.assumptions].join('\n');
  }
}

function header(first, index) {
  if (index === 0) return [first];
  return index < 128 ? [first | 0x40, index] : [first | 0x40, 0x80 | (index & 0x7f), index >> 7];
}
