import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { openMqttBus } from '../../../brokers/mqtt-bus.ts';
import { panelPainter } from '../../../hil/drive/page/panels.ts';
import { servePage } from '../../../hil/drive/page/server.ts';
import { HOSTILE } from '../report/html/runs.ts';

const heard = [];
const served = {};

beforeAll(async () => {
  const bus = await openMqttBus({ name: 'gate' });
  const accept = (command) => {
    heard.push(command);
    return { accepted: true };
  };
  bus.onCommand(accept);
  bus.onBenchCommand(accept);
  Object.assign(served, { bus, page: await servePage({ name: 'gate', system: 'avis', facts: [], broker: bus.url }) });
});
beforeEach(() => heard.splice(0));
afterAll(async () => {
  await served.page.close();
  await served.bus.close();
});

async function ask(method, path, headers, body) {
  const [response] = await once(request(served.page.url + path, { method, headers }).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

/** Posts as the page does, but for `changes` to its headers. */
function post(form, changes = {}) {
  const headers = { origin: new URL(served.page.url).origin, 'content-type': 'application/json', ...changes };
  const given = Object.fromEntries(Object.entries(headers).filter(([, value]) => value !== undefined));
  return ask('POST', 'command', given, typeof form === 'string' ? form : JSON.stringify(form));
}

describe("the page's server", () => {
  test('listens on loopback, and forbids framing', async () => {
    const { status, headers } = await ask('GET', '');
    expect([new URL(served.page.url).hostname, status]).toEqual(['127.0.0.1', 200]);
    expect(headers['content-security-policy']).toContain("frame-ancestors 'none'");
  });

  test('turns forms into the documented commands', async () => {
    await post({ command: 'arm', fields: {} });
    await post({
      command: 'configure',
      fields: { 'sweep.from': ' 3 GHz ', 'sweep.to': '', 'sweep.rate': '5 kHz', bytes: '12' },
    });
    await post({ command: 'vehicle', fields: { speed: '30 km/h' } });
    expect(heard).toEqual([
      { command: 'arm' },
      { command: 'configure', plan: { sweep: { from: '3 GHz', rate: '5 kHz' }, bytes: 12 } },
      { command: 'vehicle', speed: '30 km/h' },
    ]);
  });

  test('works through a tunnel that changes the port', async () => {
    await post({ command: 'arm', fields: {} }, { host: 'localhost:9000', origin: 'http://localhost:9000' });
    expect(heard).toHaveLength(1);
  });

  test.each([
    ['another site', { origin: 'https://other.example' }],
    ['another port of this machine', { origin: 'http://127.0.0.1:1' }],
    ['a sandbox or a file', { origin: 'null' }],
    ['no origin', { origin: undefined }],
    ['a name rebound to loopback', { host: 'other.example', origin: 'http://other.example' }],
    [
      'a name that only starts like ours',
      { host: 'localhost.other.example', origin: 'http://localhost.other.example' },
    ],
    ['a plain form', { 'content-type': 'text/plain' }],
    ['a plain form in disguise', { 'content-type': 'text/plain; application/json' }],
  ])('takes no command from %s', async (_, changes) => {
    expect((await post({ command: 'arm', fields: {} }, changes)).status).toBe(403);
    expect(heard).toEqual([]);
  });

  test('shows nothing to another site, and grants it no preflight', async () => {
    expect((await ask('GET', 'events', { host: 'other.example' })).status).toBe(403);
    const { status, headers } = await ask('OPTIONS', 'command', { origin: 'https://other.example' });
    expect([status, headers['access-control-allow-origin']]).toEqual([403, undefined]);
  });

  test.each(['', '{', '[]', '{"command":"launch","fields":{}}', `"${'x'.repeat(70_000)}"`])(
    'refuses body %#',
    async (body) => {
      expect(JSON.parse((await post(body)).body).accepted).toBe(false);
      expect(heard).toEqual([]);
    },
  );
});

describe('a panel', () => {
  const panelsOf = panelPainter('uwb');

  test('has a field for each key of the plan, with the value in force', () => {
    const { plan } = panelsOf('live', { at: 0, lanes: {}, plan: { channel: 7 } });
    expect(plan.text).toContain('name="channel" value="7"');
    expect(plan.text).toContain('name="data-rate" value="6.8 Mb/s"');
  });

  test('keeps text from the broker as text', () => {
    const lanes = { vehicle: { label: HOSTILE, high: true, history: HOSTILE } };
    const checks = [{ id: 'uwb.band', clause: HOSTILE, verdict: HOSTILE, summary: HOSTILE, basis: HOSTILE }];
    const panels = {
      ...panelsOf('state', { phase: HOSTILE, detail: HOSTILE }),
      ...panelsOf('verdicts', { checks }),
      ...panelsOf('live', { at: 0, lanes, plan: { channel: HOSTILE } }),
    };
    expect(Object.keys(panels)).toEqual(expect.arrayContaining(['state', 'verdicts', 'pins', 'plan']));
    for (const panel of Object.values(panels)) expect(panel.text).not.toMatch(/<img|<script/);
  });

  test.each(['state', 'verdicts', 'live'])('is left alone by nonsense on %s', (channel) => {
    expect(panelsOf(channel, { checks: 1, lanes: null })).toEqual({});
  });
});
