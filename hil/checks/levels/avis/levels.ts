/** The level verdicts of §15.251(b), §15.35(b) and §15.205(b) that rest on the model and on what is declared. */
import { AVIS_SEARCH, AVIS_WEDGE_DEG, PEAK_ALLOWANCE_DB } from '../../../../firmware-model/part15/limits.ts';
import type { Mask } from '../../../analyser/mask.ts';
import type { Scenario } from '../../../scenario/scenario.ts';
import type { CheckId } from '../../catalogue.ts';
import { type Finding, notAssessed } from '../../check.ts';
import { blame } from '../../timing/context.ts';
import { HOW_TO_SETTLE, knownApproach, levelOf, standIn, uncovered } from '../declared.ts';
import { AVIS_LIMITS_DBM, outOfSweepMask, peakMask, RESTRICTED_MASK } from '../masks.ts';
import { type Level, levelFinding, worstOf } from '../verdict.ts';
import { formatBand, formatLevel, type Remark } from '../wording.ts';
import { type Beam, eirpTowards, wedgeCaveat, wedgeDb } from './antenna.ts';
import type { AvisSpectrum } from './emissions.ts';

const UNIT = 'µV/m';

export type Direction = 'anyDirection' | 'horizontal';

const DIRECTIONS = {
  anyDirection: { id: 'avis.field-strength', where: 'in the strongest direction' },
  horizontal: { id: 'avis.horizontal', where: `within ±${AVIS_WEDGE_DEG}° of the horizontal` },
} as const;

export const NOT_THE_METHOD = 'sweep running, which is not the §15.31(c) method';

/** What every verdict on the running sweep must add. */
export function runningRemark(stopped: string): string {
  return `${NOT_THE_METHOD}: stopped, it is ${stopped}`;
}

export function beamLevel(beam: Beam, direction: Direction, { antenna, radio }: Scenario): Level {
  return {
    levelDbm: eirpTowards(beam, direction === 'horizontal' ? wedgeDb(antenna) : 0),
    limitDbm: AVIS_LIMITS_DBM[direction],
    where: DIRECTIONS[direction].where,
    basis: 'modelled',
    uncertaintyDb: radio.unwanted.uncertaintyDb,
  };
}

/** Undefined if nothing was emitted. */
export function fundamentalFinding(
  spectrum: AvisSpectrum,
  direction: Direction,
  scenario: Scenario,
): Finding | undefined {
  const { stopped, running, strongest, reading } = spectrum;
  if (!stopped.beam || !running.beam || !strongest || !reading) return undefined;
  const { id } = DIRECTIONS[direction];
  const [still, moving] = [beamLevel(stopped.beam, direction, scenario), beamLevel(running.beam, direction, scenario)];
  const caveat = direction === 'horizontal' && wedgeCaveat(scenario.antenna);
  if (scenario.method.sweep === 'running') {
    const level = { ...moving, atNs: reading.startNs, culprit: blame(reading.emission, 'keyed') };
    return levelFinding(id, UNIT, level, runningRemark(formatLevel(still.levelDbm, UNIT)), caveat);
  }
  const level = { ...still, atNs: strongest.startNs, culprit: blame(strongest, 'keyed') };
  return levelFinding(id, UNIT, level, `sweep stopped (${formatLevel(moving.levelDbm, UNIT)} running)`, caveat);
}

function unwantedFinding(id: CheckId, spectrum: AvisSpectrum, mask: Mask, scenario: Scenario): Finding | undefined {
  const { unwanted } = spectrum[scenario.method.sweep];
  const approach = knownApproach(unwanted, mask);
  if (!approach) return undefined;
  const stopped = scenario.method.sweep === 'running' ? knownApproach(spectrum.stopped.unwanted, mask) : undefined;
  const method: Remark = stopped && runningRemark(formatLevel(stopped.levelDbm, UNIT));
  return levelFinding(id, UNIT, levelOf(approach, scenario), method, standIn(approach), uncovered(unwanted, mask));
}

const UNKNOWN_OUT_OF_SWEEP = `nothing is known outside the sweep, from ${formatBand(AVIS_SEARCH)}: ${HOW_TO_SETTLE}`;

export function outOfSweepFinding(spectrum: AvisSpectrum, scenario: Scenario): Finding {
  const id = 'avis.out-of-sweep';
  const any = spectrum.stopped.unwanted.length > 0;
  return (
    (any && unwantedFinding(id, spectrum, outOfSweepMask(spectrum.alwaysSwept), scenario)) ||
    notAssessed(id, UNKNOWN_OUT_OF_SWEEP)
  );
}

export function restrictedFinding(spectrum: AvisSpectrum, scenario: Scenario): Finding {
  const id = 'avis.restricted-bands';
  const any = spectrum.stopped.unwanted.length > 0;
  return (
    (any && unwantedFinding(id, spectrum, RESTRICTED_MASK, scenario)) ||
    notAssessed(id, `no spurious emission is known in a restricted band: ${HOW_TO_SETTLE}`)
  );
}

/** The total peak power takes no credit for sweeping or for silence, so it is the stopped figure under either method. */
export function peakFinding(
  { stopped, strongest, alwaysSwept }: AvisSpectrum,
  scenario: Scenario,
): Finding | undefined {
  const { beam, unwanted } = stopped;
  const levels: Level[] = [];
  if (beam && strongest) {
    for (const direction of ['anyDirection', 'horizontal'] as const) {
      const level = beamLevel(beam, direction, scenario);
      const limitDbm = level.limitDbm + PEAK_ALLOWANCE_DB;
      levels.push({ ...level, limitDbm, atNs: strongest.startNs, culprit: blame(strongest, 'keyed') });
    }
  }
  const spurious =
    unwanted.length > 0
      ? knownApproach(unwanted, peakMask([...outOfSweepMask(alwaysSwept), ...RESTRICTED_MASK]))
      : undefined;
  const worst = worstOf([...levels, spurious && levelOf(spurious, scenario)]);
  if (!worst) return undefined;
  const finding = levelFinding(
    'avis.peak',
    UNIT,
    { ...worst, where: `peak ${worst.where}` },
    scenario.method.sweep === 'running' && 'total peak power takes no credit for the running sweep',
    !spurious && 'covers only the fundamental',
  );
  // Spurs alone cannot pass a limit that is there for the fundamental above all.
  return beam || finding.verdict === 'fail' ? finding : undefined;
}
