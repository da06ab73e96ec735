import { describe, expect, it } from 'vitest';
import { InputError } from '../../../hil/errors.ts';
import { runRemote } from '../../../hil/remote/client.ts';
import { parseScenario } from '../../../hil/scenario/load.ts';
import { bystander, eventually, networkTo, outsideBroker } from '../../brokers/support.ts';
import { scenarioNamed, standInBench } from './support.ts';

async function lab() {
  const broker = await outsideBroker();
  const { bench, runs, log } = await standInBench(broker.url);
  const started = (count) => eventually(() => expect(runs).toHaveLength(count));
  const visit = (name, { url = broker.url, signal = undefined } = {}) => {
    const progress = [];
    const result = runRemote(scenarioNamed(name), `${url}/lab`, { signal, onProgress: (text) => progress.push(text) });
    result.catch(() => {});
    return { result, progress, saw: (text) => eventually(() => expect(progress.join('\n')).toContain(text)) };
  };
  return { broker, bench, runs, log, started, visit };
}

/** Speaks to the bench as a client of one's own would. */
async function rawClient(url) {
  const client = await bystander(url, 'txbench/bench/lab/answer/raw/+');
  const say = (message, retain = false) =>
    client.publish('txbench/bench/lab/request/raw', { format: 1, run: 'r', ...message }, retain);
  const answer = (type) => eventually(() => client.on('r').find((each) => each.type === type) ?? Promise.reject());
  const submit = async (scenario) => {
    await say({ type: 'poll' });
    await say({ type: 'submit', ticket: (await answer('turn')).ticket, scenario });
  };
  return { ...client, say, answer, submit };
}

describe('a remote run', () => {
  it('shows progress and brings the result back, without sending its path', async () => {
    const { broker, visit, started, runs, log } = await lab();
    const wire = await bystander(broker.url);
    const client = visit('one');
    await started(1);
    runs[0].onProgress('half way');
    await client.saw('half way');
    runs[0].finish();
    expect(await client.result).toMatchObject({ name: 'one', file: 'private/one.yaml', outcome: 'passed' });
    expect(log).toEqual(['anonymous: running "one"', 'anonymous: "one" passed']);
    expect(JSON.stringify(wire.heard)).toContain('100 ms');
    expect(JSON.stringify(wire.heard)).not.toContain('private');
  });

  it('waits its turn, and gets its own result', async () => {
    const { visit, started, runs } = await lab();
    const first = visit('first');
    await started(1);
    const second = visit('second');
    await second.saw('1 run ahead');
    const third = visit('third');
    await third.saw('2 runs ahead');
    for (const count of [1, 2, 3]) {
      await started(count);
      runs[count - 1].finish();
    }
    const results = await Promise.all([first, second, third].map(({ result }) => result));
    expect(results.map(({ notes }) => notes[0])).toEqual(['first', 'second', 'third']);
    expect(runs.map(({ name }) => name)).toEqual(['first', 'second', 'third']);
  });

  it('ends while the broker is away, and is neither lost nor run again', async () => {
    const { broker, visit, started, runs } = await lab();
    const first = visit('first');
    await started(1);
    const second = visit('second');
    await second.saw('1 run ahead');
    await broker.stop();
    runs[0].finish();
    await broker.start();
    expect((await first.result).outcome).toBe('passed');
    await started(2);
    runs[1].finish();
    await second.result;
    expect(runs.map(({ name }) => name)).toEqual(['first', 'second']);
  });

  it('is stopped by its signal, and returns what it had shown', async () => {
    const { visit, started, runs } = await lab();
    const abort = new AbortController();
    const running = visit('running', { signal: abort.signal });
    await started(1);
    const waiting = visit('waiting', { signal: abort.signal });
    await waiting.saw('1 run ahead');
    abort.abort();
    await expect(waiting.result).rejects.toThrow('interrupted');
    expect(await running.result).toMatchObject({ outcome: 'error', checks: { length: 12 } });
    expect(runs).toHaveLength(1);
  });

  it('is told when the bench shuts down', async () => {
    const { bench, visit, started } = await lab();
    const running = visit('running');
    await started(1);
    const waiting = visit('waiting');
    await waiting.saw('1 run ahead');
    await bench.close();
    expect((await running.result).problems).toContain('the bench stopped the run: the bench is shutting down');
    await expect(waiting.result).rejects.toThrow('refused the run: the bench is shutting down');
  });

  it('is not run again by a bench that died and came back', async () => {
    const broker = await outsideBroker();
    const other = await bystander(broker.url);
    const network = await networkTo(broker);
    const dying = await standInBench(network.url);
    const result = runRemote(scenarioNamed('one'), `${broker.url}/lab`).catch(({ message }) => message);
    await eventually(() => expect(dying.runs).toHaveLength(1));
    await network.stop();
    await eventually(() => expect(other.on('status').at(-1).online).toBe(false));
    const reborn = await standInBench(broker.url);
    expect(await result).toMatch(/no longer knows this run: it was restarted/);
    expect(reborn.runs).toEqual([]);
  });

  it('names a missing bench, broker or bench name, but no password', async () => {
    const broker = await outsideBroker();
    const at = (path) => runRemote(scenarioNamed('one'), `${broker.url.replace('//', '//ci:hunter2@')}${path}`);
    await expect(at('/lab')).rejects.toThrow(`there is no bench at ${broker.url}/lab:`);
    await expect(at('')).rejects.toThrow(`write ${broker.url}/BENCH`);
    await expect(at('/a/b')).rejects.toThrow('"a/b" cannot name a bench');
    await broker.stop();
    await expect(at('/lab')).rejects.toThrow(`no broker listens at ${broker.url}`);
  });

  it('refuses a scenario with a file before anything travels', async () => {
    const broker = await outsideBroker();
    const data = { system: 'avis', duration: '1 s', model: { module: 'vitest.config.ts' } };
    await expect(runRemote(parseScenario(data, { file: 'a.yaml' }), `${broker.url}/lab`)).rejects.toThrow(InputError);
  });
});

