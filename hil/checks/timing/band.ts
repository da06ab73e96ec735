import { AVIS_BANDS } from '../../../firmware-model/part15/bands.ts';
import { formatHz, formatNs } from '../../format.ts';
import type { AirEvent, Carrier, Leg } from '../../signals/air.ts';
import { SECOND } from '../../signals/time.ts';
import { type Check, type Finding, notAssessed } from '../check.ts';
import { blame, doubt, type TimingContext } from './context.ts';

/** The worst frequency of a range, its signed distance from the nearest band edge, and that edge. */
export interface Clearance {
  hertz: number;
  marginHz: number;
  edgeHz: number;
}

const GAP_MIDDLES_HZ = AVIS_BANDS.slice(1).map(
  ({ fromHz }, index) => (fromHz + (AVIS_BANDS[index]?.toHz ?? fromHz)) / 2,
);

function clearanceAt(hertz: number): Clearance {
  let [marginHz, edgeHz] = [-Infinity, 0];
  for (const { fromHz, toHz } of AVIS_BANDS) {
    const insideHz = Math.min(hertz - fromHz, toHz - hertz);
    if (insideHz <= marginHz) continue;
    marginHz = insideHz;
    edgeHz = hertz - fromHz < toHz - hertz ? fromHz : toHz;
  }
  return { hertz, marginHz, edgeHz };
}

/** The distance has its minima at the ends of the range, or in the middle of a gap that the range crosses. */
export function avisClearance(lowHz: number, highHz: number): Clearance {
  let worst = clearanceAt(lowHz);
  for (const hertz of [highHz, ...GAP_MIDDLES_HZ]) {
    const other = hertz > lowHz && hertz <= highHz ? clearanceAt(hertz) : worst;
    if (other.marginHz < worst.marginHz) worst = other;
  }
  return worst;
}

/** §15.251 and §15.205(a): the carrier stays within the four bands. */
export class BandCheck implements Check {
  private worst: (Clearance & { atNs: number; carrier: Carrier }) | undefined;
  private lowHz = Infinity;
  private highHz = -Infinity;

  /** `uncertaintyHz` is how far a frequency moves within the timebase's resolution. */
  constructor(
    private readonly context: TimingContext,
    private readonly uncertaintyHz: number,
  ) {}

  observe(event: AirEvent): void {
    if (event.kind !== 'carrier') return;
    let legStartNs = event.startNs;
    for (const leg of event.legs) {
      const [lowHz, highHz] = [Math.min(leg.fromHz, leg.toHz), Math.max(leg.fromHz, leg.toHz)];
      const clearance = avisClearance(lowHz, highHz);
      // A millihertz is far below any register's step, and far above the rounding of a sum of doubles.
      clearance.marginHz = Math.round(clearance.marginHz * 1e3) / 1e3 || 0;
      this.lowHz = Math.min(this.lowHz, lowHz);
      this.highHz = Math.max(this.highHz, highHz);
      if (clearance.marginHz < 0) this.context.markViolation('avis.band', legStartNs, event.endNs);
      if (!this.worst || clearance.marginHz < this.worst.marginHz) {
        const atNs = legStartNs + (event.adrift ? 0 : timeOf(clearance.hertz, leg));
        this.worst = { ...clearance, atNs, carrier: event };
      }
      legStartNs += leg.durationNs;
    }
  }

  findings(): Finding[] {
    if (!this.worst) return [notAssessed('avis.band', 'nothing was emitted')];
    const { hertz, marginHz, edgeHz, atNs, carrier } = this.worst;
    const failed = marginHz < 0;
    const oneBand = avisClearance(this.lowHz, this.highHz).marginHz >= marginHz - 1;
    const within = oneBand ? `${formatHz(this.lowHz)} to ${formatHz(this.highHz)}` : 'more than one of the bands';
    const finding: Finding = {
      id: 'avis.band',
      verdict: failed ? 'fail' : 'pass',
      measured: hertz,
      limit: edgeHz,
      margin: marginHz,
      unit: 'Hz',
      at: atNs / SECOND,
      basis: 'modelled',
      summary: failed
        ? describeFailure(this.worst)
        : `kept within ${within}, ${formatHz(marginHz)} from the edge at ${formatHz(edgeHz)}`,
      culprit: failed ? blame(carrier, carrier.adrift ? 'keyed' : 'tuned') : undefined,
      ...doubt(marginHz, this.uncertaintyHz),
    };
    return [finding];
  }
}

function timeOf(hertz: number, { fromHz, toHz, durationNs }: Leg): number {
  return toHz === fromHz ? 0 : (durationNs * (hertz - fromHz)) / (toHz - fromHz);
}

function describeFailure({ hertz, marginHz, edgeHz, atNs, carrier }: NonNullable<BandCheck['worst']>): string {
  if (carrier.adrift) {
    return `emitted from ${formatNs(atNs)} while ${carrier.adrift}, so the VCO could be at ${formatHz(hertz)} (radio.free-running)`;
  }
  const above = AVIS_BANDS.find(({ fromHz }) => fromHz > hertz);
  const below = AVIS_BANDS.findLast(({ toHz }) => toHz < hertz);
  const where =
    above && below
      ? `into the restricted band from ${formatHz(below.toHz)} to ${formatHz(above.fromHz)}`
      : `${above ? 'below' : 'above'} the edge at ${formatHz(edgeHz)}`;
  return `emitted at ${formatHz(hertz)}, ${formatHz(-marginHz)} ${where}, at ${formatNs(atNs)}`;
}
