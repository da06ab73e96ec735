import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { MAX_COMMAND_BYTES } from '../../../brokers/gate.ts';
import { connectOperator, type Operator } from '../../../brokers/operator.ts';
import { BenchError, causeOf } from '../../errors.ts';
import { shippedFile } from '../../package-root.ts';
import { html } from '../../report/html/markup.ts';
import { reportStyle } from '../../report/html/style.ts';
import { submit } from './commands.ts';
import { Feed } from './feed.ts';
import { objectionTo, PROTECTIVE_HEADERS } from './guard.ts';
import { panelPainter } from './panels.ts';
import { type Heading, pageShell } from './shell.ts';

export interface PageOptions extends Heading {
  /** As the user gave it, with any login. */
  broker: string;
  /** Any free one by default. */
  port?: number | undefined;
}

export interface Page {
  url: string;
  close(): Promise<void>;
}

type Files = ReadonlyMap<string | undefined, { type: string; text: string }>;

const OFFLINE = html`The model cannot be reached through the broker. What is shown here may be out of date.`;

/** Serves the page of a drive on loopback. It knows the drive only through MQTT, as any other client would. */
export async function servePage(options: PageOptions): Promise<Page> {
  const browserFile = (name: string): string => readFileSync(shippedFile(`hil/drive/browser/${name}`), 'utf8');
  const files: Files = new Map([
    ['/', { type: 'text/html', text: pageShell(options) }],
    ['/page.css', { type: 'text/css', text: `${reportStyle()}\n${browserFile('page.css')}` }],
    ['/page.js', { type: 'text/javascript', text: browserFile('page.js') }],
  ]);
  const panelsOf = panelPainter(options.system);
  const feed = new Feed();
  feed.update({ notice: OFFLINE });
  const operator = await connectOperator({
    url: options.broker,
    name: options.name,
    onMessage: (channel, payload) => feed.update(panelsOf(channel, payload)),
    onOnline: (online) => feed.update({ notice: online ? html`` : OFFLINE }),
  });
  const server = createServer((request, response) => {
    answer(request, response, { files, feed, operator }).catch(() => response.destroy());
  });
  try {
    await listen(server, options.port ?? 0);
  } catch (error) {
    await operator.close();
    throw error;
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`,
    async close(): Promise<void> {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await Promise.all([closed, operator.close()]);
    },
  };
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const inUse = error instanceof Error && 'code' in error && error.code === 'EADDRINUSE';
    throw new BenchError(`cannot serve the page on port ${port}: ${inUse ? 'it is in use' : causeOf(error)}`);
  }
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  { files, feed, operator }: { files: Files; feed: Feed; operator: Operator },
): Promise<void> {
  const { method, headers } = request;
  const path = request.url?.split('?')[0];
  const send = (status: number, type: string, text: string): void => {
    response.writeHead(status, { 'Content-Type': `${type}; charset=utf-8` }).end(text);
  };
  const refuse = (status: number, reason: string): void =>
    send(status, 'application/json', JSON.stringify({ accepted: false, reason }));

  for (const [name, value] of Object.entries(PROTECTIVE_HEADERS)) response.setHeader(name, value);
  const objection = objectionTo(method, headers);
  if (objection) return refuse(403, objection);
  const file = files.get(path);
  if (file && (method === 'GET' || method === 'HEAD')) return send(200, file.type, file.text);
  if (method === 'GET' && path === '/events') return feed.open(response);
  if (method !== 'POST' || path !== '/command') return refuse(404, 'there is no such page');
  if (!(Number(headers['content-length']) <= MAX_COMMAND_BYTES)) return refuse(413, 'the command is too long');
  const body = await json(request).catch(() => undefined);
  send(200, 'application/json', JSON.stringify(await submit(operator, body)));
}
