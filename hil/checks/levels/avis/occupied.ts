import { formatHz } from '../../../format.ts';
import type { Carrier } from '../../../signals/air.ts';
import type { Finding, MarkViolation } from '../../check.ts';
import { avisClearance, type Clearance } from '../../timing/band.ts';
import { blame } from '../../timing/context.ts';
import { type Room, roomFinding } from '../verdict.ts';

export function occupiedFinding(clearance: Clearance, grounds: Pick<Room, 'basis' | 'atNs' | 'culprit'>): Finding {
  const { hertz, marginHz, edgeHz } = clearance;
  const side = marginHz < 0 ? 'past' : 'inside';
  return roomFinding(
    'avis.occupied-band',
    { hertz, limitHz: edgeHz, marginHz, ...grounds },
    `the 20 dB bandwidth reaches ${formatHz(hertz)}, ${formatHz(Math.abs(marginHz))} ${side} the edge at ${formatHz(edgeHz)}`,
  );
}

/** §15.215(c): the 20 dB bandwidth stays within one of the four bands. */
export class OccupiedBand {
  private worst: { clearance: Clearance; carrier: Carrier } | undefined;
  /** A range in which nothing can be worse than the worst so far, nor outside the bands. */
  private safeFromHz = Infinity;
  private safeToHz = -Infinity;

  constructor(private readonly markViolation: MarkViolation) {}

  occupy(lowHz: number, highHz: number, carrier: Carrier): void {
    if (lowHz >= this.safeFromHz && highHz <= this.safeToHz) return;
    const clearance = avisClearance(lowHz, highHz);
    if (!this.worst || clearance.marginHz < this.worst.clearance.marginHz) this.worst = { clearance, carrier };
    if (clearance.marginHz < 0) {
      this.markViolation('avis.occupied-band', carrier.startNs, carrier.endNs);
      return;
    }
    const joins = lowHz <= this.safeToHz && highHz >= this.safeFromHz;
    this.safeFromHz = joins ? Math.min(lowHz, this.safeFromHz) : lowHz;
    this.safeToHz = joins ? Math.max(highHz, this.safeToHz) : highHz;
  }

  /** Undefined if nothing was emitted. */
  finding(): Finding | undefined {
    if (!this.worst) return undefined;
    const { clearance, carrier } = this.worst;
    const culprit = blame(carrier, carrier.adrift ? 'keyed' : 'tuned');
    return occupiedFinding(clearance, { basis: 'modelled', atNs: carrier.startNs, culprit });
  }
}
