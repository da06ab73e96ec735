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
import type { Scenario } from '../../../scenario/scenario.ts';
import type { CheckId } from '../../catalogue.ts';
import { LOW_BAND_MASK, UWB_AVERAGE_MASK, UWB_GPS_MASK } from '../masks.ts';
import type { Procedure, Survey } from '../traces/fitness.ts';
import { bandwidthVerdict, type Haunt, humpsIn, wholeHumps } from '../traces/fundamental.ts';
import { type Scope, search, searchVerdict } from '../traces/levels.ts';
import type { Traced } from '../traces/settle.ts';
import type { Unit } from '../wording.ts';
import { peakWindow } from './emissions.ts';
import { bandFinding, bandwidthFinding, SUBPART_F_BAND, windowFinding } from './widths.ts';

const HAUNT: Haunt = { band: UWB_BAND, surroundings: SUBPART_F_BAND };

/** Where a search for radiated emissions starts, unless the device generates lower frequencies (§15.33(a)). */
const USUAL_START_HZ = 30e6;

/** The applicant chooses the peak's RBW, and the widest has the most lenient limit. */
function peakVerdict(surveys: readonly Survey[], procedure: Procedure): Traced | undefined {
  const { minRbwHz, maxRbwHz } = UWB_PEAK;
  const inBand = surveys.filter(({ frequenciesHz }) =>
    frequenciesHz.some((hertz) => hertz >= UWB_BAND.fromHz && hertz <= UWB_BAND.toHz),
  );
  const peaks = inBand.filter(({ detector }) => detector === 'peak');
  const candidates = peaks.length > 0 ? peaks : inBand;
  const widestHz = Math.max(0, ...candidates.map(({ rbwHz = 0 }) => Math.min(rbwHz, maxRbwHz)));
  const rbwHz = Math.max(widestHz, minRbwHz);
  const chosen = candidates.filter((survey) => (survey.rbwHz ?? 0) >= widestHz);
  const mask: Mask = [{ ...UWB_BAND, detector: 'peak', rbwHz, limitDbm: uwbPeakLimitDbm(rbwHz) }];
  // Any whole trace shows where the highest level lies; the peak's own may span only the window around it.
  const tops = humpsIn(surveys, HAUNT, 10).filter(({ whole }) => whole);
  const needed =
    tops.length > 0 ? tops.map(({ topHz }) => ({ fromHz: topHz - minRbwHz, toHz: topHz + minRbwHz })) : undefined;
  return searchVerdict('uwb.peak', 'dBm', search(chosen, mask, procedure), { needed });
}

export function judgeTraces(all: readonly Survey[], { radio }: Scenario): Partial<Record<CheckId, Traced | undefined>> {
  const hops = (radio.kind === 'pulse' && radio.centresHz.length > 1) || all.some(({ motion }) => motion !== undefined);
  const procedureFor = (state: 'stopped' | 'running'): Procedure => ({
    maxHold: true,
    motion: { key: 'hopping', state, mustBeStated: hops },
  });
  const [hopping, stopped] = [procedureFor('running'), procedureFor('stopped')];
  const dwelling = { ...hopping, dwellNs: UWB_DWELL_NS };
  const humps = humpsIn(all, HAUNT, 10);
  const grounds = { basis: 'measured' } as const;
  const judge = (id: CheckId, unit: Unit, mask: Mask, procedure: Procedure, scope: Scope): Traced | undefined =>
    searchVerdict(id, unit, search(all, mask, procedure), scope);
  return {
    'uwb.band': bandwidthVerdict('uwb.band', humps, hopping, (hump) => bandFinding(hump, grounds)),
    'uwb.bandwidth': bandwidthVerdict('uwb.bandwidth', humps, stopped, ({ fromHz, toHz }) =>
      bandwidthFinding(toHz - fromHz, grounds),
    ),
    'uwb.peak-window': bandwidthVerdict('uwb.peak-window', humps, hopping, ({ topHz }) =>
      windowFinding(peakWindow({ fromHz: topHz, toHz: topHz }), grounds),
    ),
    'uwb.average': judge('uwb.average', 'dBm', UWB_AVERAGE_MASK, dwelling, {
      needed: wholeHumps(all, HAUNT),
      wider: [{ fromHz: UWB_LOW_BAND_TOP_HZ, toHz: searchTopHz(UWB_BAND.toHz) }],
    }),
    'uwb.gps': judge('uwb.gps', 'dBm', UWB_GPS_MASK, dwelling, { needed: UWB_GPS_MASK }),
    'uwb.peak': peakVerdict(all, hopping),
    'uwb.low-band': judge(
      'uwb.low-band',
      'µV/m',
      LOW_BAND_MASK,
      { maxHold: false },
      {
        needed: [{ fromHz: USUAL_START_HZ, toHz: UWB_LOW_BAND_TOP_HZ }],
        wider: [{ fromHz: 9e3, toHz: USUAL_START_HZ }],
      },
    ),
  };
}
