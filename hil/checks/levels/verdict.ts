import { fieldOf, marginDb } from '../../analyser/decibels.ts';
import { formatNumber } from '../../format.ts';
import type { Basis } from '../../result.ts';
import { SECOND } from '../../signals/time.ts';
import type { CheckId } from '../catalogue.ts';
import type { Finding } from '../check.ts';
import { formatFigure, formatLevel, type Remark, remarks, type Unit } from './wording.ts';

/** A level and its limit, both as EIRP. */
export interface Level {
  levelDbm: number;
  limitDbm: number;
  /** Follows the figure: "at 7250 MHz". */
  where: string;
  basis: Basis;
  uncertaintyDb: number;
  atNs?: number | undefined;
  culprit?: Finding['culprit'];
}

export function exceeds({ levelDbm, limitDbm }: Pick<Level, 'levelDbm' | 'limitDbm'>): boolean {
  return marginDb(limitDbm, levelDbm) < 0;
}

/** The one with least margin; the first of equals. */
export function worstOf<Item extends Pick<Level, 'levelDbm' | 'limitDbm'>>(
  items: readonly (Item | undefined)[],
): Item | undefined {
  let worst: Item | undefined;
  for (const item of items) {
    if (item && (!worst || item.levelDbm - item.limitDbm > worst.levelDbm - worst.limitDbm)) worst = item;
  }
  return worst;
}

/** "2579 µV/m on the antenna's axis, 1.31 dB under the limit of 3000". */
export function describeLevel(level: Pick<Level, 'levelDbm' | 'limitDbm' | 'where'>, unit: Unit): string {
  const spareDb = marginDb(level.limitDbm, level.levelDbm);
  const size = formatNumber(Math.abs(spareDb), Math.abs(spareDb) < 0.01 ? 6 : 2);
  const against = spareDb === 0 ? 'exactly at' : `${size} dB ${spareDb < 0 ? 'over' : 'under'}`;
  return `${formatLevel(level.levelDbm, unit)} ${level.where}, ${against} the limit of ${formatFigure(level.limitDbm, unit)}`;
}

export function levelFinding(id: CheckId, unit: Unit, level: Level, ...more: Remark[]): Finding {
  const { levelDbm, limitDbm, basis, uncertaintyDb, atNs, culprit } = level;
  const spareDb = marginDb(limitDbm, levelDbm);
  const inUnit = (dbm: number): number => (unit === 'dBm' ? dbm : fieldOf(dbm));
  const limit = Math.round(inUnit(limitDbm) * 1e6) / 1e6;
  const measured = spareDb === 0 ? limit : inUnit(levelDbm);
  const finding: Finding = {
    id,
    verdict: spareDb < 0 ? 'fail' : 'pass',
    measured,
    limit,
    margin: unit === 'dBm' ? spareDb : limit - measured,
    unit,
    basis,
    summary: remarks(describeLevel(level, unit), ...more),
  };
  if (atNs !== undefined) finding.at = atNs / SECOND;
  if (culprit && spareDb < 0) finding.culprit = culprit;
  if (uncertaintyDb > 0) {
    // In a linear unit it is lopsided: the side that faces the limit is the one that counts.
    const facing = inUnit(levelDbm + (spareDb < 0 ? -uncertaintyDb : uncertaintyDb));
    finding.uncertainty = unit === 'dBm' ? uncertaintyDb : Math.abs(facing - measured);
    finding.marginal = Math.abs(spareDb) < uncertaintyDb;
  }
  return finding;
}

/** A frequency or a width, its limit, and the room between them. */
export interface Room {
  hertz: number;
  limitHz: number;
  marginHz: number;
  basis: Basis;
  atNs?: number | undefined;
  culprit?: Finding['culprit'];
}

/** To a millihertz, so that a frequency exactly at its limit does not fail on rounding. */
export function roundedHz(hertz: number): number {
  return Math.round(hertz * 1e3) / 1e3 || 0;
}

export function roomFinding(id: CheckId, room: Room, ...summary: Remark[]): Finding {
  const { hertz, limitHz, basis, atNs, culprit } = room;
  const margin = roundedHz(room.marginHz);
  const verdict = margin < 0 ? 'fail' : 'pass';
  const finding: Finding = {
    id,
    verdict,
    measured: hertz,
    limit: limitHz,
    margin,
    unit: 'Hz',
    basis,
    summary: remarks(...summary),
  };
  if (atNs !== undefined) finding.at = atNs / SECOND;
  if (culprit && margin < 0) finding.culprit = culprit;
  return finding;
}

/** The finding with least margin. */
export function leastMargin(findings: readonly Finding[]): Finding | undefined {
  return findings.toSorted((a, b) => (a.margin ?? 0) - (b.margin ?? 0))[0];
}
