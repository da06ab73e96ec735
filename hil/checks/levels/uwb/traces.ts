/** What attached traces say of a UWB transmitter. */
import { UWB_BAND } from '../../../../firmware-model/part15/bands.ts';
import {
  searchTopHz,
  UWB_DWELL_NS,
  UWB_LOW_BAND_TOP_HZ,
  UWB_PEAK,
  uwbPeakLimitDbm,
} from '../../../../firmware-model/part15/limits.ts';
import type { Mask } from '../../../analyser/mask.ts';
import { hull, merged, overlap } from '../../../analyser/ranges.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import type { CheckId } from '../../catalogue.ts';
import { LOW_BAND_MASK, UWB_AVERAGE_MASK, UWB_GPS_MASK } from '../masks.ts';
import { bandwidthVerdict } from '../traces/bandwidths.ts';
import { isSharp, type Procedure, type Survey } from '../traces/fitness.ts';
import { type Haunt, type Hump, humpsIn, wholeHumps } from '../traces/fundamental.ts';
import { type Scope, search, searchVerdict, type TracedLevel } from '../traces/levels.ts';
import type { Traced } from '../traces/settle.ts';
import {
  CLEAR_OF_NOISE_DB,
  extentOf,
  floorOf,
  holds,
  levelAt,
  pointsIn,
  runsAbove,
  withSkirts,
} from '../traces/shape.ts';
import { exceeds } from '../verdict.ts';
import type { Unit } from '../wording.ts';
import { peakWindow } from './emissions.ts';
import { widthFinding } from './trace-width.ts';
import { bandFinding, SUBPART_F_BAND, windowFinding } from './widths.ts';

function averageLimitDbm(hertz: number): number {
  return Math.max(...UWB_AVERAGE_MASK.filter((step) => holds(step, hertz)).map(({ limitDbm }) => limitDbm));
}

const HAUNT: Haunt = {
  band: UWB_BAND,
  surroundings: SUBPART_F_BAND,
  outsideDbm: averageLimitDbm(SUBPART_F_BAND.fromHz),
};

/** Where a search for radiated emissions starts, unless the device generates lower frequencies (§15.33(a)). */
const USUAL_START_HZ = 30e6;

/** A peak reads no lower than any other trace at the same place, give or take this much between two measurements. */
const REPEATABILITY_DB = 6;

/** The applicant chooses the peak's RBW, and the widest has the most lenient limit. */
function peakVerdict(surveys: readonly Survey[], humps: readonly Hump[], procedure: Procedure): Traced | undefined {
  const { minRbwHz, maxRbwHz } = UWB_PEAK;
  // The limit goes with the highest emission, in the band or not.
  const ranges = merged([UWB_BAND, ...humps.filter(({ top }) => !holds(UWB_BAND, top.hertz))]);
  const near = surveys.filter((survey) => ranges.some((range) => pointsIn(survey, range).length > 0));
  const peaks = near.filter(({ detector }) => detector === 'peak');
  const candidates = peaks.length > 0 ? peaks : near;
  const widestHz = Math.max(0, ...candidates.map(({ rbwHz = 0 }) => Math.min(rbwHz, maxRbwHz)));
  const rbwHz = Math.max(widestHz, minRbwHz);
  const chosen = candidates.filter((survey) => (survey.rbwHz ?? 0) >= widestHz);
  const mask: Mask = ranges.map((range) => ({ ...range, detector: 'peak', rbwHz, limitDbm: uwbPeakLimitDbm(rbwHz) }));
  // Any whole trace shows where the highest level lies; the peak's own may span only the window around it.
  const tops = humps.filter(({ whole }) => whole);
  const needed = tops.map(({ top }) => ({ fromHz: top.hertz - minRbwHz, toHz: top.hertz + minRbwHz }));
  const missedBy = (survey: Survey): Hump[] =>
    tops.filter(
      (hump) =>
        (hump.survey.rbwHz ?? 0) <= rbwHz &&
        (levelAt(survey, hump.top.hertz) ?? Infinity) < hump.top.dbm - REPEATABILITY_DB,
    );
  const found = search(chosen, mask, procedure, missedBy);
  for (const survey of chosen) {
    const [missed] = missedBy(survey);
    if (missed && survey.detector === 'peak')
      found.flaws.push(`${survey.name} does not show the emission that ${missed.survey.name} does`);
  }
  return searchVerdict('uwb.peak', 'dBm', found, { needed: tops.length > 0 ? needed : undefined });
}

