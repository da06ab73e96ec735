/** Telling an AVIS's own signal from what else its traces show. */
import { AVIS_BANDS, type Band } from '../../../../firmware-model/part15/bands.ts';
import { STANDARD_RBW_HZ } from '../../../analyser/filter.ts';
import { hull, merged, overlap, within } from '../../../analyser/ranges.ts';
import type { Survey } from '../traces/fitness.ts';
import {
  CLEAR_OF_NOISE_DB,
  extentOf,
  floorOf,
  holds,
  type Point,
  PROMINENCE_DB,
  pointsIn,
  resolutionAt,
  runsAbove,
  topOf,
  widthOf,
  withSkirts,
} from '../traces/shape.ts';

export const SURROUNDINGS: Band = { fromHz: 2400e6, toHz: 4400e6 };

/** What one of the four bands holds of an emission, down to 20 dB below its top. */
export interface Lobe extends Band {
  survey: Survey;
  band: Band;
  topDbm: number;
  /** Too wide for a tone. */
  wide: boolean;
  /** The trace holds both of its ends. */
  whole: boolean;
  /** With its skirts, which may reach just past the band's edge. */
  reach: Band;
}

export interface SweptRange {
  /** Within the four bands, but for skirts. Empty if neither the run nor a trace shows it. */
  ranges: Band[];
  /** The carrier or the sweep, in each trace that shows it. */
  carriers: Lobe[];
  source: 'the run' | 'the running sweep' | 'the strongest carrier';
}

const LOBE_DROP_DB = 20;

/** A sweep's level varies by no more than this. What is weaker is a spur. */
const FLATNESS_DB = 6;

/** In a trace's resolution: how wide a tone can look, and a dip within one ragged emission. */
const [WIDEST_TONE, WIDEST_DIP] = [5, 2];

/** How far a skirt may reach past a band's edge, in RBWs of at least 1 MHz. */
const LONGEST_SKIRT = 2;

function lobesIn(survey: Survey): Lobe[] {
  const points = pointsIn(survey, SURROUNDINGS);
  const floorDbm = floorOf(points);
  const lobesOf = (run: Point[]): Lobe[] => {
    const top = topOf(run);
    if (top.dbm < floorDbm + PROMINENCE_DB) return [];
    const resolutionHz = resolutionAt(survey, top.hertz);
    const stretches = merged(runsAbove(run, top.dbm - LOBE_DROP_DB).map(extentOf), WIDEST_DIP * resolutionHz);
    const main = stretches.find((stretch) => holds(stretch, top.hertz));
    const core = run.filter(({ hertz }) => main && holds(main, hertz));
    const wide = widthOf(extentOf(core)) > WIDEST_TONE * resolutionHz;
    const whole = [points[0], points.at(-1)].every(
      (end) => end && (!core.includes(end) || end.dbm <= top.dbm - PROMINENCE_DB),
    );
    return AVIS_BANDS.flatMap((band) => {
      const inside = core.filter(({ hertz }) => holds(band, hertz));
      const topDbm = topOf(inside).dbm;
      // The skirt of an emission outside the band is no part of a sweep.
      if (!holds(band, top.hertz) && !(wide && topDbm >= top.dbm - FLATNESS_DB)) return [];
      const slackHz = LONGEST_SKIRT * Math.max(survey.rbwHz ?? 0, STANDARD_RBW_HZ);
      const bounds = { fromHz: band.fromHz - slackHz, toHz: band.toHz + slackHz };
      const extent = extentOf(inside);
      const reach = overlap(withSkirts(survey, extent), bounds) ?? extent;
      return [{ ...extent, survey, band, topDbm, wide, whole, reach }];
    });
  };
  return runsAbove(points, floorDbm + CLEAR_OF_NOISE_DB).flatMap(lobesOf);
}

function strongest(lobes: readonly Lobe[]): Lobe[] {
  const topDbm = lobes.reduce((most, lobe) => Math.max(most, lobe.topDbm), -Infinity);
  return lobes.filter((lobe) => lobe.topDbm >= topDbm - FLATNESS_DB);
}

/** Several stops may be held in one trace, but not in two bands: the weaker is then a spur. */
function stopsAmong(lobes: readonly Lobe[]): Lobe[] {
  const ranked = strongest(lobes).toSorted((a, b) => b.topDbm - a.topDbm);
  return ranked.filter((lobe) => ranked.find(({ survey }) => survey === lobe.survey)?.band === lobe.band);
}

/** A sweep covers all that lies between the places where it was seen, within each band. */
function spanned(lobes: readonly Lobe[]): Band[] {
  return AVIS_BANDS.map((band) => lobes.filter((lobe) => lobe.band === band))
    .filter(({ length }) => length > 0)
    .map(hull);
}

/** `modelled` is the range that the run's own sweep covered, if any. */
export function sweptRange(surveys: readonly Survey[], modelled: readonly Band[]): SweptRange {
  const all = surveys.flatMap(lobesIn);
  const inBeam = all.filter(({ survey }) => survey.direction === 'strongest');
  const lobes = inBeam.length > 0 ? inBeam : all;
  const sweeps = spanned(strongest(lobes.filter(({ wide, survey }) => wide && survey.motion !== 'stopped')));
  const shown = [...within(modelled, AVIS_BANDS), ...sweeps];
  // A stopped carrier looks like a spur, so it counts only where nothing better shows the sweep.
  const core = shown.length > 0 ? shown : spanned(stopsAmong(lobes));
  const inSweep = all.filter(({ reach }) => core.some((range) => overlap(range, reach)));
  const carriers = surveys.flatMap((survey) => strongest(inSweep.filter((lobe) => lobe.survey === survey)));
  return {
    ranges: merged([...core, ...carriers.map(({ reach }) => reach)]),
    carriers,
    source: sweeps.length > 0 ? 'the running sweep' : shown.length > 0 ? 'the run' : 'the strongest carrier',
  };
}
