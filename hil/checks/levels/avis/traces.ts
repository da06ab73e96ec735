/** What attached traces say of an AVIS. */
import { AVIS_BANDS, type Band } from '../../../../firmware-model/part15/bands.ts';
import { AVIS_SEARCH, PEAK_ALLOWANCE_DB, searchTopHz } from '../../../../firmware-model/part15/limits.ts';
import type { Mask } from '../../../analyser/mask.ts';
import { hull, merged, within, without } from '../../../analyser/ranges.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import type { CheckId } from '../../catalogue.ts';
import { avisClearance } from '../../timing/band.ts';
import { AVIS_LIMITS_DBM, avisMask, outOfSweepMask, peakMask, RESTRICTED_MASK } from '../masks.ts';
import { bandwidthVerdict } from '../traces/bandwidths.ts';
import type { Procedure, Survey } from '../traces/fitness.ts';
import { type Haunt, humpsIn } from '../traces/fundamental.ts';
import { type BlindSpots, type Scope, search, searchVerdict, type TracedLevel } from '../traces/levels.ts';
import type { Traced } from '../traces/settle.ts';
import { levelAt } from '../traces/shape.ts';
import { exceeds } from '../verdict.ts';
import { formatBands, type Remark, remarks } from '../wording.ts';
import { NOT_THE_METHOD } from './levels.ts';
import { occupiedFinding } from './occupied.ts';
import { type Lobe, SURROUNDINGS, type SweptRange, sweptRange } from './swept-range.ts';

const HAUNT: Haunt = { band: hull(AVIS_BANDS), surroundings: SURROUNDINGS, outsideDbm: AVIS_LIMITS_DBM.outOfSweep };

type Motion = 'stopped' | 'running';

function procedureFor(state: Motion): Procedure {
  return { maxHold: state === 'running', motion: { key: 'sweep', state, mustBeStated: true } };
}

const HORIZONTAL_PEAK_DBM = AVIS_LIMITS_DBM.horizontal + PEAK_ALLOWANCE_DB;
const NO_HORIZONTAL_PEAK = 'the tighter limit near the horizontal needs a trace with "direction: horizontal"';

const RUNNING = `${NOT_THE_METHOD}: attach a trace with it stopped for that figure`;

/** §15.31(m): a range of more than 10 MHz is measured near its bottom, middle and top. */
function tooFewStops(emissions: readonly Band[]): Remark {
  const stops = merged(emissions);
  const narrow = stops.every(({ fromHz, toHz }) => toHz - fromHz < 20e6);
  return narrow && stops.length < 3 && "§15.31(m) asks for the sweep's bottom, middle and top";
}

/** What the search outside the sweep leaves out. */
function sweptRemark({ ranges, source }: SweptRange): string {
  if (ranges.length === 0) return 'no trace shows the sweep, so the four bands are not searched';
  const wider = source === 'the strongest carrier' ? ' (a trace with "sweep: running" would show all of it)' : '';
  return `the swept range is taken as ${formatBands(ranges)}, from ${source}${wider}`;
}

/** What traces must cover to have seen the fundamental. Undefined if none holds all of it. */
function wholeOf(carriers: readonly Lobe[]): readonly Band[] | undefined {
  return carriers.some(({ whole }) => whole) ? carriers : undefined;
}

/** A running trace reads high by the same amount all along the sweep, which a true reading at one place reveals. */
function explainedByStop(alarm: TracedLevel, closest: TracedLevel | undefined): boolean {
  const thereDbm = closest && alarm.survey.motion === 'running' ? levelAt(alarm.survey, closest.hertz) : undefined;
  if (!closest || thereDbm === undefined || closest.limitDbm !== alarm.limitDbm) return false;
  return !exceeds({ ...alarm, levelDbm: alarm.levelDbm - thereDbm + closest.levelDbm });
}

