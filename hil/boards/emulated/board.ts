import { EEPROMMemoryBackend, watchdogConfig } from 'avr8js';
import { BenchError, CrashError } from '../../errors.ts';
import type { CallStack } from '../../signals/air.ts';
import type { Pin } from '../../signals/pins.ts';
import type { Board, BoardListener } from '../board.ts';
import { CallTracer } from './core/call-tracer.ts';
import { type Engine, Interpreter } from './core/interpreter.ts';
import { Processor } from './core/processor.ts';
import type { Program } from './core/program.ts';
import { Alarm } from './core/timeline.ts';
import { Outlet } from './outlet.ts';
import { EEPROM_BYTES } from './peripherals/eeprom.ts';
import { attachPeripherals } from './peripherals/index.ts';
import { Pins } from './peripherals/pins.ts';
import type { Power } from './peripherals/power.ts';
import { SerialLine } from './peripherals/serial-line.ts';
import type { Surroundings } from './peripherals/surroundings.ts';
import { RESET_CAUSE } from './peripherals/watchdog.ts';

/** The Pro Mini that runs at 8 MHz is a 3.3 V board. */
function supplyVoltsAt(clockHz: number): number {
  return clockHz <= 8e6 ? 3.3 : 5;
}

/** An ATmega328P from the release of reset. Without an `accelerate`, it runs on the interpreter alone. */
export class EmulatedBoard implements Board {
  readonly cpu: Processor;
  private readonly surroundings: Surroundings;
  private readonly interpreter: Interpreter;
  private readonly engine: Engine;
  private readonly serialLine: SerialLine;
  private readonly eeprom = new EEPROMMemoryBackend(EEPROM_BYTES);
  private power: Power;
  private readonly deadline = new Alarm(() => {}, true);
  /** The reset pin acts between instructions, though a listener may move it in the middle of one. */
  private readonly resetPin = new Alarm(() => this.followResetPin(), true);
  private resetHeld = false;
  private running = false;
  private failure: Error | undefined = undefined;

  constructor(
    program: Program,
    clockHz: number,
    listener: BoardListener,
    accelerate: (interpreter: Interpreter) => Engine = (interpreter) => interpreter,
  ) {
    const cpu = new Processor(program, clockHz);
    const outlet = new Outlet(listener, cpu.timeline);
    const pins = new Pins(cpu, outlet, supplyVoltsAt(clockHz));
    const tracer = new CallTracer(cpu);
    outlet.catchUp = (): void => pins.waveforms.catchUp();
    this.cpu = cpu;
    this.surroundings = { cpu, pins, outlet, tracer };
    this.serialLine = new SerialLine(cpu.timeline);
    this.interpreter = new Interpreter(cpu, tracer, (text) => outlet.note(text));
    this.engine = accelerate(this.interpreter);
    this.power = this.reset(RESET_CAUSE.powerOn);
  }

  get nowNs(): number {
    return this.cpu.timeline.nowNs;
  }

  runUntil(deadlineNs: number): void {
    if (this.failure) throw this.failure;
    this.cpu.timeline.setAtNs(this.deadline, deadlineNs);
    this.running = true;
    try {
      this.runToDeadline();
    } catch (error) {
      if (!(error instanceof CrashError || error instanceof BenchError)) throw error;
      this.failure = error;
    } finally {
      this.running = false;
    }
    this.surroundings.outlet.catchUp();
    if (this.failure) throw this.failure;
  }

  stopBy(deadlineNs: number): void {
    if (this.deadline.isSet && deadlineNs < this.deadline.ns) this.cpu.timeline.setAtNs(this.deadline, deadlineNs);
  }

  drive(pin: Pin, high: boolean | undefined): void {
    const { pins } = this.surroundings;
    pins.applyVoltage(pin, high === undefined ? undefined : Number(high) * pins.supplyVolts);
  }

  setVoltage(pin: Pin, volts: number): void {
    this.surroundings.pins.applyVoltage(pin, volts);
  }

  sendSerial(bytes: Iterable<number>): void {
    this.serialLine.send(bytes);
  }

  holdReset(held: boolean): void {
    if (held === this.resetHeld) return;
    this.resetHeld = held;
    if (this.running) this.cpu.timeline.setAfter(this.resetPin, 0);
    else this.followResetPin();
  }

  callStack(): CallStack {
    return this.surroundings.tracer.callStack();
  }

  private runToDeadline(): void {
    const { cpu } = this;
    const { timeline } = cpu;
    for (timeline.ringDue(); this.deadline.isSet; timeline.ringDue()) {
      if (cpu.halted) {
        this.power.stir();
        cpu.cycles = Math.max(cpu.cycles, timeline.nextCycle);
      } else if (cpu.interruptDue) this.interpreter.enterInterrupt();
      else this.engine.run();
    }
  }

  private followResetPin(): void {
    this.power = this.reset(RESET_CAUSE.external);
  }

  private reset(cause: number): Power {
    const { cpu, pins, outlet } = this.surroundings;
    const resetFlags = cpu.peek(watchdogConfig.MCUSR) | cause;
    outlet.catchUp();
    cpu.clear();
    cpu.timeline.setPrescaler(1);
    pins.reset();
    this.interpreter.expectStart();
    const power = attachPeripherals(this.surroundings, {
      serialLine: this.serialLine,
      eeprom: this.eeprom,
      resetFlags,
      onWatchdogReset: (): void => {
        outlet.note('the watchdog reset the processor');
        this.power = this.reset(RESET_CAUSE.watchdog);
      },
    });
    cpu.halted = this.resetHeld;
    if (this.resetHeld) cpu.timeline.cancelAllButLasting();
    return power;
  }
}
