import * as z from 'zod';
import { DIGITAL_PIN_COUNT, type Pin, parsePin, pinName } from '../signals/pins.ts';
import { suggest } from './suggest.ts';
import type { Kind } from './units/kinds.ts';
import { quantity, type Range } from './units/quantity.ts';

/** Reports a fault from inside a transform, at `path` below the value being read. */
export function reject(context: z.RefinementCtx, message: string, path: PropertyKey[] = []): never {
  context.addIssue({ code: 'custom', message, path });
  return z.NEVER;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A block of keys. An unknown key is an error that suggests the right one. */
export function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return `must be a block with the keys ${keys.join(', ')}`;
      const [key = ''] = issue.keys;
      return `unknown key "${key}": ${hintForKey(key) ?? suggest(key, keys)}`;
    },
  });
}

function hintForKey(key: string): string | undefined {
  if (/^\d/.test(key)) return 'inside { } a comma starts a new key, so write numbers without commas';
  return key.includes(':') ? 'put a space after the colon' : undefined;
}

/** What `section(shape)` yields. */
export type Fields<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

function plainWord(text: string): string {
  return text
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, '-');
}

/** JSON Schema's patterns have no flag for this. */
function inAnyCase(word: string): string {
  return word.replace(/[a-z]|[-.]/gi, (sign) =>
    sign === '-' ? '[-_ ]' : `[${sign.toLowerCase()}${sign.toUpperCase()}]`,
  );
}

/** One of a few words, in any case. */
export function choice<const Word extends string>(words: readonly Word[]): z.ZodType<Word, string> {
  return z
    .string({
      error: ({ input }) => `${input === undefined ? 'is missing: give' : 'must be'} one of ${words.join(', ')}`,
    })
    .meta({ anyOf: [{ enum: [...words] }, { pattern: `^(${words.map(inAnyCase).join('|')})$` }] })
    .transform(
      (text, context) =>
        words.find((word) => plainWord(word) === plainWord(text)) ??
        reject(context, `"${text}" is not known: ${suggest(text, words)}`),
    );
}

/** A block whose keys depend on its `kind`. Each of `schemas` has `kind` as a literal; `fallback`'s is optional. */
export function byKind<Schemas extends Record<string, z.ZodType>>(
  schemas: Schemas,
  fallback: keyof Schemas & string,
): z.ZodType<z.output<Schemas[keyof Schemas]>> {
  const kinds = choice(Object.keys(schemas));
  return either(Object.values(schemas), (value, context) => {
    if (!isMapping(value)) return reject(context, `must be a block of keys, such as { kind: ${fallback} }`);
    const kind = delegate(kinds, value.kind ?? fallback, context, ['kind']);
    const schema = schemas[kind];
    return schema ? (delegate(schema, { ...value, kind }, context) as z.output<Schemas[keyof Schemas]>) : z.NEVER;
  });
}

/** The forms that each `either` stands for, from which the JSON Schema is generated. */
export const ALTERNATIVES = new WeakMap<object, z.ZodType[]>();

/** A value with several forms. `read` picks the form itself, so that an error speaks of that form alone. */
export function either<Output>(
  forms: z.ZodType[],
  read: (value: unknown, context: z.RefinementCtx) => Output,
): z.ZodType<Output> {
  const input = z.unknown();
  ALTERNATIVES.set(input, forms);
  return input.transform(read);
}

/** Reads a value with another schema from inside a transform, passing its faults on. */
export function delegate<Output>(
  schema: z.ZodType<Output>,
  value: unknown,
  context: z.RefinementCtx,
  path: PropertyKey[] = [],
): Output {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  for (const issue of result.error.issues) context.addIssue({ ...issue, path: [...path, ...issue.path] });
  return z.NEVER;
}

export function list<Item>(item: z.ZodType<Item>): z.ZodArray<z.ZodType<Item>> {
  return z.array(item, { error: 'must be a list' });
}

/** One value or a list of them, read as a list. */
export function oneOrMore<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  const several = list(item).min(1, 'must not be an empty list');
  return either([item, several], (value, context) =>
    Array.isArray(value) ? delegate(several, value, context) : [delegate(item, value, context)],
  );
}

export type Interval = readonly [low: number, high: number];

/** `[low, high]`. */
export function interval(kind: Kind, range: Range = {}): z.ZodType<Interval, [string, string]> {
  const end = quantity(kind, range);
  return z
    .tuple([end, end], { error: `must be a list of two: [from, to], each ${kind.name}` })
    .refine(([low, high]) => low < high, 'must run from the lower end to the higher');
}

export const flag = z.boolean({ error: 'must be true or false' });

/** Free text. A bare number, as in `name: 2024`, is text too. */
export const text = z.union([z.string(), z.number().transform(String)], { error: 'must be text' });

/** A file's path. The key has to be named `file`, `firmware` or `module`: that is how paths.ts finds it. */
export const path = z
  .string({ error: ({ input }) => `${input === undefined ? 'is missing: give' : 'must be'} a path` })
  .min(1, 'must be a path');

/** A digital pin, or why `name` is none. */
export function readDigitalPin(name: string): Pin | string {
  const pin = parsePin(name);
  if (pin === undefined) return `the board has no pin ${name}: use D0 to D13 or A0 to A5`;
  return pin < DIGITAL_PIN_COUNT ? pin : `${pinName(pin)} is an analogue input only`;
}

export const pin = z
  .union([z.string(), z.number()], { error: 'must be a pin, such as D8' })
  .meta({ examples: ['D8'] })
  .transform((name, context) => {
    const found = readDigitalPin(String(name));
    return typeof found === 'number' ? found : reject(context, found);
  });
