import { parseBrokerUrl } from './address.ts';
import { type BenchCommand, BROKER_DOWN, CHANNELS, type Channel, type Command, type Reply } from './bus.ts';
import { type CommandTopic, refuse } from './commands.ts';
import { Connection } from './connection.ts';
import { BrokerError } from './errors.ts';
import { parseRecord } from './json.ts';
import { parseStatus } from './presence.ts';
import { Sender, type Terms } from './sender.ts';
import { modelRoot } from './topics.ts';

export interface OperatorOptions {
  /** As the user gave it, with any login. */
  url: string;
  name: string;
  /** Hears every channel, starting with the retained state and verdicts. A payload is some JSON object, unchecked. */
  onMessage?(channel: Channel, payload: Record<string, unknown>): void;
  /** Hears each change in whether commands can reach the model, which at first they cannot. */
  onOnline?(online: boolean): void;
}

/** A client that commands a named model through the documented topics, as any other MQTT client could. */
export interface Operator {
  /** Never throws: a command that cannot be delivered, or is not answered, comes back refused. */
  send(command: Command): Promise<Reply>;
  sendBench(command: BenchCommand): Promise<Reply>;
  close(): Promise<void>;
}

/** A person is waiting, and would be surprised by a command that took effect after they were told of no answer. */
const TERMS: Terms = { lifetimeS: 10, patienceMs: 10_000, insist: false };

export async function connectOperator(options: OperatorOptions): Promise<Operator> {
  const root = modelRoot(options.name);
  const topics = ['reply', 'status', ...CHANNELS].map((level) => `${root}/${level}`);
  const connection = new Connection(parseBrokerUrl(options.url), { topics });
  const sender = new Sender(connection, root);
  let online = false;
  const setOnline = (now: boolean): void => {
    if (now === online) return;
    online = now;
    options.onOnline?.(now);
  };
  connection.on('down', () => setOnline(false));
  connection.on('message', ({ topic, payload }) => {
    if (topic === `${root}/status`) setOnline(parseStatus(payload)?.online ?? false);
    const channel = CHANNELS.find((level) => topic === `${root}/${level}`);
    const record = channel && parseRecord(payload);
    if (channel && record) options.onMessage?.(channel, record);
  });
  await connection.open();
  await connection.catchUp();

  const ask = async (topic: CommandTopic, command: object): Promise<Reply> => {
    if (!connection.up) return BROKER_DOWN;
    if (!online) return refuse(`no model named "${options.name}" is on the broker`);
    const reply = await sender.ask(topic, command, TERMS);
    if (reply instanceof BrokerError) return refuse(reply.message);
    return reply ?? refuse(`no answer came within ${TERMS.patienceMs / 1000} s: see the state for what the model did`);
  };
  return {
    send: (command: Command): Promise<Reply> => ask('command', command),
    sendBench: (command: BenchCommand): Promise<Reply> => ask('bench-command', command),
    close(): Promise<void> {
      sender.endAll(BROKER_DOWN);
      return connection.close();
    },
  };
}
