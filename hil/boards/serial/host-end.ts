import type { Bus, Command } from '../../../brokers/bus.ts';
import type { Controller } from '../../../firmware-model/controller.ts';
import { Agenda } from '../../bench/agenda.ts';
import type { BoardCommand, BoardInput, Link, LinkOptions } from '../../link/link.ts';
import { ModelHost } from '../../model/host.ts';
import { HostLine } from '../../model/line.ts';
import { commandOf, order } from '../../model/operator.ts';
import type { Conditions, Scenario, TimelineEvent } from '../../scenario/scenario.ts';
import { Faults } from '../../world/faults.ts';
import { lostBytes, wasReset } from './errors.ts';
import { FramesSent } from './frames-sent.ts';
import type { Jumpers } from './jumpers.ts';
import type { Port } from './port.ts';
import type { Stand } from './stand.ts';
import type { Watch } from './watch.ts';

export interface RigParts {
  port: Port;
  watch: Watch;
  jumpers: Jumpers;
  controller: Controller;
  bus: Bus;
}

export interface HostEndListener {
  started(): void;
  transfer(bytes: readonly number[]): void;
  phase(phase: string): void;
  note(text: string): void;
}

/** The controller beside a real board, with the timeline's commands and the faults that strike the host. */
export class HostEnd {
  readonly model: ModelHost;
  readonly line: HostLine;
  readonly frames = new FramesSent();
  /** `locked` is false from when the controller tunes the synthesiser until it first shows lock. */
  readonly read: Partial<Conditions> & { locked?: boolean } = {};
  /** The scenario's time, as far as the board has told it. */
  private readonly time = { nowNs: -Infinity };
  private readonly agenda = new Agenda(this.time);
  private readonly faults: Faults;
  private linkWasDown = false;

  constructor(
    private readonly scenario: Scenario,
    private readonly parts: RigParts,
    stand: Pick<Stand, 'openLink'>,
    private readonly listener: HostEndListener,
  ) {
    const { port, watch, controller, bus } = parts;
    this.line = new HostLine(watch, (bytes) => port.write(bytes));
    const effects = {
      'host-freeze': (active: boolean): void => this.line.setFrozen(active),
      'link-down': (active: boolean): void => this.setLinkDown(active),
      'broker-down': (active: boolean): void => this.inBackground(bus.setReachable(!active)),
    };
    this.faults = new Faults(this.agenda, effects, () => {});
    this.model = new ModelHost({
      system: scenario.system,
      controller,
      bus,
      clock: this.line,
      runTimeNs: () => this.time.nowNs,
      connect: (model) => this.connect(stand, model),
      onStatus: ({ phase }) => listener.phase(phase),
      note: listener.note,
      onCrash: (error) => watch.fail(error),
    });
  }

  play(event: TimelineEvent): void {
    if (event.kind === 'fault') this.faults.schedule(event);
    const command = commandOf(event);
    if (!command) return;
    // By way of the host's clock, since a frozen host reads no message until it thaws.
    this.agenda.at(event.atNs, () => this.line.at(this.line.nowNs, () => this.inBackground(this.send(command))));
  }

  moveTo(atNs: number): void {
    this.time.nowNs = atNs;
    while (this.agenda.runOne());
  }

  send(command: Command): Promise<boolean> {
    return order(this.parts.bus, command, this.listener.note);
  }

  private connect(stand: Pick<Stand, 'openLink'>, model: Pick<LinkOptions, 'onInput' | 'onRestart'>): Link {
    const link = stand.openLink({
      transport: this.line,
      clock: this.line,
      wiring: this.parts.jumpers.wiring,
      leaseNs: this.scenario.board.leaseNs,
      onInput: (input) => {
        this.overhearInput(input);
        model.onInput(input);
      },
      onRestart: (why) => {
        if (why === 'reset') throw wasReset(this.parts.port.path);
        if (!this.linkWasDown) throw lostBytes();
        this.frames.restart();
        model.onRestart?.(why);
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

  private overhearInput(input: BoardInput): void {
    if (input.kind === 'start') this.listener.started();
    else if (input.kind === 'temperature') this.read.temperatureC = input.celsius;
    else if (input.kind === 'supply') this.read.supplyV = input.volts;
    else if (input.kind === 'lock' && input.locked) this.read.locked = true;
    else if (input.kind === 'spi-reply') this.frames.reply(input.bytes);
  }

  private overhearCommand(command: BoardCommand): void {
    this.frames.command(command);
    if (command.kind === 'watch') this.read.locked = false;
    if (command.kind === 'spi') this.listener.transfer(command.bytes);
  }

  private setLinkDown(down: boolean): void {
    this.linkWasDown = true;
    this.line.setDown(down);
  }

  private inBackground(work: Promise<unknown>): void {
    work.catch((error: Error) => this.parts.watch.fail(error));
  }
}
