import { IO_START, PC_MASK, X, Y, Z } from './memory-map.ts';

// biome-ignore format: one family to a line
export type Operation =
  | 'add' | 'adc' | 'sub' | 'sbc' | 'cp' | 'cpc' | 'and' | 'or' | 'eor' | 'mov' | 'movw' | 'adiw' | 'sbiw'
  | 'com' | 'neg' | 'inc' | 'dec' | 'asr' | 'lsr' | 'ror' | 'swap'
  | 'mul' | 'muls' | 'mulsu' | 'fmul' | 'fmuls' | 'fmulsu'
  | 'bset' | 'bclr' | 'bst' | 'bld'
  | 'ld' | 'st' | 'lds' | 'sts' | 'sbi' | 'cbi' | 'lpm' | 'push' | 'pop'
  | 'jmp' | 'call' | 'ijmp' | 'icall' | 'ret' | 'reti' | 'brbs' | 'brbc' | 'cpse' | 'sbrc' | 'sbrs' | 'sbic' | 'sbis'
  | 'nop' | 'wdr' | 'sleep' | 'spm' | 'illegal';

/**
 * One instruction, with its encoding undone. Forms that differ only in how an operand is given share an operation:
 * SUBI is a `sub` with an immediate, IN a one-cycle `lds`, and RJMP a two-cycle `jmp`.
 */
export interface Instruction {
  op: Operation;
  /** Its own word address. */
  pc: number;
  words: number;
  /** A branch that is taken, or a skip, takes longer. */
  cycles: number;
  /** The register that is written, stored or tested. */
  d: number;
  /** The second register, or a pointer. Negative when the second operand is the immediate `k`. */
  r: number;
  /** An immediate, a displacement, a data address or the word address of a target. */
  k: number;
  bit: number;
  /** −1 for a pointer that is decremented first, 1 for one that is incremented afterwards. */
  step: number;
}

type Operands = Partial<Pick<Instruction, 'd' | 'r' | 'k' | 'bit' | 'step' | 'words'>>;
/** Reads operands, given the bits under a letter of the pattern, the instruction's address and the word after it. */
type Format = (field: (letter: string) => number, pc: number, nextWord: number) => Operands;

function relative(pc: number, offset: number, bits: number): number {
  return (pc + 1 + ((offset << (32 - bits)) >> (32 - bits))) & PC_MASK;
}

const plain: Format = (field) => ({ d: field('d'), r: field('r'), bit: field('b') });
const upper: Format = (field) => ({ d: 16 + field('d'), r: 16 + field('r') });
const pairs: Format = (field) => ({ d: 2 * field('d'), r: 2 * field('r') });
const immediate: Format = (field) => ({ d: 16 + field('d'), r: -1, k: field('k') });
const wordImmediate: Format = (field) => ({ d: 24 + 2 * field('d'), r: -1, k: field('k') });
const port: Format = (field) => ({ d: field('d'), k: IO_START + field('k'), bit: field('b') });
const direct: Format = (field, _pc, nextWord) => ({ d: field('d'), k: nextWord, words: 2 });
const far: Format = (_field, _pc, nextWord) => ({ k: nextWord & PC_MASK, words: 2 });
const near: Format = (field, pc) => ({ k: relative(pc, field('k'), 12) });
const branch: Format = (field, pc) => ({ k: relative(pc, field('k'), 7), bit: field('b') });

function via(pointer: number, step = 0): Format {
  return (field) => ({ d: field('d'), r: pointer, k: field('k'), step });
}

