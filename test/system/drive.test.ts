import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { hasPassed, operatorOf, PATIENCE, startDrive } from '../hil/drive/support.ts';
import { folderWith, judge } from '../support/bench.ts';
import { openTab } from './support/browser.ts';
import { startUno } from './support/simulated-uno.ts';

const shown = (tab, selector) => expect.poll(() => tab.locator(selector).innerText(), PATIENCE);
const press = (tab, name) => tab.getByRole('button', { name, exact: true }).click();

test('the page steers a drive, follows mosquitto_pub, and saves what both did', async () => {
  const drive = await startDrive();
  const { tab, complaints } = await openTab();
  await tab.goto(drive.url);
  await shown(tab, '#state b').toBe('idle');

  await tab.getByLabel('sweep to').fill('3265 MHz');
  await press(tab, 'Change the plan');
  await shown(tab, '[data-command=configure] output').toMatch(/refused: .*15\.2/);
  await tab.getByLabel('sweep to').fill('3100 MHz');
  await press(tab, 'Change the plan');
  await shown(tab, '[data-command=configure] output').toContain('accepted');
  await press(tab, 'Arm');
  await shown(tab, '#state b').toBe('armed');
  await tab.getByLabel('speed').fill('10 km/h');
  await press(tab, 'Send a vehicle');
  await tab.locator('#spectrum .curve').first().waitFor({ state: 'attached' });
  await (await operatorOf(drive.broker)).until(hasPassed).toBe(true);
  await shown(tab, '[data-check="avis.gating"] .verdict').toContain('pass');

  const publish = (id, topic, command) => {
    const message = JSON.stringify({ id, expires: Date.now() / 1000 + 600, ...command });
    const { hostname, port } = new URL(drive.broker);
    execFileSync('mosquitto_pub', [
      '-h',
      hostname,
      '-p',
      port,
      '-q',
      '1',
      '-t',
      `txbench/model/drive/${topic}`,
      '-m',
      message,
    ]);
  };
  publish(1, 'command', { command: 'disarm' });
  await shown(tab, '#state b').toBe('idle');
  publish(2, 'bench-command', { command: 'vehicle', speed: '50 mph' });
  publish(3, 'command', { command: 'configure', plan: { sweep: { rate: '8000/s' } } });
  await expect.poll(() => tab.getByLabel('sweep rate').inputValue(), PATIENCE).toBe('8000/s');

  const [download] = await Promise.all([tab.waitForEvent('download'), press(tab, 'Save as a scenario')]);
  const saved = parse(readFileSync(await download.path(), 'utf8'));
  const kinds = saved.timeline.map((event) => event.command ?? Object.keys(event)[1]);
  expect(kinds).toEqual(['disarm', 'configure', 'configure', 'arm', 'vehicle', 'disarm', 'vehicle', 'configure']);
  expect((await judge(saved)).outcome).toBe('passed');
  expect(complaints).toEqual([]);

  expect((await drive.stop()).status).toBe(0);
  await shown(tab, '#notice').toContain('has ended');
});

test('another site in the same browser can neither command a drive nor frame its page', async () => {
  const drive = await startDrive(['--board', 'virtual']);
  const operator = await operatorOf(drive.broker);
  const arm = JSON.stringify({ command: 'arm', fields: {} });
  const site = createServer((_, response) => {
    response.setHeader('Content-Type', 'text/html');
    response.end(`<iframe src="${drive.url}"></iframe>
      <form method="post" enctype="text/plain" action="${drive.url}command">
      <input name='{"command":"arm","fields":{"a":"' value='"}}'><button>Go</button></form>`);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => void site.close());
  await once(site, 'listening');
  const { tab } = await openTab();
  await tab.goto(`http://127.0.0.1:${site.address().port}/`);
  expect(await tab.frames()[1].locator('button[value=arm]').count()).toBe(0);

  const outcomes = await tab.evaluate(
    async ([url, body]) => {
      const attempts = await Promise.allSettled([
        fetch(`${url}command`, { method: 'POST', body, headers: { 'Content-Type': 'application/json' } }),
        fetch(`${url}command`, { method: 'POST', body, mode: 'no-cors' }),
        fetch(`${url}events`),
      ]);
      return attempts.map(({ status }) => status);
    },
    [drive.url, arm],
  );
  expect(outcomes).toEqual(['rejected', 'rejected', 'rejected']);
  await press(tab, 'Go');
  await shown(tab, 'body').toContain('another site');

  expect(parse((await operator.sendBench({ command: 'save' })).result.scenario).timeline).toHaveLength(1);
  expect(operator.latest.state.phase).toBe('idle');
});

/** A drive on simavr through a pseudo-terminal, transmitting for a vehicle that stays. */
async function driveOnPort() {
  const uno = await startUno();
  // The long lease is for a busy machine.
  const cwd = folderWith({
    'desk.yaml': 'system: avis\nduration: 1 s\nboard: { lease: 1 s }\nmodel: { max-presence: 200 s }',
  });
  const drive = await startDrive(['desk.yaml', '--board', uno.port, '--save', 'saved.yaml'], { cwd });
  const operator = await operatorOf(drive.broker);
  await operator.sendBench({ command: 'vehicle', speed: '10 m/s', length: '2000 m' });
  await operator.until(({ live }) => live.lanes.sensor.high).toBe(true);
  expect(uno.timesOf('keyed')).toEqual([]);
  expect(await operator.send({ command: 'arm' })).toEqual({ accepted: true });
  await operator.until(({ live }) => live.lanes.transmit.high && live.spectrum !== undefined).toBe(true);
  return { uno, drive, saved: () => parse(readFileSync(join(cwd, 'saved.yaml'), 'utf8')) };
}

test('Ctrl-C in mid-transmission leaves a board on a serial port unkeyed', async () => {
  const { uno, drive } = await driveOnPort();
  const { status, stdout } = await drive.stop();
  expect([status, stdout]).toEqual([0, expect.stringContaining('§15.251(e) gating')]);
  await uno.run(50);
  expect(uno.isKeyed()).toBe(false);
});

test('unplugging the board ends a drive with an error, and the drive is still saved', async () => {
  const { uno, drive, saved } = await driveOnPort();
  uno.unplug();
  const { status, stdout } = await drive.done;
  expect([status, stdout]).toEqual([2, expect.stringMatching(/problem: .*unplugged/)]);
  expect(saved().timeline).toHaveLength(3);
});
