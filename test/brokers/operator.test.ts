import { describe, expect, it, onTestFinished } from 'vitest';
import { connectOperator } from '../../brokers/operator.ts';
import { eventually, networkTo, obedientBus, outsideBroker } from './support.ts';

async function operatorOn(url) {
  const heard = [];
  const online = [];
  const operator = await connectOperator({
    url,
    name: 'gate',
    onMessage: (...message) => heard.push(message),
    onOnline: (now) => online.push(now),
  });
  onTestFinished(() => operator.close());
  return { operator, heard, online };
}

describe('an operator', () => {
  it('starts with the retained state, hears every channel, and commands model and bench', async () => {
    const { bus, obeyed } = await obedientBus({ name: 'gate' });
    bus.onBenchCommand(({ speed }) => ({ accepted: true, result: speed }));
    bus.publish('state', { phase: 'idle' });
    bus.publish('live', { missed: true });
    await bus.send({ command: 'disarm' });
    const { operator, heard } = await operatorOn(bus.url);
    expect(await operator.send({ command: 'arm' })).toEqual({ accepted: true });
    expect(await operator.sendBench({ command: 'vehicle', speed: '9 mph' })).toEqual({
      accepted: true,
      result: '9 mph',
    });
    expect(obeyed.at(-1)).toEqual({ command: 'arm' });
    const later = ['telemetry', 'verdicts', 'live'].map((channel) => [channel, { on: channel }]);
    for (const [channel, payload] of later) bus.publish(channel, payload);
    await eventually(() => expect(heard).toEqual([['state', { phase: 'idle' }], ...later]));
  });

  it('is told at once that no model is there', async () => {
    const { operator } = await operatorOn((await outsideBroker()).url);
    expect((await operator.send({ command: 'arm' })).reason).toBe('no model named "gate" is on the broker');
  });

  it('queues nothing while it is cut off', async () => {
    const broker = await outsideBroker();
    const network = await networkTo(broker);
    const { obeyed } = await obedientBus({ url: broker.url, name: 'gate' });
    const { operator, online } = await operatorOn(network.url);
    await network.stop();
    await eventually(() => expect(online).toEqual([true, false]));
    expect((await operator.send({ command: 'arm' })).reason).toBe('the broker is down');
    await network.start();
    await eventually(() => expect(online).toEqual([true, false, true]));
    await operator.send({ command: 'disarm' });
    expect(obeyed).toEqual([{ command: 'disarm' }]);
  });
});
