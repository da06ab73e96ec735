import type { Bus, Command } from '../../../brokers/bus.ts';
import type { Controller } from '../../../firmware-model/controller.ts';
import { SLICE_NS } from '../../bench/pacer.ts';
import type { Rig, RigReport, RigSetup } from '../../bench/rig.ts';
import { BenchError, CrashError } from '../../errors.ts';
import { formatNs } from '../../format.ts';
import type { BoardCommand, BoardInput, Link, LinkOptions } from '../../link/link.ts';
import { ModelHost } from '../../model/host.ts';
import { HostLine } from '../../model/line.ts';
import { commandOf, order, startsArmed } from '../../model/operator.ts';
import type { Conditions, TimelineEvent } from '../../scenario/scenario.ts';
import { pinName } from '../../signals/pins.ts';
import { MILLISECOND } from '../../signals/time.ts';
import { Ear, wasReset } from './ear.ts';
import { lostBytes } from './errors.ts';
import { checkConditions, checkEvent, conditionsText } from './fitness.ts';
import { FramesSent } from './frames-sent.ts';
import type { Firmware } from './identify.ts';
import type { Jumpers } from './jumpers.ts';
import type { Port } from './port.ts';
import { Replay } from './replay.ts';
import type { Sighting, Stand } from './stand.ts';
import { StockStand } from './stock-stand.ts';
import { TracedStand } from './traced-stand.ts';
import { Traffic } from './traffic.ts';
import type { Watch } from './watch.ts';

/** For this long at the start of each transmission the model shows ramp pulses, and so cannot watch lock. */
export const RAMP_WATCH_NS = 20 * MILLISECOND;

/** How far ahead a schedule must lie for the board to have it in time. */
const NOTICE_NS = 100 * MILLISECOND;

const START_UP_MS = 5000;

export interface RigParts {
  port: Port;
  watch: Watch;
  firmware: Firmware;
  jumpers: Jumpers;
  controller: Controller;
  bus: Bus;
}

/** A controller driving a real board. It lives on the wall clock; the scenario and its verdicts, on the stand's. */
export class SerialRig implements Rig {
  private readonly stand: Stand;
  private readonly replay: Replay;
  private readonly line: HostLine;
  private readonly ear: Ear;
  private readonly host: ModelHost;
  private readonly traffic: Traffic;
  private readonly frames = new FramesSent();
  private readonly read: Partial<Conditions> & { locked?: boolean } = {};
  private originNs = Infinity;
  private flushedNs = 0;
  /** When the newest sighting arrived, on the wall clock. */
  private sightedNs = 0;
  private linkWasDown = false;

  constructor(
    private readonly setup: RigSetup,
    private readonly parts: RigParts,
  ) {
    const { port, watch, firmware, jumpers, controller, bus } = parts;
    const { scenario } = setup;
    const sight = (sighting: Sighting): void => this.sight(sighting);
    this.stand = firmware === 'txbench' ? new TracedStand(port, jumpers, sight) : new StockStand(watch, jumpers, sight);
    this.line = new HostLine(watch, (bytes) => port.write(bytes));
    this.ear = new Ear(port.path, watch, this.stand);
    this.traffic = new Traffic(scenario.site, scenario.timeline);
    this.replay = new Replay(setup, jumpers, this.stand, {
      act: (event) => this.act(event),
      faults: {
        'host-freeze': (active) => this.line.setFrozen(active),
        'link-down': (active) => this.setLinkDown(active),
        'broker-down': (active) => this.inBackground(bus.setReachable(!active)),
      },
    });
    port.onData((bytes) => {
      this.ear.hear(bytes);
      for (const byte of bytes) this.line.fromBoard(byte);
    });
    this.host = new ModelHost({
      system: scenario.system,
      controller,
      bus,
      clock: this.line,
      runTimeNs: () => this.nowNs,
      connect: (listener) => this.connect(listener),
      onStatus: ({ phase }) => this.replay.station.mark(this.replay.nowNs, phase),
      note: (text) => this.note(text),
      onCrash: (error) => watch.fail(error),
    });
    watch.whenFailed(() => {
      this.host.close();
      port.write(this.stand.lastWords);
    });
  }

  get nowNs(): number {
    return this.replay.station.clock.nowNs;
  }

  /** Brings the controller up, configured and armed, to time zero. */
  async start(settings: unknown): Promise<void> {
    const { watch, port, jumpers } = this.parts;
    const { setup, host, stand, read } = this;
    await watch.until(
      () => stand.nowNs > 0 && read.temperatureC !== undefined && read.supplyV !== undefined,
      START_UP_MS,
    );
    const { temperatureC, supplyV } = read;
    if (stand.nowNs === 0 || temperatureC === undefined || supplyV === undefined) {
      throw new BenchError(`the board on ${port.path} did not start`);
    }
    checkConditions(setup.scenario, setup.conditions, { temperatureC, supplyV });
    this.replay.station.journal.note(undefined, `the board read ${conditionsText({ temperatureC, supplyV })}`);
    if (!(await watch.until(() => host.status.phase !== 'boot', START_UP_MS))) {
      throw new CrashError(`the controller was still in "boot" after ${formatNs(START_UP_MS * MILLISECOND)}`);
    }

    const configured = await this.send({ command: 'configure', plan: settings });
    const { lock } = jumpers.wiring;
    if (lock !== undefined && !(await watch.until(() => read.locked !== false, START_UP_MS))) {
      throw new BenchError(
        `the synthesiser shows no lock on ${pinName(lock)}: check its supply, its SPI wires and MUXOUT (see docs/real-board.md)`,
      );
    }
    if (configured && startsArmed(setup)) await this.send({ command: 'arm' });

    this.originNs = stand.nowNs + NOTICE_NS;
    await this.advanceTo(0);
    this.replay.begin();
    host.startTelemetry();
  }

