import { describe, expect, it } from 'vitest';
import { BrokerError } from '../../brokers/errors.ts';
import { openMqttBus } from '../../brokers/mqtt-bus.ts';
import {
  bystander,
  eventually,
  hurried,
  inSeconds,
  networkTo,
  obedientBus,
  outsideBroker,
  tcpServer,
} from './support.ts';

const arm = (id = 'a') => ({ id, expires: inSeconds(600), command: 'arm' });

describe.each([
  ['the embedded broker', async () => undefined],
  ['an outside MQTT 3.1.1 broker', async () => (await outsideBroker()).url],
])('another client on %s', (_, brokerUrl) => {
  async function scene() {
    const model = await obedientBus({ url: await brokerUrl(), name: 'gate' });
    return { ...model, other: await bystander(model.bus.url) };
  }

  it('commands the model once for each id', async () => {
    const { other, obeyed } = await scene();
    expect(await other.ask('txbench/model/gate/command', arm())).toEqual({ id: 'a', accepted: true });
    expect((await other.ask('txbench/model/gate/command', arm())).reason).toMatch(/^repeated/);
    expect((await other.ask('txbench/model/gate/command', { ...arm('b'), expires: 1 })).reason).toMatch(/^stale/);
    expect(await other.ask('txbench/model/gate/command', '{')).toMatchObject({ id: null, accepted: false });
    expect(obeyed).toEqual([{ command: 'arm' }]);
  });

  it('has a retained command refused, as it is published and on each reconnection', async () => {
    const { bus, other, obeyed, commandTopic } = await scene();
    expect((await other.ask(commandTopic, arm(), true)).reason).toMatch(/^retained/);
    await bus.setReachable(false);
    await bus.setReachable(true);
    await eventually(() => expect(other.on('reply')[1].reason).toMatch(/^retained/));
    expect(obeyed).toEqual([]);
    expect(await other.ask(commandTopic, arm('b'))).toEqual({ id: 'b', accepted: true });
  });

  it('commands the bench under the same rules', async () => {
    const { bus, other } = await scene();
    const topic = 'txbench/model/gate/bench-command';
    const save = (id) => ({ ...arm(id), command: 'save', as: 'x' });
    expect((await other.ask(topic, save('a'))).reason).toBe('this run takes no bench commands');
    bus.onBenchCommand((command) => ({ accepted: true, result: command }));
    expect(await other.ask(topic, save('b'))).toEqual({
      id: 'b',
      accepted: true,
      result: { command: 'save', as: 'x' },
    });
    expect((await other.ask(topic, save('b'))).reason).toMatch(/^repeated/);
    expect((await other.ask(topic, save('c'), true)).reason).toMatch(/^retained/);
  });

  it('hears every message in order, up to the last before closing', async () => {
    const { bus, other } = await scene();
    const counts = Array.from({ length: 200 }, (_, count) => ({ count }));
    for (const count of counts) for (const channel of ['state', 'telemetry']) bus.publish(channel, count);
    bus.publish('verdicts', { last: true });
    await bus.close();
    await eventually(() => expect(other.on('verdicts')).toEqual([{ last: true }]));
    expect([other.on('state'), other.on('telemetry')]).toEqual([counts, counts]);
    await eventually(() => expect(other.on('status').at(-1).online).toBe(false));
  });

  it('sees the model drop off in an outage, and then only its newest state', async () => {
    const { bus, other, obeyed, commandTopic } = await scene();
    bus.publish('state', { phase: 'idle' });
    await bus.setReachable(false);
    await eventually(() => expect(other.on('status').at(-1).online).toBe(false));
    await other.publish(commandTopic, arm());
    await eventually(() => expect(other.on('command')).toHaveLength(1));
    for (const phase of ['armed', 'emitting', 'fault']) bus.publish('state', { phase });
    bus.publish('telemetry', { old: true });
    await bus.setReachable(true);
    await bus.send({ command: 'disarm' });
    await eventually(() => expect(other.on('state')).toEqual([{ phase: 'idle' }, { phase: 'fault' }]));
    await eventually(() => expect(other.on('status').at(-1).online).toBe(true));
    expect(other.on('telemetry')).toEqual([]);
    expect(obeyed).toEqual([{ command: 'disarm' }]);
  });

  it('finds "online" restored after a late will', async () => {
    const { bus, other } = await scene();
    const { instance } = await eventually(() => other.on('status')[0] ?? Promise.reject());
    await other.publish(`${bus.topicRoot}/status`, { online: false, instance }, true);
    await eventually(() => expect(other.on('status').map(({ online }) => online)).toEqual([true, false, true]));
  });
});

