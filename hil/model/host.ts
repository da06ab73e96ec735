import type { Bus, Command, Reply } from '../../brokers/bus.ts';
import type {
  Controller,
  ControllerCommand,
  ControllerInput,
  ControllerStatus,
} from '../../firmware-model/controller.ts';
import type { System } from '../checks/catalogue.ts';
import { CrashError, causeOf } from '../errors.ts';
import type { BoardInput, Link, LinkOptions } from '../link/link.ts';
import { isMapping } from '../scenario/fields.ts';
import { parsePlan } from '../scenario/load.ts';
import { type Clock, MICROSECOND, SECOND } from '../signals/time.ts';

export interface HostOptions {
  system: System;
  controller: Controller;
  bus: Bus;
  /** The host's own timers. */
  clock: Clock;
  /** The scenario's time, for what is published. */
  runTimeNs(): number;
  connect(listener: Pick<LinkOptions, 'onInput' | 'onRestart'>): Link;
  onStatus(status: ControllerStatus): void;
  /** Something for the run's result: a restart, a latched fault. */
  note(text: string): void;
  /** The controller threw. It is unkeyed by then, and is not called again. */
  onCrash(error: CrashError): void;
}

const TELEMETRY_PERIOD_NS = SECOND;

/** Runs a controller between its board and its broker. The controller stays pure; all I/O is here. */
export class ModelHost {
  status: ControllerStatus = { phase: 'boot' };
  private readonly link: Link;
  private readonly waiting: ControllerInput[] = [];
  private readonly readings: Record<string, number | boolean> = {};
  private state: unknown;
  /** The last plan that was accepted, as written: a `configure` changes only the keys that it gives. */
  private settings: unknown = {};
  private refusal: string | undefined;
  private stopped = false;
  /** The operator's `arm` outlives a restart of the link, though not a reset of the board. */
  private rearm = false;
  private cancelWake: (() => void) | undefined;
  private cancelTelemetry: (() => void) | undefined;

  constructor(private readonly options: HostOptions) {
    this.state = options.controller.initial;
    this.link = options.connect({ onInput: (input) => this.fromBoard(input), onRestart: (why) => this.restarted(why) });
    options.bus.onCommand((command) => this.obey(command));
  }

  /** Publishes the readings now, and once a second from here on. */
  startTelemetry(): void {
    const { bus, clock } = this.options;
    bus.publish('telemetry', { at: this.seconds(), phase: this.status.phase, ...this.readings });
    this.cancelTelemetry = clock.at(clock.nowNs + TELEMETRY_PERIOD_NS, () => this.startTelemetry());
  }

  close(): void {
    this.stopped = true;
    this.cancelWake?.();
    this.cancelTelemetry?.();
    this.link.close();
  }

  private restarted(why: 'reset' | 'lost-command'): void {
    const { phase } = this.status;
    this.rearm = why === 'lost-command' && (this.rearm || phase === 'armed' || phase === 'emitting');
    this.options.note(
      why === 'reset'
        ? 'the board was reset, and stays unkeyed until it is armed again'
        : 'a command was lost on the serial line, so the radio was set up afresh',
    );
  }

  private fromBoard(input: BoardInput): void {
    if (input.kind === 'presence') this.readings.present = input.present;
    else if (input.kind === 'lock') this.readings.locked = input.locked;
    else if (input.kind === 'temperature') this.readings.temperatureC = input.celsius;
    else if (input.kind === 'supply') this.readings.supplyV = input.volts;
    this.tell(input);
  }

  private obey(command: Command): Reply {
    if (this.stopped) return { accepted: false, reason: 'the model has stopped' };
    const settings = command.command === 'configure' ? overlay(this.settings, command.plan) : this.settings;
    let input: ControllerInput;
    try {
      input =
        command.command === 'configure'
          ? { kind: 'configure', plan: parsePlan(settings, this.options.system) }
          : { kind: command.command };
    } catch (error) {
      return { accepted: false, reason: causeOf(error) };
    }
    if (input.kind === 'disarm') this.rearm = false;
    const reason = this.tell(input);
    if (reason !== undefined) return { accepted: false, reason };
    this.settings = settings;
    return { accepted: true };
  }

  /** Steps the controller, and returns its refusal if it gave one. An input that a command causes waits its turn. */
  private tell(input: ControllerInput): string | undefined {
    if (this.waiting.push(input) > 1) return undefined;
    this.refusal = undefined;
    try {
      for (const next of this.waiting) if (!this.stopped) this.step(next);
    } finally {
      this.waiting.length = 0;
    }
    return this.refusal;
  }

  private step(input: ControllerInput): void {
    const { controller, clock, bus } = this.options;
    let commands: readonly ControllerCommand[];
    let status: ControllerStatus;
    try {
      ({ state: this.state, commands } = controller.step(this.state, input, Math.floor(clock.nowNs / MICROSECOND)));
      status = controller.status(this.state);
    } catch (error) {
      this.stopped = true;
      this.link.send({ kind: 'unkey' });
      this.options.onCrash(new CrashError(`the controller crashed on "${input.kind}": ${causeOf(error)}`));
      return;
    }
    for (const command of commands) this.carryOut(command);
    if (this.rearm && (status.phase === 'idle' || status.phase === 'fault')) {
      this.rearm = false;
      if (status.phase === 'idle') this.waiting.push({ kind: 'arm' });
    }
    if (status.phase === this.status.phase && status.detail === this.status.detail) return;
    this.status = status;
    bus.publish('state', { at: this.seconds(), phase: status.phase, detail: status.detail });
    if (status.phase === 'fault') this.options.note(`the model latched off: ${status.detail ?? 'it gives no reason'}`);
    else this.options.onStatus(status);
  }

  private carryOut(command: ControllerCommand): void {
    if (command.kind === 'refuse') {
      this.refusal = command.reason;
    } else if (command.kind === 'wake') {
      const { clock } = this.options;
      this.cancelWake?.();
      // A wake that is always due at once would hold time still for ever.
      const atNs = Math.max(Math.ceil(command.atUs) * MICROSECOND, clock.nowNs + MICROSECOND);
      this.cancelWake = clock.at(atNs, () => this.tell({ kind: 'wake' }));
    } else {
      this.link.send(command);
    }
  }

  private seconds(): number {
    return Math.max(this.options.runTimeNs(), 0) / SECOND;
  }
}

/** `changes` laid over `base`, block by block. */
export function overlay(base: unknown, changes: unknown): unknown {
  if (!isMapping(base) || !isMapping(changes)) return changes;
  const changed = Object.entries(changes).map(([key, value]) => [
    key,
    Object.hasOwn(base, key) ? overlay(base[key], value) : value,
  ]);
  return { ...base, ...Object.fromEntries(changed) };
}
