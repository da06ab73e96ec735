import { INT0, INT1 } from 'avr8js';
import { Alarm } from '../core/timeline.ts';
import type { Clocked, Surroundings } from './surroundings.ts';

const SMCR = 0x53;
const SLEEP_ENABLE = 0x01;
const PRR = 0x64;

const PRR_BITS = { adc: 0x01, usart: 0x02, spi: 0x04, timer1: 0x08, timer0: 0x20, timer2: 0x40, twi: 0x80 } as const;
const ALL = 0xff;

type Parts = Record<keyof typeof PRR_BITS, Clocked>;

interface SleepMode {
  /** The parts that keep their clock, as bits of PRR. */
  running: number;
  startUpCycles: number;
}

/** What the fuses of an Uno or a Pro Mini allow the crystal to start in. */
const CRYSTAL_START_CYCLES = 16384;
const STANDBY_START_CYCLES = 6;
/** Added to the start-up time in every mode. */
const WAKE_CYCLES = 4;

const NOISE_REDUCTION: SleepMode = { running: PRR_BITS.adc, startUpCycles: 0 };

/** By SM2:0 (datasheet: "Active Clock Domains and Wake-up Sources in the Different Sleep Modes"). */
const SLEEP_MODES: readonly (SleepMode | undefined)[] = [
  { running: ALL, startUpCycles: 0 },
  NOISE_REDUCTION,
  { running: 0, startUpCycles: CRYSTAL_START_CYCLES },
  { running: PRR_BITS.timer2, startUpCycles: CRYSTAL_START_CYCLES },
  undefined,
  undefined,
  { running: 0, startUpCycles: STANDBY_START_CYCLES },
  { running: PRR_BITS.timer2, startUpCycles: STANDBY_START_CYCLES },
];

/** The sleep modes and the power reduction register, neither of which avr8js has. */
export class Power {
  private mode: SleepMode | undefined = undefined;
  private clocked = ALL;
  private readonly asleep = new Alarm(() => this.stopClocks());
  private readonly awake = new Alarm(() => this.resume());
  private readonly gated: { bit: number; part: Clocked; reconnect: (() => void)[] }[];

  constructor(
    private readonly surroundings: Surroundings,
    parts: Parts,
    private readonly startConversion: () => void,
  ) {
    const { cpu } = surroundings;
    this.gated = Object.entries(PRR_BITS).map(([name, bit]) => ({
      bit,
      part: parts[name as keyof Parts],
      reconnect: [],
    }));
    cpu.onSleep = (): void => this.sleep();
    cpu.onChange(PRR, (value) => this.reduce(value));
  }

  /** Starts waking if an enabled interrupt has come. It does so even with the I flag clear, as silicon does. */
  stir(): void {
    const { cpu, outlet } = this.surroundings;
    if (!this.mode || cpu.nextInterrupt < 0 || this.awake.isSet) return;
    const line = [INT0, INT1].find(({ interrupt }) => interrupt === cpu.nextInterrupt);
    if (line && this.mode.running !== ALL && cpu.peek(line.EIFR) & (1 << line.index)) {
      outlet.noteOnce(
        `an edge on INT${line.index} ended a deep sleep; the datasheet promises that only for a low level`,
      );
    }
    cpu.timeline.setAfter(this.awake, this.mode.startUpCycles + WAKE_CYCLES);
  }

  private sleep(): void {
    const { cpu } = this.surroundings;
    const control = cpu.peek(SMCR);
    if (!(control & SLEEP_ENABLE)) return;
    const select = (control >> 1) & 0x07;
    this.mode = SLEEP_MODES[select];
    if (!this.mode) throw cpu.lacks(`the reserved sleep mode ${select}`);
    cpu.halted = true;
    // What is due as the instruction ends happens before the clocks stop.
    cpu.timeline.setAfter(this.asleep, 0);
  }

  private stopClocks(): void {
    this.gateClocks();
    if (this.mode === NOISE_REDUCTION) this.startConversion();
  }

  private resume(): void {
    this.surroundings.cpu.halted = false;
    this.mode = undefined;
    this.gateClocks();
  }

  private reduce(value: number): void {
    const { cpu } = this.surroundings;
    const changed = cpu.peek(PRR) ^ value;
    cpu.poke(PRR, value);
    for (const gate of this.gated) {
      if (!(changed & gate.bit)) continue;
      for (const reconnect of gate.reconnect) reconnect();
      gate.reconnect = value & gate.bit ? gate.part.registers.map((address) => cpu.ignoreWrites(address)) : [];
    }
    this.gateClocks();
  }

  private gateClocks(): void {
    const clocked = ~this.surroundings.cpu.peek(PRR) & (this.mode?.running ?? ALL);
    const changed = clocked ^ this.clocked;
    this.clocked = clocked;
    for (const { bit, part } of this.gated) if (changed & bit) part.setClocked((clocked & bit) !== 0);
  }
}
