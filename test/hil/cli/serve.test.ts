import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runRemote } from '../../../hil/remote/client.ts';
import { eventually, outsideBroker } from '../../brokers/support.ts';
import { folderWith, judge, scenarioOf, startTxbench, txbench } from '../../support/bench.ts';

const ONE_CAR = {
  system: 'avis',
  duration: '600 ms',
  timeline: [{ at: '50 ms', vehicle: { speed: '100 km/h', length: '4 m' } }],
};

async function serving(...flags) {
  const server = startTxbench(['serve', '--name', 'lab', ...flags]);
  const board = await eventually(() => /--board (\S+)\. Ctrl-C/.exec(server.output.stdout)[1]);
  return { ...server, board };
}

describe('txbench serve', () => {
  it('gives a remote run the verdicts of a local one, and stops cleanly', async () => {
    const { board, child, done } = await serving('--board', 'virtual', '--port', '0');
    const stuck = {
      ...ONE_CAR,
      timeline: [...ONE_CAR.timeline, { at: '0 ms', fault: 'sensor-stuck-on', for: '50 ms' }],
    };
    const cwd = folderWith({ 'a.json': JSON.stringify(ONE_CAR), 'b.json': JSON.stringify(stuck) });
    const client = await txbench(['run', 'a.json', 'b.json', '--board', board, '--json', 'out.json'], { cwd });
    const { scenarios } = JSON.parse(readFileSync(join(cwd, 'out.json'), 'utf8'));
    expect(scenarios.map(({ file, outcome }) => [file, outcome])).toEqual([
      ['a.json', 'passed'],
      ['b.json', 'failed'],
    ]);
    expect(scenarios.map(({ checks }) => checks)).toEqual([(await judge(ONE_CAR)).checks, (await judge(stuck)).checks]);
    expect(client.status).toBe(1);
    child.kill('SIGINT');
    expect(await done).toMatchObject({ status: 0, stderr: '', stdout: expect.stringContaining('"b" failed') });
  });

  it('is heard during a long run on the emulator, and stops it when asked', async () => {
    const { board, output } = await serving('--port', '0');
    const abort = new AbortController();
    const onProgress = (text) => text.startsWith('running') && abort.abort();
    const result = await runRemote(scenarioOf({ ...ONE_CAR, duration: '20 h' }), board, {
      signal: abort.signal,
      onProgress,
    });
    expect(result.problems).toEqual(['the run was interrupted', 'the bench stopped the run: its client asked']);
    expect(result.checks.find(({ id }) => id === 'avis.gating').verdict).toBe('not-assessed');
    await eventually(() => expect(output.stdout).toContain('stopped: its client asked'));
  });

  it('exits 2 for a name in use', async () => {
    const { url } = await outsideBroker();
    await serving('--broker', url);
    expect(await txbench(['serve', '--name', 'lab', '--broker', url])).toMatchObject({
      status: 2,
      stderr: `txbench: a bench named "lab" is already on the broker at ${url}: choose another name\n`,
    });
  });

  it.each([
    [['--name', 'a/b', '--port', '0'], 'cannot name a bench'],
    [['--name', 'lab', '--port', '0', '--board', './no-such-port'], 'there is no serial port ./no-such-port'],
    [['--name', 'lab', '--broker', 'mqtt://127.0.0.1:x', '--port', '0'], 'the port goes in the URL'],
  ])('exits 2 for %j', async (flags, cause) => {
    expect(await txbench(['serve', ...flags])).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});
