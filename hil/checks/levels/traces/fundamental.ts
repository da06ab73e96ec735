/** Finding the transmitter's own emission in a trace. */
import type { Band } from '../../../../firmware-model/part15/bands.ts';
import { STANDARD_RBW_HZ } from '../../../analyser/filter.ts';
import type { CheckId } from '../../catalogue.ts';
import { type Finding, notAssessed } from '../../check.ts';
import { leastMargin } from '../verdict.ts';
import { type Remark, reasoned, remarks } from '../wording.ts';
import { fitnessOf, type Procedure, ROUNDING, type Survey } from './fitness.ts';
import { caveats } from './levels.ts';
import type { Traced } from './settle.ts';

/** Where a system's fundamental must show, and how far from there it is followed. */
export interface Haunt {
  band: Band;
  surroundings: Band;
}

/** From the lowest to the highest frequency that lies within some decibels of the top. */
export interface Hump extends Band {
  survey: Survey;
  topHz: number;
  /** The trace falls below that at both ends. */
  whole: boolean;
}

/** Less than this above the quietest tenth of a trace is taken for noise. */
const PROMINENCE_DB = 10;

/** This share of the points at each end must lie below the edge: on noise, the last one alone may by chance. */
const MARGIN_SHARE = 0.02;

/** Undefined if the trace shows nothing in the band. */
export function humpIn(survey: Survey, { band, surroundings }: Haunt, dropDb: number): Hump | undefined {
  const points = survey.frequenciesHz
    .map((hertz, index) => ({ hertz, dbm: survey.levelsDbm[index] ?? -Infinity }))
    .filter(({ hertz }) => hertz >= surroundings.fromHz && hertz <= surroundings.toHz);
  const ranked = points.toSorted((a, b) => b.dbm - a.dbm);
  const [top, quiet] = [ranked[0], ranked[Math.floor(0.9 * ranked.length)]];
  const inBand = ranked.find(({ hertz }) => hertz >= band.fromHz && hertz <= band.toHz);
  if (!top || !quiet || !inBand || inBand.dbm - quiet.dbm < PROMINENCE_DB) return undefined;
  const edgeDbm = top.dbm - dropDb;
  const first = points.findIndex(({ dbm }) => dbm >= edgeDbm);
  const last = points.findLastIndex(({ dbm }) => dbm >= edgeDbm);
  const crossing = (inner: number, outer: number): number => {
    const [a = top, b] = [points[inner], points[outer]];
    return b ? a.hertz + ((b.hertz - a.hertz) * (a.dbm - edgeDbm)) / (a.dbm - b.dbm) : a.hertz;
  };
  const whole = Math.min(first, points.length - 1 - last) >= Math.max(1, Math.floor(MARGIN_SHARE * points.length));
  return { survey, fromHz: crossing(first, first - 1), toHz: crossing(last, last + 1), topHz: top.hertz, whole };
}

export function humpsIn(surveys: readonly Survey[], haunt: Haunt, dropDb: number): Hump[] {
  return surveys.flatMap((survey) => humpIn(survey, haunt, dropDb) ?? []);
}

/** What traces must cover to have seen the fundamental. Undefined if none holds all of it. */
export function wholeHumps(surveys: readonly Survey[], haunt: Haunt): Band[] | undefined {
  // A wide filter makes the emission look wider than it is.
  const sharp = surveys.filter(({ rbwHz = 0 }) => rbwHz <= STANDARD_RBW_HZ * ROUNDING);
  const humps = humpsIn(sharp.length > 0 ? sharp : surveys, haunt, PROMINENCE_DB);
  return humps.some(({ whole }) => whole) ? humps : undefined;
}

/** The worst of `judge`'s findings on the humps that were measured with a peak detector in 1 MHz, as bandwidths are. */
export function bandwidthVerdict(
  id: CheckId,
  humps: readonly Hump[],
  procedure: Procedure,
  judge: (hump: Hump) => Finding,
): Traced | undefined {
  const findings: Finding[] = [];
  const flaws: string[] = [];
  for (const hump of humps) {
    const { survey } = hump;
    const fitness = fitnessOf(survey, { rbwHz: STANDARD_RBW_HZ, detector: 'peak' }, procedure);
    const reasons = new Set([...fitness.low, ...fitness.high]);
    if (!hump.whole) reasons.add('the emission does not fall far enough within its span');
    if (reasons.size > 0) flaws.push(`${survey.name} cannot settle it, since ${reasoned(reasons)}`);
    else findings.push(withResolution(judge(hump), hump, caveats(survey, fitness)));
  }
  const finding = leastMargin(findings) ?? (flaws.length > 0 ? notAssessed(id, remarks(...flaws)) : undefined);
  return finding && { finding };
}

/** A frequency read from a trace is as uncertain as its points are far apart. */
function withResolution(finding: Finding, { survey, topHz }: Hump, more: Remark[]): Finding {
  const { frequenciesHz, name } = survey;
  const index = Math.max(1, frequenciesHz.indexOf(topHz));
  const uncertainty = (frequenciesHz[index] ?? 0) - (frequenciesHz[index - 1] ?? 0);
  const marginal = Math.abs(finding.margin ?? 0) < uncertainty;
  return { ...finding, uncertainty, marginal, summary: remarks(finding.summary, `from ${name}`, ...more) };
}
