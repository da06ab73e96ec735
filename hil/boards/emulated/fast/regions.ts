import type { Instruction } from '../core/decode.ts';
import { addressAfter, ERASED_WORD, fallsThrough, type Program } from '../core/program.ts';

/** A stretch of flash that becomes one WebAssembly function. */
export interface Region {
  start: number;
  end: number;
  /** Where its blocks start, in order: the places that control can reach other than from the instruction before. */
  leaders: number[];
  /** Where all its instructions start, in order. */
  starts: number[];
}

/** Small regions compile quickly and skip cold code; in large ones, more jumps stay inside. */
export const FEWEST_REGION_WORDS = 96;
const MOST_REGION_WORDS = 384;
/** A block runs only if all of it fits before the next event, so it should not be long. */
const MOST_BLOCK_WORDS = 32;
/** How much worse it is to cut through a loop than through a forward jump. */
const LOOP_WEIGHT = 8;

/** Reads flash from end to end as if it were all code. Data only adds blocks that are never entered. */
function sweep(program: Program): Instruction[] {
  const end = program.words.findLastIndex((word) => word !== ERASED_WORD) + 1;
  const instructions: Instruction[] = [];
  for (let pc = 0; pc < end; pc += program.at(pc).words) instructions.push(program.at(pc));
  return instructions;
}

/** A leader that is missed, such as the target of a computed jump, costs speed until the next one and nothing else. */
function findLeaders(program: Program, instructions: readonly Instruction[]): Set<number> {
  const leaders = new Set([0]);
  for (const instruction of instructions) {
    const { op, k } = instruction;
    const target = op === 'call' ? k : program.jumpTarget(instruction);
    if (target !== undefined) leaders.add(target);
    if (op === 'call' || op === 'icall' || op === 'sleep' || !fallsThrough(instruction)) {
      leaders.add(addressAfter(instruction));
    }
  }
  let last = 0;
  for (const { pc } of instructions) {
    if (pc - last >= MOST_BLOCK_WORDS) leaders.add(pc);
    if (leaders.has(pc)) last = pc;
  }
  return leaders;
}

/** By word address: the weight of the nearby jumps that a cut just before it would sever. */
function weighCuts(program: Program, instructions: readonly Instruction[]): Uint16Array {
  const weights = new Uint16Array(program.words.length);
  for (const instruction of instructions) {
    const { pc } = instruction;
    const target = program.jumpTarget(instruction) ?? pc;
    if (Math.abs(target - pc) > MOST_REGION_WORDS) continue;
    for (let cut = Math.min(pc, target) + 1; cut <= Math.max(pc, target); cut++) {
      weights[cut] = (weights[cut] ?? 0) + (target < pc ? LOOP_WEIGHT : 1);
    }
  }
  return weights;
}

/** Cuts a program into regions, between functions where it can. */
export function divideIntoRegions(program: Program): Region[] {
  const instructions = sweep(program);
  const leaders = findLeaders(program, instructions);
  const weights = weighCuts(program, instructions);
  const swept = new Set(instructions.map(({ pc }) => pc));
  const last = instructions.at(-1);
  const programEnd = last ? last.pc + last.words : 0;
  const regions: Region[] = [];
  for (let start = 0; start < programEnd; ) {
    let end = programEnd;
    let least = Number.POSITIVE_INFINITY;
    for (let cut = start + FEWEST_REGION_WORDS; cut <= start + MOST_REGION_WORDS && cut <= programEnd; cut++) {
      const weight = weights[cut] ?? 0;
      if (weight >= least || !(leaders.has(cut) || cut === programEnd)) continue;
      least = weight;
      end = cut;
    }
    const addresses = Array.from({ length: end - start }, (_, offset) => start + offset);
    const starts = addresses.filter((pc) => swept.has(pc) || leaders.has(pc));
    regions.push({ start, end, starts, leaders: starts.filter((pc) => leaders.has(pc)) });
    start = end;
  }
  return regions;
}
