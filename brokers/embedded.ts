import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Aedes } from 'aedes';
import type { BrokerAddress } from './address.ts';
import { BrokerError } from './errors.ts';

export interface EmbeddedBroker {
  address: BrokerAddress;
  close(): Promise<void>;
}

const HOST = '127.0.0.1';

/** A subscriber that has stopped reading holds up every publisher in aedes, until it is dropped after this long. */
const DRAIN_TIMEOUT_MS = 2000;

/** Starts an aedes broker on loopback, on `port` or any free one. */
export async function startEmbeddedBroker(port = 0): Promise<EmbeddedBroker> {
  const aedes = await Aedes.createBroker({ drainTimeout: DRAIN_TIMEOUT_MS });
  keepRetainFlag(aedes);
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
    aedes.handle(socket);
  });
  const stopAedes = (): Promise<void> => new Promise((resolve) => aedes.close(resolve));
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    await stopAedes();
    const { code, message } = error as NodeJS.ErrnoException;
    throw new BrokerError(`cannot start a broker on port ${port}: ${code === 'EADDRINUSE' ? 'it is in use' : message}`);
  }
  const bound = (server.address() as AddressInfo).port;
  return {
    address: { url: `mqtt://${HOST}:${bound}`, host: HOST, port: bound, secure: false },
    async close(): Promise<void> {
      const stopped = new Promise((resolve) => server.close(resolve));
      // aedes acknowledges a message first, publishes it on the next turn, and writes it out on the one after.
      await nextTurn();
      await nextTurn();
      await stopAedes();
      for (const socket of sockets) socket.destroy();
      await stopped;
    },
  };
}

/**
 * MQTT 3.1.1 clears the retain flag for clients that are already subscribed, so a model could not refuse a retained
 * command as it is published. This gives txbench's own clients MQTT 5's "retain as published".
 */
function keepRetainFlag(aedes: Aedes): void {
  const retained = new WeakSet<object>();
  const authorize = aedes.authorizePublish;
  aedes.authorizePublish = (client, packet, done): void => {
    if (packet.retain && typeof packet.payload === 'object') retained.add(packet.payload);
    authorize(client, packet, done);
  };
  aedes.authorizeForward = (client, packet): typeof packet => {
    const flagged = typeof packet.payload === 'object' && retained.has(packet.payload);
    return flagged && /^txbench[0-9a-f]{16}$/.test(client.id) ? { ...packet, retain: true } : packet;
  };
}
