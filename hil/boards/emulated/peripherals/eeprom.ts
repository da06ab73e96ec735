import { AVREEPROM, type EEPROMBackend, eepromConfig } from 'avr8js';
import type { Interrupt, Processor } from '../core/processor.ts';

export const EEPROM_BYTES = 1024;

const { EECR, EEARH } = eepromConfig;
/** Bits of EECR. */
const EERIE = 0x08;
const EEPE = 0x02;

/** Half the 3.4 ms of an erase and write. They run on an oscillator of their own, whatever the crystal. */
const STEP_SECONDS = 1.7e-3;

const READY: Interrupt = {
  address: eepromConfig.eepromReadyInterrupt,
  flagRegister: EECR,
  flagMask: EEPE,
  enableRegister: EECR,
  enableMask: EERIE,
  constant: true,
  inverseFlag: true,
};

/** avr8js's EEPROM, kept from forgetting that it is busy and from addresses that it does not have. */
export function attachEeprom(cpu: Processor, contents: EEPROMBackend): void {
  const cycles = Math.round(STEP_SECONDS * cpu.timeline.crystalHz);
  new AVREEPROM(cpu, contents, { ...eepromConfig, eraseCycles: cycles, writeCycles: cycles });
  const writeControl = cpu.writerOf(EECR);
  cpu.onWrite(EECR, (value) => {
    if (cpu.peek(EECR) & EEPE) cpu.pokeBits(EECR, EERIE, value);
    else writeControl(value);
    cpu.review(READY);
  });
  cpu.onChange(EEARH, (value) => cpu.poke(EEARH, value & ((EEPROM_BYTES - 1) >> 8)));
}
