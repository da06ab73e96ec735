/** What attached traces say of an AVIS. */
import { AVIS_BANDS, type Band } from '../../../../firmware-model/part15/bands.ts';
import { AVIS_SEARCH, searchTopHz } from '../../../../firmware-model/part15/limits.ts';
import type { Mask } from '../../../analyser/mask.ts';
import { hull, merged, within, without } from '../../../analyser/ranges.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import type { CheckId } from '../../catalogue.ts';
import { avisClearance } from '../../timing/band.ts';
import { AVIS_LIMITS_DBM, avisMask, outOfSweepMask, peakMask, RESTRICTED_MASK } from '../masks.ts';
import type { Procedure, Survey } from '../traces/fitness.ts';
import { bandwidthVerdict, type Haunt, type Hump, humpsIn, wholeHumps } from '../traces/fundamental.ts';
import { type Scope, search, searchVerdict } from '../traces/levels.ts';
import type { Traced } from '../traces/settle.ts';
import { type Remark, remarks } from '../wording.ts';
import { NOT_THE_METHOD } from './levels.ts';
import { occupiedFinding } from './occupied.ts';

const HAUNT: Haunt = { band: hull(AVIS_BANDS), surroundings: { fromHz: 2400e6, toHz: 4400e6 } };

function procedureFor(state: 'stopped' | 'running'): Procedure {
  return { maxHold: state === 'running', motion: { key: 'sweep', state, mustBeStated: true } };
}

const RUNNING = `${NOT_THE_METHOD}: attach a trace with it stopped for that figure`;

/** §15.31(m): a range of more than 10 MHz is measured near its bottom, middle and top. */
function tooFewStops(emissions: readonly Band[]): Remark {
  const stops = merged(emissions);
  const narrow = stops.every(({ fromHz, toHz }) => toHz - fromHz < 20e6);
  return narrow && stops.length < 3 && "§15.31(m) asks for the sweep's bottom, middle and top";
}

/** A hump with its skirts, as far as they keep falling. */
function withSkirts({ survey, fromHz, toHz }: Hump): Band {
  const { frequenciesHz, levelsDbm } = survey;
  const foot = (start: number, direction: number): number | undefined => {
    let index = start;
    while ((levelsDbm[index + direction] ?? Infinity) < (levelsDbm[index] ?? -Infinity)) index += direction;
    return frequenciesHz[index];
  };
  const [below, above] = [
    frequenciesHz.findLastIndex((hertz) => hertz < fromHz),
    frequenciesHz.findIndex((hertz) => hertz > toHz),
  ];
  return { fromHz: foot(below, -1) ?? fromHz, toHz: foot(above, 1) ?? toHz };
}

/** The verdicts that some traces give. `swept` is the range that the run's own sweep covered, if any. */
export function judgeTraces(
  surveys: readonly Survey[],
  swept: readonly Band[],
  { method }: Scenario,
): Partial<Record<CheckId, Traced | undefined>> {
  const humps = humpsIn(surveys, HAUNT, 20);
  const whole = humps.filter((hump) => hump.whole).map(withSkirts);
  // Traces with the sweep stopped show a few of its frequencies, and the sweep covers all between them.
  const known = whole.length > 0 ? [...swept, hull(whole)] : swept;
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
  const beamScope: Scope = { needed: wholeHumps(strongest, HAUNT) };
  const judge = (id: CheckId, mask: Mask, from: readonly Survey[], scope: Scope): Traced | undefined => {
    const state = id === 'avis.peak' ? 'stopped' : method.sweep;
    const traced = searchVerdict(id, 'µV/m', search(from, mask, procedureFor(state)), scope);
    if (!traced?.level) return traced;
    const summary = remarks(
      traced.finding.summary,
      state === 'running' ? RUNNING : id === 'avis.field-strength' && tooFewStops(whole),
    );
    return { ...traced, finding: { ...traced.finding, summary } };
  };
  /** A trace taken towards the horizon can fail a limit that holds in every direction, but not pass it. */
  const allRound = (id: CheckId, mask: Mask, scope: Scope, towardsHorizon: Mask = mask): Traced | undefined => {
    const [main, side] = [judge(id, mask, strongest, scope), judge(id, towardsHorizon, horizontal, scope)];
    return side?.finding.verdict === 'fail' && main?.finding.verdict !== 'fail' ? side : main;
  };
  const peaks = peakMask([...masks.outOfSweep, ...masks.restricted]);
  return {
    'avis.occupied-band': bandwidthVerdict('avis.occupied-band', humps, procedureFor('running'), ({ fromHz, toHz }) =>
      occupiedFinding(avisClearance(fromHz, toHz), { basis: 'measured' }),
    ),
    'avis.field-strength': allRound('avis.field-strength', masks.field, beamScope),
    'avis.horizontal': judge('avis.horizontal', masks.horizontal, horizontal, {
      needed: wholeHumps(horizontal, HAUNT) ?? beamScope.needed,
    }),
    'avis.out-of-sweep': allRound('avis.out-of-sweep', masks.outOfSweep, {
      needed: known.length > 0 ? masks.outOfSweep : [AVIS_SEARCH],
    }),
    'avis.peak': allRound(
      'avis.peak',
      [...peakMask(masks.field), ...peaks],
      { ...beamScope, wider: masks.outOfSweep },
      [...peakMask(masks.horizontal), ...peaks],
    ),
    'avis.restricted-bands': allRound('avis.restricted-bands', masks.restricted, {
      needed: merged(within(masks.restricted, [{ fromHz: AVIS_SEARCH.fromHz, toHz: harmonicsTopHz }])),
      wider: [{ fromHz: 9e3, toHz: AVIS_SEARCH.fromHz }],
    }),
  };
}
