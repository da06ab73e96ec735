import type { AntennaSettings } from '../scenario/sections/antenna.ts';

/** An angle brought within −180° to 180°. */
function wrapped(degrees: number): number {
  return degrees - 360 * Math.round(degrees / 360);
}

/**
 * The highest gain between two angles off the axis in the vertical plane, less the peak gain. Undefined if a pattern's
 * file does not cover them all. `toDeg` lies no lower than `fromDeg`, and may be more than 180°.
 */
export function strongestDb(antenna: AntennaSettings, fromDeg: number, toDeg: number): number | undefined {
  if (antenna.kind === 'isotropic') return 0;
  const low = wrapped(fromDeg);
  const high = low + toDeg - fromDeg;
  if (antenna.kind === 'horn') {
    const nearestDeg = low <= 0 && high >= 0 ? 0 : Math.min(Math.abs(low), Math.abs(wrapped(high)));
    return -Math.min(12 * (nearestDeg / antenna.beamwidthDeg) ** 2, antenna.floorDb);
  }
  const { offAxisDeg, relativeDb } = antenna;
  const [atLow, atHigh] = [
    interpolate(offAxisDeg, relativeDb, low),
    interpolate(offAxisDeg, relativeDb, wrapped(high)),
  ];
  if (atLow === undefined || atHigh === undefined) return undefined;
  return offAxisDeg.reduce(
    (most, angle, index) =>
      (angle >= low && angle <= high) || angle + 360 <= high ? Math.max(most, relativeDb[index] ?? 0) : most,
    Math.max(atLow, atHigh),
  );
}

/** A straight line between the points of a table whose `xs` rise. Undefined outside it. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number | undefined {
  const above = xs.findIndex((each) => each >= x);
  const [x0, x1, y0, y1] = [xs[above - 1], xs[above], ys[above - 1], ys[above]];
  if (x1 === x) return y1;
  if (x0 === undefined || x1 === undefined || y0 === undefined || y1 === undefined) return undefined;
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

/**
 * The highest gain towards some elevations, ahead or behind, less the peak gain, with the axis at `aimDeg`. Where a
 * file stops short ahead, the peak gain is assumed; what it leaves out behind is not counted.
 */
export function towardsDb(antenna: AntennaSettings, aimDeg: number, fromDeg: number, toDeg: number): number {
  const ahead = strongestDb(antenna, fromDeg - aimDeg, toDeg - aimDeg) ?? 0;
  return Math.max(ahead, strongestDb(antenna, 180 - toDeg - aimDeg, 180 - fromDeg - aimDeg) ?? -Infinity);
}

/** Stands for no radiation at all. */
const NOTHING_DB = -300;

/** The antenna at its best: silent at whatever angles its file leaves out. */
export function silentElsewhere(antenna: AntennaSettings): AntennaSettings {
  if (antenna.kind !== 'pattern') return antenna;
  const [first = 0, last = 0] = [antenna.offAxisDeg[0], antenna.offAxisDeg.at(-1)];
  const [below, above] = [first > -180 ? [-180, first - 1e-9] : [], last < 180 ? [last + 1e-9, 180] : []];
  return {
    ...antenna,
    offAxisDeg: [...below, ...antenna.offAxisDeg, ...above],
    relativeDb: [...below.map(() => NOTHING_DB), ...antenna.relativeDb, ...above.map(() => NOTHING_DB)],
  };
}

/** The angles below and above the peak at which the gain first falls by `dropDb`, each undefined if it never does. */
export function fallOffDeg(antenna: AntennaSettings, dropDb: number): [number | undefined, number | undefined] {
  if (dropDb <= 0) return [0, 0];
  if (antenna.kind === 'isotropic') return [undefined, undefined];
  if (antenna.kind === 'horn') {
    const angle = antenna.beamwidthDeg * Math.sqrt(dropDb / 12);
    return dropDb > antenna.floorDb || angle > 180 ? [undefined, undefined] : [angle, angle];
  }
  const { offAxisDeg, relativeDb } = antenna;
  const peak = relativeDb.reduce((best, level, index) => (level > (relativeDb[best] ?? 0) ? index : best), 0);
  const towards = (direction: number): number | undefined => {
    for (let index = peak; ; index += direction) {
      const [inner, outer] = [relativeDb[index], relativeDb[index + direction]];
      if (inner === undefined || outer === undefined) return undefined;
      if (outer > -dropDb) continue;
      const [near = 0, far = 0] = [offAxisDeg[index], offAxisDeg[index + direction]];
      return Math.abs(near + ((far - near) * (inner + dropDb)) / (inner - outer) - (offAxisDeg[peak] ?? 0));
    }
  };
  return [towards(-1), towards(1)];
}
