import { randomUUID } from 'node:crypto';
import type { Reply } from './bus.ts';
import { type CommandTopic, refuse } from './commands.ts';
import type { Connection } from './connection.ts';
import type { BrokerError } from './errors.ts';
import { MAX_COMMAND_BYTES } from './gate.ts';
import { isRecord, parseRecord } from './json.ts';
import { within } from './patience.ts';

export interface Terms {
  /** How long the command stays valid. */
  lifetimeS: number;
  /** How long to wait for the reply. */
  patienceMs: number;
  /** Says it again, under the same id, until it is answered. */
  insist: boolean;
}

const RESEND_MS = 500;

/** Gives commands their id and expiry, and matches replies to them. Its connection subscribes to `ROOT/reply`. */
export class Sender {
  private readonly waiting = new Map<unknown, (outcome: Reply | BrokerError) => void>();

  constructor(
    private readonly connection: Connection,
    private readonly root: string,
  ) {
    connection.on('denied', (error) => this.endAll(error));
    connection.on('message', ({ topic, payload }) => {
      const answer = topic === `${root}/reply` ? parseRecord(payload) : undefined;
      // Ids are never reused here, so a repeat is this very command, and its first verdict is the one that counts.
      const reply = answer && replyIn(isRecord(answer.earlier) ? answer.earlier : answer);
      if (reply) this.waiting.get(answer.id)?.(reply);
    });
  }

  /** Resolves with the reply, with the broker's objection, or with nothing if neither came. */
  async ask(topic: CommandTopic, command: object, terms: Terms): Promise<Reply | BrokerError | undefined> {
    const id = randomUUID();
    const payload = JSON.stringify({ ...command, id, expires: Date.now() / 1000 + terms.lifetimeS });
    if (Buffer.byteLength(payload) > MAX_COMMAND_BYTES) {
      return refuse(`malformed: a command has at most ${MAX_COMMAND_BYTES} bytes`);
    }
    const replied = new Promise<Reply | BrokerError>((resolve) => this.waiting.set(id, resolve));
    const send = (): void => this.connection.publish(`${this.root}/${topic}`, payload);
    const resend = terms.insist ? setInterval(send, RESEND_MS) : undefined;
    send();
    try {
      return await within(terms.patienceMs, replied);
    } finally {
      clearInterval(resend);
      this.waiting.delete(id);
    }
  }

  /** Ends every wait. */
  endAll(outcome: Reply | BrokerError): void {
    for (const resolve of this.waiting.values()) resolve(outcome);
  }
}

function replyIn({ accepted, reason, result }: Record<string, unknown>): Reply | undefined {
  if (accepted === true) return result === undefined ? { accepted } : { accepted, result };
  return accepted === false && typeof reason === 'string' ? { accepted, reason } : undefined;
}
