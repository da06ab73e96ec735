import { fromDb } from '../../../analyser/decibels.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import type { AirEvent } from '../../../signals/air.ts';
import type { CheckId } from '../../catalogue.ts';
import { type Finding, notAssessed } from '../../check.ts';
import { type LevelChecks, type LevelContext, whyUnknown } from '../context.ts';
import type { Exhibits } from '../exhibits.ts';
import { type Survey, surveysOf } from '../traces/fitness.ts';
import { settle } from '../traces/settle.ts';
import { levelFinding } from '../verdict.ts';
import { antennaFinding, type Beam, despiteMissingAngles, labelDeg, labelFinding, wedgeCaveat } from './antenna.ts';
import { AvisEmissions, type AvisSpectrum } from './emissions.ts';
import { avisExhibits } from './exhibits.ts';
import {
  beamLevel,
  fundamentalFinding,
  NOT_THE_METHOD,
  outOfSweepFinding,
  peakFinding,
  restrictedFinding,
  runningRemark,
} from './levels.ts';
import { judgeTraces } from './traces.ts';

type TraceVerdicts = ReturnType<typeof judgeTraces>;

const NO_ANTENNA = 'the scenario has no "antenna" to give its pattern';

function horizontalFromTrace(beam: Beam, scenario: Scenario): Finding {
  return levelFinding(
    'avis.horizontal',
    'µV/m',
    beamLevel(beam, 'horizontal', scenario),
    "from the measured field strength and the antenna's pattern",
    scenario.method.sweep === 'running' && NOT_THE_METHOD,
    wedgeCaveat(scenario.antenna),
  );
}

function label(beam: Beam, { stopped }: AvisSpectrum, { antenna, method, radio }: Scenario): Finding {
  if (method.sweep === 'stopped') return labelFinding(antenna, beam, radio.unwanted.uncertaintyDb);
  const degrees = stopped.beam && labelDeg(antenna, stopped.beam);
  const remark = stopped.beam
    ? runningRemark(degrees === undefined ? 'beyond any angle' : `±${degrees}°`)
    : NOT_THE_METHOD;
  return labelFinding(antenna, beam, radio.unwanted.uncertaintyDb, remark);
}

/** Every check of §15.251 that rests on a level, a spectrum or the antenna. */
export class AvisLevels implements LevelChecks {
  private readonly emissions: AvisEmissions;
  private readonly surveys: Survey[];
  /** Traces alone are of the user's hardware, to which the reference bench's horn does not belong. */
  private readonly antennaKnown: boolean;
  private traced: { swept: unknown; verdicts: TraceVerdicts } | undefined;

  constructor(private readonly context: LevelContext) {
    const { scenario } = context;
    this.emissions = new AvisEmissions(context);
    this.surveys = surveysOf(scenario);
    this.antennaKnown = scenario.subject.kind !== 'traces' || scenario.source.antenna !== undefined;
  }

  observe(event: AirEvent): void {
    if (event.kind === 'carrier') this.emissions.observe(event);
  }

  findings(): Finding[] {
    return this.judge(this.emissions.read()).findings;
  }

  exhibits(): Exhibits {
    const spectrum = this.emissions.read();
    const { findings, beam } = this.judge(spectrum);
    return avisExhibits({ context: this.context, spectrum, surveys: this.surveys, findings, beam });
  }

  private judge(spectrum: AvisSpectrum): { findings: Finding[]; beam: Beam | undefined } {
    const { scenario } = this.context;
    const traced = this.traceVerdicts(spectrum);
    const own = spectrum[scenario.method.sweep].beam;
    const seen = traced['avis.field-strength']?.level;
    // The pattern is applied to the higher of the modelled and the measured level.
    const measured = seen && (!own || fromDb(seen.levelDbm) > own.beamMw + own.aroundMw);
    const strongest = measured ? { beamMw: fromDb(seen.levelDbm), aroundMw: 0 } : own;
    const beam = this.antennaKnown ? strongest : undefined;
    const unknown = (id: CheckId): Finding => notAssessed(id, whyUnknown(this.context));
    const withoutBeam = (id: CheckId): Finding => (this.antennaKnown ? unknown(id) : notAssessed(id, NO_ANTENNA));
    const fromPattern = (judge: (scenario: Scenario) => Finding): Finding =>
      despiteMissingAngles(scenario.antenna, (antenna) => judge({ ...scenario, antenna }));
    const horizontal = fromPattern(
      (each) =>
        (measured ? beam && horizontalFromTrace(beam, each) : fundamentalFinding(spectrum, 'horizontal', each)) ??
        withoutBeam('avis.horizontal'),
    );
    const modelled = [
      this.emissions.occupied.finding() ?? unknown('avis.occupied-band'),
      fundamentalFinding(spectrum, 'anyDirection', scenario) ?? unknown('avis.field-strength'),
      horizontal,
      outOfSweepFinding(spectrum, scenario),
      peakFinding(spectrum, scenario) ?? unknown('avis.peak'),
      restrictedFinding(spectrum, scenario),
      this.antennaKnown ? antennaFinding(scenario.antenna) : notAssessed('avis.antenna', NO_ANTENNA),
      beam ? fromPattern((each) => label(beam, spectrum, each)) : withoutBeam('avis.label'),
    ];
    // What the pattern makes of the beam is no surer than the beam's own level.
    const doubt =
      traced['avis.field-strength']?.alarming && 'a trace may show a stronger beam: see avis.field-strength';
    const inDoubt = ({ id, verdict }: Finding): boolean =>
      verdict === 'pass' && (id === 'avis.horizontal' || id === 'avis.label');
    const findings = modelled.map((finding) =>
      settle(doubt && inDoubt(finding) ? notAssessed(finding.id, doubt) : finding, traced[finding.id]),
    );
    return { findings, beam };
  }

  /** They change only when the swept range does. */
  private traceVerdicts({ swept }: AvisSpectrum): TraceVerdicts {
    if (this.surveys.length === 0) return {};
    if (this.traced?.swept !== swept)
      this.traced = { swept, verdicts: judgeTraces(this.surveys, swept, this.context.scenario) };
    return this.traced.verdicts;
  }
}
