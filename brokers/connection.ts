import { randomBytes } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { BrokerAddress } from './address.ts';
import { type DialOptions, dial, type Line, VersionError } from './dial.ts';
import { BrokerError } from './errors.ts';
import { within } from './patience.ts';

export interface ConnectionOptions {
  topics: readonly string[];
  will?: DialOptions['will'];
  /** The broker runs in this process: it speaks MQTT 3.1.1, and can only fall silent when this client does. */
  embedded?: boolean;
}

export interface Message {
  topic: string;
  payload: Buffer;
  retained: boolean;
}

interface Events {
  /** Connected and subscribed, for the first time or again. */
  up: [];
  down: [];
  message: [Message];
  /** The broker turned a message down. Only MQTT 5 has a way to say so. */
  denied: [BrokerError];
  drained: [];
}

const KEEPALIVE_S = 5;
const FIRST_RETRY_MS = 50;
const LAST_RETRY_MS = 1000;
const ANSWER_PATIENCE_MS = 5000;
const GOODBYE_PATIENCE_MS = 2000;

/**
 * A client that finds its way back to the broker, and carries nothing across an outage: each session is clean, and
 * what was not delivered is dropped. Whoever needs a message to arrive says it again on `up`.
 */
export class Connection extends EventEmitter<Events> {
  readonly url: string;
  /** The same each time, so that the broker ends a half-dead earlier session, and sends its will, before the next. */
  private readonly clientId = `txbench${randomBytes(8).toString('hex')}`;
  private version: 4 | 5 | undefined;
  private line: Line | undefined;
  /** There while a connection is wanted. */
  private wanted: AbortController | undefined;
  private retry: NodeJS.Timeout | undefined;
  private waiting: { topic: string; payload: string; retain: boolean }[] = [];
  private unacknowledged = 0;

  constructor(
    private readonly address: BrokerAddress,
    private readonly options: ConnectionOptions,
  ) {
    super();
    this.url = address.url;
    this.version = options.embedded ? 4 : undefined;
  }

  get up(): boolean {
    return this.line !== undefined;
  }

  /** Whether a message that is published as retained arrives here looking like any other. */
  get hidesRetainFlag(): boolean {
    return this.version === 4 && !this.options.embedded;
  }

  /** Messages published and not yet acknowledged. */
  get backlog(): number {
    return this.waiting.length + this.unacknowledged;
  }

  /** Connects and subscribes, or throws BrokerError. From then on it reconnects by itself, until cut or closed. */
  async open(): Promise<void> {
    this.wanted = new AbortController();
    await this.connect(this.wanted.signal);
  }

  /** Undoes `cut`, and keeps trying if the broker is not there. Resolves after the first try. */
  async resume(): Promise<void> {
    if (this.wanted) return;
    this.wanted = new AbortController();
    await this.reconnect(this.wanted.signal, FIRST_RETRY_MS);
  }

  /** Sends at QoS 1, in order. Does nothing while the connection is down. */
  publish(topic: string, payload: string, retain = false): void {
    if (!this.line) return;
    this.waiting.push({ topic, payload, retain });
    this.pump(this.line);
  }

  /** Resolves when the broker has acknowledged all that was published, or is lost. */
  async drained(): Promise<void> {
    if (this.backlog > 0) await new Promise<void>((resolve) => this.once('drained', resolve));
  }

  /** Resolves when the broker has sent what it owed this client, such as retained messages, or is lost. */
  async catchUp(): Promise<void> {
    // MQTT has no "end of retained messages", but a broker answers in order, and this request changes nothing.
    await this.line?.client.unsubscribeAsync(`${this.options.topics[0]}/none`).catch(() => {});
  }

  /** Has the broker send the retained messages of subscribed topics again. False if it was lost meanwhile. */
  async replayRetained(topics: string[]): Promise<boolean> {
    const { line } = this;
    const granted = await line?.client.subscribeAsync(topics, { qos: 1 }).catch(() => undefined);
    await this.catchUp();
    return granted !== undefined && this.line === line;
  }

  /** Drops the connection with no goodbye, as a failed network would. */
  cut(): void {
    this.wanted?.abort();
    this.wanted = undefined;
    clearTimeout(this.retry);
    this.drop();
  }

