import type { Bus, Command } from '../../brokers/bus.ts';
import type { Controller } from '../../firmware-model/controller.ts';
import type { Board, BoardListener } from '../boards/board.ts';
import { CrashError } from '../errors.ts';
import { formatNs } from '../format.ts';
import { openLink } from '../link/index.ts';
import { sensorVoltages } from '../link/sensors.ts';
import { wiringOf } from '../model/controllers.ts';
import { ModelHost } from '../model/host.ts';
import { HostLine } from '../model/line.ts';
import { commandOf, order, startsArmed } from '../model/operator.ts';
import { MILLISECOND, SECOND } from '../signals/time.ts';
import { BoardBench } from './board-bench.ts';
import type { Rig, RigSetup } from './rig.ts';

export interface ModelParts {
  controller: Controller;
  settings: unknown;
  bus: Bus;
  createBoard(listener: BoardListener): Board;
}

const BOOT_LIMIT_NS = 10 * SECOND;

/** Lets the first readings, or a plan's register words, cross the serial line. */
const SETTLE_NS = 20 * MILLISECOND;

/** Virtual time never runs further than this ahead of what the broker has delivered. */
const BACKLOG_NS = 20 * SECOND;

/** A controller driving a simulated board. Time zero is the moment it is configured and armed. */
export async function openModelRig(
  setup: RigSetup,
  { controller, settings, bus, createBoard }: ModelParts,
): Promise<Rig> {
  const { scenario } = setup;
  const bench: BoardBench = new BoardBench(setup, {
    createBoard,
    sensors: sensorVoltages,
    onSerial: (byte) => line.fromBoard(byte),
    act(event) {
      const command = commandOf(event);
      // On the host's clock, since a frozen host reads no message until it thaws.
      if (command) line.at(line.nowNs, () => pacer.waitFor(send(command)));
    },
    faults: {
      'host-freeze': (active) => line.setFrozen(active),
      'link-down': (active) => line.setDown(active),
      'broker-down': (active) => pacer.waitFor(bus.settle().then(() => bus.setReachable(!active))),
    },
  });
  const { board, agenda, station, pacer } = bench;
  const line = new HostLine(agenda, (bytes) => board.sendSerial(bytes));
  const send = (command: Command): Promise<boolean> => order(bus, command, (text) => station.note(board.nowNs, text));
  const host = new ModelHost({
    system: scenario.system,
    controller,
    bus,
    clock: line,
    runTimeNs: () => station.clock.nowNs,
    connect: (listener) =>
      openLink({
        transport: line,
        clock: line,
        wiring: wiringOf(scenario),
        leaseNs: scenario.board.leaseNs,
        ...listener,
      }),
    onStatus: ({ phase }) => station.mark(board.nowNs, phase),
    note: (text) => station.note(board.nowNs, text),
    onCrash: (error) => pacer.waitFor(Promise.reject(error)),
  });
  const catchUp = (): void => {
    agenda.at(agenda.nowNs + BACKLOG_NS, () => {
      pacer.waitFor(bus.settle());
      catchUp();
    });
  };

  try {
    await pacer.runUntil(BOOT_LIMIT_NS, () => host.status.phase !== 'boot');
    if (host.status.phase === 'boot')
      throw new CrashError(`the controller was still in "boot" after ${formatNs(BOOT_LIMIT_NS)}`);
    await pacer.runUntil(board.nowNs + SETTLE_NS);
    const configured = await send({ command: 'configure', plan: settings });
    await pacer.runUntil(board.nowNs + SETTLE_NS);
    if (configured && startsArmed(setup)) await send({ command: 'arm' });
  } catch (error) {
    host.close();
    throw error;
  }
  const rig = bench.begin({
    async close() {
      host.close();
      await bus.setReachable(true).catch(() => {});
    },
  });
  host.startTelemetry();
  catchUp();
  return rig;
}
