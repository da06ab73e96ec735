import { INT0, INT1, PCINT0, PCINT1, PCINT2 } from 'avr8js';
import type { Interrupt } from '../core/processor.ts';
import { type PinMask, type PinWatcher, PORTS } from './pins.ts';
import type { Surroundings } from './surroundings.ts';

const { EICR, EIMSK, EIFR } = INT0;
const { PCICR, PCIFR } = PCINT0;

/** The values of ISCn1:0. */
const SENSE = { low: 0, change: 1, falling: 2, rising: 3 } as const;

/** INT0 or INT1 (datasheet: "External Interrupts"). */
class ExternalInterrupt {
  private readonly edge: Interrupt;
  /** A low level has no flag, and interrupts for as long as it lasts. */
  private readonly level: Interrupt;
  private readonly watcher: PinWatcher;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly config: typeof INT0,
    private readonly pin: PinMask,
  ) {
    const bit = 1 << config.index;
    this.edge = {
      address: config.interrupt,
      flagRegister: EIFR,
      flagMask: bit,
      enableRegister: EIMSK,
      enableMask: bit,
    };
    this.level = { ...this.edge, flagMask: 0, constant: true };
    this.watcher = surroundings.pins.watch({ mask: 0, onEdge: () => this.onEdge() });
  }

  review(): void {
    const { cpu, pins } = this.surroundings;
    const enabled = cpu.peek(EIMSK) & this.edge.enableMask;
    this.watcher.mask = enabled || this.sense !== SENSE.low ? this.pin : 0;
    if (this.sense !== SENSE.low) {
      cpu.review(this.edge);
      return;
    }
    cpu.clearInterrupt(this.edge);
    if (enabled && !(pins.inputs & this.pin)) cpu.queueInterrupt(this.level);
  }

  private get sense(): number {
    return (this.surroundings.cpu.peek(EICR) >> this.config.iscOffset) & 3;
  }

  private onEdge(): void {
    const { cpu, pins } = this.surroundings;
    const { sense } = this;
    if (sense === SENSE.low) this.review();
    else if (sense === SENSE.change || sense === (pins.inputs & this.pin ? SENSE.rising : SENSE.falling)) {
      cpu.setInterruptFlag(this.edge);
    }
  }
}

export function attachExternalInterrupts(surroundings: Surroundings): void {
  const { cpu, pins } = surroundings;
  const lines = [new ExternalInterrupt(surroundings, INT0, 1 << 2), new ExternalInterrupt(surroundings, INT1, 1 << 3)];
  const write = (address: number, value: number): void =>
    pins.rewire(() => {
      cpu.poke(address, value);
      for (const line of lines) line.review();
    });
  cpu.onChange(EICR, (value) => write(EICR, value & 0x0f));
  cpu.onChange(EIMSK, (value) => write(EIMSK, value & 0x03));
  cpu.onWrite(EIFR, (value, mask) => write(EIFR, cpu.peek(EIFR) & ~(value & mask)));
}

export function attachPinChangeInterrupts({ cpu, pins }: Surroundings): void {
  const [portD, portB, portC] = PORTS;
  const groups = [
    [PCINT0, portB],
    [PCINT1, portC],
    [PCINT2, portD],
  ] as const;
  const interrupts = groups.map(([{ PCIE, PCMSK, pinChangeInterrupt: address }, { firstPin, bits }]): Interrupt => {
    const interrupt = {
      address,
      flagRegister: PCIFR,
      flagMask: 1 << PCIE,
      enableRegister: PCICR,
      enableMask: 1 << PCIE,
    };
    const watcher = pins.watch({ mask: 0, onEdge: () => cpu.setInterruptFlag(interrupt) });
    cpu.onChange(PCMSK, (value) =>
      pins.rewire(() => {
        cpu.poke(PCMSK, value);
        watcher.mask = (value & bits) << firstPin;
      }),
    );
    return interrupt;
  });
  cpu.onWrite(PCIFR, (value, mask) => {
    for (const interrupt of interrupts) cpu.clearInterruptByFlag(interrupt, value & mask);
  });
  cpu.onChange(PCICR, (value) => {
    cpu.poke(PCICR, value & 0x07);
    for (const interrupt of interrupts) cpu.review(interrupt);
  });
}
