/** Attached traces against a mask. */
import type { Band } from '../../../../firmware-model/part15/bands.ts';
import { marginDb, toDb } from '../../../analyser/decibels.ts';
import { limitAt, type Mask, type Step } from '../../../analyser/mask.ts';
import { merged, within, without } from '../../../analyser/ranges.ts';
import { formatHz, formatNumber } from '../../../format.ts';
import type { CheckId } from '../../catalogue.ts';
import { notAssessed } from '../../check.ts';
import { describeLevel, exceeds, type Level, levelFinding, worstOf } from '../verdict.ts';
import { formatBands, listed, type Remark, reasoned, remarks, type Unit } from '../wording.ts';
import { type Fitness, fitnessOf, type Procedure, ROUNDING, type Survey } from './fitness.ts';
import type { Traced } from './settle.ts';
import { CLEAR_OF_NOISE_DB, floorOf, holds, pointsIn } from './shape.ts';

export interface TracedLevel extends Level {
  hertz: number;
  survey: Survey;
  fitness: Fitness;
  step: Step;
}

/** What some traces show of a mask's range. */
export interface Search {
  /** The worst reading that is over its limit by more than it can be too high. */
  failure: TracedLevel | undefined;
  /** The worst within its limit that can only be too high. A true reading counts before a bound at the same place. */
  closest: TracedLevel | undefined;
  /** Where such readings lie. */
  cleared: Band[];
  /** Readings over their limits that prove no failure, and that no other trace clears. */
  alarms: TracedLevel[];
  /** Why traces within the range clear none of it. */
  flaws: string[];
}

/** A peak detector holds the highest level between two points, but a wider gap than this many RBWs is no sweep. */
const WIDEST_PEAK_BIN = 200;

/** Whether a trace has seen all that lies between a point and the next. */
function bridges({ frequenciesHz, rbwHz = 0, detector }: Survey, index: number): boolean {
  const gapAfter = (point: number): number =>
    (frequenciesHz[point + 1] ?? Infinity) - (frequenciesHz[point] ?? -Infinity);
  const gapHz = gapAfter(index);
  if (gapHz <= rbwHz * ROUNDING) return true;
  // Far wider than its neighbours, a gap is a hole between two segments.
  const even = gapHz <= 3 * Math.min(gapAfter(index - 1), gapAfter(index + 1));
  return detector === 'peak' && even && gapHz <= WIDEST_PEAK_BIN * rbwHz;
}

/** The range that a point answers for: half way to each neighbour, if it has seen what lies between. */
function binOf(survey: Survey, index: number): Band {
  const { frequenciesHz } = survey;
  const hertz = frequenciesHz[index] ?? 0;
  return {
    fromHz: bridges(survey, index - 1) ? (hertz + (frequenciesHz[index - 1] ?? hertz)) / 2 : hertz,
    toHz: bridges(survey, index) ? (hertz + (frequenciesHz[index + 1] ?? hertz)) / 2 : hertz,
  };
}

/** One trace against one step. */
function* readings(survey: Survey, step: Step, procedure: Procedure): Generator<Reading> {
  const { frequenciesHz, levelsDbm, uncertaintyDb } = survey;
  const fitness = fitnessOf(survey, step, procedure);
  if (survey.rbwHz !== undefined && !frequenciesHz.some((_, index) => bridges(survey, index))) {
    fitness.low.push('its points lie too far apart for its RBW to see what is between them');
  }
  // A point beside the step may hold a level from inside it or from outside.
  const beside = { ...fitness, high: [...fitness.high, 'its nearest point lies outside the range'], highDb: Infinity };
  for (let index = 0; index < frequenciesHz.length; index++) {
    if ((frequenciesHz[index + 1] ?? Infinity) < step.fromHz) continue;
    if ((frequenciesHz[index - 1] ?? 0) > step.toHz) return;
    const [hertz = 0, levelDbm = 0] = [frequenciesHz[index], levelsDbm[index]];
    const inside = hertz >= step.fromHz && hertz <= step.toHz;
    const [bin] = within([binOf(survey, index)], [step]);
    if (!bin || (!inside && bin.fromHz === bin.toHz)) continue;
    const limitDbm = limitAt(step, hertz);
    yield {
      hertz,
      levelDbm,
      limitDbm,
      bin,
      step,
      survey,
      fitness: inside ? fitness : beside,
      uncertaintyDb,
      basis: 'measured',
      where: '',
    };
  }
}

type Reading = TracedLevel & { bin: Band };

function covers(bands: readonly Band[], { fromHz, toHz }: Band): boolean {
  return bands.some((band) => band.fromHz <= fromHz && band.toHz >= toHz);
}

function clearedBy(readings: readonly Reading[]): Band[] {
  return merged(readings.map(({ bin }) => bin).filter(({ fromHz, toHz }) => fromHz < toHz));
}

/** Where a trace misses the fundamental that others show, so that its low readings prove nothing. */
export type BlindSpots = (survey: Survey) => readonly Band[];

