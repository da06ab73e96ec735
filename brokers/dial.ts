import { connect as connectTcp, isIP, type Socket } from 'node:net';
import { MqttClient } from 'mqtt';
import type { BrokerAddress } from './address.ts';
import { BrokerError } from './errors.ts';
import { afterListening } from './patience.ts';

export interface DialOptions {
  clientId: string;
  version: 4 | 5;
  keepaliveS: number;
  /** What the broker publishes, retained, if the connection ends without a goodbye. */
  will?: { topic: string; payload: string } | undefined;
  signal: AbortSignal;
}

export interface Line {
  client: MqttClient;
  /** How many messages the broker lets a client leave unacknowledged. */
  window: number;
}

/** The broker may yet speak the other version of MQTT. */
export class VersionError extends BrokerError {}

const CONNACK_PATIENCE_MS = 5000;
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const MAX_WINDOW = 64;

/**
 * Makes one connection, with a client that is thrown away when it ends. MQTT.js's own reconnection would replay
 * whatever it had queued during the outage, and its `end()` can hang before CONNACK: here the socket is destroyed.
 */
export async function dial(address: BrokerAddress, options: DialOptions): Promise<Line> {
  const socket = await openSocket(address);
  const client = new MqttClient(() => socket, {
    clientId: options.clientId,
    protocolVersion: options.version,
    keepalive: options.keepaliveS,
    username: address.user,
    password: address.password,
    will: options.will && { ...options.will, qos: 1, retain: true },
    reconnectPeriod: 0,
    resubscribe: false,
    queueQoSZero: false,
    connectTimeout: LONGEST_TIMER_MS,
    // The cache is 65,536 small buffers, which take longer to fill than a short run takes.
    writeCache: false,
    // Its debug output prints the CONNECT packet, password and all.
    log: (): void => {},
  });
  return new Promise((resolve, reject) => {
    const stopWaiting = (): void => {
      cancel();
      options.signal.removeEventListener('abort', abort);
      socket.off('error', fail).off('close', hungUp);
      client.off('error', fail).on('error', () => socket.destroy());
    };
    const fail = (error: Error): void => {
      stopWaiting();
      socket.destroy();
      reject(error instanceof BrokerError ? error : explain(error, address));
    };
    const abort = (): void => fail(new BrokerError(`the connection to ${address.url} was given up`));
    const hungUp = (): void => fail(new VersionError(hangUp(address)));
    const cancel = afterListening(CONNACK_PATIENCE_MS, () =>
      fail(new BrokerError(`no MQTT broker answered at ${address.url} within ${CONNACK_PATIENCE_MS / 1000} s`)),
    );
    options.signal.addEventListener('abort', abort);
    socket.on('error', fail).prependListener('close', hungUp);
    client.on('error', fail).once('connect', (connack) => {
      stopWaiting();
      resolve({ client, window: Math.min(connack.properties?.receiveMaximum ?? MAX_WINDOW, MAX_WINDOW) });
    });
    if (options.signal.aborted) abort();
  });
}

async function openSocket({ host, port, secure, ca }: BrokerAddress): Promise<Socket> {
  const socket = secure
    ? (await import('node:tls')).connect({ host, port, ca, servername: isIP(host) ? undefined : host })
    : connectTcp({ host, port });
  // Nagle's algorithm would hold the second of two small packets for a delayed ACK: 40 ms a round trip.
  return socket.setNoDelay(true);
}

function hangUp({ url, secure }: BrokerAddress): string {
  const hint = secure ? 'if that port has no TLS, write mqtt://' : 'if that port needs TLS, write mqtts://';
  return `${url} hung up without answering as an MQTT broker: ${hint}`;
}

function explain(error: Error, address: BrokerAddress): BrokerError {
  const { url, user, host } = address;
  const code = String('code' in error ? error.code : '');
  // Numbers are CONNACK codes: MQTT 3.1.1's below 128, MQTT 5's from there on.
  if (['4', '5', '134', '135'].includes(code)) {
    return new BrokerError(
      user === undefined
        ? `the broker at ${url} needs a login: set TXBENCH_BROKER_USER and TXBENCH_BROKER_PASSWORD`
        : `the broker at ${url} refused the login: check the user and the password`,
    );
  }
  if (['1', '132'].includes(code)) return new VersionError(`the broker at ${url} speaks neither MQTT 5 nor 3.1.1`);
  if (code === '129') return new VersionError(`what answered at ${url} is not an MQTT broker`);
  if (['ECONNRESET', 'EPIPE'].includes(code) || /WRONG_VERSION_NUMBER|PACKET_LENGTH_TOO_LONG/.test(code)) {
    return new VersionError(hangUp(address));
  }
  if (code === 'ECONNREFUSED') return new BrokerError(`no broker listens at ${url}`);
  if (['ENOTFOUND', 'EAI_AGAIN'].includes(code)) return new BrokerError(`cannot find the broker's host, ${host}`);
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return new BrokerError(`the certificate of the broker at ${url} is not made out to ${host}`);
  }
  if (/SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY)|CERT_SIGNATURE/.test(code)) {
    return new BrokerError(
      `the certificate of the broker at ${url} is not trusted: set TXBENCH_BROKER_CA to the file of the CA that signed it`,
    );
  }
  return new BrokerError(`cannot connect to the broker at ${url}: ${error.message || code}`);
}
