/** The level verdicts of §15.250(d) that rest on the model and on what is declared. */
import { UWB_DWELL_NS, UWB_GPS_LIMITS, UWB_PEAK, uwbPeakLimitDbm } from '../../../../firmware-model/part15/limits.ts';
import { marginDb } from '../../../analyser/decibels.ts';
import type { DwellAnalyser } from '../../../analyser/dwell-analyser.ts';
import type { Emitter } from '../../../analyser/emitters.ts';
import { type Approach, closestApproach, type Mask } from '../../../analyser/mask.ts';
import { formatHz, formatNs, formatNumber } from '../../../format.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import { type Finding, notAssessed } from '../../check.ts';
import { blame } from '../../timing/context.ts';
import { HOW_TO_SETTLE, levelOf, type Steady, settles, standIn, uncovered } from '../declared.ts';
import { GENERAL_MASK, LOW_BAND_MASK, UWB_AVERAGE_MASK, UWB_GPS_MASK } from '../masks.ts';
import { exceeds, type Level, levelFinding, worstOf } from '../verdict.ts';
import { formatBands, remarks } from '../wording.ts';
import type { Mode, UwbEmissions } from './emissions.ts';

function everything({ modes, steady }: UwbEmissions): Emitter[] {
  return [...modes.flatMap(({ emitters }) => emitters), ...steady.filter(({ digital }) => !digital)];
}

/** The worst 1 ms, or the steady emitters alone if no emission reaches the mask. */
function worstDwell(
  analyser: DwellAnalyser,
  steady: readonly Steady[],
  mask: Mask,
  scenario: Scenario,
): { approach: Approach; level: Level } | undefined {
  const reading = analyser.read();
  const approach =
    reading ??
    closestApproach(
      steady.filter(({ digital }) => !digital),
      mask,
    );
  if (!approach) return undefined;
  const base = levelOf(approach, scenario);
  const level = { ...base, where: `in ${formatHz(approach.step.rbwHz)} ${base.where}` };
  if (!reading || steady.some((emitter) => emitter === approach.emitter)) return { approach, level };
  const where = `${level.where} over the ${formatNs(UWB_DWELL_NS)} from ${formatNs(reading.startNs)}`;
  return { approach, level: { ...level, where, atNs: reading.startNs, culprit: blame(reading.emission, 'keyed') } };
}

/** Undefined if nothing was emitted and nothing declared fails. */
export function averageFinding(emissions: UwbEmissions, scenario: Scenario): Finding | undefined {
  const { level } = worstDwell(emissions.average, emissions.steady, UWB_AVERAGE_MASK, scenario) ?? {};
  if (!level && emissions.worst) return notAssessed('uwb.average', 'nothing is known to be emitted above 960 MHz');
  if (!level || (!emissions.worst && !exceeds(level))) return undefined;
  const known = everything(emissions);
  const declared = known.length > emissions.modes.length;
  return levelFinding(
    'uwb.average',
    'dBm',
    level,
    declared ? uncovered(known, UWB_AVERAGE_MASK) : 'covers only the fundamental',
  );
}

const UNKNOWN_GPS = `nothing is known of ${formatBands(UWB_GPS_LIMITS)}: ${HOW_TO_SETTLE}`;

export function gpsFinding(emissions: UwbEmissions, scenario: Scenario): Finding {
  const worst = worstDwell(emissions.gps, emissions.steady, UWB_GPS_MASK, scenario);
  const known = everything(emissions);
  if (!worst || !settles(worst.approach, known, UWB_GPS_MASK)) return notAssessed('uwb.gps', UNKNOWN_GPS);
  return levelFinding('uwb.gps', 'dBm', worst.level, uncovered(known, UWB_GPS_MASK));
}

/**
 * The bound for bursts is for ideal pulses of one polarity. The DW1000's reference power settings, which are meant to
 * comply, put it up to 1.1 dB over the limit, so only a bound further over than this withholds the pass.
 */
const BURST_SLACK_DB = 1.5;

export function peakFinding(
  { peakDbm, emission }: Mode,
  burstDbm: number | undefined,
  { method, radio }: Scenario,
): Finding {
  const finding = levelFinding('uwb.peak', 'dBm', {
    levelDbm: peakDbm,
    limitDbm: uwbPeakLimitDbm(method.peakRbwHz),
    where: `peak in ${formatHz(method.peakRbwHz)}`,
    basis: 'modelled',
    uncertaintyDb: radio.unwanted.uncertaintyDb,
    atNs: emission.startNs,
    culprit: blame(emission, 'tuned'),
  });
  if (burstDbm === undefined || finding.verdict === 'fail') return finding;
  const overDb = -marginDb(uwbPeakLimitDbm(UWB_PEAK.maxRbwHz), burstDbm);
  const bursts = `bursts could reach ${formatNumber(burstDbm, 1)} dBm in 50 MHz`;
  if (overDb > BURST_SLACK_DB)
    return notAssessed('uwb.peak', `its ${bursts}, where the limit is 0 dBm: attach a peak trace`);
  const summary = remarks(finding.summary, bursts);
  if (overDb <= 0) return { ...finding, summary };
  return {
    ...finding,
    summary,
    marginal: true,
    uncertainty: Math.max(finding.uncertainty ?? 0, (finding.margin ?? 0) + overDb),
  };
}

/** §15.250(d)(4), and (d)(5), which lets digital circuitry meet §15.209 at every frequency. */
export function lowBandFinding(emissions: UwbEmissions, scenario: Scenario): Finding {
  const { lowBand, steady } = emissions;
  const digital = steady.filter((emitter) => emitter.digital);
  const known = [...everything(emissions), ...digital];
  const worst = worstOf([lowBand, digital.length > 0 ? closestApproach(digital, GENERAL_MASK) : undefined]);
  if (!worst || !settles(worst, known, LOW_BAND_MASK)) {
    return notAssessed('uwb.low-band', `nothing is known at or below 960 MHz: ${HOW_TO_SETTLE}`);
  }
  return levelFinding(
    'uwb.low-band',
    'µV/m',
    levelOf(worst, scenario),
    standIn(worst),
    uncovered(known, LOW_BAND_MASK),
  );
}