  /** Delivers what is in flight and says goodbye, so that no will is sent. Never throws, and never waits for long. */
  async close(): Promise<void> {
    await within(GOODBYE_PATIENCE_MS, this.drained());
    this.wanted?.abort();
    if (this.line && this.backlog === 0) await within(GOODBYE_PATIENCE_MS, this.line.client.endAsync());
    this.cut();
  }

  private async connect(signal: AbortSignal): Promise<void> {
    const line = await this.negotiate(signal);
    const { client } = line;
    // Retained messages may come before the subscription is confirmed, and their answers need a connection that is up.
    const early: Message[] = [];
    client.on('message', (topic, payload, { retain }) => {
      const message = { topic, payload, retained: retain };
      if (this.line === line) this.emit('message', message);
      else early.push(message);
    });
    client.on('close', () => {
      if (this.line !== line) return;
      this.drop();
      this.retryAfter(FIRST_RETRY_MS, signal);
    });
    const abandon = (): void => void client.end(true);
    signal.addEventListener('abort', abandon);
    const subscribing = client.subscribeAsync([...this.options.topics], { qos: 1, rap: true });
    const granted = await within(ANSWER_PATIENCE_MS, subscribing).catch(() => undefined);
    signal.removeEventListener('abort', abandon);
    const lost = signal.aborted || client.stream.destroyed;
    if (lost || !granted) {
      abandon();
      const cause = lost ? 'hung up on' : 'did not grant';
      const topics = this.options.topics.join(', ');
      throw new BrokerError(`the broker at ${this.url} ${cause} a subscription to ${topics}: check its access rules`);
    }
    this.line = line;
    this.emit('up');
    for (const message of early.splice(0)) this.emit('message', message);
  }

  /** MQTT 5 comes first, since it can tell a retained message as it is published, and a denied one. */
  private async negotiate(signal: AbortSignal): Promise<Line> {
    const { will, embedded } = this.options;
    const options = { clientId: this.clientId, keepaliveS: embedded ? 0 : KEEPALIVE_S, will, signal };
    const speak = async (version: 4 | 5): Promise<Line> => {
      const line = await dial(this.address, { ...options, version });
      this.version = version;
      return line;
    };
    if (this.version !== undefined) return speak(this.version);
    return speak(5).catch((error: unknown) => (error instanceof VersionError ? speak(4) : Promise.reject(error)));
  }

  private async reconnect(signal: AbortSignal, nextDelayMs: number): Promise<void> {
    await this.connect(signal).catch(() => this.retryAfter(nextDelayMs, signal));
  }

  private retryAfter(delayMs: number, signal: AbortSignal): void {
    if (signal.aborted) return;
    this.retry = setTimeout(() => void this.reconnect(signal, Math.min(2 * delayMs, LAST_RETRY_MS)), delayMs);
  }

  private drop(): void {
    const { line } = this;
    if (!line) return;
    this.line = undefined;
    this.waiting = [];
    this.unacknowledged = 0;
    line.client.end(true);
    line.client.stream.destroy();
    this.emit('down');
    this.emit('drained');
  }

  /** MQTT.js ignores the broker's Receive Maximum, and a strict broker hangs up on a client that exceeds it. */
  private pump(line: Line): void {
    while (this.line === line && this.unacknowledged < line.window) {
      const next = this.waiting.shift();
      if (!next) return;
      this.unacknowledged++;
      line.client.publish(next.topic, next.payload, { qos: 1, retain: next.retain }, (error) => {
        if (this.line !== line) return;
        const objection = error && /^Publish \w+: (.*)/.exec(error.message)?.[1];
        // Any other error is MQTT.js giving up on the connection, whose `close` follows.
        if (error && !objection) return;
        if (objection) this.emit('denied', this.denial(next.topic, objection));
        this.unacknowledged--;
        this.pump(line);
        if (this.backlog === 0) this.emit('drained');
      });
    }
  }

  private denial(topic: string, why: string): BrokerError {
    return new BrokerError(`the broker at ${this.url} turned down a message to ${topic} (${why}): check its rules`);
  }
}
