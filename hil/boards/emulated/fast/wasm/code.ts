/** Just enough of WebAssembly to write its instructions as nested expressions, with named labels. */

/** A name for a block or loop. Numbers name the code at that word address. */
export type Label = string | number;

/** Bytes, sequences of them, and the two things whose encoding depends on how deeply they are nested. */
export type Code =
  | readonly (number | Code)[]
  | { readonly opening: number; readonly label: Label | undefined; readonly body: Code }
  | { readonly depthOf: Label };

/** An expression, or a constant. */
export type Value = Code | number;

const EMPTY_TYPE = 0x40;
const END = 0x0b;

/** LEB128. */
export function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [(value & 0x7f) | 0x80, ...signed(value >> 7)];
}

function push(value: Value): Code {
  return typeof value === 'number' ? [0x41, signed(value)] : value;
}

function unary(opcode: number): (operand: Value) => Code {
  return (operand) => [push(operand), opcode];
}

function binary(opcode: number): (left: Value, right: Value) => Code {
  return (left, right) => [push(left), push(right), opcode];
}

function loader(opcode: number): (address: Value, offset?: number) => Code {
  return (address, offset = 0) => [push(address), opcode, 0, unsigned(offset)];
}

function storer(opcode: number): (address: Value, value: Value) => Code {
  return (address, value) => [push(address), push(value), opcode, 0, 0];
}

export const isZero = unary(0x45);
export const equal = binary(0x46);
export const differ = binary(0x47);
export const below = binary(0x49);
export const atMost = binary(0x4c);
export const notBelow = binary(0x4f);
export const add = binary(0x6a);
export const subtract = binary(0x6b);
export const multiply = binary(0x6c);
export const divide = binary(0x6e);
export const and = binary(0x71);
export const or = binary(0x72);
export const xor = binary(0x73);
export const shiftLeft = binary(0x74);
export const shiftRight = binary(0x76);
export const signExtend8 = unary(0xc0);
export const load8 = loader(0x2d);
export const load16 = loader(0x2f);
export const store8 = storer(0x3a);
export const store16 = storer(0x3b);
export const store32 = storer(0x36);

/** Doubles, for counts of cycles. */
export const double = {
  of: unary(0xb7),
  load: loader(0x2b),
  store: storer(0x39),
  add: binary(0xa0),
  subtract: binary(0xa1),
  multiply: binary(0xa2),
  min: binary(0xa4),
  max: binary(0xa5),
  truncate: unary(0xaa),
  atLeast: binary(0x66),
};

export function choose(condition: Value, then: Value, otherwise: Value): Code {
  return [push(then), push(otherwise), push(condition), 0x1b];
}

export function get(local: number): Code {
  return [0x20, local];
}

export function set(local: number, value: Value): Code {
  return [push(value), 0x21, local];
}

export function call(index: number, ...parameters: Value[]): Code {
  return [parameters.map(push), 0x10, index];
}

/** Calls the function in a slot of the table. It has the module's first type. */
export function callSlot(slot: Value, ...parameters: Value[]): Code {
  return [parameters.map(push), push(slot), 0x11, 0, 0];
}

/** The same as a tail call: what that function returns, this one does. */
export function jumpToSlot(slot: Value, ...parameters: Value[]): Code {
  return [parameters.map(push), push(slot), 0x13, 0, 0];
}

/** A branch to `label` goes to the end of the body. */
export function block(label: Label, ...body: Code[]): Code {
  return { opening: 0x02, label, body };
}

/** A branch to `label` goes to the start of the body. */
export function loop(label: Label, ...body: Code[]): Code {
  return { opening: 0x03, label, body };
}

export function when(condition: Value, ...body: Code[]): Code {
  return [push(condition), { opening: 0x04, label: undefined, body }];
}

export function branch(label: Label): Code {
  return [0x0c, { depthOf: label }];
}

export function branchTable(index: Value, labels: readonly Label[], otherwise: Label): Code {
  return [push(index), 0x0e, unsigned(labels.length), [...labels, otherwise].map((label) => ({ depthOf: label }))];
}

export function encode(code: Code): number[] {
  const bytes: number[] = [];
  const levels = new Map<Label | undefined, number>();
  let level = 0;
  const write = (part: number | Code): void => {
    if (typeof part === 'number') bytes.push(part);
    else if (isSequence(part)) part.forEach(write);
    else if ('body' in part) {
      levels.set(part.label, ++level);
      bytes.push(part.opening, EMPTY_TYPE);
      write(part.body);
      bytes.push(END);
      levels.delete(part.label);
      level--;
    } else {
      const target = levels.get(part.depthOf);
      if (target === undefined) throw new Error(`a branch to ${part.depthOf} lies outside it`);
      write(unsigned(level - target));
    }
  };
  write(code);
  return bytes;
}

function isSequence(code: Code): code is readonly (number | Code)[] {
  return Array.isArray(code);
}
