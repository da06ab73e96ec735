import { type Code, encode, unsigned } from './code.ts';

/** Runs from a word address with a budget of cycles, and returns the address at which it stopped. */
export type Routine = (pc: number, budget: number) => number;
const PARAMETERS = 2;

/** What every routine of one translation shares. */
export interface Imports {
  memory: { readonly buffer: ArrayBuffer };
  table: { set(slot: number, routine: Routine): void };
  read(address: number, pc: number, left: number): number;
  write(address: number, value: number, mask: number, pc: number, left: number): number;
}

/** The indices by which a routine calls the imported functions. */
export const IMPORTED = { read: 0, write: 1 } as const;

/** Node's type definitions leave WebAssembly to the DOM's. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number }) => Imports['memory'];
  Table: new (shape: { element: 'anyfunc'; initial: number }) => Imports['table'];
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: { host: Imports }) => { exports: { run: Routine } };
};

const PAGE_BYTES = 0x10000;
const I32 = 0x7f;
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { types: 1, imports: 2, functions: 3, exports: 7, code: 10 } as const;
const KIND = { function: 0, table: 1, memory: 2 } as const;
const FUNCTION_REFERENCE = 0x70;
const END = 0x0b;

function sized(bytes: readonly number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

function name(text: string): number[] {
  return sized([...Buffer.from(text)]);
}

function signature(parameters: number): number[] {
  return [0x60, ...sized(new Array(parameters).fill(I32)), 1, I32];
}

function section(id: number, ...entries: number[][]): number[] {
  return [id].concat(sized([entries.length].concat(...entries)));
}

function imported(field: keyof Imports, ...description: number[]): number[] {
  return [...name('host'), ...name(field), ...description];
}

/** Undefined where Node runs without WebAssembly, or may not reserve the address space that a memory takes. */
export function createStorage(bytes: number, slots: number): Pick<Imports, 'memory' | 'table'> | undefined {
  if (typeof WebAssembly === 'undefined') return undefined;
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    return { memory, table: new WebAssembly.Table({ element: 'anyfunc', initial: slots }) };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Makes a routine of `body`. It has `locals` 32-bit locals, starting with its parameters. */
export function compile(body: Code, locals: number, host: Imports): Routine {
  const code = encode([1, locals - PARAMETERS, I32, body, END]);
  const codeSize = unsigned(code.length);
  const front = HEADER.concat(
    section(SECTION.types, signature(PARAMETERS), signature(3), signature(5)),
    section(
      SECTION.imports,
      imported('read', KIND.function, 1),
      imported('write', KIND.function, 2),
      imported('table', KIND.table, FUNCTION_REFERENCE, 0, 0),
      imported('memory', KIND.memory, 0, 1),
    ),
    section(SECTION.functions, [0]),
    section(SECTION.exports, [...name('run'), KIND.function, Object.keys(IMPORTED).length]),
    [SECTION.code, ...unsigned(1 + codeSize.length + code.length), 1, ...codeSize],
  );
  const bytes = new Uint8Array(front.length + code.length);
  bytes.set(front);
  bytes.set(code, front.length);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { host }).exports.run;
}
