import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { bystander, eventually } from '../../brokers/support.ts';
import { folderWith, judge, startTxbench } from '../../support/bench.ts';
import { passwordOf, startMosquitto } from './mosquitto.ts';

const CAR = { at: '50 ms', vehicle: { speed: '100 km/h', length: '4 m' } };
const SHORT = { system: 'avis', duration: '600 ms', timeline: [CAR] };
const ENDLESS = { ...SHORT, duration: '24 h', conditions: { temperature: ['0 °C', '10 °C', '20 °C'] } };
const REPORTS = ['--json', 'out.json', '--junit', 'out.xml', '--html', 'out.html'];

let broker: Awaited<ReturnType<typeof startMosquitto>>;
beforeAll(async () => {
  broker = await startMosquitto();
});
afterAll(() => broker.remove());

function start(args, scenario = {}, env = {}) {
  const cwd = folderWith({ 'scenario.json': JSON.stringify(scenario) });
  const command = startTxbench(args, { cwd, env: { TXBENCH_BROKER_CA: broker.ca, ...env } });
  const says = (text) => eventually(() => expect(command.output.stdout + command.output.stderr).toContain(text));
  const result = () => JSON.parse(readFileSync(join(cwd, 'out.json'), 'utf8')).scenarios[0];
  const everythingWritten = () =>
    [...Object.values(command.output), ...readdirSync(cwd).map((file) => readFileSync(join(cwd, file), 'utf8'))].join();
  return { ...command, says, result, everythingWritten };
}

async function serving() {
  const server = start(['serve', '--name', 'lab', '--broker', broker.urlOf('lab')]);
  await server.says('Offering');
  return server;
}

const runAsCi = (name, scenario) =>
  start(['run', 'scenario.json', '--board', `${broker.urlOf('ci')}/lab`, ...REPORTS], { name, ...scenario });

describe('txbench run --broker', () => {
  it('gives the figures of the embedded broker, and shows no password even to a debugger', async () => {
    const viewer = await bystander(broker.urlOf('viewer'), 'txbench/model/#', { ca: readFileSync(broker.ca) });
    const scenario = { ...SHORT, timeline: [CAR, { at: '100 ms', fault: 'broker-down', for: '300 ms' }] };
    const flags = ['--board', 'virtual', '--broker', broker.urlOf('engineer'), ...REPORTS];
    const run = start(['run', 'scenario.json', ...flags], scenario, { DEBUG: '*' });
    expect((await run.done).status).toBe(0);
    expect(run.result().checks).toEqual((await judge(scenario)).checks);
    expect(run.everythingWritten()).not.toContain('s3cr3t');
    await eventually(() => expect(viewer.on('verdicts')).toMatchObject([{ outcome: 'passed' }]));
  });

  it('exits 2 for a wrong password, and shows it nowhere', async () => {
    const env = { TXBENCH_BROKER_USER: 'engineer', TXBENCH_BROKER_PASSWORD: passwordOf('ci'), TXBENCH_DEBUG: '1' };
    const run = start(['run', 'scenario.json', '--broker', broker.url, ...REPORTS], SHORT, env);
    expect(await run.done).toMatchObject({ status: 2, stderr: expect.stringContaining('refused the login') });
    expect(run.everythingWritten()).not.toContain('s3cr3t');
  });
});

describe('txbench serve', () => {
  it("outlives a broker restart in mid-run, and a killed client's hold", async () => {
    const server = await serving();
    const doomed = runAsCi('doomed', ENDLESS);
    await server.says('running "doomed"');
    const next = runAsCi('next', SHORT);
    await next.says('1 run ahead');
    await broker.stop();
    await server.says('lost the broker');
    await broker.start();
    await server.says('the broker is back');
    doomed.child.kill('SIGKILL');

    expect((await next.done).status).toBe(0);
    expect(next.result().checks).toEqual((await judge(SHORT, { board: 'emulated' })).checks);
    server.child.kill('SIGTERM');
    const { status, stdout } = await server.done;
    expect([status, stdout.match(/ci: .*/g)]).toEqual([
      0,
      [
        'ci: running "doomed"',
        'ci: "doomed" stopped: its client was silent for 10 s, so its hold expired',
        'ci: running "next"',
        'ci: "next" passed',
      ],
    ]);
    expect(server.everythingWritten() + next.everythingWritten()).not.toContain('s3cr3t');
  });

  it('is missed when it is killed in mid-run, and afterwards', async () => {
    const server = await serving();
    const run = runAsCi('orphan', ENDLESS);
    await server.says('running "orphan"');
    server.child.kill('SIGKILL');
    expect(await run.done).toMatchObject({ status: 2, stderr: expect.stringContaining('/lab went offline') });
    expect(run.result().outcome).toBe('error');
    expect(run.everythingWritten()).not.toContain('s3cr3t');
    const late = await runAsCi('late', SHORT).done;
    expect(late).toMatchObject({ status: 2, stderr: expect.stringContaining(`no bench at ${broker.url}/lab`) });
  });
});
