/** What a scenario declares beyond the fundamental, and the verdicts that rest on it. */
import { searchTopHz } from '../../../firmware-model/part15/limits.ts';
import { fromDb } from '../../analyser/decibels.ts';
import { type Emitter, isPulsed } from '../../analyser/emitters.ts';
import { type Approach, closestApproach, type Mask } from '../../analyser/mask.ts';
import { merged, overlap, without } from '../../analyser/ranges.ts';
import { formatHz } from '../../format.ts';
import type { Scenario } from '../../scenario/scenario.ts';
import type { Harmonic } from '../../scenario/sections/unwanted.ts';
import { exceeds, type Level } from './verdict.ts';
import { formatBands, ordinal, type Remark } from './wording.ts';

/** As EIRP, and on all the time. */
export interface Steady extends Emitter {
  /** It does not pass through the antenna, so no pattern weakens it. */
  radiated: boolean;
  digital: boolean;
}

/** What is declared at the antenna port is given the antenna's peak gain at every frequency. */
export function steadyEmitters({ radio, antenna }: Scenario): Steady[] {
  const { spurs, noise } = radio.unwanted;
  const eirp = (dbm: number, radiated: boolean): number => fromDb(radiated ? dbm : dbm + antenna.gainDbi);
  const tones = spurs.map(({ hertz, dbm, radiated, digital }): Steady => {
    const name = digital ? 'the digital spur' : 'the spur';
    return { name, shape: 'tone', fromHz: hertz, toHz: hertz, milliwatts: eirp(dbm, radiated), radiated, digital };
  });
  const floors = noise.map(({ fromHz, toHz, dbm, radiated }): Steady => {
    const milliwatts = eirp(dbm, radiated);
    return { name: 'the noise floor', shape: 'noise', fromHz, toHz, milliwatts, radiated, digital: false };
  });
  return [...tones, ...floors];
}

/** Every frequency of the fundamental is multiplied, so a harmonic is as many times wider. */
export function harmonicOf({ shape, fromHz, toHz, milliwatts }: Emitter, { order, dbc }: Harmonic): Emitter {
  const name = `the ${ordinal(order)} harmonic`;
  return { name, shape, fromHz: order * fromHz, toHz: order * toHz, milliwatts: milliwatts * fromDb(dbc) };
}

export const FUNDAMENTAL = 'the fundamental';

export function levelOf({ hertz, levelDbm, limitDbm, emitter }: Approach, scenario: Scenario): Level {
  const own = emitter.name === FUNDAMENTAL;
  return {
    levelDbm,
    limitDbm,
    where: own ? `at ${formatHz(hertz)}` : `from ${emitter.name} at ${formatHz(hertz)}`,
    basis: own ? 'modelled' : 'declared',
    uncertaintyDb: scenario.radio.unwanted.uncertaintyDb,
  };
}

/** The tail of an ideal spectrum says nothing of a real one, so it can fail a mask but never pass it. */
export function settles(approach: Approach, emitters: readonly Emitter[], mask: Mask): boolean {
  return exceeds(approach) || emitters.some((emitter) => mask.some((step) => overlap(emitter, step)));
}

/** Where some emitters come closest to a mask, if they say anything of its range. */
export function knownApproach(emitters: readonly Emitter[], mask: Mask): Approach | undefined {
  const approach = closestApproach(emitters, mask);
  return approach && settles(approach, emitters, mask) ? approach : undefined;
}

/** What a verdict on these emitters leaves out of a mask's range. */
export function uncovered(emitters: readonly Emitter[], mask: Mask): Remark {
  const floors = emitters.filter(({ shape }) => shape === 'noise');
  if (floors.length === 0) return 'covers no noise, and no spur that is not declared';
  const gaps = without(merged(mask), [...floors, { fromHz: searchTopHz(Infinity), toHz: Infinity }]);
  return gaps.length > 0 && `no noise floor is declared for ${formatBands(gaps)}`;
}

/** Says so when a reading of noise or pulses stands in for their quasi-peak. */
export function standIn({ step, emitter }: Approach): Remark {
  const noiseLike = emitter.shape === 'noise' || isPulsed(emitter);
  return step.detector === 'quasi-peak' && noiseLike && 'a peak reading stands in for the quasi-peak (§15.35(a))';
}

export const HOW_TO_SETTLE = 'attach a trace, or declare radio.spurs or radio.noise-floor';
