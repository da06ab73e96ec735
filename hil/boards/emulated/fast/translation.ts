import { FLASH_WORDS } from '../core/memory-map.ts';
import type { Processor } from '../core/processor.ts';
import type { Program } from '../core/program.ts';
import { Machine } from './machine.ts';
import { divideIntoRegions, type Region } from './regions.ts';
import type { Grain } from './translate/region.ts';

/** Code that is interpreted this often is likely to repay the few milliseconds that translating its region takes. */
const HOT_INSTRUCTIONS = 4000;
/** A short run is over before translating pays, so until this much has been interpreted it takes far more heat. */
const EARLY_INSTRUCTIONS = 400_000;
const EARLY_HOT_INSTRUCTIONS = 40_000;
/** Heat is counted by stretches of 2⁶ words. */
const STRETCH_BITS = 6;

/** Decides which parts of a program are worth translating, for all the boards that run it. */
export class Translation {
  machine: Machine | undefined = undefined;
  private readonly heat = new Uint32Array(FLASH_WORDS >> STRETCH_BITS);
  private interpreted = 0;
  /** The regions, each with the grains that it still lacks. Made when something first runs hot. */
  private regions: { region: Region; lacks: Grain[] }[] | undefined = undefined;

  /** `hotInstructions` fixes how often code is interpreted before it is translated. */
  constructor(
    readonly program: Program,
    private readonly hotInstructions?: number,
  ) {}

  /** Counts the instruction that the interpreter is about to run. */
  warm(cpu: Processor): void {
    const stretch = cpu.pc >> STRETCH_BITS;
    const heat = (this.heat[stretch] ?? 0) + 1;
    const early = ++this.interpreted < EARLY_INSTRUCTIONS;
    const isHot = heat >= (this.hotInstructions ?? (early ? EARLY_HOT_INSTRUCTIONS : HOT_INSTRUCTIONS));
    this.heat[stretch] = isHot ? 0 : heat;
    if (isHot) this.translateAt(cpu);
  }

  private translateAt(cpu: Processor): void {
    if (!this.regions) {
      this.machine = Machine.create(cpu);
      this.regions = divideIntoRegions(this.program).map((region) => ({ region, lacks: ['blocks', 'steps'] }));
    }
    const found = this.regions.find(({ region }) => cpu.pc < region.end);
    const grain = found?.lacks.shift();
    if (found && grain) this.machine?.add(found.region, grain);
  }
}
