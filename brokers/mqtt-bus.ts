import { randomBytes } from 'node:crypto';
import { type BrokerAddress, parseBrokerUrl } from './address.ts';
import { type BenchCommand, BROKER_DOWN, type Bus, type Channel, type Command, type Reply } from './bus.ts';
import { Connection } from './connection.ts';
import type { EmbeddedBroker } from './embedded.ts';
import { BrokerError } from './errors.ts';
import { MAX_LIFETIME_S } from './gate.ts';
import { ModelClient } from './model-client.ts';
import { Sender, type Terms } from './sender.ts';
import { modelRoot } from './topics.ts';

export interface MqttBusOptions {
  /** Without one, a broker is started on loopback, and stopped on close. */
  url?: string | undefined;
  /** Without one the model takes a unique name, so that two runs on one broker do not hear each other. */
  name?: string | undefined;
  /** For the embedded broker; any free one by default. */
  port?: number | undefined;
}

/**
 * A scenario's verdict must not hang on the machine's load or a hiccup of the network, so the bench's own commands
 * outlive any stall, and are said again until answered. Virtual time stands still meanwhile.
 */
const TERMS: Terms = { lifetimeS: MAX_LIFETIME_S / 2, patienceMs: 10_000, insist: true };

/** Connects a model and its operator to a broker. The `url` that comes back holds no login. */
export async function openMqttBus(options: MqttBusOptions = {}): Promise<Bus & { url: string; topicRoot: string }> {
  const root = modelRoot(options.name ?? `run-${randomBytes(8).toString('hex')}`);
  let bus: MqttBus;
  if (options.url === undefined) {
    const broker = await (await import('./embedded.ts')).startEmbeddedBroker(options.port);
    bus = new MqttBus(broker.address, root, options.name, broker);
  } else {
    bus = new MqttBus(parseBrokerUrl(options.url), root, options.name, undefined);
  }
  await bus.open();
  return bus;
}

class MqttBus implements Bus {
  readonly url: string;
  private readonly model: ModelClient;
  private readonly operator: Connection;
  private readonly sender: Sender;
  private readonly asking = new Set<Promise<unknown>>();
  private reachable = true;
  private closing: Promise<void> | undefined;

  constructor(
    address: BrokerAddress,
    readonly topicRoot: string,
    name: string | undefined,
    private readonly broker: EmbeddedBroker | undefined,
  ) {
    const embedded = broker !== undefined;
    this.url = address.url;
    this.model = new ModelClient(address, topicRoot, { name, embedded });
    this.operator = new Connection(address, { topics: [`${topicRoot}/reply`], embedded });
    this.sender = new Sender(this.operator, topicRoot);
  }

  async open(): Promise<void> {
    try {
      await Promise.all([this.model.open(), this.operator.open()]);
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  onCommand(handle: (command: Command) => Reply): void {
    this.model.receivers.model = handle;
  }

  onBenchCommand(handle: (command: BenchCommand) => Reply): void {
    this.model.receivers.bench = handle;
  }

  async send(command: Command): Promise<Reply> {
    if (!this.reachable || this.closing) return BROKER_DOWN;
    const asking = this.sender.ask('command', command, TERMS);
    this.asking.add(asking);
    const reply = await asking.finally(() => this.asking.delete(asking));
    this.model.throwFailure();
    if (reply instanceof BrokerError) throw reply;
    if (reply) return reply;
    const connected = this.operator.up && this.model.connection.up;
    throw new BrokerError(
      connected
        ? `the broker at ${this.url} does not pass messages under ${this.topicRoot}: check its access rules`
        : `lost the broker at ${this.url}, and it was not back within ${TERMS.patienceMs / 1000} s`,
    );
  }

  publish(channel: Channel, payload: object): void {
    if (!this.closing) this.model.publish(channel, payload);
  }

  async settle(): Promise<void> {
    await this.drained();
    this.model.throwFailure();
  }

  async setReachable(reachable: boolean): Promise<void> {
    if (this.closing) return;
    this.reachable = reachable;
    const connections = [this.model.connection, this.operator];
    if (reachable) await Promise.all(connections.map((connection) => connection.resume()));
    // What was sent or published before the fault arrives, however slow the machine.
    await Promise.allSettled(this.asking);
    await this.drained();
    if (!this.reachable) for (const connection of connections) connection.cut();
  }

  close(): Promise<void> {
    this.closing ??= this.shutDown();
    return this.closing;
  }

  private async drained(): Promise<void> {
    while (this.model.connection.backlog > 0) await this.model.connection.drained();
  }

  private async shutDown(): Promise<void> {
    this.sender.endAll(BROKER_DOWN);
    await Promise.all([this.model.close(), this.operator.close()]);
    await this.broker?.close();
  }
}
