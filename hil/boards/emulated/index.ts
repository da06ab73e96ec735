import * as avr from 'avr8js';
import { FIRST_ANALOG_PIN, type Level, type Pin } from '../../signals/pins.ts';
import { SECOND } from '../../signals/time.ts';
import type { SpiMode } from '../../signals/wires.ts';
import type { Board, BoardListener } from '../board.ts';

export interface EmulatedBoardOptions {
  /** 32 KiB, erased to 0xFF. */
  flash: Uint8Array;
  clockHz: number;
  listener: BoardListener;
}

interface ClockEvent {
  cycles: number;
  callback: () => void;
  next: ClockEvent | null;
}

const LEVELS: readonly Level[] = ['low', 'high', 'float', 'pull-up'];
const PORTS = [
  { config: avr.portDConfig, first: 0, count: 8 },
  { config: avr.portBConfig, first: 8, count: 6 },
  { config: avr.portCConfig, first: 14, count: 6 },
];

/** An ATmega328P that runs `flash` from the release of reset. */
export function createEmulatedBoard({ flash, clockHz, listener }: EmulatedBoardOptions): Board {
  const cycleNs = SECOND / clockHz;
  const levels: Level[] = new Array(20).fill('float');
  const driven: (boolean | undefined)[] = [];
  const volts: number[] = [];
  const incoming: number[] = [];
  let deadline = 0;
  let held = false;
  let cpu: avr.CPU;
  let ports: avr.AVRIOPort[];
  let usart: avr.AVRUSART;
  let watchdogFired = false;

  function settle(): void {
    PORTS.forEach(({ first, count }, index) => {
      for (let bit = 0; bit < count; bit++) {
        const pin = first + bit;
        const level = LEVELS[ports[index]?.pinState(bit) ?? 2] ?? 'float';
        if (level === levels[pin]) continue;
        levels[pin] = level;
        ports[index]?.setPin(bit, driven[pin] ?? level === 'pull-up');
        listener.pin(cpu.cycles * cycleNs, pin, level);
      }
    });
  }

  function drive(pin: Pin, high: boolean | undefined): void {
    driven[pin] = high;
    const index = PORTS.findLastIndex(({ first }) => pin >= first);
    if (pin < 20) ports[index]?.setPin(pin - (PORTS[index]?.first ?? 0), high ?? levels[pin] === 'pull-up');
  }

  function feed(): void {
    if (incoming.length > 0 && !usart.rxBusy && usart.rxEnable) usart.writeByte(incoming.shift() ?? 0);
  }

  function boot(cycles: number, cause: number): void {
    cpu = new avr.CPU(new Uint16Array(flash.slice().buffer), 2048);
    cpu.cycles = cycles;
    cpu.data[0x54] = cause;
    cpu.reset = (): void => {
      watchdogFired = true;
    };
    ports = PORTS.map(({ config }) => new avr.AVRIOPort(cpu, config));
    for (const port of ports) port.addListener(settle);
    for (const config of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) new avr.AVRTimer(cpu, config);
    new avr.AVRWatchdog(cpu, avr.watchdogConfig, new avr.AVRClock(cpu, clockHz));
    new avr.AVREEPROM(cpu, new avr.EEPROMMemoryBackend(1024));
    new avr.AVRTWI(cpu, avr.twiConfig, clockHz);
    Object.assign(new avr.AVRADC(cpu, avr.adcConfig), { channelValues: volts });
    usart = new avr.AVRUSART(cpu, avr.usart0Config, clockHz);
    usart.onRxComplete = feed;
    usart.onByteTransmit = (byte): void => {
      cpu.addClockEvent(() => listener.serial(cpu.cycles * cycleNs, byte), (10 * clockHz) / usart.baudRate);
    };
    const spi = new avr.AVRSPI(cpu, avr.spiConfig, clockHz);
    spi.onByte = (byte): void => {
      const mode = (((cpu.data[0x4c] ?? 0) >> 2) & 3) as SpiMode;
      cpu.addClockEvent(() => spi.completeTransfer(listener.spi(cpu.cycles * cycleNs, byte, mode)), spi.transferCycles);
    };
    settle();
    driven.forEach((high, pin) => {
      drive(pin, high);
    });
  }

  /** Runs each peripheral event at its own cycle, not at the end of the instruction that passed it. */
  function tick(): void {
    const queue = cpu as unknown as { nextClockEvent: ClockEvent | null };
    const end = cpu.cycles;
    for (let event = queue.nextClockEvent; event && event.cycles <= end; event = queue.nextClockEvent) {
      queue.nextClockEvent = event.next;
      cpu.cycles = Math.ceil(event.cycles);
      event.callback();
    }
    cpu.cycles = end;
    cpu.tick();
    if (!watchdogFired) return;
    watchdogFired = false;
    listener.note(end * cycleNs, 'the watchdog reset the processor');
    boot(end, 8);
  }

  boot(0, 1);
  return {
    get nowNs(): number {
      return cpu.cycles * cycleNs;
    },
    runUntil(deadlineNs: number): void {
      deadline = Math.ceil(deadlineNs / cycleNs);
      if (held) cpu.cycles = Math.max(cpu.cycles, deadline);
      while (cpu.cycles < deadline) {
        avr.avrInstruction(cpu);
        tick();
        feed();
      }
    },
    stopBy(deadlineNs: number): void {
      deadline = Math.min(deadline, Math.ceil(deadlineNs / cycleNs));
    },
    drive,
    setVoltage(pin: Pin, value: number): void {
      volts[pin - FIRST_ANALOG_PIN] = value;
    },
    sendSerial(bytes: Iterable<number>): void {
      incoming.push(...bytes);
    },
    holdReset(hold: boolean): void {
      if (hold && !held) boot(cpu.cycles, 2);
      held = hold;
    },
    callStack: () => [cpu.pc * 2],
  };
}
