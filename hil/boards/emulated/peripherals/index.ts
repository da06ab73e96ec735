import type { EEPROMBackend } from 'avr8js';
import { Adc } from './adc.ts';
import { Comparator } from './comparator.ts';
import { attachEeprom } from './eeprom.ts';
import { attachExternalInterrupts, attachPinChangeInterrupts } from './pin-interrupts.ts';
import { Power } from './power.ts';
import type { SerialLine } from './serial-line.ts';
import { Spi } from './spi.ts';
import type { Surroundings } from './surroundings.ts';
import { attachClockPrescaler, attachSystemControl } from './system-control.ts';
import { Timers } from './timers/index.ts';
import { Twi } from './twi.ts';
import { Usart } from './usart.ts';
import { Watchdog } from './watchdog.ts';

export interface Attachments {
  serialLine: SerialLine;
  eeprom: EEPROMBackend;
  /** What MCUSR holds to begin with. */
  resetFlags: number;
  onWatchdogReset(): void;
}

/** Gives a cleared processor all its peripherals, as a reset leaves them. Returns the one that wakes it from sleep. */
export function attachPeripherals(surroundings: Surroundings, attachments: Attachments): Power {
  const { cpu, pins } = surroundings;
  const timers = new Timers(surroundings);
  pins.waveforms = timers;
  const [timer0, timer1, timer2] = timers.units;
  const usart = new Usart(surroundings, attachments.serialLine);
  const adc = new Adc(surroundings);
  const comparator = new Comparator(surroundings, timers.inputCapture);
  adc.onMultiplexer = (): void => comparator.compare();
  const watchdog = new Watchdog(cpu, attachments.resetFlags, attachments.onWatchdogReset);
  attachExternalInterrupts(surroundings);
  attachPinChangeInterrupts(surroundings);
  attachEeprom(cpu, attachments.eeprom);
  attachSystemControl(surroundings);
  attachClockPrescaler(surroundings, (change) => {
    timers.catchUp();
    watchdog.noticeKick();
    change();
    usart.retune();
  });
  const parts = { timer0, timer1, timer2, usart, adc, spi: new Spi(surroundings), twi: new Twi(surroundings) };
  return new Power(surroundings, parts, () => adc.start());
}
