import type { ElevationPlot } from '../../../checks/levels/exhibits.ts';
import { formatNumber } from '../../../format.ts';
import { html, type Markup } from '../markup.ts';
import { chart, legend } from './frame.ts';
import { linear, tenths } from './scale.ts';

const RADIUS = 170;
const ORIGIN = { x: 44, y: RADIUS + 26 };
const SIZE = { width: ORIGIN.x + RADIUS + 56, height: 2 * ORIGIN.y };
const RING_DB = 10;
const RINGS = 5;
const SPOKES_DEG = [-90, -60, -30, 0, 30, 60, 90];

/** A side view in polar form, with the antenna at the left and the horizontal running to the right. */
export function antennaChart(plot: ElevationPlot): Markup {
  const { points, aimDeg, limitDbuv, horizontalLimitDbuv, wedgeDeg, labelDeg } = plot;
  const outerDb = RING_DB * Math.ceil((Math.max(limitDbuv, ...points.map(([, level]) => level)) + 1) / RING_DB);
  const innerDb = Math.min(outerDb - RINGS * RING_DB, RING_DB * Math.floor(horizontalLimitDbuv / RING_DB - 1));
  const radius = linear([innerDb, outerDb], [0, RADIUS]);
  const rings = Array.from({ length: RINGS }, (_, ring) => outerDb - (ring * (outerDb - innerDb)) / RINGS);
  const horizontal = radius(horizontalLimitDbuv);
  const picture = html`
    <path class="wedge" d="M${at(0, 0)}L${arc(RADIUS, wedgeDeg, -wedgeDeg)}Z"/>
    <path class="grid" d="${rings.map((level) => `M${arc(radius(level), 90, -90)}`)}${SPOKES_DEG.map(spoke)}"/>
    <path class="forbidden" d="M${arc(RADIUS, 90, -90)}L${arc(radius(limitDbuv), -90, 90)}Z"/>
    <path class="forbidden" d="M${arc(radius(limitDbuv), wedgeDeg, -wedgeDeg)}L${arc(horizontal, -wedgeDeg, wedgeDeg)}Z"/>
    <path class="lobe" d="M${at(0, 0)}L${points.map(([degrees, level]) => `${at(radius(level), degrees)} `)}Z"/>
    <path class="limit" d="M${arc(radius(limitDbuv), 90, wedgeDeg)}L${arc(horizontal, wedgeDeg, -wedgeDeg)}L${arc(radius(limitDbuv), -wedgeDeg, -90)}"/>
    <path class="aim" d="${spoke(aimDeg)}"/>
    ${labelDeg !== undefined && html`<path class="restriction" d="${spoke(labelDeg)}${spoke(-labelDeg)}"/>`}
    ${rings.map((level) => html`<text class="end" x="${ORIGIN.x - 8}" y="${tenths(ORIGIN.y - radius(level))}" dy="4">${formatNumber(level, 0)}</text>`)}
    ${SPOKES_DEG.map((degrees) => html`<text class="mid" transform="translate(${at(RADIUS + 13 + 6 * Math.cos(radians(degrees)), degrees)})" dy="4">${formatNumber(degrees)}°</text>`)}
    <text class="mid faint" transform="translate(${ORIGIN.x - 16} ${ORIGIN.y + RADIUS / 2}) rotate(-90)">dBµV/m at 3 m</text>`;
  return chart('Field strength against elevation, with its limits', SIZE.height, picture, SIZE.width);
}

export function antennaKey({ antenna, basis, aimDeg, wedgeDeg, labelDeg, ...limits }: ElevationPlot): Markup {
  const microvolts = (dbuv: number): string => formatNumber(10 ** (dbuv / 20), 0);
  const limit = `${microvolts(limits.limitDbuv)} µV/m, and ${microvolts(limits.horizontalLimitDbuv)} µV/m within ±${wedgeDeg}° of the horizontal`;
  return legend([
    { style: 'lobe', label: html`field strength: <span class="faint">${antenna}; ${basis}</span>` },
    { style: 'limit', label: `limit: ${limit}` },
    { style: 'aim', label: `the antenna's axis, at ${formatNumber(aimDeg, 1)}°` },
    ...(labelDeg === undefined ? [] : [{ style: 'restriction', label: `the label's restriction, ±${labelDeg}°` }]),
  ]);
}

function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

function at(radius: number, degrees: number): string {
  const angle = radians(degrees);
  return `${tenths(ORIGIN.x + radius * Math.cos(angle))} ${tenths(ORIGIN.y - radius * Math.sin(angle))}`;
}

function spoke(degrees: number): string {
  return `M${at(0, 0)}L${at(RADIUS, degrees)}`;
}

/** The arc's first point, to follow a move or a line, and then the arc. */
function arc(radius: number, fromDeg: number, toDeg: number): string {
  return `${at(radius, fromDeg)}A${radius} ${radius} 0 0 ${Number(toDeg < fromDeg)} ${at(radius, toDeg)}`;
}