/** The verdicts that some traces give. `swept` is the range that the run's own sweep covered, if any. */
export function judgeTraces(
  surveys: readonly Survey[],
  swept: readonly Band[],
  { method }: Scenario,
): Partial<Record<CheckId, Traced | undefined>> {
  const sweep = sweptRange(surveys, swept);
  const known = sweep.ranges;
  const fundamental = merged(known.length > 0 ? known : AVIS_BANDS);
  const inSweep = merged([...AVIS_BANDS, ...fundamental]);
  const [strongest, horizontal] = [
    surveys.filter(({ direction }) => direction === 'strongest'),
    surveys.filter(({ direction }) => direction === 'horizontal'),
  ];
  const masks = {
    field: avisMask(inSweep, AVIS_LIMITS_DBM.anyDirection),
    horizontal: avisMask(inSweep, AVIS_LIMITS_DBM.horizontal),
    outOfSweep: outOfSweepMask(fundamental),
    restricted: without(RESTRICTED_MASK, fundamental),
  };
  const harmonicsTopHz = searchTopHz(hull(fundamental).toHz);
  const carriersIn = (from: readonly Survey[], state: Motion): Lobe[] =>
    sweep.carriers.filter(
      ({ survey }) => from.includes(survey) && (state === 'running' || survey.motion !== 'running'),
    );
  const beamScope = (state: Motion): Scope => ({
    needed: wholeOf(carriersIn(strongest, state)),
    explains: explainedByStop,
  });
  // With the sweep stopped elsewhere, a trace shows only noise where the carrier was in another. Towards the horizon,
  // noise may be all that there is to see.
  const blindSpots: BlindSpots = (survey) =>
    survey.direction === 'horizontal'
      ? []
      : without(
          known,
          sweep.carriers.filter((lobe) => lobe.survey === survey).map(({ reach }) => reach),
        );
  const judge = (id: CheckId, mask: Mask, from: readonly Survey[], scope: Scope): Traced | undefined => {
    const state = id === 'avis.peak' ? 'stopped' : method.sweep;
    const ofBeam = id === 'avis.field-strength' || id === 'avis.peak';
    const found = search(from, mask, procedureFor(state), ofBeam ? blindSpots : undefined);
    const traced = searchVerdict(id, 'µV/m', found, scope);
    if (!traced) return undefined;
    const stops = id === 'avis.field-strength' && tooFewStops(carriersIn(strongest, state));
    const summary = remarks(
      traced.finding.summary,
      id === 'avis.out-of-sweep' && sweptRemark(sweep),
      traced.level && (state === 'running' ? RUNNING : stops),
    );
    return { ...traced, finding: { ...traced.finding, summary } };
  };
  /** A trace taken towards the horizon can fail a limit that holds in every direction, but not pass it. */
  const allRound = (id: CheckId, mask: Mask, scope: Scope, towardsHorizon: Mask = mask): Traced | undefined => {
    const [main, side] = [judge(id, mask, strongest, scope), judge(id, towardsHorizon, horizontal, scope)];
    if (main?.finding.verdict === 'fail') return main;
    if (side?.finding.verdict === 'fail' || (side?.alarming && main?.finding.verdict !== 'pass')) return side;
    // The peak limit is tighter near the horizontal, and a strong beam may break it there.
    const open = id === 'avis.peak' && !side?.level && (main?.level?.levelDbm ?? -Infinity) > HORIZONTAL_PEAK_DBM;
    if (!main || !open) return main;
    return { ...main, finding: { ...main.finding, summary: remarks(main.finding.summary, NO_HORIZONTAL_PEAK) } };
  };
  const peaks = peakMask([...masks.outOfSweep, ...masks.restricted]);
  return {
    'avis.occupied-band': bandwidthVerdict(humpsIn(surveys, HAUNT, 20), {
      id: 'avis.occupied-band',
      procedure: procedureFor('running'),
      judge: ({ fromHz, toHz }) => occupiedFinding(avisClearance(fromHz, toHz), { basis: 'measured' }),
      failsOnPart: true,
    }),
    'avis.field-strength': allRound('avis.field-strength', masks.field, beamScope(method.sweep)),
    'avis.horizontal': judge('avis.horizontal', masks.horizontal, horizontal, {
      needed: wholeOf(carriersIn(horizontal, method.sweep)) ?? beamScope(method.sweep).needed,
      explains: explainedByStop,
    }),
    'avis.out-of-sweep': allRound('avis.out-of-sweep', masks.outOfSweep, {
      needed: known.length > 0 ? masks.outOfSweep : [AVIS_SEARCH],
    }),
    'avis.peak': allRound(
      'avis.peak',
      [...peakMask(masks.field), ...peaks],
      { ...beamScope('stopped'), wider: masks.outOfSweep },
      [...peakMask(masks.horizontal), ...peaks],
    ),
    'avis.restricted-bands': allRound('avis.restricted-bands', masks.restricted, {
      needed: merged(within(masks.restricted, [{ fromHz: AVIS_SEARCH.fromHz, toHz: harmonicsTopHz }])),
      wider: [{ fromHz: 9e3, toHz: AVIS_SEARCH.fromHz }],
    }),
  };
}
