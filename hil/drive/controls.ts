import { isDeepStrictEqual } from 'node:util';
import type { BenchCommand, Bus, Command, Reply } from '../../brokers/bus.ts';
import { refuse } from '../../brokers/commands.ts';
import type { Rig } from '../bench/rig.ts';
import { causeOf } from '../errors.ts';
import { overlay } from '../model/host.ts';
import { hasSensor } from '../scenario/coherence.ts';
import { parseEvent, parsePlan } from '../scenario/load.ts';
import type { Scenario } from '../scenario/scenario.ts';
import { MILLISECOND, SECOND } from '../signals/time.ts';
import { type DriveLog, timeText } from './log.ts';

/** Time for a real board to be told of a vehicle before it has to play it. */
const NOTICE_NS = 50 * MILLISECOND;

const NOT_RUNNING = refuse('the drive is not running');

/** Takes the commands of a drive, whoever sent them, and logs each one that a replay needs. */
export class Controls {
  /** Commands are taken only while this is set. */
  rig: Rig | undefined;
  /** The `model` block in force, as it was written. */
  plan: unknown = {};

  constructor(
    private readonly scenario: Scenario,
    private readonly log: DriveLog,
    private readonly scenarioText: () => string,
  ) {}

  /** Takes the bench's commands from `bus`, and gives back a bus for the rig on which the model's pass through here. */
  attach(bus: Bus): Bus {
    bus.onBenchCommand((command) => this.toBench(command));
    return {
      onCommand: (handle) => bus.onCommand((command) => this.toModel(command, handle)),
      onBenchCommand: (handle) => bus.onBenchCommand(handle),
      send: (command) => bus.send(command),
      publish: (channel, payload) => bus.publish(channel, payload),
      settle: () => bus.settle(),
      setReachable: (reachable) => bus.setReachable(reachable),
      close: () => bus.close(),
    };
  }

  private toModel(command: Command, handle: (command: Command) => Reply): Reply {
    const atNs = this.rig?.nowNs;
    if (atNs === undefined && !this.needsNoLog(command)) return NOT_RUNNING;
    const reply = handle(command);
    if (command.command !== 'configure') {
      if (atNs !== undefined) this.log.add(atNs, { command: command.command });
      return reply;
    }
    const plan = overlay(this.plan, command.plan);
    if (reply.accepted) this.plan = plan;
    // An illegal plan is logged, to be refused again. One that makes no sense would keep the scenario from loading.
    if (atNs !== undefined && this.makesSense(plan)) this.log.add(atNs, { configure: plan });
    return reply;
  }

  /** What the rig itself sends as it opens and closes. */
  private needsNoLog(command: Command): boolean {
    if (command.command !== 'configure') return command.command === 'disarm';
    const { subject } = this.scenario;
    return subject.kind === 'model' && isDeepStrictEqual(command.plan, JSON.parse(JSON.stringify(subject.settings)));
  }

  private makesSense(plan: unknown): boolean {
    try {
      parsePlan(plan, this.scenario.system);
      return true;
    } catch {
      return false;
    }
  }

  private toBench({ command, ...settings }: BenchCommand): Reply {
    if (!this.rig) return NOT_RUNNING;
    if (command === 'vehicle') return this.sendVehicle(this.rig, settings);
    if (command !== 'save') return refuse('malformed: the bench knows "vehicle" and "save"');
    if (Object.keys(settings).length > 0)
      return refuse('malformed: "save" takes nothing, and answers with the scenario');
    return { accepted: true, result: { scenario: this.scenarioText() } };
  }

  private sendVehicle(rig: Rig, vehicle: Record<string, unknown>): Reply {
    const { scenario } = this;
    if (!hasSensor(scenario)) return refuse('a UWB bench has no lane to send a vehicle down');
    try {
      const event = parseEvent({ at: '0 s', vehicle }, scenario);
      // `at` is when it enters the field. A sensor that looks further up the lane has to see it before that.
      const approachM = Math.max(0, scenario.site.fieldM[0] - scenario.site.sensor.zoneM[0]);
      const approachNs = event.kind === 'vehicle' ? (approachM / event.vehicle.speedMps) * SECOND : 0;
      const atNs = Math.round((rig.nowNs + NOTICE_NS + approachNs) / MILLISECOND) * MILLISECOND;
      rig.play(parseEvent({ at: timeText(atNs), vehicle }, scenario));
      this.log.add(atNs, { vehicle });
      return { accepted: true };
    } catch (error) {
      return refuse(causeOf(error));
    }
  }
}