/**
 * A peak trace of a compliant fundamental reads over the average limit. Its shape still tells: with its top brought
 * down to the limit in the band, all of it must fit the mask.
 */
function explainedBy(humps: readonly Hump[]): (alarm: TracedLevel) => boolean {
  const shapes = humps
    .filter(({ top }) => holds(UWB_BAND, top.hertz))
    .map(({ survey, top, pieces }) => {
      const points = pointsIn(survey, HAUNT.surroundings);
      const body = runsAbove(points, floorOf(points) + CLEAR_OF_NOISE_DB).map(extentOf);
      const own = body.filter((run) => pieces.some((piece) => overlap(piece, run)));
      return { survey, overDb: top.dbm - averageLimitDbm(top.hertz), skirts: withSkirts(survey, hull(own)) };
    });
  return (alarm) =>
    (holds(UWB_BAND, alarm.step.fromHz) &&
      holds(UWB_BAND, alarm.step.toHz) &&
      (alarm.survey.detector === 'peak' || !isSharp(alarm.survey))) ||
    shapes.some(
      ({ survey, overDb, skirts }) =>
        survey === alarm.survey &&
        holds(skirts, alarm.hertz) &&
        // A wide filter smears the shape.
        (!isSharp(survey) || !exceeds({ ...alarm, levelDbm: alarm.levelDbm - overDb })),
    );
}

export function judgeTraces(all: readonly Survey[], { radio }: Scenario): Partial<Record<CheckId, Traced | undefined>> {
  const hops = (radio.kind === 'pulse' && radio.centresHz.length > 1) || all.some(({ motion }) => motion !== undefined);
  const procedureFor = (state: 'stopped' | 'running'): Procedure => ({
    maxHold: true,
    strongest: true,
    motion: { key: 'hopping', state, mustBeStated: hops },
  });
  const [hopping, stopped] = [procedureFor('running'), procedureFor('stopped')];
  const dwelling = { ...hopping, dwellNs: UWB_DWELL_NS };
  const humps = humpsIn(all, HAUNT, 10);
  const grounds = { basis: 'measured' } as const;
  const judge = (id: CheckId, unit: Unit, mask: Mask, procedure: Procedure, scope: Scope): Traced | undefined =>
    searchVerdict(id, unit, search(all, mask, procedure), scope);
  return {
    'uwb.band': bandwidthVerdict(humps, {
      id: 'uwb.band',
      procedure: hopping,
      judge: (hump) => bandFinding(hump, grounds),
      failsOnPart: true,
    }),
    'uwb.bandwidth': bandwidthVerdict(humps, {
      id: 'uwb.bandwidth',
      procedure: stopped,
      judge: (hump) => widthFinding(hump, grounds),
    }),
    'uwb.peak-window': bandwidthVerdict(humps, {
      id: 'uwb.peak-window',
      procedure: hopping,
      judge: ({ top }) => windowFinding(peakWindow({ fromHz: top.hertz, toHz: top.hertz }), grounds),
      failsOnPart: true,
    }),
    'uwb.average': judge('uwb.average', 'dBm', UWB_AVERAGE_MASK, dwelling, {
      needed: wholeHumps(all, HAUNT),
      explains: explainedBy(humps),
      wider: [{ fromHz: UWB_LOW_BAND_TOP_HZ, toHz: searchTopHz(UWB_BAND.toHz) }],
    }),
    'uwb.gps': judge('uwb.gps', 'dBm', UWB_GPS_MASK, dwelling, { needed: UWB_GPS_MASK }),
    'uwb.peak': peakVerdict(all, humps, hopping),
    'uwb.low-band': judge(
      'uwb.low-band',
      'µV/m',
      LOW_BAND_MASK,
      { maxHold: false, strongest: true },
      {
        needed: [{ fromHz: USUAL_START_HZ, toHz: UWB_LOW_BAND_TOP_HZ }],
        wider: [{ fromHz: 9e3, toHz: USUAL_START_HZ }],
      },
    ),
  };
}
