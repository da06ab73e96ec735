import { fromDb } from '../../../analyser/decibels.ts';
import type { AirEvent } from '../../../signals/air.ts';
import type { CheckId } from '../../catalogue.ts';
import { type Finding, notAssessed } from '../../check.ts';
import { type LevelChecks, type LevelContext, whyUnknown } from '../context.ts';
import type { Exhibits } from '../exhibits.ts';
import { type Survey, surveysOf } from '../traces/fitness.ts';
import { settle } from '../traces/settle.ts';
import { levelFinding } from '../verdict.ts';
import { antennaFinding, type Beam, labelDeg, labelFinding, wedgeCaveat } from './antenna.ts';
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

const NO_ANTENNA = 'the scenario has no "antenna"';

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
    const horizontal = measured
      ? beam && this.horizontalFromTrace(beam)
      : fundamentalFinding(spectrum, 'horizontal', scenario);
    const modelled = [
      this.emissions.occupied.finding() ?? unknown('avis.occupied-band'),
      fundamentalFinding(spectrum, 'anyDirection', scenario) ?? unknown('avis.field-strength'),
      horizontal ?? withoutBeam('avis.horizontal'),
      outOfSweepFinding(spectrum, scenario),
      peakFinding(spectrum, scenario) ?? unknown('avis.peak'),
      restrictedFinding(spectrum, scenario),
      this.antennaKnown ? antennaFinding(scenario.antenna) : notAssessed('avis.antenna', NO_ANTENNA),
      beam ? this.label(beam, spectrum) : withoutBeam('avis.label'),
    ];
    return { findings: modelled.map((finding) => settle(finding, traced[finding.id])), beam };
  }

  private horizontalFromTrace(beam: Beam): Finding {
    const { scenario } = this.context;
    return levelFinding(
      'avis.horizontal',
      'µV/m',
      beamLevel(beam, 'horizontal', scenario),
      "from the measured field strength and the antenna's pattern",
      scenario.method.sweep === 'running' && NOT_THE_METHOD,
      wedgeCaveat(scenario.antenna),
    );
  }

  private label(beam: Beam, { stopped }: AvisSpectrum): Finding {
    const { antenna, method, radio } = this.context.scenario;
    if (method.sweep === 'stopped') return labelFinding(antenna, beam, radio.unwanted.uncertaintyDb);
    const degrees = stopped.beam && labelDeg(antenna, stopped.beam);
    const remark = stopped.beam
      ? runningRemark(degrees === undefined ? 'beyond any angle' : `±${degrees}°`)
      : NOT_THE_METHOD;
    return labelFinding(antenna, beam, radio.unwanted.uncertaintyDb, remark);
  }

  /** They change only when the swept range does. */
  private traceVerdicts({ swept }: AvisSpectrum): TraceVerdicts {
    if (this.surveys.length === 0) return {};
    if (this.traced?.swept !== swept)
      this.traced = { swept, verdicts: judgeTraces(this.surveys, swept, this.context.scenario) };
    return this.traced.verdicts;
  }
}
