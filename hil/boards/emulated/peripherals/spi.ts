import { AVRSPI, spiConfig } from 'avr8js';
import { SPI_PINS } from '../../../signals/pins.ts';
import type { SpiMode } from '../../../signals/wires.ts';
import type { Standpoint } from '../core/call-tracer.ts';
import type { Interrupt } from '../core/processor.ts';
import { Countdown } from '../core/timeline.ts';
import type { Clocked, Surroundings } from './surroundings.ts';

const { SPCR, SPSR, SPDR } = spiConfig;
/** Bits of SPCR. */
const SPIE = 0x80;
const SPE = 0x40;
const DORD = 0x20;
const MSTR = 0x10;
const CPOL = 0x08;
/** Bits of SPSR. */
const SPIF = 0x80;
const WCOL = 0x40;
const SPI2X = 0x01;

const MOSI = 1 << SPI_PINS.mosi;
const MISO = 1 << SPI_PINS.miso;
const SCK = 1 << SPI_PINS.clock;

const DONE: Interrupt = {
  address: spiConfig.spiInterrupt,
  flagRegister: SPSR,
  flagMask: SPIF,
  enableRegister: SPCR,
  enableMask: SPIE,
};

function reversed(byte: number): number {
  let result = 0;
  for (let bit = 0; bit < 8; bit++) result = (result << 1) | ((byte >> bit) & 1);
  return result;
}

/** The SPI master. avr8js's gives the timing; it swaps modes 1 and 2, ignores bit order, and mishandles the flags. */
export class Spi implements Clocked {
  readonly registers = [SPCR, SPSR, SPDR];
  private readonly timing: AVRSPI;
  private readonly transfer: Countdown;
  private readonly sender: Standpoint = { pc: 0, sp: 0 };
  private outgoing = 0;
  /** The flags that the firmware has seen in SPSR. Its next access to SPDR clears them. */
  private seen = 0;

  constructor(private readonly surroundings: Surroundings) {
    const { cpu, pins } = surroundings;
    this.timing = new AVRSPI(cpu, spiConfig, cpu.timeline.crystalHz);
    this.transfer = new Countdown(cpu, () => this.finish());
    cpu.onChange(SPCR, (value) => this.writeControl(value));
    cpu.onChange(SPSR, (value) => cpu.pokeBits(SPSR, SPI2X, value));
    cpu.onWrite(SPDR, (value) => this.start(value));
    cpu.onRead(SPSR, () => {
      this.seen = cpu.peek(SPSR) & (SPIF | WCOL);
      if (this.seen) cpu.expire(SPDR);
      return Number.POSITIVE_INFINITY;
    });
    cpu.onRead(SPDR, () => {
      this.clearSeen();
      return Number.POSITIVE_INFINITY;
    });
    pins.watch({ mask: SCK, onEdge: () => this.refuseOutsideClock() });
  }

  setClocked(clocked: boolean): void {
    this.transfer.setClocked(clocked);
  }

  private writeControl(value: number): void {
    const { cpu, pins } = this.surroundings;
    const changed = cpu.peek(SPCR) ^ value;
    cpu.poke(SPCR, value);
    cpu.review(DONE);
    if (!(changed & (SPE | MSTR | CPOL))) return;
    const master = value & SPE && value & MSTR;
    if (!master) this.transfer.cancel();
    pins.rewire(() => {
      pins.override(MOSI | SCK, master ? MOSI | SCK : 0, value & CPOL ? SCK : 0);
      pins.forceDirection(MISO, 0, master ? MISO : 0);
    });
  }

  private start(byte: number): void {
    const { cpu, pins } = this.surroundings;
    this.clearSeen();
    if (!(cpu.peek(SPCR) & SPE)) return;
    if (!this.timing.isMaster) throw cpu.lacks('SPI as a slave');
    if (pins.isHeldLow(SPI_PINS.select)) throw cpu.lacks('SPI as a slave (D10 is an input and held low)');
    if (this.transfer.running) {
      cpu.pokeBits(SPSR, WCOL, WCOL);
      cpu.expire(SPSR);
      return;
    }
    this.outgoing = byte;
    this.sender.pc = cpu.pc;
    this.sender.sp = cpu.SP;
    this.transfer.start(this.timing.transferCycles);
  }

  private finish(): void {
    const { cpu } = this.surroundings;
    const control = cpu.peek(SPCR);
    const answer = this.exchange(
      control & DORD ? reversed(this.outgoing) : this.outgoing,
      ((control >> 2) & 3) as SpiMode,
    );
    cpu.poke(SPDR, control & DORD ? reversed(answer) : answer);
    cpu.setInterruptFlag(DONE);
    cpu.expire(SPSR);
  }

  private exchange(mosi: number, mode: SpiMode): number {
    const { pins, outlet, tracer } = this.surroundings;
    if (!(pins.outputs & SCK)) {
      outlet.noteOnce('the firmware sends on SPI while its clock pin D13 is not an output, so nothing reaches the bus');
      return 0;
    }
    outlet.catchUp();
    tracer.blamed = this.sender;
    const miso = outlet.spi(pins.outputs & MOSI ? mosi : 0, mode);
    tracer.blamed = undefined;
    return miso;
  }

  private clearSeen(): void {
    const { cpu } = this.surroundings;
    if (this.seen & SPIF) cpu.clearInterrupt(DONE);
    cpu.pokeBits(SPSR, this.seen, 0);
    this.seen = 0;
  }

  private refuseOutsideClock(): void {
    const { cpu, pins } = this.surroundings;
    if ((cpu.peek(SPCR) & (SPE | MSTR)) === SPE && !(pins.outputs & SCK)) throw cpu.lacks('SPI as a slave');
  }
}
