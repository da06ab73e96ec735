import type { Line, Marker, Spectrum } from '../../../checks/levels/exhibits.ts';
import { formatHz, formatNumber } from '../../../format.ts';
import { html, type Markup } from '../markup.ts';
import { AXIS_HEIGHT, border, bottomAxis, chart, LEFT, leftAxis, legend, pathThrough, RIGHT } from './frame.ts';
import { linear, linearTicks, logarithmic, logTicks, type Scale } from './scale.ts';

const BOX = { top: 10, bottom: 270 };
/** As many as report.css has styles for. */
const STYLES = 4;
const MOST_DASHED_PIECES = 8;
/** The width of the hatching along a mask's forbidden side. */
const FRINGE = 7;

/** A chart with its key. `stamp` is written across its corner, so that it stays in a picture cut from the page. */
export function spectrumChart(spectrum: Spectrum, stamp?: string): Markup {
  const { fromHz, toHz, logFrequency, bottom, top, curves, masks, markers, unit } = spectrum;
  const span = [fromHz, toHz] as const;
  const x = (logFrequency ? logarithmic : linear)(span, [LEFT, RIGHT]);
  const y = linear([bottom, top], [BOX.bottom, BOX.top]);
  const frequencyAxis = logFrequency
    ? bottomAxis(BOX, x, logTicks(span, 3.5, shortHz), 'frequency')
    : bottomAxis(BOX, x, linearTicks(span, 12, 1e6), 'MHz');
  const pathOf = ({ pieces }: Line): string[] =>
    pieces.map((piece) => pathThrough(piece.map(([hertz, level]) => [x(hertz), y(level)])));
  // Dashes would be lost among the gaps of a mask in many pieces, such as the restricted bands.
  const maskStyle = (index: number): string =>
    (masks[index]?.pieces.length ?? 0) > MOST_DASHED_PIECES ? 'limit-broken' : `limit limit-${index % STYLES}`;
  const curveStyle = (index: number): string => `curve curve-${index % STYLES}`;
  const picture = html`${frequencyAxis}${leftAxis(BOX, y, linearTicks([bottom, top], 10), unit)}
    ${masks.map((mask) => fringe(mask, x, y))}
    ${curves.map((curve, index) => html`<path class="${curveStyle(index)}" d="${pathOf(curve)}"/>`).reverse()}
    ${masks.map((mask, index) => html`<path class="${maskStyle(index)}" d="${pathOf(mask)}"/>`)}
    ${markers.map((marker, index) => markerAt(x(marker.hertz), y(marker.level), index))}
    ${stamp && html`<text class="stamp halo" x="${LEFT + 10}" y="${BOX.top + 18}">${stamp}</text>`}
    ${border(BOX)}`;
  const key = [
    legend(
      curves.map(({ label, settings, basis, judged }, index) => ({
        style: curveStyle(index),
        label: html`${label}: <span class="faint">${settings}; ${basis}${!judged && '; not judged'}</span>`,
      })),
    ),
    legend(masks.map(({ label }, index) => ({ style: maskStyle(index), label }))),
  ];
  return html`${chart(spectrum.title, BOX.bottom + AXIS_HEIGHT, picture)}${key}${markerKey(markers, unit)}
    ${spectrum.note && html`<p class="remark">${spectrum.note}</p>`}`;
}

function shortHz(hertz: number): string {
  return hertz >= 1e9 ? `${formatNumber(hertz / 1e9)} GHz` : formatHz(hertz);
}

function fringe({ pieces }: Line, x: Scale, y: Scale): Markup {
  const outlines = pieces.map((piece) => {
    const edge = piece.map(([hertz, level]) => [x(hertz), y(level)] as const);
    const above = edge.map(([across, down]) => [across, Math.max(BOX.top, Math.round(down - FRINGE))] as const);
    return edge.length > 1 && `${pathThrough([...edge, ...above.reverse()])}Z`;
  });
  return html`<path class="forbidden" d="${outlines}"/>`;
}

/** Numbered as on an analyser's screen: labels in the plot would run into one another. */
function markerAt(x: number, y: number, index: number): Markup {
  return html`<path class="marker" d="M${x} ${y}m0 -4l4 4l-4 4l-4 -4Z"/>
    <text class="mid halo strong" x="${x}" y="${y}" dy="${y < BOX.top + 20 ? 17 : -8}">${index + 1}</text>`;
}

function markerKey(markers: readonly Marker[], unit: string): Markup | false {
  return (
    markers.length > 0 &&
    html`<ul class="legend">${markers.map(
      ({ label, hertz, level }, index) =>
        html`<li><b class="marker-number">◇ ${index + 1}</b><span>${label}: <span class="faint">${formatHz(hertz)}, ${formatNumber(level, 1)} ${unit}</span></span></li>`,
    )}</ul>`
  );
}
