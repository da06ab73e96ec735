import { avrInstruction } from 'avr8js';
import type { Instruction } from './decode.ts';
import { FLAG, FLASH_BYTE_MASK, PC_MASK, SREG, Z } from './memory-map.ts';
import type { Processor } from './processor.ts';

function putFlag(cpu: Processor, flag: number, on: number | boolean): void {
  cpu.pokeBits(SREG, 1 << flag, on ? 0xff : 0);
}

/** avr8js takes the half carry from bit 0, not bit 3, and misses a zero result in 0 − 255 − 1. */
function addOrSubtract(cpu: Processor, { op, d, r, k }: Instruction): void {
  const before = cpu.peek(SREG);
  const left = cpu.peek(d);
  const right = r < 0 ? k : cpu.peek(r);
  const carry = op === 'adc' || op === 'sbc' || op === 'cpc' ? before & 1 : 0;
  const result = op === 'add' || op === 'adc' ? left + right + carry : left - right - carry;
  avrInstruction(cpu);
  putFlag(cpu, FLAG.H, (left ^ right ^ result) & 0x10);
  if (result === -0x100) putFlag(cpu, FLAG.Z, before & (1 << FLAG.Z));
}

/** avr8js has the same half carry here, and never sees that negating −128 overflows. */
function negate(cpu: Processor, { d }: Instruction): void {
  const value = cpu.peek(d);
  avrInstruction(cpu);
  putFlag(cpu, FLAG.H, value & 0x0f);
  if (value !== 0x80) return;
  putFlag(cpu, FLAG.V, true);
  putFlag(cpu, FLAG.S, false);
}

/** avr8js reads zeros past the end of flash, where the address wraps around. */
function loadFromFlash(cpu: Processor, { d, step }: Instruction): void {
  const address = cpu.dataView.getUint16(Z, true);
  avrInstruction(cpu);
  if (step === 0 || d < Z) cpu.poke(d, cpu.program.bytes[address & FLASH_BYTE_MASK] ?? 0);
}

/** Executes an instruction on avr8js, and mends the places where that departs from the AVR Instruction Set Manual. */
export function execute(cpu: Processor, instruction: Instruction): void {
  switch (instruction.op) {
    case 'add':
    case 'adc':
    case 'sub':
    case 'sbc':
    case 'cp':
    case 'cpc':
      addOrSubtract(cpu, instruction);
      break;
    case 'neg':
      negate(cpu, instruction);
      break;
    case 'lpm':
      loadFromFlash(cpu, instruction);
      break;
    case 'sbiw': {
      const halfCarry = cpu.peek(SREG) & (1 << FLAG.H);
      avrInstruction(cpu);
      putFlag(cpu, FLAG.H, halfCarry);
      break;
    }
    case 'fmulsu':
      avrInstruction(cpu);
      putFlag(cpu, FLAG.Z, (cpu.peek(0) | cpu.peek(1)) === 0);
      break;
    case 'cbi':
      // It takes two cycles, as SBI does.
      avrInstruction(cpu);
      cpu.cycles++;
      break;
    case 'sbic':
    case 'sbis':
      // No fault of avr8js's, but it does not say which bit it reads for.
      cpu.wantedBits = 1 << instruction.bit;
      avrInstruction(cpu);
      cpu.wantedBits = 0xff;
      break;
    case 'ld':
    case 'lds': {
      // avr8js reads in a load's second cycle. Every other access is made in the instruction's first.
      const early = instruction.cycles - 1;
      cpu.cycles -= early;
      avrInstruction(cpu);
      cpu.cycles += early;
      break;
    }
    default:
      avrInstruction(cpu);
  }
  cpu.pc &= PC_MASK;
}