describe('a bench', () => {
  it.each([
    [{ firmware: 'package.json' }, 'takes no files or code'],
    [{ model: { module: './vitest.config.ts' } }, 'takes no files or code'],
    [{ capture: { file: 'package.json' } }, 'takes no files or code'],
    [{ traces: [{ file: 'package.json' }] }, 'takes no files or code'],
    [{ antenna: { file: 'package.json' } }, 'takes no files or code'],
    [{ duraton: '1 s' }, 'unknown key "duraton"'],
  ])('refuses a scenario with %j', async (keys, reason) => {
    const { broker, runs } = await lab();
    const client = await rawClient(broker.url);
    await client.submit({ system: 'avis', duration: '1 s', ...keys });
    expect((await client.answer('refused')).reason).toContain(reason);
    expect(runs).toEqual([]);
  });

  it('outlasts nonsense, and tells another version so', async () => {
    const { broker, visit, started } = await lab();
    const client = await rawClient(broker.url);
    for (const junk of ['', '[', '{"run":"a/#"}', 'null']) await client.publish('txbench/bench/lab/request/raw', junk);
    await client.say({ type: 'poll', format: 2 });
    expect((await client.answer('refused')).reason).toMatch(/do both run the same txbench/);
    const abort = new AbortController();
    const { result } = visit('one', { signal: abort.signal });
    await started(1);
    abort.abort();
    await result;
  });

  it("ends a dead client's run, and serves the next", async () => {
    const { broker, visit, started, runs, log } = await lab();
    await (await rawClient(broker.url)).submit({ name: 'dead', system: 'avis', duration: '1 s' });
    await started(1);
    const next = visit('next');
    await started(2);
    runs[1].finish();
    expect((await next.result).outcome).toBe('passed');
    expect(log[1]).toBe('raw: "dead" stopped: its client was silent for 10 s, so its hold expired');
  });

  it('cannot take a name in use, and disturbs no run by trying', async () => {
    const { broker, visit, started, runs } = await lab();
    const client = visit('one');
    await started(1);
    await expect(standInBench(broker.url)).rejects.toThrow('a bench named "lab" is already on the broker');
    runs[0].finish();
    expect((await client.result).outcome).toBe('passed');
  });

  it('shares its name with no bench that starts at the same moment', async () => {
    const { url } = await outsideBroker();
    const rivals = await Promise.allSettled([1, 2, 3].map(() => standInBench(url)));
    await eventually(() => expect(rivals.filter(({ value }) => value?.lost.length === 0)).toHaveLength(1));
  });
});
