import * as z from 'zod';
import type { Kind } from './kinds.ts';
import { caseSlip, respell } from './spelling.ts';

export interface Range {
  min?: number;
  /** A bound that is itself excluded. */
  above?: number;
  max?: number;
}

const MAX_LENGTH = 100;

/** A quantity's value in its kind's unit, or the reason why it has none. */
export function readQuantity(text: string, kind: Kind, range: Range = {}): number | string {
  if (text.length > MAX_LENGTH) return `this is too long to be ${kind.name}, such as ${kind.example}`;
  const spelt = respell(text);
  if (typeof spelt === 'string') return `"${text}" is not ${kind.name}, such as ${kind.example}: ${spelt}`;
  if (spelt.unit === '') return missingUnit(text, kind);
  const slip = caseSlip(spelt.unit);
  if (slip) return `"${text}": ${slip}`;
  const value = kind.read(spelt.value, spelt.unit);
  if (value === undefined) return `"${text}" is not ${kind.name}: use a unit as in ${kind.example}`;
  if (!Number.isFinite(value)) return `${text} is not a possible value`;
  if (range.above !== undefined && value <= range.above) return `${text} must be more than ${kind.show(range.above)}`;
  if (range.min !== undefined && value < range.min) return `${text} must be at least ${kind.show(range.min)}`;
  if (range.max !== undefined && value > range.max) return `${text} must be at most ${kind.show(range.max)}`;
  return value;
}

function missingUnit(value: unknown, kind: Kind): string {
  return `${value} needs a unit, as in ${kind.example}`;
}

/** The text of a quantity, for a key whose reading depends on more than one kind. */
export function quantityText(kind: Kind): z.ZodString {
  return z
    .string({
      error: ({ input }) => {
        if (typeof input === 'number') return missingUnit(input, kind);
        return `${input === undefined ? 'is missing: give' : 'must be'} ${kind.name}, such as ${kind.example}`;
      },
    })
    .meta({ pattern: '[^\\d\\s.,+-]', examples: [kind.example] });
}

/** A key that holds a quantity. Give a default with `.prefault('600 ms')`, which the JSON Schema then shows. */
export function quantity(kind: Kind, range: Range = {}): z.ZodType<number, string> {
  return quantityText(kind).transform((text, context) => {
    const value = readQuantity(text, kind, range);
    if (typeof value === 'number') return value;
    context.addIssue({ code: 'custom', message: value });
    return z.NEVER;
  });
}