/** All that the ATmega328P executes, as the AVR Instruction Set Manual writes it. */
const ENCODINGS: readonly (readonly [pattern: string, op: Operation, cycles: number, format: Format])[] = [
  ['0000 0000 0000 0000', 'nop', 1, plain],
  ['0000 0001 dddd rrrr', 'movw', 1, pairs],
  ['0000 0010 dddd rrrr', 'muls', 2, upper],
  ['0000 0011 0ddd 0rrr', 'mulsu', 2, upper],
  ['0000 0011 0ddd 1rrr', 'fmul', 2, upper],
  ['0000 0011 1ddd 0rrr', 'fmuls', 2, upper],
  ['0000 0011 1ddd 1rrr', 'fmulsu', 2, upper],
  ['0000 01rd dddd rrrr', 'cpc', 1, plain],
  ['0000 10rd dddd rrrr', 'sbc', 1, plain],
  ['0000 11rd dddd rrrr', 'add', 1, plain],
  ['0001 00rd dddd rrrr', 'cpse', 1, plain],
  ['0001 01rd dddd rrrr', 'cp', 1, plain],
  ['0001 10rd dddd rrrr', 'sub', 1, plain],
  ['0001 11rd dddd rrrr', 'adc', 1, plain],
  ['0010 00rd dddd rrrr', 'and', 1, plain],
  ['0010 01rd dddd rrrr', 'eor', 1, plain],
  ['0010 10rd dddd rrrr', 'or', 1, plain],
  ['0010 11rd dddd rrrr', 'mov', 1, plain],
  ['0011 kkkk dddd kkkk', 'cp', 1, immediate],
  ['0100 kkkk dddd kkkk', 'sbc', 1, immediate],
  ['0101 kkkk dddd kkkk', 'sub', 1, immediate],
  ['0110 kkkk dddd kkkk', 'or', 1, immediate],
  ['0111 kkkk dddd kkkk', 'and', 1, immediate],
  ['1110 kkkk dddd kkkk', 'mov', 1, immediate],
  ['10k0 kk0d dddd 0kkk', 'ld', 2, via(Z)],
  ['10k0 kk0d dddd 1kkk', 'ld', 2, via(Y)],
  ['10k0 kk1d dddd 0kkk', 'st', 2, via(Z)],
  ['10k0 kk1d dddd 1kkk', 'st', 2, via(Y)],
  ['1001 000d dddd 0000', 'lds', 2, direct],
  ['1001 000d dddd 0001', 'ld', 2, via(Z, 1)],
  ['1001 000d dddd 0010', 'ld', 2, via(Z, -1)],
  ['1001 000d dddd 0100', 'lpm', 3, via(Z)],
  ['1001 000d dddd 0101', 'lpm', 3, via(Z, 1)],
  ['1001 000d dddd 1001', 'ld', 2, via(Y, 1)],
  ['1001 000d dddd 1010', 'ld', 2, via(Y, -1)],
  ['1001 000d dddd 1100', 'ld', 2, via(X)],
  ['1001 000d dddd 1101', 'ld', 2, via(X, 1)],
  ['1001 000d dddd 1110', 'ld', 2, via(X, -1)],
  ['1001 000d dddd 1111', 'pop', 2, plain],
  ['1001 001d dddd 0000', 'sts', 2, direct],
  ['1001 001d dddd 0001', 'st', 2, via(Z, 1)],
  ['1001 001d dddd 0010', 'st', 2, via(Z, -1)],
  ['1001 001d dddd 1001', 'st', 2, via(Y, 1)],
  ['1001 001d dddd 1010', 'st', 2, via(Y, -1)],
  ['1001 001d dddd 1100', 'st', 2, via(X)],
  ['1001 001d dddd 1101', 'st', 2, via(X, 1)],
  ['1001 001d dddd 1110', 'st', 2, via(X, -1)],
  ['1001 001d dddd 1111', 'push', 2, plain],
  ['1001 010d dddd 0000', 'com', 1, plain],
  ['1001 010d dddd 0001', 'neg', 1, plain],
  ['1001 010d dddd 0010', 'swap', 1, plain],
  ['1001 010d dddd 0011', 'inc', 1, plain],
  ['1001 010d dddd 0101', 'asr', 1, plain],
  ['1001 010d dddd 0110', 'lsr', 1, plain],
  ['1001 010d dddd 0111', 'ror', 1, plain],
  ['1001 010d dddd 1010', 'dec', 1, plain],
  ['1001 010k kkkk 110k', 'jmp', 3, far],
  ['1001 010k kkkk 111k', 'call', 4, far],
  ['1001 0100 0bbb 1000', 'bset', 1, plain],
  ['1001 0100 1bbb 1000', 'bclr', 1, plain],
  ['1001 0100 0000 1001', 'ijmp', 2, plain],
  ['1001 0101 0000 1001', 'icall', 3, plain],
  ['1001 0101 0000 1000', 'ret', 4, plain],
  ['1001 0101 0001 1000', 'reti', 4, plain],
  ['1001 0101 1000 1000', 'sleep', 1, plain],
  ['1001 0101 1001 1000', 'nop', 1, plain], // BREAK, with no debugger attached
  ['1001 0101 1010 1000', 'wdr', 1, plain],
  ['1001 0101 1100 1000', 'lpm', 3, via(Z)],
  ['1001 0101 1110 1000', 'spm', 1, plain],
  ['1001 0110 kkdd kkkk', 'adiw', 2, wordImmediate],
  ['1001 0111 kkdd kkkk', 'sbiw', 2, wordImmediate],
  ['1001 1000 kkkk kbbb', 'cbi', 2, port],
  ['1001 1001 kkkk kbbb', 'sbic', 1, port],
  ['1001 1010 kkkk kbbb', 'sbi', 2, port],
  ['1001 1011 kkkk kbbb', 'sbis', 1, port],
  ['1001 11rd dddd rrrr', 'mul', 2, plain],
  ['1011 0kkd dddd kkkk', 'lds', 1, port],
  ['1011 1kkd dddd kkkk', 'sts', 1, port],
  ['1100 kkkk kkkk kkkk', 'jmp', 2, near],
  ['1101 kkkk kkkk kkkk', 'call', 3, near],
  ['1111 00kk kkkk kbbb', 'brbs', 1, branch],
  ['1111 01kk kkkk kbbb', 'brbc', 1, branch],
  ['1111 100d dddd 0bbb', 'bld', 1, plain],
  ['1111 101d dddd 0bbb', 'bst', 1, plain],
  ['1111 110d dddd 0bbb', 'sbrc', 1, plain],
  ['1111 111d dddd 0bbb', 'sbrs', 1, plain],
];

