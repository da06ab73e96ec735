import type { Band } from '../../../firmware-model/part15/bands.ts';
import { fieldOf } from '../../analyser/decibels.ts';
import { formatHz, formatNumber } from '../../format.ts';

/** The unit in which a clause states its limit. Every level is held as dBm EIRP until it is shown. */
export type Unit = 'µV/m' | 'dBm';

export function formatFigure(eirpDbm: number, unit: Unit): string {
  if (unit === 'dBm') return formatNumber(eirpDbm);
  const field = fieldOf(eirpDbm);
  return formatNumber(field, Math.min(Math.max(2 - Math.floor(Math.log10(field)), 0), 6));
}

export function formatLevel(eirpDbm: number, unit: Unit): string {
  return `${formatFigure(eirpDbm, unit)} ${unit}`;
}

export function formatBand({ fromHz, toHz }: Band): string {
  const [from, to] = [formatHz(fromHz), formatHz(toHz)];
  if (from === to) return from;
  const [figure, unit] = from.split(' ');
  return `${unit && to.endsWith(` ${unit}`) ? figure : from} to ${to}`;
}

const MOST_BANDS_NAMED = 3;

export function formatBands(bands: readonly Band[]): string {
  const more = bands.length - MOST_BANDS_NAMED;
  return listed([...bands.slice(0, MOST_BANDS_NAMED).map(formatBand), ...(more > 0 ? [`${more} more`] : [])]);
}

/** "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : (items[0] ?? '');
}

/** Reasons that may hold commas of their own. */
export function reasoned(reasons: Iterable<string>): string {
  return [...reasons].join(', and ');
}

export type Remark = string | false | undefined;

/** Clauses joined by semicolons, less those that do not apply. */
export function remarks(...clauses: Remark[]): string {
  return clauses.filter(Boolean).join('; ');
}

export function ordinal(count: number): string {
  return `${count}${count === 2 ? 'nd' : count === 3 ? 'rd' : 'th'}`;
}
