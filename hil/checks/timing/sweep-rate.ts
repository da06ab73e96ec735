import { AVIS_SWEEP_RATE } from '../../../firmware-model/part15/bands.ts';
import { counted, formatNs, formatNumber } from '../../format.ts';
import type { AirEvent } from '../../signals/air.ts';
import { SECOND } from '../../signals/time.ts';
import { type Check, type Finding, notAssessed } from '../check.ts';
import { blame, doubt, type TimingContext } from './context.ts';
import { LONG_NS, type Rating, SweepRater, type Unrated } from './sweep-rater.ts';

/** `sign` makes a rate's distance from the limit a margin. */
const LIMITS = [
  { id: 'avis.sweep-rate-min', limit: AVIS_SWEEP_RATE.min, sign: 1, extreme: 'slowest', beyond: 'under' },
  { id: 'avis.sweep-rate-max', limit: AVIS_SWEEP_RATE.max, sign: -1, extreme: 'fastest', beyond: 'over' },
] as const;

type Limit = (typeof LIMITS)[number];

/** The worst of the sweeps so far against one limit. */
interface Tally {
  rule: Limit;
  worst: Rating | undefined;
  sweeps: number;
  violations: number;
}

function marginOf({ limit, sign }: Limit, { lengthNs }: Rating): number {
  return sign * (SECOND / lengthNs - limit) || 0;
}

/** §15.251(c): every single sweep lies within 4,000 to 50,000 a second. */
export class SweepRateCheck implements Check {
  private readonly tallies: Tally[] = LIMITS.map((rule) => ({ rule, worst: undefined, sweeps: 0, violations: 0 }));
  private readonly rater = new SweepRater((rating) => this.rate(rating));
  private emitted = false;

  /** `basis` is `observed` where sweeps start on a pin, and `modelled` where registers time them. */
  constructor(
    private readonly context: TimingContext,
    private readonly basis: 'observed' | 'modelled',
  ) {}

  observe(event: AirEvent): void {
    this.emitted ||= event.kind === 'carrier';
    this.rater.observe(event);
  }

  /** Takes sweeps that were timed some other way, as by a real board. */
  rate(rating: Rating): void {
    for (const tally of this.tallies) this.count(tally, rating);
  }

  findings(endNs: number): Finding[] {
    const { ratings, unrated } = this.rater.ending(endNs);
    return this.tallies.map((soFar) => {
      const tally = { ...soFar };
      for (const rating of ratings) this.count(tally, rating);
      return tally.rule.sign > 0 ? withUnrated(this.findingOf(tally), unrated) : this.findingOf(tally);
    });
  }

  private count(tally: Tally, rating: Rating): void {
    const margin = marginOf(tally.rule, rating);
    tally.sweeps += rating.count;
    if (!tally.worst || margin < marginOf(tally.rule, tally.worst)) tally.worst = rating;
    if (margin >= 0) return;
    tally.violations += rating.count;
    this.context.markViolation(tally.rule.id, rating.startNs, rating.startNs + rating.count * rating.lengthNs);
  }

  private findingOf({ rule, worst, sweeps, violations }: Tally): Finding {
    if (!worst) return notAssessed(rule.id, this.emitted ? 'no whole sweep carried emission' : 'nothing was emitted');
    const rate = SECOND / worst.lengthNs;
    const margin = marginOf(rule, worst);
    const { resolutionNs, tolerance } = this.context.timebase;
    // Enough places that a rate just past its limit does not read as the limit itself.
    const shown = `${formatNumber(rate, margin !== 0 && Math.abs(margin) < 1 ? 4 : 1)}/s`;
    return {
      id: rule.id,
      verdict: margin < 0 ? 'fail' : 'pass',
      measured: rate,
      limit: rule.limit,
      margin,
      unit: '1/s',
      at: worst.startNs / SECOND,
      basis: this.basis,
      summary:
        margin < 0
          ? `${describe(worst)}: ${shown} is ${rule.beyond} ${formatNumber(rule.limit)}/s (${formatNumber(violations)} of ${counted(sweeps, 'sweep')})`
          : `the ${rule.extreme} of ${counted(sweeps, 'sweep')} ran at ${shown}; the limit is ${formatNumber(rule.limit)}/s`,
      culprit: margin < 0 ? blame(worst.cause, 'tuned') : undefined,
      ...doubt(margin, rate * (resolutionNs / worst.lengthNs + tolerance)),
    };
  }
}

/** An unrated sweep can end one transmission and begin the next. One that emits for longer is a carrier sent in bursts. */
function withUnrated(slowest: Finding, { sweeps, mostEmittedNs }: Unrated): Finding {
  if (slowest.verdict === 'fail' || sweeps === 0) return slowest;
  if (mostEmittedNs > 2 * LONG_NS) {
    const bursts = `${formatNs(mostEmittedNs)} was emitted in short bursts with no new sweep starting, which gives no rate`;
    return notAssessed(slowest.id, `${bursts}: §15.251(a) allows swept signals only`);
  }
  if (slowest.verdict !== 'pass') return slowest;
  return {
    ...slowest,
    summary: `${slowest.summary}; not rated: ${counted(sweeps, 'sweep')} beside a pause or an end of the run`,
  };
}

function describe({ as, lengthNs, startNs }: Rating): string {
  const [length, start] = [formatNs(lengthNs), formatNs(startNs)];
  if (as === 'unbroken') return `emitted for ${length} from ${start} without starting a new sweep`;
  return `the ${as === 'blanked' ? 'partly blanked ' : ''}sweep at ${start} took ${length}`;
}
