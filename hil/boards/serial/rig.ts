import type { Rig, RigReport, RigSetup } from '../../bench/rig.ts';
import { BenchError, CrashError } from '../../errors.ts';
import { formatNs } from '../../format.ts';
import { startsArmed } from '../../model/operator.ts';
import type { TimelineEvent } from '../../scenario/scenario.ts';
import { pinName } from '../../signals/pins.ts';
import { MILLISECOND, SECOND } from '../../signals/time.ts';
import { Ear } from './ear.ts';
import { checkConditions, checkEvent, conditionsText } from './fitness.ts';
import { HostEnd, type RigParts } from './host-end.ts';
import type { Firmware } from './identify.ts';
import { Replay } from './replay.ts';
import type { Sighting, Stand } from './stand.ts';
import { StockStand } from './stock-stand.ts';
import { TracedStand } from './traced-stand.ts';
import { Traffic } from './traffic.ts';

/** For this long at the start of each transmission the model shows ramp pulses, and so cannot watch lock. */
export const RAMP_WATCH_NS = 50 * MILLISECOND;

/** How far ahead a schedule must lie for the board to have it in time. */
const NOTICE_NS = 100 * MILLISECOND;

/**
 * How far the checks may fall behind the board. They share a thread with the lease's renewals, and the first look at a
 * new signal takes longer than a lease, so they wait for a pause in the traffic.
 */
const BACKLOG_NS = { idle: SECOND, busy: 10 * SECOND };

const START_UP_MS = 5000;

/** A controller driving a real board. It lives on the wall clock; the scenario and its verdicts, on the stand's. */
export class SerialRig implements Rig {
  private readonly stand: Stand;
  private readonly replay: Replay;
  private readonly host: HostEnd;
  private readonly traffic: Traffic;
  /** Time zero, in the stand's time. */
  private originNs = Infinity;
  /** When the newest sighting arrived, on the wall clock. */
  private sightedNs = 0;
  private busy = false;

  constructor(
    private readonly setup: RigSetup,
    private readonly parts: RigParts,
    private readonly firmware: Firmware,
  ) {
    const { port, watch, jumpers } = parts;
    const { scenario } = setup;
    const sight = (sighting: Sighting): void => this.sight(sighting);
    const stand =
      firmware === 'txbench' ? new TracedStand(port, jumpers, sight) : new StockStand(watch, jumpers, sight);
    const ear = new Ear(port.path, watch, stand);
    this.stand = stand;
    this.traffic = new Traffic(scenario.site, scenario.timeline);
    this.replay = new Replay(setup, jumpers, stand);
    this.host = new HostEnd(scenario, parts, stand, {
      started: () => ear.beStrict(),
      transfer: (bytes) => this.commanded(bytes),
      phase: (text) => this.replay.add({ kind: 'mark', atNs: stand.nowNs, text }),
      note: (text) => this.replay.add({ kind: 'note', atNs: stand.nowNs, text }),
    });
    for (const event of scenario.timeline) this.host.play(event);
    port.onData((bytes) => {
      ear.hear(bytes);
      for (const byte of bytes) this.host.line.fromBoard(byte);
    });
    watch.whenFailed(() => {
      this.host.model.close();
      port.write(stand.lastWords);
    });
  }

  get nowNs(): number {
    return this.replay.station.clock.nowNs;
  }

  /** Brings the controller up, configured and armed, to time zero. */
  async start(settings: unknown): Promise<void> {
    const { watch, jumpers } = this.parts;
    const { host } = this;
    await this.awaitBoot();
    const configured = await host.send({ command: 'configure', plan: settings });
    const { lock } = jumpers.wiring;
    if (lock !== undefined && !(await watch.until(() => host.read.locked !== false, START_UP_MS))) {
      throw new BenchError(
        `the synthesiser shows no lock on ${pinName(lock)}: check its supply, its SPI wires and MUXOUT (see docs/real-board.md)`,
      );
    }
    if (configured && startsArmed(this.setup)) await host.send({ command: 'arm' });

    this.originNs = this.stand.nowNs + NOTICE_NS;
    await this.advanceTo(0);
    this.replay.begin();
    host.model.startTelemetry();
  }

