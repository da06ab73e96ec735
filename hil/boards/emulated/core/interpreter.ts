import { hex } from '../../../format.ts';
import type { CallTracer } from './call-tracer.ts';
import type { Instruction } from './decode.ts';
import { execute } from './errata.ts';
import { DATA_END, SRAM_START } from './memory-map.ts';
import type { Processor } from './processor.ts';
import { ERASED_WORD } from './program.ts';

/** Executes a processor's instructions. */
export interface Engine {
  /** Runs one instruction or more. Stops where an alarm or an interrupt is due, or the processor goes to sleep. */
  run(): void;
}

/** By vector number, as avr-libc names them. */
const VECTORS = `RESET INT0 INT1 PCINT0 PCINT1 PCINT2 WDT TIMER2_COMPA TIMER2_COMPB TIMER2_OVF TIMER1_CAPT TIMER1_COMPA
  TIMER1_COMPB TIMER1_OVF TIMER0_COMPA TIMER0_COMPB TIMER0_OVF SPI_STC USART_RX USART_UDRE USART_TX ADC EE_READY
  ANALOG_COMP TWI SPM_READY`.split(/\s+/);

/** An unused vector leads to the reset vector in two jumps of three cycles. */
const BAD_INTERRUPT_CYCLES = 6;
/** Silicon takes four cycles to enter an interrupt, and avr8js counts two. */
const MISSING_ENTRY_CYCLES = 2;

/** The reference engine: avr8js, one instruction at a time, with a watch for firmware that has lost its way. */
export class Interpreter implements Engine {
  private started = false;
  private lastVector = 0;
  private lastVectorCycle = Number.NEGATIVE_INFINITY;

  constructor(
    readonly cpu: Processor,
    private readonly tracer: CallTracer,
    private readonly note: (text: string) => void,
  ) {}

  /** After a reset, passing the reset vector once is nothing to remark on. */
  expectStart(): void {
    this.started = false;
  }

  run(): void {
    const { cpu } = this;
    const instruction = cpu.program.at(cpu.pc);
    if (cpu.pc === 0) this.passResetVector();
    this.guard(instruction);
    const wasEnabled = cpu.interruptsEnabled;
    execute(cpu, instruction);
    cpu.interruptsHeld = instruction.op === 'reti' || (!wasEnabled && cpu.interruptsEnabled);
    if (instruction.op === 'sleep') cpu.onSleep();
  }

  enterInterrupt(): void {
    const { cpu } = this;
    this.checkPush(2);
    this.tracer.enterInterrupt();
    this.lastVector = cpu.nextInterrupt;
    cpu.tick();
    cpu.onVector[this.lastVector]?.();
    cpu.cycles += MISSING_ENTRY_CYCLES;
    this.lastVectorCycle = cpu.cycles;
  }

  private guard({ op, pc }: Instruction): void {
    switch (op) {
      case 'push':
        this.checkPush(1);
        break;
      case 'call':
      case 'icall':
        this.checkPush(2);
        break;
      case 'pop':
        this.checkPop(1);
        break;
      case 'ret':
      case 'reti':
        this.checkPop(2);
        break;
      case 'spm':
        throw this.cpu.lacks('self-programming (SPM)');
      case 'illegal': {
        const opcode = this.cpu.program.words[pc] ?? ERASED_WORD;
        throw this.cpu.crash(opcode === ERASED_WORD ? 'it ran into erased flash' : `illegal opcode ${hex(opcode)}`);
      }
    }
  }

  private checkPush(bytes: number): void {
    this.checkStack(this.cpu.SP - bytes + 1, this.cpu.SP);
  }

  private checkPop(bytes: number): void {
    this.checkStack(this.cpu.SP + 1, this.cpu.SP + bytes);
  }

  private checkStack(lowest: number, highest: number): void {
    if (lowest >= SRAM_START && highest < DATA_END) return;
    const fate = lowest < SRAM_START ? 'overflowed into the I/O registers' : 'ran past the end of SRAM';
    throw this.cpu.crash(`the stack ${fate} (SP is ${hex(this.cpu.SP)})`);
  }

  private passResetVector(): void {
    this.cpu.repeatableUntil = 0;
    if (!this.started) this.started = true;
    else if (this.cpu.cycles - this.lastVectorCycle > BAD_INTERRUPT_CYCLES) {
      this.note('the firmware jumped to the reset vector and started over, with its pins and peripherals as they were');
    } else {
      this.note(`the interrupt ${VECTORS[this.lastVector / 2]}_vect has no handler, so the firmware started over`);
    }
  }
}
