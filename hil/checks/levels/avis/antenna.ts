/** §15.251(d) and (f), and the antenna's part in (b). */
import { avisLabel } from '../../../../firmware-model/part15/label.ts';
import { AVIS_FIELD_LIMITS, AVIS_WEDGE_DEG } from '../../../../firmware-model/part15/limits.ts';
import { fallOffDeg, silentElsewhere, strongestDb, towardsDb } from '../../../analyser/antenna.ts';
import { fromDb, marginDb, toDb } from '../../../analyser/decibels.ts';
import { formatNumber } from '../../../format.ts';
import type { AntennaSettings } from '../../../scenario/sections/antenna.ts';
import { type Finding, notAssessed } from '../../check.ts';
import { AVIS_LIMITS_DBM } from '../masks.ts';
import { type Remark, remarks } from '../wording.ts';

/** EIRP within the swept range. */
export interface Beam {
  /** What passes through the antenna, in its strongest direction. */
  beamMw: number;
  /** What is radiated in every direction besides. */
  aroundMw: number;
}

/** The EIRP where the antenna's gain is `relativeDb` from its peak. */
export function eirpTowards({ beamMw, aroundMw }: Beam, relativeDb: number): number {
  return toDb(beamMw * fromDb(relativeDb) + aroundMw);
}

/** The highest gain within the horizontal wedge, less the peak gain. */
export function wedgeDb(antenna: AntennaSettings, aimDeg: number = antenna.elevationDeg): number {
  return towardsDb(antenna, aimDeg, -AVIS_WEDGE_DEG, AVIS_WEDGE_DEG);
}

/** What a pattern's file leaves out of the wedge. */
export function wedgeCaveat(antenna: AntennaSettings): Remark {
  if (antenna.kind !== 'pattern') return undefined;
  const covers = (middleDeg: number): boolean =>
    strongestDb(antenna, middleDeg - AVIS_WEDGE_DEG, middleDeg + AVIS_WEDGE_DEG) !== undefined;
  if (!covers(-antenna.elevationDeg)) return `${antenna.name} stops short of the horizon, so its peak gain is taken`;
  const behind = covers(180 - antenna.elevationDeg) ? '' : ', and not what lies behind the antenna';
  return remarks(`covers only the vertical cut${behind}`, ...antenna.notes);
}

/** The least whole elevation from which every steeper aim, up or down, meets the horizontal limit. */
export function labelDeg(antenna: AntennaSettings, { beamMw, aroundMw }: Beam): number | undefined {
  const allowedDb = toDb((fromDb(AVIS_LIMITS_DBM.horizontal) - aroundMw) / beamMw);
  const meets = (aimDeg: number): boolean => marginDb(allowedDb, wedgeDb(antenna, aimDeg)) >= 0;
  if (Number.isNaN(allowedDb)) return undefined;
  let degrees = 90;
  while (degrees >= 0 && meets(-degrees) && meets(degrees)) degrees--;
  return degrees === 90 ? undefined : degrees + 1;
}

export function labelFinding(antenna: AntennaSettings, beam: Beam, uncertaintyDb: number, ...more: Remark[]): Finding {
  const [id, basis] = ['avis.label', 'modelled'] as const;
  const degrees = labelDeg(antenna, beam);
  if (degrees === undefined) {
    const reason = `no pointing restriction brings the horizontal field down to ${AVIS_FIELD_LIMITS.horizontal} µV/m`;
    return { id, verdict: 'fail', basis, summary: remarks(reason, ...more) };
  }
  const limit = Math.abs(antenna.elevationDeg);
  const margin = limit - degrees;
  const aim = `aimed at ${formatNumber(antenna.elevationDeg)}°, ${margin < 0 ? 'inside' : 'clear of'} the label's ±${degrees}°`;
  const summary = remarks(aim, ...more, `it reads "${avisLabel(degrees)}"`);
  const finding: Finding = {
    id,
    verdict: margin < 0 ? 'fail' : 'pass',
    measured: degrees,
    limit,
    margin,
    unit: 'deg',
    basis,
    summary,
  };
  if (uncertaintyDb === 0) return finding;
  const factor = fromDb(margin < 0 ? -uncertaintyDb : uncertaintyDb);
  const facing = labelDeg(antenna, { beamMw: beam.beamMw * factor, aroundMw: beam.aroundMw * factor }) ?? Infinity;
  return { ...finding, uncertainty: Math.abs(Math.min(facing, 90) - degrees), marginal: facing > limit !== margin < 0 };
}

/** A pattern is taken at its peak gain where its file stops short. That can prove a pass, but never a failure. */
export function despiteMissingAngles(antenna: AntennaSettings, judge: (antenna: AntennaSettings) => Finding): Finding {
  const finding = judge(antenna);
  if (finding.verdict !== 'fail' || antenna.kind !== 'pattern') return finding;
  const best = judge(silentElsewhere(antenna));
  if (best.measured === finding.measured) return finding;
  const [first = 0, last = 0] = [antenna.offAxisDeg[0], antenna.offAxisDeg.at(-1)];
  const covered = `${antenna.name} covers only ${formatNumber(first)}° to ${formatNumber(last)}° off its axis`;
  if (best.verdict === 'fail')
    return { ...best, summary: remarks(best.summary, `${covered}, and the rest may be worse`) };
  const least = best.unit === 'deg' && `that part needs a restriction of ±${best.measured}°`;
  return notAssessed(finding.id, remarks(covered, least, 'supply the rest'));
}

export function describeAntenna(antenna: AntennaSettings): string {
  const gain = `${formatNumber(antenna.gainDbi)} dBi`;
  if (antenna.kind === 'horn') return `horn, ${gain}, ${formatNumber(antenna.beamwidthDeg)}° beamwidth`;
  return `${antenna.kind === 'pattern' ? antenna.name : 'isotropic'}, ${gain}`;
}

/** The rule gives no figure for "comparable" to a horn. These admit a patch, and no dipole. */
const DIRECTIONAL = { widestBeamDeg: 120, leastFrontToBackDb: 6, behindDeg: 30 };

export function antennaFinding(antenna: AntennaSettings): Finding {
  const id = 'avis.antenna';
  const { widestBeamDeg, leastFrontToBackDb, behindDeg } = DIRECTIONAL;
  const name = describeAntenna(antenna);
  const notes = antenna.kind === 'pattern' ? antenna.notes : [];
  const verdict = (passed: boolean, reason: string): Finding => ({
    id,
    verdict: passed ? 'pass' : 'fail',
    basis: 'declared',
    summary: remarks(`${passed ? '' : 'not '}directional (${name}): ${reason}`, ...notes),
  });
  const [below, above] = fallOffDeg(antenna, 3);
  const backDb = strongestDb(antenna, 180 - behindDeg, 180 + behindDeg);
  const beamDeg = below === undefined || above === undefined ? undefined : below + above;
  if (beamDeg !== undefined && beamDeg > widestBeamDeg) {
    return verdict(false, `its beam is ${formatNumber(beamDeg, 0)}° wide, more than ${widestBeamDeg}°`);
  }
  if (backDb === undefined)
    return notAssessed(id, `the pattern (${name}) does not go all the way round: supply the rest`);
  const back = `${formatNumber(-backDb, 1)} dB down behind`;
  if (-backDb < leastFrontToBackDb) return verdict(false, `it is ${back}, less than ${leastFrontToBackDb} dB`);
  if (beamDeg === undefined) return verdict(false, 'its gain does not fall by 3 dB on both sides of its peak');
  return verdict(true, antenna.kind === 'horn' ? back : `${formatNumber(beamDeg, 0)}° wide, and ${back}`);
}