export function search(surveys: readonly Survey[], mask: Mask, procedure: Procedure, blindSpots?: BlindSpots): Search {
  const sorted: Record<'failures' | 'alarms' | 'exact' | 'bounds', Reading[]> = {
    failures: [],
    alarms: [],
    exact: [],
    bounds: [],
  };
  const flaws = new Map<Survey, string[]>();
  for (const survey of surveys) {
    const blind = blindSpots?.(survey) ?? [];
    for (const step of mask) {
      for (const reading of readings(survey, step, procedure)) {
        const { low, high, highDb } = reading.fitness;
        if (exceeds(reading))
          sorted[marginDb(reading.limitDbm + highDb, reading.levelDbm) < 0 ? 'failures' : 'alarms'].push(reading);
        else if (low.length > 0) flaws.set(survey, low);
        else if (!blind.some((band) => holds(band, reading.hertz)))
          sorted[high.length === 0 ? 'exact' : 'bounds'].push(reading);
      }
    }
  }
  const { failures, alarms, exact, bounds } = sorted;
  const [measured, cleared] = [clearedBy(exact), clearedBy([...exact, ...bounds])];
  return {
    failure: placed(worstOf(failures)),
    closest: placed(worstOf([...exact, ...bounds.filter(({ bin }) => !covers(measured, bin))])),
    cleared,
    alarms: alarms.filter(({ bin }) => !covers(cleared, bin)),
    flaws: [...flaws].map(([{ name }, reasons]) => `${name} cannot settle it, since ${reasoned(reasons)}`),
  };
}

function placed(level: TracedLevel | undefined): TracedLevel | undefined {
  return level && { ...level, where: `at ${formatHz(level.hertz)} in ${level.survey.name}` };
}

/** What a verdict on a trace must own up to. */
export function caveats(survey: Survey, { assumed }: Fitness): Remark[] {
  return [assumed.length > 0 && `${listed(assumed)} assumed`, ...survey.notes];
}

/** What traces must cover for a pass. */
export interface Scope {
  /** Undefined when no trace shows where that is. */
  needed: readonly Band[] | undefined;
  /** What the clause covers besides, named if the traces leave it out. */
  wider?: readonly Band[];
  /** Whether a reading over the limit is what a compliant fundamental would give with that trace's settings. */
  explains?: (alarm: TracedLevel, closest: TracedLevel | undefined) => boolean;
}

/** How far a peak detector on maximum hold reads above the mean of noise. */
const NOISE_CREST_DB = 12;

/** The readings that may be more than a trace's own noise, raised by its wide filter or its peak detector. */
function aboveNoise(alarms: readonly TracedLevel[]): TracedLevel[] {
  const floors = new Map<Survey, number>();
  return alarms.filter(({ survey, step, levelDbm, limitDbm }) => {
    const floorDbm = floors.get(survey) ?? floorOf(pointsIn(survey, { fromHz: 0, toHz: Infinity }));
    floors.set(survey, floorDbm);
    const raisedDb = Math.max(0, toDb((survey.rbwHz ?? step.rbwHz) / step.rbwHz)) + NOISE_CREST_DB;
    return levelDbm >= floorDbm + CLEAR_OF_NOISE_DB || levelDbm > limitDbm + raisedDb;
  });
}

/** Where it is not even known which way a trace errs, it may well be right. */
function errsEitherWay({ fitness }: TracedLevel): boolean {
  return fitness.high.some((reason) => fitness.low.includes(reason));
}

/** The verdict of a search. Undefined if no trace touches its range. */
export function searchVerdict(id: CheckId, unit: Unit, found: Search, scope: Scope): Traced | undefined {
  const { failure, closest, cleared, alarms, flaws } = found;
  if (failure) {
    const { survey, fitness } = failure;
    const bound = fitness.low.length > 0 && `the true level may be higher, since ${reasoned(fitness.low)}`;
    const excuse =
      fitness.highDb > 0 && `${reasoned(fitness.high)}, which explains ${formatNumber(fitness.highDb, 1)} dB at most`;
    return {
      finding: levelFinding(id, unit, failure, excuse, bound, ...caveats(survey, { ...fitness, assumed: [] })),
      level: failure,
    };
  }
  const suspects = [
    ...alarms.filter(errsEitherWay),
    ...aboveNoise(alarms).filter((alarm) => !scope.explains?.(alarm, closest)),
  ];
  const alarming = suspects.length > 0;
  const alarm = placed(worstOf(alarming ? suspects : alarms));
  const warning = alarm && `${describeLevel(alarm, unit)}, but ${reasoned(alarm.fitness.high)}: measure there again`;
  const inScope = alarms.some(({ hertz }) => !scope.needed || covers(scope.needed, { fromHz: hertz, toHz: hertz }));
  if (alarm && (alarming || inScope || !closest)) {
    return { finding: notAssessed(id, remarks(warning, ...alarm.survey.notes)), alarming };
  }
  if (!closest || cleared.length === 0)
    return flaws.length > 0 ? { finding: notAssessed(id, remarks(...flaws)) } : undefined;
  const missing = scope.needed && without(scope.needed, cleared);
  if (!missing || missing.length > 0) {
    const supply = missing
      ? `supply ${formatBands(missing)}`
      : 'supply a span that holds the whole fundamental, 10 dB or more above the noise';
    const seen = `the traces cover only ${formatBands(cleared)}, with ${describeLevel(closest, unit)}`;
    return { finding: notAssessed(id, remarks(seen, supply, warning, ...flaws, ...closest.survey.notes)) };
  }
  const { survey, fitness } = closest;
  const left = without(scope.wider ?? [], cleared);
  const finding = levelFinding(
    id,
    unit,
    closest,
    fitness.high.length > 0 && `an upper bound, since ${reasoned(fitness.high)}`,
    warning,
    left.length > 0 && `no trace covers ${formatBands(left)}`,
    ...caveats(survey, fitness),
  );
  return { finding, level: closest };
}