const MATCHERS = ENCODINGS.map(([spaced, op, cycles, format]) => {
  const pattern = spaced.replaceAll(' ', '');
  const mask = Number.parseInt(pattern.replace(/0/g, '1').replace(/[a-z]/g, '0'), 2);
  return { pattern, mask, bits: Number.parseInt(pattern.replace(/[a-z]/g, '0'), 2), op, cycles, format };
});

function gather(opcode: number, pattern: string, letter: string): number {
  let value = 0;
  for (let at = pattern.indexOf(letter); at >= 0; at = pattern.indexOf(letter, at + 1)) {
    value = (value << 1) | ((opcode >> (15 - at)) & 1);
  }
  return value;
}

export function decode(flash: Uint16Array, pc: number): Instruction {
  const opcode = flash[pc] ?? 0xffff;
  const illegal: Instruction = { op: 'illegal', pc, words: 1, cycles: 1, d: 0, r: 0, k: 0, bit: 0, step: 0 };
  const match = MATCHERS.find(({ mask, bits }) => (opcode & mask) === bits);
  if (!match) return illegal;
  const operands = match.format((letter) => gather(opcode, match.pattern, letter), pc, flash[pc + 1] ?? 0);
  const { words = 1, d = 0, r = 0, k = 0, bit = 0, step = 0 } = operands;
  return pc + words > flash.length ? illegal : { op: match.op, pc, words, cycles: match.cycles, d, r, k, bit, step };
}
