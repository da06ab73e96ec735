import { AVRClock, clockConfig } from 'avr8js';
import type { Surroundings } from './surroundings.ts';

const MCUCR = 0x55;
const PUD = 0x10;
const IVSEL = 0x02;
const SPMCSR = 0x57;
const SPMIE = 0x80;
const SELFPRGEN = 0x01;
const OSCCAL = 0x66;
const ASSR = 0xb6;
const AS2 = 0x20;

/** Any middling value will do: the board runs on its crystal. */
const FACTORY_CALIBRATION = 0x80;

/** The system clock's prescaler. `around` makes the change, and whatever must go before and after it. */
export function attachClockPrescaler({ cpu }: Surroundings, around: (change: () => void) => void): void {
  const clock = new AVRClock(cpu, cpu.timeline.crystalHz);
  const write = cpu.writerOf(clockConfig.CLKPR);
  cpu.onWrite(clockConfig.CLKPR, (value) => {
    const { prescaler } = clock;
    write(value);
    if (clock.prescaler !== prescaler) around(() => cpu.timeline.setPrescaler(clock.prescaler));
  });
}

/** The registers that belong to no peripheral, and those that switch on something that is not emulated. */
export function attachSystemControl({ cpu, pins }: Surroundings): void {
  cpu.poke(OSCCAL, FACTORY_CALIBRATION);
  cpu.onChange(MCUCR, (value) => {
    if (value & IVSEL) throw cpu.lacks('interrupt vectors in the boot section (IVSEL)');
    cpu.poke(MCUCR, value & PUD);
    pins.setPullUpsOff((value & PUD) !== 0);
  });
  cpu.onChange(SPMCSR, (value) => {
    if (value & (SELFPRGEN | SPMIE)) throw cpu.lacks('self-programming, or reading fuses or the signature (SPMCSR)');
  });
  cpu.onChange(ASSR, (value) => {
    if (value & AS2) throw cpu.lacks('timer 2 on a clock of its own (AS2)');
  });
}
