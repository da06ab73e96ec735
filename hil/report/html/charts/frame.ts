import { type Content, html, type Markup } from '../markup.ts';
import type { Scale, Tick } from './scale.ts';

/** Charts share these, so that those of one run stand above one another with their times in line. */
const WIDTH = 940;
export const LEFT = 116;
export const RIGHT = 916;
/** Room under a plot for its ticks and the name of its axis. */
export const AXIS_HEIGHT = 40;

export interface Box {
  top: number;
  bottom: number;
}

/** What marks the wrong side of a limit, with or without colour. A page holds it once, for all its charts. */
export const HATCHING = html`<svg class="definitions" aria-hidden="true"><defs>
  <pattern id="forbidden" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
  <path class="hatch-forbidden" d="M3 0V6"/></pattern></defs></svg>`;

/** `description` is what a screen reader says in place of the picture. */
export function chart(description: string, height: number, content: Content, width = WIDTH): Markup {
  return html`<svg class="chart" viewBox="0 0 ${width} ${height}" role="img" aria-label="${description}">${content}</svg>`;
}

export function border({ top, bottom }: Box): Markup {
  return html`<path class="border" d="M${LEFT} ${top}H${RIGHT}V${bottom}H${LEFT}Z"/>`;
}

export function bottomAxis({ top, bottom }: Box, x: Scale, ticks: readonly Tick[], title: string): Markup {
  return html`<path class="grid" d="${ticks.map(({ value }) => `M${x(value)} ${top}V${bottom + 4}`)}"/>
    ${ticks.map(({ value, label }) => label && html`<text class="mid" x="${x(value)}" y="${bottom + 18}">${label}</text>`)}
    <text class="mid faint" x="${(LEFT + RIGHT) / 2}" y="${bottom + 35}">${title}</text>`;
}

export function leftAxis({ top, bottom }: Box, y: Scale, ticks: readonly Tick[], title: string): Markup {
  return html`<path class="grid" d="${ticks.map(({ value }) => `M${LEFT - 4} ${y(value)}H${RIGHT}`)}"/>
    ${ticks.map(({ value, label }) => label && html`<text class="end" x="${LEFT - 8}" y="${y(value)}" dy="4">${label}</text>`)}
    <text class="mid faint" transform="translate(${LEFT - 68} ${(top + bottom) / 2}) rotate(-90)">${title}</text>`;
}

/** Hatches the full width of a plot between two heights. */
export function forbidden(top: number, bottom: number): Content {
  return bottom > top && html`<path class="forbidden" d="M${LEFT} ${top}H${RIGHT}V${bottom}H${LEFT}Z"/>`;
}

/** A polyline's path, without the points that a level run passes straight through. */
export function pathThrough(points: readonly (readonly [x: number, y: number])[]): string {
  const kept = points.filter(([x, y], index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    return before?.[1] !== y || after?.[1] !== y || (x - before[0]) * (after[0] - x) <= 0;
  });
  // A line of no length still gets its round cap, so a lone point shows.
  return kept.length === 0 ? '' : `M${kept.map(([x, y]) => `${x} ${y}`).join(' ')}${kept.length === 1 ? 'h0' : ''}`;
}

/** What each style of line stands for. `style` is the class of the line. */
export function legend(entries: readonly { style: string; label: Content }[]): Markup {
  return html`<ul class="legend">${entries.map(
    ({ style, label }) =>
      html`<li><svg viewBox="0 0 28 10" aria-hidden="true"><path class="${style}" d="M1 5H27"/></svg><span>${label}</span></li>`,
  )}</ul>`;
}
