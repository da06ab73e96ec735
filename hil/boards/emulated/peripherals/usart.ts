import { AVRUSART, PCINT2, usart0Config } from 'avr8js';
import type { Interrupt } from '../core/processor.ts';
import { Countdown } from '../core/timeline.ts';
import type { SerialLine } from './serial-line.ts';
import type { Clocked, Surroundings } from './surroundings.ts';

const { UCSRA, UCSRB, UCSRC, UBRRL, UBRRH, UDR } = usart0Config;
/** Bits of UCSR0A. The first three have their enable bits at the same places in UCSR0B. */
const RXC = 0x80;
const TXC = 0x40;
const UDRE = 0x20;
const DOR = 0x08;
const U2X = 0x02;
const MPCM = 0x01;
/** Bits of UCSR0B and UCSR0C. */
const RXEN = 0x10;
const TXEN = 0x08;
const UMSEL = 0xc0;

const RX_PIN = 1 << 0;
const TX_PIN = 1 << 1;
/** Two in the receive buffer, and one that waits in the shift register. */
const RECEIVED_BYTES = 3;

function interrupt(address: number, bit: number, constant: boolean): Interrupt {
  return { address, flagRegister: UCSRA, flagMask: bit, enableRegister: UCSRB, enableMask: bit, constant };
}

const RECEIVED = interrupt(usart0Config.rxCompleteInterrupt, RXC, true);
const EMPTY = interrupt(usart0Config.dataRegisterEmptyInterrupt, UDRE, true);
const SENT = interrupt(usart0Config.txCompleteInterrupt, TXC, false);

/**
 * USART 0, byte by byte. avr8js's reads the frame format; the buffers are ours, for it has none, hands a byte over
 * before it is sent, and drops one that arrives while another does.
 */
export class Usart implements Clocked {
  readonly registers = [UCSRA, UCSRB, UCSRC, UBRRL, UBRRH, UDR];
  private readonly format: AVRUSART;
  private readonly frame: Countdown;
  private readonly received: number[] = [];
  private shifting = 0;
  private buffered: number | undefined = undefined;
  private clocked = true;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly line: SerialLine,
  ) {
    const { cpu } = surroundings;
    this.format = new AVRUSART(cpu, usart0Config, cpu.timeline.crystalHz);
    this.frame = new Countdown(cpu, () => this.endFrame());
    line.receiver = (byte): void => this.receive(byte);
    for (const address of [UCSRC, UBRRL, UBRRH]) {
      cpu.onChange(address, (value) => {
        cpu.poke(address, value);
        this.retune();
      });
    }
    cpu.onWrite(UCSRA, (value) => this.writeStatus(value));
    cpu.onChange(UCSRB, (value) => this.writeControl(value));
    cpu.onWrite(UDR, (value) => this.transmit(value));
    cpu.onRead(UDR, () => this.takeReceived());
  }

  setClocked(clocked: boolean): void {
    this.clocked = clocked;
    this.frame.setClocked(clocked);
  }

  /** Tells the host's side the rate, after anything that may have changed it. */
  retune(): void {
    if (this.format.rxEnable) this.line.setFrameNs(this.frameCycles * this.surroundings.cpu.timeline.cycleNs);
  }

  private get frameCycles(): number {
    const { cpu } = this.surroundings;
    const { bitsPerChar, parityEnabled, stopBits } = this.format;
    const divisor = (((cpu.peek(UBRRH) & 0x0f) << 8) | cpu.peek(UBRRL)) + 1;
    return divisor * (cpu.peek(UCSRA) & U2X ? 8 : 16) * (1 + bitsPerChar + (parityEnabled ? 1 : 0) + stopBits);
  }

  /** Only the data bits of a frame, in a mode that is emulated. */
  private payload(byte: number): number {
    const { cpu } = this.surroundings;
    const { bitsPerChar } = this.format;
    if (cpu.peek(UCSRC) & UMSEL) throw cpu.lacks('the USART in synchronous or SPI mode');
    if (bitsPerChar > 8 || cpu.peek(UCSRA) & MPCM) throw cpu.lacks('nine-bit or multi-processor serial frames');
    return byte & ((1 << bitsPerChar) - 1);
  }

  private writeStatus(value: number): void {
    const { cpu } = this.surroundings;
    const changed = (cpu.peek(UCSRA) ^ value) & U2X;
    cpu.pokeBits(UCSRA, U2X | MPCM, value);
    cpu.clearInterruptByFlag(SENT, value);
    if (changed) this.retune();
  }

  private writeControl(value: number): void {
    const { cpu } = this.surroundings;
    const changed = cpu.peek(UCSRB) ^ value;
    cpu.poke(UCSRB, value);
    if (!(value & RXEN)) {
      this.received.length = 0;
      cpu.pokeBits(UCSRA, RXC | DOR, 0);
    }
    cpu.review(RECEIVED);
    cpu.review(EMPTY);
    cpu.review(SENT);
    if (!(changed & (RXEN | TXEN))) return;
    this.retune();
    this.claimPins();
    this.startFrame();
  }

  /** The bits of a frame make no edges: the transmit pin shows its idle level. */
  private claimPins(): void {
    const { pins } = this.surroundings;
    const tx = this.format.txEnable ? TX_PIN : 0;
    pins.rewire(() => {
      pins.override(TX_PIN, tx, tx);
      pins.forceDirection(RX_PIN | TX_PIN, tx, this.format.rxEnable ? RX_PIN : 0);
    });
  }

  private transmit(byte: number): void {
    if (this.buffered !== undefined) return;
    this.buffered = this.payload(byte);
    this.surroundings.cpu.clearInterrupt(EMPTY);
    this.startFrame();
  }

  private startFrame(): void {
    if (this.format.txEnable && !this.frame.running) this.shiftBuffered();
  }

  private shiftBuffered(): void {
    if (this.buffered === undefined) return;
    this.shifting = this.buffered;
    this.buffered = undefined;
    this.frame.start(this.frameCycles);
    this.surroundings.cpu.setInterruptFlag(EMPTY);
  }

  private endFrame(): void {
    const { cpu, outlet } = this.surroundings;
    const byte = this.shifting;
    // A transmitter that is switched off still finishes what it was given.
    if (this.buffered === undefined) cpu.setInterruptFlag(SENT);
    else this.shiftBuffered();
    outlet.serial(byte);
  }

  private receive(byte: number): void {
    const { cpu, outlet } = this.surroundings;
    if (cpu.peek(PCINT2.PCMSK) & RX_PIN && cpu.peek(PCINT2.PCICR) & (1 << PCINT2.PCIE)) {
      throw cpu.lacks('a pin-change interrupt on the single bits of serial input');
    }
    if (!this.clocked || !this.format.rxEnable) return;
    if (this.received.length === RECEIVED_BYTES) {
      this.received.pop();
      cpu.pokeBits(UCSRA, DOR, DOR);
      outlet.noteOnce('serial input was lost because the firmware did not read it in time');
    }
    this.received.push(this.payload(byte));
    cpu.setInterruptFlag(RECEIVED);
  }

  private takeReceived(): number {
    const { cpu } = this.surroundings;
    cpu.poke(UDR, this.received.shift() ?? cpu.peek(UDR));
    cpu.pokeBits(UCSRA, DOR, 0);
    if (this.received.length === 0) cpu.clearInterrupt(RECEIVED);
    return 0;
  }
}
