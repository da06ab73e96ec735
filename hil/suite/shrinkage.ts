import { InputError } from '../errors.ts';
import { formatNumber } from '../format.ts';
import { ANGLE, DECIBELS, FREQUENCY, type Kind, PERCENT, RATE, TIME } from '../scenario/units/kinds.ts';
import { readQuantity } from '../scenario/units/quantity.ts';
import { SECOND } from '../signals/time.ts';

/** How much margin may be lost, for each kind of margin. A percentage covers the kinds that have no amount. */
export type Allowance = ReadonlyMap<Kind, number>;

interface Figures {
  measured?: number | null | undefined;
  margin?: number | null | undefined;
  headroom?: number | null | undefined;
  unit?: string | null | undefined;
}

/** Below this share of a margin, a difference is rounding between two machines' maths libraries. */
const ROUNDING = 1e-9;

export function parseAllowance(amounts: readonly string[]): Allowance {
  return new Map(
    amounts.map((amount) => {
      for (const kind of [PERCENT, DECIBELS, /hz/i.test(amount) ? FREQUENCY : RATE, TIME, ANGLE]) {
        const value = readQuantity(amount, kind, { min: 0 });
        if (typeof value === 'number') return [kind, value];
      }
      throw new InputError(`--max-shrink: "${amount}" must be an amount such as 10%, 0.5dB, 1MHz, 100/s, 2ms or 1deg`);
    }),
  );
}

const KINDS: Record<string, [kind: Kind, scale: number]> = {
  Hz: [FREQUENCY, 1],
  '1/s': [RATE, 1],
  s: [TIME, SECOND],
  deg: [ANGLE, 1],
};

/** A margin in the terms that engineers compare it in: field strengths as decibels under their limit. */
export function marginOf({ measured, margin, headroom, unit }: Figures): { kind: Kind; value: number } | undefined {
  const value = headroom ?? margin;
  if (value == null || !unit) return undefined;
  if (unit.startsWith('dB')) return { kind: DECIBELS, value };
  if (unit.includes('V/m'))
    return measured ? { kind: DECIBELS, value: 20 * Math.log10((measured + value) / measured) } : undefined;
  const [kind, scale] = KINDS[unit] ?? [];
  return kind && scale ? { kind, value: value * scale } : undefined;
}

/** Says by how much a margin has shrunk, if that is more than allowed. */
export function shrinkage(before: Figures, now: Figures, allowance: Allowance): string | undefined {
  const [was, is] = [marginOf(before), marginOf(now)];
  if (!was || !is || was.kind !== is.kind) return undefined;
  const { kind } = was;
  const percent = allowance.get(PERCENT) ?? 0;
  const allowed = allowance.get(kind) ?? (was.value * percent) / 100;
  if (was.value - is.value <= allowed + ROUNDING * was.value) return undefined;
  const limit = allowance.has(kind) ? kind.show(allowed) : `${formatNumber(percent)} %`;
  return `by ${kind.show(was.value - is.value)}, from ${kind.show(was.value)} to ${kind.show(is.value)}, and --max-shrink allows ${limit}`;
}
