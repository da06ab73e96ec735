/** Finding the transmitter's own emission in a trace. */
import type { Band } from '../../../../firmware-model/part15/bands.ts';
import { hull, without } from '../../../analyser/ranges.ts';
import { isSharp, type Survey } from './fitness.ts';
import {
  CLEAR_OF_NOISE_DB,
  endCount,
  floorOf,
  type Point,
  PROMINENCE_DB,
  pointsIn,
  resolutionAt,
  runsAbove,
  spanOf,
  topOf,
  widthOf,
} from './shape.ts';

/** Where a system's fundamental belongs, and how far from there it is looked for. */
export interface Haunt {
  band: Band;
  surroundings: Band;
  /** The limit in the surroundings. A wide emission over it is a fundamental that has missed the band. */
  outsideDbm: number;
}

/** From the lowest to the highest frequency that lies within some decibels of the top. */
export interface Hump extends Band {
  survey: Survey;
  top: Point;
  /** Its unbroken stretches, in rising order. */
  pieces: (Band & { top: Point })[];
  /** The trace falls far enough at both ends. */
  whole: boolean;
  /** Whole or not, the trace holds the emission's top, and its edges stand clear of the noise. */
  crested: boolean;
  /** Nothing shows within the band. */
  stray: boolean;
}

/** A narrower emission outside the band is taken for a spur. */
const NARROWEST_STRAY_HZ = 20e6;

/** A top within this share of the points from where the trace cuts it off may be only a skirt's. */
const CUT_SHARE = 0.1;

function humpIn(survey: Survey, haunt: Haunt, dropDb: number): Hump | undefined {
  const points = pointsIn(survey, haunt.surroundings);
  const [top, floorDbm] = [topOf(points), floorOf(points)];
  const visibleDbm = floorDbm + Math.min(PROMINENCE_DB, dropDb);
  if (points.length === 0 || top.dbm < visibleDbm) return undefined;
  const edgeDbm = top.dbm - dropDb;
  const indexes = new Map(points.map((point, index) => [point, index]));
  const crossing = (inner: Point = top, direction: number): number => {
    const outer = points[(indexes.get(inner) ?? 0) + direction];
    return inner.hertz + (outer ? ((outer.hertz - inner.hertz) * (inner.dbm - edgeDbm)) / (inner.dbm - outer.dbm) : 0);
  };
  const pieces = runsAbove(points, edgeDbm).map((run) => ({
    fromHz: crossing(run[0], -1),
    toHz: crossing(run.at(-1), 1),
    top: topOf(run),
  }));
  const ends = [points, points.toReversed()].map((inwards) => ({
    falls: inwards.findIndex(({ dbm }) => dbm >= edgeDbm) >= endCount(points),
    turns: inwards.indexOf(top) > CUT_SHARE * points.length,
  }));
  return {
    ...hull(pieces),
    survey,
    top,
    pieces,
    whole: ends.every(({ falls }) => falls),
    crested: ends.every(({ falls, turns }) => falls || turns) && edgeDbm >= floorDbm + CLEAR_OF_NOISE_DB,
    stray: topOf(pointsIn(survey, haunt.band)).dbm < visibleDbm,
  };
}

/** Whether an emission outside the band is the transmitter's fundamental, and not something unwanted beside it. */
function hasMissedBand(hump: Hump, all: readonly Hump[], { band, outsideDbm }: Haunt): boolean {
  const { survey, top, pieces } = hump;
  const leastHz = Math.max(NARROWEST_STRAY_HZ, 3 * resolutionAt(survey, top.hertz));
  const wide = pieces.some((piece) => widthOf(piece) >= leastHz);
  const searchedBand = without([band], [spanOf(survey)]).length === 0;
  const outshone = all.some(
    (other) =>
      other.survey.detector === survey.detector &&
      other.survey.rbwHz === survey.rbwHz &&
      other.top.dbm > top.dbm + PROMINENCE_DB,
  );
  const alone = searchedBand && all.every(({ stray }) => stray);
  return wide && (hump.whole || hump.crested) && !outshone && (alone || top.dbm > outsideDbm);
}

/** The fundamental in each trace that shows it. */
export function humpsIn(surveys: readonly Survey[], haunt: Haunt, dropDb: number): Hump[] {
  const all = surveys.flatMap((survey) => humpIn(survey, haunt, dropDb) ?? []);
  return all.filter((hump) => !hump.stray || hasMissedBand(hump, all, haunt));
}

/** What traces must cover to have seen the fundamental. Undefined if none holds all of it. */
export function wholeHumps(surveys: readonly Survey[], haunt: Haunt): Band[] | undefined {
  const sharp = surveys.filter(isSharp);
  const chosen = sharp.length > 0 ? sharp : surveys;
  const humps = humpsIn(chosen, haunt, PROMINENCE_DB);
  if (humps.some(({ whole }) => whole)) return humps;
  // The edges of a faint emission are lost in the noise, so it may reach anywhere in the band.
  const faint = humpsIn(chosen, haunt, CLEAR_OF_NOISE_DB).some(({ whole, stray }) => whole && !stray);
  return faint ? [haunt.band] : undefined;
}
