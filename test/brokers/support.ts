import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Aedes } from 'aedes';
import { connectAsync } from 'mqtt';
import { onTestFinished, vi } from 'vitest';
import { openMqttBus } from '../../brokers/mqtt-bus.ts';

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

export const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;

/** Runs something that ends in a timeout, without the wait. Only for a wait that nothing can answer. */
export async function hurried(start) {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  let timer: NodeJS.Timeout;
  const tick = () => {
    vi.advanceTimersByTime(100);
    timer = setTimeout(tick, 1);
  };
  tick();
  try {
    return await start();
  } finally {
    clearTimeout(timer);
    vi.useRealTimers();
  }
}

/** A TCP server on loopback that can be stopped, with its connections, and started again on the same port. */
export async function tcpServer(onSocket) {
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('error', () => {}).on('close', () => sockets.delete(socket));
    onSocket(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  const stop = async () => {
    const stopped = new Promise((resolve) => server.close(resolve));
    for (const socket of sockets) socket.destroy();
    await stopped;
  };
  onTestFinished(stop);
  const start = () => once(server.listen(port, '127.0.0.1'), 'listening');
  return { url: `mqtt://127.0.0.1:${port}`, port, sockets, stop, start };
}

/** A stock aedes as somebody else's MQTT 3.1.1 broker. It keeps nothing over a restart. */
export async function outsideBroker(options = {}) {
  let aedes = await Aedes.createBroker(options);
  const stopAedes = () => new Promise((resolve) => aedes.close(resolve));
  onTestFinished(stopAedes);
  const server = await tcpServer((socket) => aedes.handle(socket));
  return {
    ...server,
    async stop() {
      await server.stop();
      await stopAedes();
    },
    async start() {
      aedes = await Aedes.createBroker(options);
      await server.start();
    },
  };
}

/** One client's own way to a broker, which can fail while the broker stays up. */
export function networkTo(broker) {
  return tcpServer((socket) => {
    const onward = connect({ port: broker.port, host: '127.0.0.1', noDelay: true });
    onward.on('error', () => {}).on('close', () => socket.destroy());
    socket.on('close', () => onward.destroy());
    socket.pipe(onward).pipe(socket);
  });
}

/** A plain MQTT client that records all that it hears. */
export async function bystander(url, filter = 'txbench/#', options = {}) {
  const client = await connectAsync(url, { reconnectPeriod: 50, ...options });
  onTestFinished(() => client.endAsync(true));
  client.stream.setNoDelay(true);
  const heard = [];
  client.on('message', (topic, payload, { retain }) => heard.push({ topic, text: payload.toString(), retain }));
  await client.subscribeAsync(filter, { qos: 1 });
  const on = (level) => heard.filter(({ topic }) => topic.endsWith(`/${level}`)).map(({ text }) => JSON.parse(text));
  const publish = (topic, payload, retain = false) =>
    client.publishAsync(topic, typeof payload === 'string' ? payload : JSON.stringify(payload), { qos: 1, retain });
  return {
    heard,
    on,
    publish,
    /** Publishes a command, and resolves with the next reply. */
    async ask(topic, payload, retain = false) {
      const before = on('reply').length;
      await publish(topic, payload, retain);
      return eventually(() => on('reply')[before] ?? Promise.reject(new Error('no reply yet')));
    },
  };
}

/** A bus whose model accepts every command, and lists them. */
export async function obedientBus(options = {}) {
  const bus = await openMqttBus(options);
  onTestFinished(() => bus.close());
  const obeyed = [];
  bus.onCommand((command) => {
    obeyed.push(command);
    return { accepted: true };
  });
  return { bus, obeyed, commandTopic: `${bus.topicRoot}/command` };
}
