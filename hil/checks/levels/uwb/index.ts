import { PROHIBITED_INSTALLATIONS } from '../../../../firmware-model/part15/installations.ts';
import { UWB_DWELL_NS } from '../../../../firmware-model/part15/limits.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import type { AirEvent } from '../../../signals/air.ts';
import type { CheckId } from '../../catalogue.ts';
import { type Finding, notAssessed } from '../../check.ts';
import { blame } from '../../timing/context.ts';
import { type LevelChecks, type LevelContext, whyUnknown } from '../context.ts';
import type { Exhibits } from '../exhibits.ts';
import { type Survey, surveysOf } from '../traces/fitness.ts';
import { settle } from '../traces/settle.ts';
import { type Mode, UwbEmissions } from './emissions.ts';
import { uwbExhibits } from './exhibits.ts';
import { averageFinding, gpsFinding, lowBandFinding, peakFinding } from './levels.ts';
import { judgeTraces } from './traces.ts';
import { bandFinding, bandwidthFinding, type Grounds, windowFinding } from './widths.ts';

function groundsOf({ emission }: Mode): Grounds {
  return { basis: 'modelled', atNs: emission.startNs, culprit: blame(emission, 'tuned') };
}

/** §15.250(c). */
function installationFinding({ installation, source }: Scenario): Finding {
  const prohibited = PROHIBITED_INSTALLATIONS[installation];
  const use = source.installation === undefined ? `taken as ${installation} by default` : `declared ${installation}`;
  return {
    id: 'uwb.installation',
    verdict: prohibited ? 'fail' : 'pass',
    basis: 'declared',
    summary: prohibited ? `${use}, and the rule prohibits ${prohibited}` : `${use}, which the rule allows`,
  };
}

/** Every check of §15.250. */
export class UwbLevels implements LevelChecks {
  private readonly emissions: UwbEmissions;
  private readonly surveys: Survey[];
  private readonly traced: ReturnType<typeof judgeTraces>;
  private firstStartNs: number | undefined;
  private lastEndNs = -Infinity;

  constructor(private readonly context: LevelContext) {
    this.emissions = new UwbEmissions(context);
    this.surveys = surveysOf(context.scenario);
    this.traced = this.surveys.length > 0 ? judgeTraces(this.surveys, context.scenario) : {};
  }

  observe(event: AirEvent): void {
    if (event.kind === 'silent-sweeps') return;
    this.emissions.observe(event);
    this.firstStartNs ??= event.startNs;
    this.lastEndNs = event.endNs;
  }

  findings(endNs: number): Finding[] {
    const { emissions } = this;
    const { scenario } = this.context;
    const { band, width, window, peak } = emissions.worst ?? {};
    const unknown = (id: CheckId): Finding => notAssessed(id, whyUnknown(this.context));
    const modelled = [
      band ? bandFinding(band.edges, groundsOf(band)) : unknown('uwb.band'),
      width ? bandwidthFinding(width.widthHz, groundsOf(width)) : unknown('uwb.bandwidth'),
      installationFinding(scenario),
      this.overWholeDwell(averageFinding(emissions, scenario) ?? unknown('uwb.average'), endNs),
      gpsFinding(emissions, scenario),
      peak ? peakFinding(peak, emissions.burstDbm, scenario) : unknown('uwb.peak'),
      window ? windowFinding(window.window, groundsOf(window)) : unknown('uwb.peak-window'),
      lowBandFinding(emissions, scenario),
    ];
    return modelled.map((finding) => settle(finding, this.traced[finding.id]));
  }

  exhibits(): Exhibits {
    return uwbExhibits(this.emissions, this.surveys);
  }

  /** The part of a first frame that a run lets through reads low. */
  private overWholeDwell(average: Finding, endNs: number): Finding {
    const cut = this.lastEndNs >= endNs && endNs - (this.firstStartNs ?? endNs) < UWB_DWELL_NS;
    if (!cut || average.verdict !== 'pass') return average;
    return notAssessed(average.id, 'the run ends in mid-frame, before a whole 1 ms has been seen: lengthen it');
  }
}