describe('the embedded broker', () => {
  it('listens on loopback, on the port asked for, until the bus closes', async () => {
    const taken = await tcpServer(() => {});
    await expect(openMqttBus({ port: taken.port })).rejects.toThrow(`port ${taken.port}: it is in use`);
    await taken.stop();
    const bus = await openMqttBus({ port: taken.port });
    expect(bus.url).toBe(taken.url);
    await bus.close();
    await expect(openMqttBus({ url: taken.url })).rejects.toThrow(`no broker listens at ${taken.url}`);
  });

  it("hangs up on a web page's request, whatever its body", async () => {
    const { bus, obeyed, commandTopic } = await obedientBus();
    const sized = (text) => String.fromCharCode(text.length) + text;
    const connect = `\x10${sized('\0\x04MQTT\x04\x02\0\0\0\x04page')}`;
    const body = `${connect}\x30${sized(`\0${sized(commandTopic)}${JSON.stringify(arm())}`)}`;
    await expect(fetch(bus.url.replace('mqtt', 'http'), { method: 'POST', body })).rejects.toThrow();
    await bus.send({ command: 'disarm' });
    expect(obeyed).toEqual([{ command: 'disarm' }]);
  });

  it('drops telemetry that outruns it, but not the last state', async () => {
    const { bus } = await obedientBus();
    const other = await bystander(bus.url);
    for (let count = 0; count < 5000; count++) bus.publish('telemetry', { count });
    bus.publish('state', { phase: 'idle' });
    await bus.settle();
    await eventually(() => expect(other.on('state')).toEqual([{ phase: 'idle' }]));
    expect(other.on('telemetry')).toHaveLength(1000);
  });
});

describe('an outside broker', () => {
  it('keeps two runs apart, and is left with nothing retained', async () => {
    const { url } = await outsideBroker();
    const [one, two] = await Promise.all([obedientBus({ url }), obedientBus({ url })]);
    one.bus.publish('state', { phase: 'idle' });
    await Promise.all([one.bus.send({ command: 'arm' }), two.bus.send({ command: 'disarm' })]);
    expect([one.obeyed, two.obeyed]).toEqual([[{ command: 'arm' }], [{ command: 'disarm' }]]);
    await Promise.all([one.bus.close(), two.bus.close()]);
    const late = await bystander(url);
    await late.ask('txbench/reply', { marker: true });
    expect(late.heard).toHaveLength(1);
  });

  it('really loses both clients to a broker-down fault', async () => {
    const broker = await outsideBroker();
    const { bus } = await obedientBus({ url: broker.url });
    await bus.setReachable(false);
    await eventually(() => expect(broker.sockets.size).toBe(0));
  });

  it('may restart without changing what a command does', async () => {
    const broker = await outsideBroker();
    const { bus, obeyed } = await obedientBus({ url: broker.url });
    await broker.stop();
    const reply = bus.send({ command: 'arm' });
    await broker.start();
    expect(await reply).toEqual({ accepted: true });
    expect(obeyed).toHaveLength(1);
  });

  it('may lose a reply without the command being obeyed twice, or refused', async () => {
    let replies = 0;
    const authorizeForward = (_, packet) => (packet.topic.endsWith('/reply') && replies++ === 0 ? null : packet);
    const { bus, obeyed } = await obedientBus({ url: (await outsideBroker({ authorizeForward })).url });
    expect(await bus.send({ command: 'arm' })).toEqual({ accepted: true });
    expect([obeyed.length, replies > 1]).toEqual([1, true]);
  });

  it('breaks the bench by staying away, and does not hold up publishing', async () => {
    const broker = await outsideBroker();
    const { bus } = await obedientBus({ url: broker.url });
    await broker.stop();
    bus.publish('state', {});
    await bus.settle();
    await expect(hurried(() => bus.send({ command: 'arm' }))).rejects.toThrow(`lost the broker at ${broker.url}`);
  });

  it('may hang before CONNACK without holding up a close', async () => {
    let hang = false;
    let hung = 0;
    const broker = await outsideBroker({ preConnect: (_, __, done) => (hang ? hung++ : done(null, true)) });
    const { bus } = await obedientBus({ url: broker.url });
    await bus.setReachable(false);
    hang = true;
    const resumed = bus.setReachable(true);
    await eventually(() => expect(hung).toBeGreaterThan(1));
    await Promise.all([bus.close(), resumed]);
    await eventually(() => expect(broker.sockets.size).toBe(0));
  });

  it('checks the login, which then shows nowhere', async () => {
    const authenticate = (_, user, password, done) => done(null, user === 'ci' && String(password) === 'hunter2');
    const { url } = await outsideBroker({ authenticate });
    const as = (login) => ({ url: url.replace('//', `//${login}@`) });
    expect((await obedientBus(as('ci:hunter2'))).bus.url).toBe(url);
    await expect(openMqttBus(as('ci:hunter3'))).rejects.toThrow(
      new BrokerError(`the broker at ${url} refused the login: check the user and the password`),
    );
    await expect(openMqttBus({ url })).rejects.toThrow('needs a login');
  });

  it('is named when it denies a subscription', async () => {
    const { url } = await outsideBroker({ authorizeSubscribe: (_, __, done) => done(null, null) });
    await expect(openMqttBus({ url })).rejects.toThrow(/did not grant a subscription to txbench\/model\/run-/);
  });

  it('is told from a server that says nothing', async () => {
    const { url } = await tcpServer(() => {});
    await expect(hurried(() => openMqttBus({ url }))).rejects.toThrow(`no MQTT broker answered at ${url} within 5 s`);
  });

  it.each([
    ['hangs up', (socket) => socket.end(), /hung up without answering/],
    ['speaks HTTP', (socket) => socket.end('HTTP/1.1 400 Bad Request\r\n\r\n'), /not an MQTT broker|hung up/],
  ])('is told from a server that %s', async (_, behave, cause) => {
    await expect(openMqttBus({ url: (await tcpServer(behave)).url })).rejects.toThrow(cause);
  });
});

