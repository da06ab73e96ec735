import { formatNs } from '../../format.ts';
import type { AirEvent, Cause } from '../../signals/air.ts';
import { SECOND } from '../../signals/time.ts';
import type { Occupancy } from '../../world/occupancy.ts';
import { type Check, type Finding, notAssessed } from '../check.ts';
import { blame, doubt, type TimingContext } from './context.ts';

/** §15.251(e): emission only while a vehicle is truly in the field, whatever the sensor says. */
export class GatingCheck implements Check {
  private emittedNs = 0;
  private strayNs = 0;
  private strays = 0;
  private lastStrayEndNs = Number.NaN;
  private first: { atNs: number; cause: Cause } | undefined;
  /** The least time between an emission and an empty field. */
  private headroomNs = Infinity;
  private lastEndNs = -Infinity;

  /** `silenceExpected`: the scenario is about staying silent, so silence is an observation and not a lack of one. */
  constructor(
    private readonly context: TimingContext,
    private readonly field: Occupancy,
    private readonly silenceExpected: boolean,
  ) {}

  observe(event: AirEvent): void {
    if (event.kind !== 'silent-sweeps') this.emission(event.startNs, event.endNs, event);
  }

  /** Takes emission that is known some other way, as from a real board's transmit pin. */
  emission(startNs: number, endNs: number, cause: Cause = {}): void {
    this.emittedNs += endNs - startNs;
    this.lastEndNs = endNs;
    for (let atNs = startNs; atNs < endNs; ) {
      const stay = this.field.from(atNs);
      const covered = stay !== undefined && stay.startNs <= atNs;
      const untilNs = Math.min(endNs, (covered ? stay.endNs : stay?.startNs) ?? Infinity);
      if (covered) this.headroomNs = Math.min(this.headroomNs, atNs - stay.startNs, stay.endNs - untilNs);
      else this.stray(atNs, untilNs, cause);
      atNs = untilNs;
    }
  }

  findings(endNs: number): Finding[] {
    if (this.first) return [this.failure(this.first.atNs, this.first.cause)];
    if (this.emittedNs === 0 && !this.silenceExpected) return [notAssessed('avis.gating', 'nothing was emitted')];
    if (this.emittedNs === 0) return [this.finding('pass', 'nothing was emitted, with or without a vehicle')];
    const stay = this.field.from(0);
    const neverEmpty = stay !== undefined && stay.startNs <= 0 && stay.endNs >= endNs;
    const lastRelease =
      this.lastEndNs >= endNs ? '; still emitting at the end, so the last release is not covered' : '';
    const unfinished = neverEmpty ? '; the field was never empty, so no arrival or release is covered' : lastRelease;
    const summary = `emitted for ${formatNs(this.emittedNs)}, always with a vehicle in the field${unfinished || ` and ${formatNs(this.headroomNs)} to spare`}`;
    return [
      {
        ...this.finding('pass', summary),
        headroom: this.headroomNs / SECOND,
        ...doubt(this.headroomNs / SECOND, this.context.timebase.resolutionNs / SECOND),
      },
    ];
  }

  private stray(startNs: number, endNs: number, cause: Cause): void {
    this.first ??= { atNs: startNs, cause };
    if (startNs !== this.lastStrayEndNs) this.strays++;
    this.lastStrayEndNs = endNs;
    this.strayNs += endNs - startNs;
    this.context.markViolation('avis.gating', startNs, endNs);
  }

  private failure(atNs: number, cause: Cause): Finding {
    const stretches = this.strays > 1 ? ` in ${this.strays} stretches, the first` : '';
    const from = atNs < 0 ? 'during start-up' : `from ${formatNs(atNs)} (${this.circumstance(atNs)})`;
    const { resolutionNs, tolerance } = this.context.timebase;
    return {
      ...this.finding(
        'fail',
        `emitted for ${formatNs(this.strayNs)} with no vehicle in the field,${stretches} ${from}`,
      ),
      at: atNs / SECOND,
      culprit: blame(cause, 'keyed'),
      ...doubt(this.strayNs / SECOND, (this.strays * resolutionNs + this.strayNs * tolerance) / SECOND),
    };
  }

  private circumstance(atNs: number): string {
    const leftNs = this.field.before(atNs)?.endNs;
    if (leftNs !== undefined) return `the vehicle left ${leftNs === atNs ? 'then' : `at ${formatNs(leftNs)}`}`;
    const next = this.field.from(atNs);
    return next ? `the first came at ${formatNs(next.startNs)}` : 'the timeline has none';
  }

  private finding(verdict: 'pass' | 'fail', summary: string): Finding {
    const measured = this.strayNs / SECOND;
    return {
      id: 'avis.gating',
      verdict,
      measured,
      limit: 0,
      margin: -measured || 0,
      unit: 's',
      basis: 'observed',
      summary,
    };
  }
}
