import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { bystander, eventually } from '../../brokers/support.ts';
import { folderWith, judge, startTxbench } from '../../support/bench.ts';
import { startUno } from '../support/simulated-uno.ts';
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

async function serving(board = 'emulated') {
  const server = start(['serve', '--name', 'lab', '--board', board, '--broker', broker.urlOf('lab')]);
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

describe('txbench serve with a board on a serial port', () => {
  const parkedFor = (seconds) => ({
    system: 'avis',
    duration: `${seconds + 3} s`,
    board: { lease: '1 s' },
    model: { 'max-presence': '2 h' },
    timeline: [
      { at: '1 s', vehicle: { speed: '20 km/h', length: '4.5 m', stop: { front: '1.5 m', for: `${seconds} s` } } },
    ],
  });

  it('runs once through a broker restart, and delivers the result', async () => {
    const uno = await startUno();
    const server = await serving(uno.port);
    const run = runAsCi('parked', parkedFor(2));
    await uno.until(uno.isKeyed);
    await broker.stop('SIGKILL');
    await server.says('ci: "parked" passed').finally(broker.start);
    expect((await run.done).status).toBe(0);
    expect(run.result().checks.find(({ id }) => id === 'avis.gating')).toMatchObject({
      verdict: 'pass',
      basis: 'observed',
    });
    expect(server.output.stdout.match(/ci: .*/g)).toEqual(['ci: running "parked"', 'ci: "parked" passed']);
  });

  it("drops the transmit pin when a killed client's hold expires", async () => {
    const uno = await startUno();
    const server = await serving(uno.port);
    const run = runAsCi('parked', parkedFor(3600));
    await uno.until(uno.isKeyed);
    run.child.kill('SIGKILL');
    await server.says('its hold expired');
    await uno.run(20);
    expect(uno.isKeyed()).toBe(false);
  });
});