  async advanceTo(atNs: number): Promise<void> {
    const { replay, stand } = this;
    const { watch } = this.parts;
    const untilNs = this.originNs + atNs;
    const catchUp = (): void => replay.playUntil(Math.min(stand.nowNs, untilNs));
    const isDue = (): boolean =>
      stand.nowNs >= Math.min(untilNs, replay.nowNs + BACKLOG_NS[this.busy ? 'busy' : 'idle']);
    while (replay.nowNs < untilNs) {
      try {
        await watch.until(isDue);
      } catch (failure) {
        // What was read back before the failure still counts.
        catchUp();
        throw failure;
      }
      watch.guard(catchUp);
      watch.throwIfFailed();
    }
  }

  play(event: TimelineEvent): void {
    checkEvent(event, this.setup.scenario, this.firmware);
    // The board is already past the rig's time, and cannot play what lies behind it.
    const timely = { ...event, atNs: Math.max(event.atNs, this.stand.nowNs - this.originNs + NOTICE_NS / 4) };
    this.traffic.add(timely);
    this.host.play(timely);
    this.replay.station.play(timely);
  }

  report(): RigReport {
    const { subject, radio } = this.setup.scenario;
    const builtIn = subject.kind === 'model' && !subject.module;
    const report = this.replay.report(
      builtIn ? `in the first ${formatNs(RAMP_WATCH_NS)} for each vehicle` : 'while MUXOUT showed ramp pulses',
    );
    if (radio.kind !== 'dw1000') return report;
    const { started, confirmed } = this.host.frames;
    const doubt = started && !confirmed ? ["a frame was started, but the DW1000's status never showed it sent"] : [];
    return { ...report, emitted: confirmed, unmet: [...report.unmet, ...doubt] };
  }

  async close(): Promise<void> {
    const { watch, port, bus } = this.parts;
    watch.close();
    await port.close();
    await bus.setReachable(true).catch(() => {});
  }

  private async awaitBoot(): Promise<void> {
    const { watch, port } = this.parts;
    const { setup, stand } = this;
    const { read, model } = this.host;
    await watch.until(() => stand.nowNs > 0 && 'temperatureC' in read && 'supplyV' in read, START_UP_MS);
    const { temperatureC, supplyV } = read;
    if (stand.nowNs === 0 || temperatureC === undefined || supplyV === undefined) {
      throw new BenchError(`the board on ${port.path} did not start`);
    }
    checkConditions(setup.scenario, setup.conditions, { temperatureC, supplyV });
    this.replay.station.journal.note(undefined, `the board read ${conditionsText({ temperatureC, supplyV })}`);
    if (!(await watch.until(() => model.status.phase !== 'boot', START_UP_MS))) {
      throw new CrashError(`the controller was still in "boot" after ${formatNs(START_UP_MS * MILLISECOND)}`);
    }
  }

  private sight(sighting: Sighting): void {
    const { originNs } = this;
    this.sightedNs = this.parts.watch.nowNs;
    this.replay.add(sighting);
    if (sighting.kind !== 'pins' || originNs === Infinity) return;
    this.busy = sighting.presence || sighting.transmit;
    this.host.moveTo(sighting.atNs - originNs);
    const schedule = this.traffic.scheduleAt(sighting.atNs - originNs);
    if (schedule) this.stand.play({ high: schedule.high, flipsNs: schedule.flipsNs.map((atNs) => atNs + originNs) });
  }

  /** No verdict rests on a word that was not read back, but pictures of the spectrum need it. */
  private commanded(bytes: readonly number[]): void {
    const { jumpers, watch } = this.parts;
    if (jumpers.synthesiser) return;
    const sinceNs = this.stand.nowNs > 0 ? watch.nowNs - this.sightedNs : 0;
    this.replay.add({ kind: 'word', atNs: this.stand.nowNs + sinceNs, bytes });
  }
}
