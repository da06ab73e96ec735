import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { openMqttBus } from '../../../brokers/mqtt-bus.ts';
import { runRemote } from '../../../hil/remote/client.ts';
import { bystander, eventually, inSeconds, obedientBus } from '../../brokers/support.ts';
import { scenarioNamed, standInBench } from '../../hil/remote/support.ts';
import { passwordOf, startMosquitto } from './mosquitto.ts';

let broker: Awaited<ReturnType<typeof startMosquitto>>;
beforeAll(async () => {
  broker = await startMosquitto();
});
afterAll(() => broker.remove());
beforeEach(() => {
  vi.unstubAllEnvs();
  vi.stubEnv('TXBENCH_BROKER_CA', broker.ca);
});

const listener = (user, filter = '#') => bystander(broker.urlOf(user), filter, { ca: readFileSync(broker.ca) });

describe('a model on Mosquitto', () => {
  it('obeys mosquitto_pub once, and never a retained command', async () => {
    const { obeyed, commandTopic } = await obedientBus({ url: broker.urlOf('engineer'), name: 'gate' });
    const viewer = await listener('viewer');
    const publish = (...flags) =>
      promisify(execFile)('mosquitto_pub', [...broker.flagsOf('engineer'), '-q', '1', '-t', commandTopic, ...flags]);
    const arm = (id) => JSON.stringify({ id, expires: inSeconds(600), command: 'arm' });
    await publish('-m', arm('a'));
    await publish('-m', arm('a'));
    await publish('-r', '-m', arm('b'));
    await publish('-r', '-n');
    await eventually(() => expect(viewer.on('reply')).toHaveLength(4));
    const verdicts = viewer.on('reply').map(({ reason }) => reason?.split(':')[0] ?? 'accepted');
    expect(verdicts).toEqual(['accepted', 'repeated', 'retained', 'malformed']);
    expect(obeyed).toEqual([{ command: 'arm' }]);
  });

  it('publishes a burst whole and in order', async () => {
    const { bus } = await obedientBus({ url: broker.urlOf('engineer') });
    const viewer = await listener('viewer');
    const counts = Array.from({ length: 500 }, (_, count) => ({ count }));
    for (const count of counts) bus.publish('telemetry', count);
    await bus.settle();
    await eventually(() => expect(viewer.on('telemetry')).toEqual(counts));
  });

  it('comes through a broker-down fault and a real restart with its state', async () => {
    const { bus, obeyed } = await obedientBus({ url: broker.urlOf('engineer'), name: 'gate' });
    await bus.setReachable(false);
    expect((await bus.send({ command: 'arm' })).accepted).toBe(false);
    await bus.setReachable(true);
    await broker.stop('SIGKILL');
    bus.publish('state', { phase: 'idle' });
    const reply = bus.send({ command: 'disarm' });
    await broker.start();
    expect([await reply, obeyed]).toEqual([{ accepted: true }, [{ command: 'disarm' }]]);
    const viewer = await listener('viewer');
    await eventually(() =>
      expect([viewer.on('state')[0], viewer.on('status').at(-1).online]).toEqual([{ phase: 'idle' }, true]),
    );
  });

  it('takes a broker that hangs for one that is down', async () => {
    const { bus } = await obedientBus({ url: broker.urlOf('engineer'), name: 'gate' });
    broker.signal('SIGSTOP');
    bus.publish('state', { phase: 'armed' });
    await bus.settle().finally(() => broker.signal('SIGCONT'));
    expect(await bus.send({ command: 'disarm' })).toEqual({ accepted: true });
    const viewer = await listener('viewer');
    await eventually(() => expect(viewer.on('state').at(-1)).toEqual({ phase: 'armed' }));
  });

  it('logs in from the environment', async () => {
    vi.stubEnv('TXBENCH_BROKER_USER', 'engineer');
    vi.stubEnv('TXBENCH_BROKER_PASSWORD', passwordOf('engineer'));
    const { bus } = await obedientBus({ url: broker.url });
    expect(await bus.send({ command: 'arm' })).toEqual({ accepted: true });
  });

  it.each([
    ['no login', () => broker.url, /needs a login/],
    ['a wrong password', () => broker.urlOf('engineer').replace('s3cr3t', 's3cr3t2'), /refused the login/],
    ['no TLS', () => broker.urlOf('engineer').replace('mqtts', 'mqtt'), /if that port needs TLS, write mqtts:/],
    [
      'another host name',
      () => broker.urlOf('engineer').replace('127.0.0.1', 'localhost'),
      /not made out to localhost/,
    ],
  ])('says what is wrong with %s', async (_, url, cause) => {
    const { message } = await openMqttBus({ url: url() }).catch((error) => error);
    expect(message).toMatch(cause);
    expect(message).not.toContain('s3cr3t');
  });

  it('does not trust the certificate without its CA', async () => {
    vi.stubEnv('TXBENCH_BROKER_CA', '');
    await expect(openMqttBus({ url: broker.urlOf('engineer') })).rejects.toThrow(
      'is not trusted: set TXBENCH_BROKER_CA',
    );
  });
});

describe('the shipped access rules', () => {
  it('let a viewer command nothing', async () => {
    const { bus } = await obedientBus({ url: broker.urlOf('viewer') });
    await expect(bus.send({ command: 'arm' })).rejects.toThrow(/turned down a message to .*command \(Not authorized\)/);
  });

  it('let only its own account serve a bench', async () => {
    await expect(standInBench(broker.urlOf('ci'))).rejects.toThrow('message to txbench/bench/lab/status');
    await expect(standInBench(broker.urlOf('lab'), 'other')).rejects.toThrow('message to txbench/bench/other/status');
  });

  it("keep a viewer off a bench, and one user's runs from another", async () => {
    const { runs } = await standInBench(broker.urlOf('lab'));
    const engineer = await listener('engineer', 'txbench/bench/#');
    const runAs = (user) => runRemote(scenarioNamed(user), `${broker.urlOf(user)}/lab`);
    await expect(runAs('viewer')).rejects.toThrow('turned down a message to txbench/bench/lab/request/viewer');
    const result = runAs('ci');
    await eventually(() => expect(runs).toHaveLength(1));
    runs[0].finish();
    expect((await result).outcome).toBe('passed');
    expect(new Set(engineer.heard.map(({ topic }) => topic))).toEqual(new Set(['txbench/bench/lab/status']));
  });
});

describe('a bench on Mosquitto', () => {
  it.each(['SIGTERM', 'SIGKILL'])('keeps a result that is ready while the broker is down after %s', async (signal) => {
    const { runs } = await standInBench(broker.urlOf('lab'));
    const result = runRemote(scenarioNamed('one'), `${broker.urlOf('ci')}/lab`);
    await eventually(() => expect(runs).toHaveLength(1));
    await broker.stop(signal);
    runs[0].finish();
    await broker.start();
    expect([(await result).outcome, runs.length]).toEqual(['passed', 1]);
  });

  it('has its name to itself', async () => {
    await standInBench(broker.urlOf('lab'));
    await expect(standInBench(broker.urlOf('lab'))).rejects.toThrow('a bench named "lab" is already on the broker');
  });
});