describe("a model's name", () => {
  it.each(['', 'a/b', '+', '#', '$SYS', 'two words'])('cannot be %j', async (name) => {
    await expect(openMqttBus({ name })).rejects.toThrow(/cannot name a model/);
  });

  it('has one holder at a time', async () => {
    const { url } = await outsideBroker();
    const first = await obedientBus({ url, name: 'gate' });
    await expect(openMqttBus({ url, name: 'gate' })).rejects.toThrow('a model named "gate" is already on the broker');
    expect(await first.bus.send({ command: 'arm' })).toEqual({ accepted: true });
    await first.bus.close();
    expect((await obedientBus({ url, name: 'gate' })).bus.topicRoot).toBe('txbench/model/gate');
  });

  it('is free when its status has outlived its holder', async () => {
    const { url } = await outsideBroker();
    const other = await bystander(url);
    await other.publish('txbench/model/gate/status', { online: true, instance: 'gone', since: 1 }, true);
    await obedientBus({ url, name: 'gate' });
    await eventually(() => expect(other.on('status').at(-1).instance).not.toBe('gone'));
  });

  it("is not lost to a dead holder's status that the broker brings back", async () => {
    const { url } = await outsideBroker();
    const other = await bystander(url);
    const { bus } = await obedientBus({ url, name: 'gate' });
    await bus.setReachable(false);
    await eventually(() => expect(other.on('status').at(-1).online).toBe(false));
    await other.publish('txbench/model/gate/status', { online: true, instance: 'gone', since: 1 }, true);
    await eventually(() => expect(other.on('status').at(-1).instance).toBe('gone'));
    await bus.setReachable(true);
    await eventually(() => expect(other.on('status').at(-1).instance).not.toBe('gone'));
    expect(await bus.send({ command: 'arm' })).toEqual({ accepted: true });
  });

  it('goes back to an older holder that was cut off', async () => {
    const broker = await outsideBroker();
    const other = await bystander(broker.url);
    const network = await networkTo(broker);
    const first = await obedientBus({ url: network.url, name: 'gate' });
    await network.stop();
    await eventually(() => expect(other.on('status').at(-1).online).toBe(false));
    const second = await obedientBus({ url: broker.url, name: 'gate' });
    await network.start();
    await eventually(() => expect(second.bus.settle()).rejects.toThrow('already on the broker'));
    await first.bus.send({ command: 'arm' });
    expect([first.obeyed.length, second.obeyed.length]).toEqual([1, 0]);
  });
});
