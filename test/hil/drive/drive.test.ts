import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { folderWith, judge, txbench } from '../../support/bench.ts';
import { hasPassed, operatorOf, startDrive, startSession } from './support.ts';

const VIRTUAL = ['--board', 'virtual'];
const CAR = { command: 'vehicle', speed: '108 km/h' };
const benchFile = (site) => join(folderWith({ 'a.yaml': `system: avis\nduration: 1 s\nsite: ${site}` }), 'a.yaml');
/** Its sensor still sees a vehicle for 1 m past the field: 33.3 ms at the speed of `CAR`. */
const LATE = '{ sensor: { zone: [-0.5 m, 3 m] } }';

describe('a drive', () => {
  test('starts disarmed, and so stays silent for a vehicle and passes nothing on timing', async () => {
    const { operator, stop } = await startSession();
    expect(operator.latest.state.phase).toBe('idle');
    expect(await operator.sendBench(CAR)).toEqual({ accepted: true });
    await operator.until(hasPassed).toBe(true);
    expect(operator.latest.live.lanes.transmit.history).toMatch(/^0*1+$/);
    const { outcome, checks } = await stop();
    expect([outcome, checks.find(({ id }) => id === 'avis.gating').verdict]).toEqual(['passed', 'not-assessed']);
  });

  test.each(['virtual', 'emulated'])(
    'on the %s board is saved as a scenario that gives the same figures',
    async (board) => {
      const { operator, session, stop } = await startSession(benchFile(LATE), board);
      const configure = (sweep) => operator.send({ command: 'configure', plan: { sweep } });
      expect(await configure({ rate: '20000/s' })).toEqual({ accepted: true });
      expect((await configure({ rate: '3000/s' })).reason).toContain('15.251(c)');
      expect((await configure({ rate: 'fast' })).accepted).toBe(false);
      expect(await operator.send({ command: 'arm' })).toEqual({ accepted: true });
      await operator.sendBench(CAR);
      await operator.until(hasPassed).toBe(true);
      expect(operator.latest.live.plan).toEqual({ sweep: { rate: '20000/s' } });

      const driven = await stop();
      const saved = parse(session.scenarioText());
      expect(saved.timeline.map(({ at: _, ...event }) => event)).toEqual([
        { command: 'disarm' },
        { configure: { sweep: { rate: '20000/s' } } },
        { configure: { sweep: { rate: '3000/s' } } },
        { command: 'arm' },
        { vehicle: { speed: '108 km/h' } },
      ]);
      const replayed = await judge(saved, { board });
      expect(replayed.problems).toEqual(['avis.gating failed']);
      for (const { id, verdict, measured } of driven.checks) {
        expect(replayed.check(id).verdict).toBe(verdict);
        if (measured) expect(replayed.check(id).measured / measured).toBeCloseTo(1, 5);
      }
    },
  );

  test('ends on Ctrl-C with its verdicts printed, and saves over no file that appeared meanwhile', async () => {
    const cwd = folderWith();
    const drive = await startDrive([benchFile(LATE), ...VIRTUAL, '--save', 'a.yaml'], { cwd });
    const operator = await operatorOf(drive.broker);
    await operator.send({ command: 'arm' });
    await operator.sendBench(CAR);
    await operator.until(hasPassed).toBe(true);
    await operator.until(({ verdicts }) => verdicts.outcome).toBe('failed');
    writeFileSync(join(cwd, 'a.yaml'), 'mine');
    const { status, stdout } = await drive.stop();
    expect(status).toBe(1);
    expect(stdout).toMatch(/✗ §15\.251\(e\) gating +emitted for 3\d(\.\d)? ms with no vehicle/);
    expect(stdout).toContain('Saved the drive as a-2.yaml');
    expect(readFileSync(join(cwd, 'a.yaml'), 'utf8')).toBe('mine');
    expect(parse(readFileSync(join(cwd, 'a-2.yaml'), 'utf8')).timeline).toHaveLength(3);
  });

  test('of the UWB model has a spectrum once armed, and no lane', async () => {
    const drive = await startDrive([...VIRTUAL, '--system', 'uwb']);
    const operator = await operatorOf(drive.broker);
    const saved = async () => parse((await operator.sendBench({ command: 'save' })).result.scenario);
    expect((await judge(await saved())).problems).toEqual([]);
    expect((await saved()).expect).toEqual({ emits: false });
    expect((await operator.sendBench(CAR)).reason).toContain('no lane');
    await operator.send({ command: 'arm' });
    await operator.until(({ live }) => live.spectrum?.chart.unit).toContain('dBm');
    expect(Object.keys(operator.latest.live.lanes)).toEqual(['emitting', 'violation']);
    expect((await judge(await saved())).check('uwb.average').verdict).toBe('pass');
  });

  test('refuses a bench command that makes no sense, and goes on', async () => {
    const { operator } = await startSession();
    const reason = async (command) => (await operator.sendBench(command)).reason;
    expect(await reason({ command: 'vehicle', speed: 30 })).toMatch(/vehicle\.speed.*unit/);
    expect(await reason({ command: 'vehicle', sped: '30 km/h' })).toContain('"speed"');
    expect(await reason({ command: 'save', file: 'elsewhere.yaml' })).toContain('takes nothing');
    expect(await reason({ command: 'launch' })).toContain('"vehicle" and "save"');
    expect(parse((await operator.sendBench({ command: 'save' })).result.scenario).timeline).toHaveLength(1);
  });

  test('sends a vehicle early enough for a sensor that looks up the lane', async () => {
    const { operator } = await startSession(benchFile('{ sensor: { zone: [-11 m, 0 m] } }'));
    await operator.sendBench(CAR);
    await operator.until(hasPassed).toBe(true);
    const { sensor, vehicle } = operator.latest.live.lanes;
    // 9 m at 30 m/s is six slots of 50 ms.
    expect(Math.abs(vehicle.history.search(/[23]/) - sensor.history.search(/[23]/) - 6)).toBeLessThanOrEqual(1);
  });
});

describe('a drive does not start', () => {
  test('to save over a file', async () => {
    const { status, stderr } = await txbench(['drive', '--save', 'a.yaml'], { cwd: folderWith({ 'a.yaml': 'mine' }) });
    expect([status, stderr]).toEqual([2, 'txbench: a.yaml: it exists: give --save another name, or add --force\n']);
  });

  test('on a port that is in use', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const { port } = server.address();
    const { status, stderr } = await txbench(['drive', ...VIRTUAL, '--port', `${port}`]);
    expect([status, stderr]).toEqual([2, `txbench: cannot serve the page on port ${port}: it is in use\n`]);
  });
});
