import { describe, expect, it, onTestFinished } from 'vitest';
import { openMemoryBus } from '../../brokers/memory-bus.ts';
import { openMqttBus } from '../../brokers/mqtt-bus.ts';
import { outsideBroker } from './support.ts';

describe.each([
  ['in memory', async () => openMemoryBus()],
  ['on the embedded broker', () => openMqttBus()],
  ['on an outside broker', async () => openMqttBus({ url: (await outsideBroker()).url })],
])('a bus %s', (_, open) => {
  async function listening(answer = () => ({ accepted: true })) {
    const bus = await open();
    onTestFinished(() => bus.close());
    const received = [];
    bus.onCommand((command) => {
      received.push(command);
      return answer(command);
    });
    return { bus, received };
  }

  it('brings commands to the model in order, and its answers back', async () => {
    const { bus, received } = await listening(({ command }) =>
      command === 'arm' ? { accepted: false, reason: 'too hot' } : { accepted: true },
    );
    const commands = [{ command: 'configure', plan: { rate: '10 kHz' } }, { command: 'arm' }, { command: 'disarm' }];
    const replies = await Promise.all(commands.map((command) => bus.send(command)));
    expect(replies).toEqual([{ accepted: true }, { accepted: false, reason: 'too hot' }, { accepted: true }]);
    expect(received).toEqual(commands);
  });

  it.each([
    [{ command: 'key' }, 'malformed: the model knows "arm", "disarm" and "configure", not "key"'],
    [{ command: 'arm', plan: {} }, 'malformed: "arm" takes no "plan"'],
    [{ command: 'configure', plan: 5 }, 'malformed: "configure" needs a "plan", which is a JSON object'],
    [{}, 'malformed: "command" must be text that names the command'],
  ])('keeps %j from the model', async (command, reason) => {
    const { bus, received } = await listening();
    expect(await bus.send(command)).toEqual({ accepted: false, reason });
    expect(received).toEqual([]);
  });

  it('refuses a command while the broker is down, and never delivers it later', async () => {
    const { bus, received } = await listening();
    for (let outage = 0; outage < 3; outage++) {
      await bus.setReachable(false);
      await bus.setReachable(false);
      expect(await bus.send({ command: 'arm' })).toEqual({ accepted: false, reason: 'the broker is down' });
      bus.publish('state', { outage });
      await bus.settle();
      await bus.setReachable(true);
      await bus.setReachable(true);
      expect(await bus.send({ command: 'disarm' })).toEqual({ accepted: true });
    }
    expect(received).toEqual(Array(3).fill({ command: 'disarm' }));
  });

  it('delivers a command that was sent just before an outage', async () => {
    const { bus } = await listening();
    const [reply] = await Promise.all([bus.send({ command: 'disarm' }), bus.setReachable(false)]);
    expect(reply).toEqual({ accepted: true });
  });

  it('hands what the model throws to the sender', async () => {
    const crash = new RangeError('no such channel');
    const { bus } = await listening(() => {
      throw crash;
    });
    await expect(bus.send({ command: 'arm' })).rejects.toBe(crash);
  });

  it('refuses commands before there is a model, and after closing in an outage', async () => {
    const bus = await open();
    expect(await bus.send({ command: 'arm' })).toEqual({ accepted: false, reason: 'the model is not running yet' });
    await bus.setReachable(false);
    await bus.close();
    await bus.close();
    await bus.setReachable(true);
    expect(await bus.send({ command: 'arm' })).toEqual({ accepted: false, reason: 'the broker is down' });
  });
});
