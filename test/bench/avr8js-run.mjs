// The plain avr8js loop, with an Uno's peripherals, on a raw flash image:
//   node avr8js-run.mjs FLASH CYCLES [CYCLE...]
// D2 starts low and flips at each CYCLE.
import { readFileSync } from 'node:fs';
import * as avr from 'avr8js';

const CLOCK_HZ = 16e6;
const [file, cycles, ...flips] = process.argv.slice(2);

const cpu = new avr.CPU(new Uint16Array(Uint8Array.from(readFileSync(file)).buffer), 2048);
const [portD] = [avr.portDConfig, avr.portBConfig, avr.portCConfig].map((port) => new avr.AVRIOPort(cpu, port));
for (const timer of [avr.timer0Config, avr.timer1Config, avr.timer2Config]) new avr.AVRTimer(cpu, timer);
new avr.AVRUSART(cpu, avr.usart0Config, CLOCK_HZ);
new avr.AVRSPI(cpu, avr.spiConfig, CLOCK_HZ);
new avr.AVRADC(cpu, avr.adcConfig);

function runTo(cycle) {
  while (cpu.cycles < cycle) {
    avr.avrInstruction(cpu);
    cpu.tick();
  }
}

for (const [index, cycle] of flips.entries()) {
  runTo(Number(cycle));
  portD.setPin(2, index % 2 === 0);
}
runTo(Number(cycles));
