import type { Bus } from '../../brokers/bus.ts';
import { type CornerRun, conclude } from '../bench/outcome.ts';
import type { OpenRig, Rig } from '../bench/rig.ts';
import { describeSubject } from '../bench/subject.ts';
import { formatNs } from '../format.ts';
import type { ScenarioResult } from '../result.ts';
import { MILLISECOND, SECOND } from '../signals/time.ts';
import { Controls } from './controls.ts';
import type { Display } from './display.ts';
import { Errand } from './errand.ts';
import { type Live, LiveProbe } from './live.ts';
import { DriveLog } from './log.ts';
import { inRealTime } from './pace.ts';
import type { DriveSetup } from './setup.ts';

const LIVE_PERIOD_NS = 200 * MILLISECOND;
const VERDICT_PERIOD_NS = SECOND;

export interface SessionOptions extends DriveSetup {
  /** Names the board in the result. */
  board: string;
  openRig: OpenRig;
  bus: Bus;
  display: Pick<Display, 'analyse'>;
  /** Ends the drive. */
  signal: AbortSignal;
}

/** One drive: it runs the model in real time, and publishes what it sees. */
export class DriveSession {
  private readonly log: DriveLog;
  private readonly controls: Controls;
  private readonly probe: LiveProbe;
  private readonly soFar: CornerRun;
  private endNs = 0;
  private lastVerdicts = '';

  constructor(private readonly options: SessionOptions) {
    const { scenario, conditions } = options;
    this.log = new DriveLog(scenario);
    this.controls = new Controls(scenario, this.log, () => this.scenarioText());
    this.probe = new LiveProbe(scenario);
    this.soFar = { conditions, report: undefined };
  }

  /**
   * Runs until the signal or an error, and leaves the transmitter off. It throws only if the rig does not open: what
   * goes wrong after `onReady` is in the result.
   */
  async run(onReady: () => void): Promise<ScenarioResult> {
    const rig = await this.open();
    try {
      this.controls.rig = rig;
      onReady();
      await this.follow(rig);
    } catch (error) {
      this.soFar.mishap = error instanceof Error ? error : new Error(String(error));
    }
    this.controls.rig = undefined;
    try {
      this.look(rig);
    } finally {
      await rig.close();
    }
    return this.publishVerdicts();
  }

  /** The drive so far as a scenario. Its paths are relative to `file`. */
  scenarioText(file = 'drive.yaml'): string {
    if (this.controls.rig) this.look(this.controls.rig);
    return this.log.text({ endNs: this.endNs, emitted: this.soFar.report?.emitted ?? false, file });
  }

  /** The signal reaches the rig only while it opens: after that it ends the drive, which is no error. */
  private async open(): Promise<Rig> {
    const { scenario, conditions, bus, openRig, signal } = this.options;
    const opening = new AbortController();
    const interrupt = (): void => opening.abort();
    signal.addEventListener('abort', interrupt);
    try {
      const setup = { scenario, conditions, bus: this.controls.attach(bus), probes: [this.probe], armed: false };
      return await openRig({ ...setup, signal: opening.signal });
    } finally {
      signal.removeEventListener('abort', interrupt);
    }
  }

  private async follow(rig: Rig): Promise<void> {
    const { scenario, bus, display, signal } = this.options;
    const [settling, analysing] = [new Errand(), new Errand()];
    let latest: Live['spectrum'];
    let published: Live['spectrum'];
    let lastNs = -Infinity;
    for await (const nowNs of inRealTime(rig, scenario.durationNs, signal)) {
      const crossed = (periodNs: number): boolean => Math.floor(nowNs / periodNs) > Math.floor(lastNs / periodNs);
      const [liveDue, verdictsDue] = [crossed(LIVE_PERIOD_NS), crossed(VERDICT_PERIOD_NS)];
      lastNs = nowNs;
      if (!liveDue) continue;
      // This also has the radio hand over what it is emitting.
      this.look(rig);
      if (verdictsDue) this.publishVerdicts();
      const events = verdictsDue && this.probe.takeEvents();
      if (events) {
        analysing.start(async () => {
          const chart = await display.analyse(events, nowNs);
          latest = chart && { at: nowNs / SECOND, chart };
        });
      }
      const spectrum = latest !== published || (verdictsDue && !events) ? latest : undefined;
      published = latest;
      bus.publish('live', { ...this.probe.view(nowNs), plan: this.controls.plan, spectrum } satisfies Live);
      settling.start(() => bus.settle());
    }
  }

  private look(rig: Rig): void {
    this.endNs = rig.nowNs;
    this.soFar.report = rig.report();
  }

  private publishVerdicts(): ScenarioResult {
    const { scenario, board, bus } = this.options;
    // Nobody promised to transmit, so silence fails nothing. It passes nothing either: those checks are not assessed.
    const expect = { violations: [], emits: this.soFar.report?.emitted ?? false };
    const result = conclude({ ...scenario, expect }, describeSubject(scenario, board), [this.soFar]);
    const { fullAtNs } = this.log;
    if (fullAtNs !== undefined)
      result.notes.push(`a saved scenario ends at ${formatNs(fullAtNs)}, when the log filled`);
    const verdicts = { name: result.name, outcome: result.outcome, checks: result.checks };
    const text = JSON.stringify(verdicts);
    if (text !== this.lastVerdicts) bus.publish('verdicts', verdicts);
    this.lastVerdicts = text;
    return result;
  }
}
