import { STATE_BYTES } from '../core/io-state.ts';
import { FLASH_WORDS } from '../core/memory-map.ts';
import type { Processor } from '../core/processor.ts';
import type { Program } from '../core/program.ts';
import { FLASH, HORIZON, LEFT, MEMORY_BYTES, PENDING, SLOTS, STEPWISE } from './layout.ts';
import { FEWEST_REGION_WORDS, type Region } from './regions.ts';
import { LOCAL } from './translate/block-writer.ts';
import { writeEntrance } from './translate/entrance.ts';
import { type Grain, translateRegion } from './translate/region.ts';
import { compile, createStorage, type Imports, type Routine } from './wasm/module.ts';

/** Two grains for every region, and slot zero, which stands for none. */
const TABLE_SLOTS = 2 * Math.ceil(FLASH_WORDS / FEWEST_REGION_WORDS) + 1;

/**
 * A program's translated regions, and the memory in which they run. A WebAssembly memory is dear, and a search makes
 * thousands of boards, so they take turns: the state of the processor that ran last stays here until another comes.
 */
export class Machine {
  private readonly imports: Imports;
  private readonly view: DataView;
  private readonly slots: Uint16Array;
  private readonly entrance: Routine;
  private usedSlots = 0;
  private limitCycle = 0;
  private horizonCycle = 0;
  private busy = false;

  /** Undefined where WebAssembly cannot be had. */
  static create(cpu: Processor): Machine | undefined {
    const storage = createStorage(MEMORY_BYTES, TABLE_SLOTS);
    return storage && new Machine(cpu.program, cpu, storage);
  }

  private constructor(
    private readonly program: Program,
    private tenant: Processor,
    storage: Pick<Imports, 'memory' | 'table'>,
  ) {
    const { buffer } = storage.memory;
    this.view = new DataView(buffer);
    this.slots = new Uint16Array(buffer, SLOTS);
    new Uint8Array(buffer).set(program.bytes, FLASH);
    tenant.moveState(buffer);
    this.imports = {
      ...storage,
      read: (address, pc, left): number => {
        this.pause(pc, left).readData(address);
        return this.aim();
      },
      write: (address, value, mask, pc, left): number => {
        this.pause(pc, left).writeData(address, value, mask);
        return this.aim();
      },
    };
    this.entrance = compile(writeEntrance(), LOCAL.count, this.imports);
  }

  /** A region's blocks must be added before its steps. */
  add(region: Region, grain: Grain): void {
    const slot = ++this.usedSlots;
    this.imports.table.set(slot, compile(translateRegion(this.program, region, grain), LOCAL.count, this.imports));
    for (const pc of grain === 'blocks' ? region.leaders : region.starts) {
      this.slots[pc] ||= slot;
      if (grain === 'steps') this.slots[pc | STEPWISE] = slot;
    }
  }

  canRunFrom(pc: number): boolean {
    return this.slots[pc] !== 0 && !this.busy;
  }

  /** Runs to `limitCycle`, an alarm or an interrupt, or stops short at an instruction that it cannot take. */
  run(cpu: Processor, limitCycle: number): void {
    if (cpu !== this.tenant) {
      this.tenant.moveState(new ArrayBuffer(STATE_BYTES));
      cpu.moveState(this.imports.memory.buffer);
      this.tenant = cpu;
    }
    this.limitCycle = limitCycle;
    this.busy = true;
    try {
      const pc = this.entrance(cpu.pc, this.aim());
      this.pause(pc, this.view.getInt32(LEFT, true));
    } finally {
      this.busy = false;
    }
  }

  /** Translated code keeps the program counter and the time to itself. This hands them back to the processor. */
  private pause(pc: number, left: number): Processor {
    const cpu = this.tenant;
    cpu.pc = pc;
    cpu.cycles = this.horizonCycle - left;
    return cpu;
  }

  /** Sets the horizon as things now stand, and returns the cycles left before it. */
  private aim(): number {
    const cpu = this.tenant;
    this.horizonCycle = cpu.interruptDue ? cpu.cycles : Math.min(this.limitCycle, cpu.timeline.nextCycle);
    this.view.setFloat64(HORIZON, this.horizonCycle, true);
    this.view.setUint8(PENDING, cpu.nextInterrupt < 0 ? 0 : 1);
    return (this.horizonCycle - cpu.cycles) | 0;
  }
}
