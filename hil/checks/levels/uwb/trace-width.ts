/** The −10 dB bandwidth of §15.250(b), from a trace. */
import { type Band, UWB_MIN_BANDWIDTH_HZ } from '../../../../firmware-model/part15/bands.ts';
import { merged, overlap } from '../../../analyser/ranges.ts';
import { type Finding, notAssessed } from '../../check.ts';
import type { Hump } from '../traces/fundamental.ts';
import { holds, resolutionAt, stepAt, widthOf } from '../traces/shape.ts';
import { formatBands, remarks } from '../wording.ts';
import { bandwidthFinding, type Grounds } from './widths.ts';

/** A stretch within this of the top may be another hop. A weaker one is a sidelobe. */
const HOP_SPREAD_DB = 6;

/** A dip is ripple within one emission if it is no wider than this, or than this share of the main stretch. */
const RIPPLE = { hertz: 5e6, share: 0.1 };

/** In a trace's resolution. */
const WIDEST_LINE = 3;
const WIDEST_SPIKE_HZ = 15e6;

/** §15.250(b) is for one fundamental frequency, so the room between two hops is no bandwidth. */
export function widthFinding(hump: Hump, grounds: Grounds): Finding {
  const { survey, top, pieces } = hump;
  const holdsTop = (band: Band): boolean => holds(band, top.hertz);
  const parts = merged(pieces, Math.max(RIPPLE.hertz, RIPPLE.share * widthOf(pieces.find(holdsTop) ?? hump)));
  const outer = bandwidthFinding(widthOf(hump), grounds);
  if (outer.verdict === 'fail') return outer;
  if (widthOf(hump) <= WIDEST_LINE * stepAt(survey, top.hertz)) {
    return notAssessed(outer.id, `the points of ${survey.name} lie too far apart to tell its emission from a tone`);
  }
  if (parts.length === 1) return outer;
  const apart = `${survey.name} shows separate emissions, at ${formatBands(parts)}`;
  const isLine = (band: Band): boolean => widthOf(band) <= WIDEST_LINE * resolutionAt(survey, top.hertz);
  const strongest = parts.find(holdsTop) ?? hump;
  // Spectral lines, or the spikes of a ragged trace, look like narrow hops.
  if (parts.length > 2 && (isLine(strongest) || widthOf(strongest) <= WIDEST_SPIKE_HZ)) {
    if (survey.motion === 'stopped') return outer;
    return notAssessed(outer.id, `${apart}: add "hopping: stopped" if they are the lines of one pulse train, not hops`);
  }
  const main = bandwidthFinding(widthOf(strongest), grounds);
  const strong = pieces.filter((piece) => piece.top.dbm >= top.dbm - HOP_SPREAD_DB && !isLine(piece));
  const narrow = parts.some(
    (part) => widthOf(part) < UWB_MIN_BANDWIDTH_HZ && strong.some((piece) => overlap(piece, part)),
  );
  if (main.verdict === 'pass' && narrow) return notAssessed(main.id, `${apart}: measure each with the hopping stopped`);
  return { ...main, summary: remarks(main.summary, `${apart}, and the strongest is judged`) };
}
