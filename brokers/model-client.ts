import type { BrokerAddress } from './address.ts';
import type { Channel, Reply } from './bus.ts';
import { COMMAND_TOPICS, type CommandTopic, Receivers, refuse } from './commands.ts';
import { Connection, type Message } from './connection.ts';
import { CommandGate } from './gate.ts';
import { Presence } from './presence.ts';
import { withTrueRetainFlag } from './retain-flag.ts';

/** Past this many unacknowledged messages the broker counts as down, so that memory does not grow with the run. */
const MAX_BACKLOG = 1000;

/** The model's side of the broker: it answers commands, and publishes the channels. */
export class ModelClient {
  readonly connection: Connection;
  readonly receivers = new Receivers();
  private readonly gate = new CommandGate();
  private readonly presence: Presence | undefined;
  /** The newest state and verdicts, which are said again after an outage. */
  private readonly newest = new Map<Channel, string>();
  private behind = false;
  private failure: { error: unknown } | undefined;

  /** Only a model with a `name` retains messages: under a unique one they would pile up on the broker, run by run. */
  constructor(
    address: BrokerAddress,
    private readonly root: string,
    { name, embedded }: { name: string | undefined; embedded: boolean },
  ) {
    this.presence = name === undefined ? undefined : new Presence(`${root}/status`, `a model named "${name}"`);
    const topics = [...COMMAND_TOPICS, ...(this.presence ? ['status'] : [])].map((topic) => `${root}/${topic}`);
    this.connection = new Connection(address, { topics, will: this.presence?.will, embedded })
      .on('denied', (error) => this.fail(error))
      .on('up', () => this.repeatNewest())
      .on('drained', () => this.behind && this.repeatNewest());
    const hear = withTrueRetainFlag(this.connection, (message) => this.hear(message));
    this.connection.on('message', (message) => message.topic !== this.presence?.topic && hear(message));
  }

  async open(): Promise<void> {
    if (!this.presence) return this.connection.open();
    await this.presence.claim(this.connection, (error) => {
      this.fail(error);
      this.connection.cut();
    });
  }

  publish(channel: Channel, payload: object): void {
    try {
      const text = JSON.stringify(payload);
      const kept = channel === 'state' || channel === 'verdicts';
      if (kept) this.newest.set(channel, text);
      if (this.connection.backlog < MAX_BACKLOG) this.send(channel, text);
      else this.behind ||= kept;
    } catch (error) {
      this.fail(error);
    }
  }

  /** Throws, once, the first thing that went wrong where there was no caller to tell. */
  throwFailure(): void {
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure.error;
  }

  async close(): Promise<void> {
    if (this.behind) this.repeatNewest();
    this.presence?.release(this.connection);
    await this.connection.close();
  }

  private send(channel: Channel, text: string): void {
    this.connection.publish(`${this.root}/${channel}`, text, this.presence !== undefined && this.newest.has(channel));
  }

  private repeatNewest(): void {
    this.behind = false;
    for (const [channel, text] of this.newest) this.send(channel, text);
  }

  private hear({ topic, payload, retained }: Message): void {
    const to = COMMAND_TOPICS.find((level) => topic === `${this.root}/${level}`);
    if (!to) return;
    const answer = this.gate.admit(payload, retained, (body) => this.act(to, body));
    this.connection.publish(`${this.root}/reply`, JSON.stringify(answer));
  }

  private act(topic: CommandTopic, body: Record<string, unknown>): Reply {
    try {
      return this.receivers.deliver(topic, body);
    } catch (error) {
      this.fail(error);
      return refuse(`the receiver failed: ${error instanceof Error ? error.message : String(error)}`);
    }
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
  }
}
