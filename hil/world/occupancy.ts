import type { Interval } from '../scenario/fields.ts';
import type { Vehicle } from '../scenario/sections/timeline.ts';
import { SECOND } from '../signals/time.ts';

/** From `startNs` up to `endNs`. Either is Infinity for a vehicle that halts for good before then. */
export interface Stay {
  startNs: number;
  endNs: number;
}

/** When any part of a vehicle overlaps `zoneM`, given that its front passes `entryM` at `atNs`. */
export function stayIn(zoneM: Interval, vehicle: Vehicle, entryM: number, atNs: number): Stay {
  const { speedMps, lengthM, stop } = vehicle;
  // Rounded to a picosecond, so that a time that is round on paper falls on its clock cycle.
  const frontAt = (positionM: number, halted: boolean): number =>
    atNs + Math.round(((positionM - entryM) / speedMps) * SECOND * 1e3) / 1e3 + (halted && stop ? stop.forNs : 0);
  const clearM = zoneM[1] + lengthM;
  const haltM = stop?.frontM ?? Infinity;
  return { startNs: frontAt(zoneM[0], haltM < zoneM[0]), endNs: frontAt(clearM, haltM <= clearM) };
}

/** The times at which a stretch of the lane holds at least one vehicle. */
export class Occupancy {
  /** In order, and apart from each other. */
  private readonly stays: Stay[] = [];

  add(stay: Stay): void {
    if (stay.endNs <= stay.startNs) return;
    let first = this.firstEndingAfter(stay.startNs);
    if (this.stays[first - 1]?.endNs === stay.startNs) first--;
    const merged = { ...stay };
    let last = first;
    for (let next = this.stays[last]; next && next.startNs <= merged.endNs; next = this.stays[++last]) {
      merged.startNs = Math.min(merged.startNs, next.startNs);
      merged.endNs = Math.max(merged.endNs, next.endNs);
    }
    this.stays.splice(first, last - first, merged);
  }

  holds(atNs: number): boolean {
    return (this.from(atNs)?.startNs ?? Infinity) <= atNs;
  }

  /** The stay in progress at `atNs`, or else the next. */
  from(atNs: number): Stay | undefined {
    return this.stays[this.firstEndingAfter(atNs)];
  }

  /** The last stay that was over by `atNs`. */
  before(atNs: number): Stay | undefined {
    return this.stays[this.firstEndingAfter(atNs) - 1];
  }

  private firstEndingAfter(atNs: number): number {
    let [low, high] = [0, this.stays.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.stays[middle]?.endNs ?? Infinity) > atNs) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