  async advanceTo(atNs: number): Promise<void> {
    const { replay, stand } = this;
    const { watch } = this.parts;
    const untilNs = this.originNs + atNs;
    const catchUp = (): boolean => {
      replay.playUntil(Math.min(stand.nowNs, untilNs));
      if (replay.nowNs - this.flushedNs >= SLICE_NS / 2) {
        this.flushedNs = replay.nowNs;
        replay.station.flush();
      }
      return replay.nowNs >= untilNs;
    };
    try {
      await watch.until(catchUp);
    } catch (error) {
      watch.fail(error instanceof Error ? error : new Error(String(error)));
      throw error;
    }
  }

  play(event: TimelineEvent): void {
    checkEvent(event, this.setup.scenario, this.parts.firmware);
    // The board is already past the rig's time, and cannot play what lies behind it.
    const timely = { ...event, atNs: Math.max(event.atNs, this.stand.nowNs - this.originNs + NOTICE_NS / 4) };
    this.traffic.add(timely);
    this.replay.station.play(timely);
  }

  report(): RigReport {
    const { subject, radio } = this.setup.scenario;
    const builtIn = subject.kind === 'model' && !subject.module;
    const report = this.replay.report(
      builtIn ? `in the first ${formatNs(RAMP_WATCH_NS)} for each vehicle` : 'while MUXOUT showed ramp pulses',
    );
    if (radio.kind !== 'dw1000') return report;
    const { started, confirmed } = this.frames;
    const doubt = started && !confirmed ? ["a frame was started, but the DW1000's status never showed it sent"] : [];
    return { ...report, emitted: confirmed, unmet: [...report.unmet, ...doubt] };
  }

  async close(): Promise<void> {
    const { watch, port, bus } = this.parts;
    watch.close();
    await port.close();
    await bus.setReachable(true).catch(() => {});
  }

  private connect({ onInput, onRestart }: Pick<LinkOptions, 'onInput' | 'onRestart'>): Link {
    const link = this.stand.openLink({
      transport: this.line,
      clock: this.line,
      wiring: this.parts.jumpers.wiring,
      leaseNs: this.setup.scenario.board.leaseNs,
      onInput: (input) => {
        this.overhear(input);
        onInput(input);
      },
      onRestart: (why) => {
        if (why === 'reset') throw wasReset(this.parts.port.path);
        if (!this.linkWasDown) throw lostBytes();
        this.frames.restart();
        onRestart?.(why);
      },
    });
    return {
      send: (command) => {
        link.send(command);
        this.overhearCommand(command);
      },
      close: () => link.close(),
    };
  }

  private overhear(input: BoardInput): void {
    if (input.kind === 'start') this.ear.beStrict();
    else if (input.kind === 'temperature') this.read.temperatureC = input.celsius;
    else if (input.kind === 'supply') this.read.supplyV = input.volts;
    else if (input.kind === 'lock' && input.locked) this.read.locked = true;
    else if (input.kind === 'spi-reply') this.frames.reply(input.bytes);
  }

  private overhearCommand(command: BoardCommand): void {
    this.frames.command(command);
    if (command.kind === 'watch') this.read.locked = false;
    if (command.kind !== 'spi' || this.parts.jumpers.synthesiser) return;
    // No verdict rests on a word that was only commanded, but pictures of the spectrum need it.
    const atNs = this.stand.nowNs + (this.parts.watch.nowNs - this.sightedNs);
    this.replay.add({ kind: 'word', atNs, bytes: command.bytes });
  }

  private sight(sighting: Sighting): void {
    const { originNs } = this;
    this.sightedNs = this.parts.watch.nowNs;
    this.replay.add(sighting);
    const schedule = originNs === Infinity ? undefined : this.traffic.scheduleAt(sighting.atNs - originNs);
    if (schedule) this.stand.play({ high: schedule.high, flipsNs: schedule.flipsNs.map((atNs) => atNs + originNs) });
  }

  private act(event: TimelineEvent): void {
    const command = commandOf(event);
    // On the host's clock, since a frozen host reads no message until it thaws.
    if (command) this.line.at(this.line.nowNs, () => this.inBackground(this.send(command)));
  }

  private setLinkDown(down: boolean): void {
    this.linkWasDown = true;
    this.line.setDown(down);
  }

  private send(command: Command): Promise<boolean> {
    return order(this.parts.bus, command, (text) => this.note(text));
  }

  private inBackground(work: Promise<unknown>): void {
    work.catch((error: Error) => this.parts.watch.fail(error));
  }

  private note(text: string): void {
    this.replay.station.note(this.replay.nowNs, text);
  }
}
