import { expect, onTestFinished, vi } from 'vitest';
import { openMqttBus } from '../../../brokers/mqtt-bus.ts';
import { connectOperator } from '../../../brokers/operator.ts';
import { simulatedRig } from '../../../hil/bench/simulated.ts';
import { DriveSession } from '../../../hil/drive/session.ts';
import { driveSetup } from '../../../hil/drive/setup.ts';
import { startTxbench } from '../../support/bench.ts';

export const PATIENCE = { timeout: 120_000, interval: 50 };

/** Starts `txbench drive`, and resolves once it has said where it is. `stop` presses Ctrl-C. */
export async function startDrive(args = [], options = {}) {
  const { child, output, done } = startTxbench(['drive', ...args], options);
  await vi.waitFor(() => expect(output.stdout + output.stderr).toMatch(/MQTT {2}.*\n|txbench: /), PATIENCE);
  expect(output.stderr).toBe('');
  const [, url, broker] = /page {2}(\S+)\n {2}MQTT {2}(\S+),/.exec(output.stdout);
  const stop = () => {
    child.kill('SIGINT');
    return done;
  };
  return { url, broker, stop, done };
}

/** A drive in this process and without its page, which starts much sooner. `stop` resolves with its result. */
export async function startSession(file, board = 'virtual') {
  const bus = await openMqttBus({ name: 'drive' });
  const ending = new AbortController();
  const parts = { board, openRig: simulatedRig(board), bus, display: { analyse: async () => undefined } };
  const session = new DriveSession({ ...driveSetup(file), ...parts, signal: ending.signal });
  const result = session.run(() => {});
  const stop = () => {
    ending.abort();
    return result;
  };
  onTestFinished(() => stop().finally(() => bus.close()));
  return { operator: await operatorOf(bus.url), session, stop };
}

/** An MQTT client of a drive. `latest` holds the last payload on each channel. */
export async function operatorOf(broker) {
  const latest = {};
  const onMessage = (channel, payload) => Object.assign(latest, { [channel]: payload });
  const operator = await connectOperator({ url: broker, name: 'drive', onMessage });
  onTestFinished(() => operator.close());
  const until = (read) => expect.poll(() => read(latest), PATIENCE);
  await until(({ live }) => live).toBeDefined();
  return { ...operator, latest, until };
}

/** A whole pass of a vehicle is in the lane's history: it was absent, present and absent again. */
export const hasPassed = ({ live }) => /[23]1{4}/.test(live.lanes.vehicle.history);
