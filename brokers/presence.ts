import { randomUUID } from 'node:crypto';
import type { Connection } from './connection.ts';
import { BrokerError } from './errors.ts';
import { parseRecord } from './json.ts';
import { within } from './patience.ts';

/** The retained message on a `status` topic. */
export interface Status {
  online: boolean;
  /** Tells this process from any other that had, or wants, the same name. */
  instance: string;
  /** When it took the name, in milliseconds of Unix time. */
  since: number;
}

/** How long the holder of a name has to object. A status can outlive its holder, in a broker that was restarted. */
const OBJECTION_MS = 2000;

export function parseStatus(payload: Uint8Array): Status | undefined {
  const { online, instance, since = 0 } = parseRecord(payload) ?? {};
  const valid = typeof online === 'boolean' && typeof instance === 'string' && Number.isSafeInteger(since);
  return valid ? { online, instance, since: Number(since) } : undefined;
}

/**
 * Holds a name on a broker by keeping its `status` topic true. The holder listens to that topic and answers whatever
 * contradicts it, be it its own will arriving late or a newcomer's claim. Of two claims the older stands.
 */
export class Presence {
  readonly instance = randomUUID();
  private readonly offline = JSON.stringify({ online: false, instance: this.instance });
  /** There while the name is held. */
  private own: Status | undefined;

  /** `what` names the holder in errors, as in `a bench named "lab"`. */
  constructor(
    readonly topic: string,
    private readonly what: string,
  ) {}

  /** For the connection, which must also subscribe to `topic`. */
  get will(): { topic: string; payload: string } {
    return { topic: this.topic, payload: this.offline };
  }

  /**
   * Opens the connection and takes the name, or throws BrokerError. `onLost` is called if an older holder turns up
   * later, as one can that was cut off from the broker meanwhile.
   */
  async claim(connection: Connection, onLost: (error: BrokerError) => void): Promise<void> {
    let earlier: Status | undefined;
    let lose = onLost;
    const announce = (): void => this.own && connection.publish(this.topic, JSON.stringify(this.own), true);
    // What the broker replays on connecting may be long out of date, so only what comes after is taken as a claim.
    let replaying = false;
    const greet = async (): Promise<void> => {
      replaying = true;
      await connection.catchUp();
      replaying = false;
      announce();
    };
    connection.on('message', ({ topic, payload }) => {
      if (topic !== this.topic) return;
      const heard = parseStatus(payload);
      if (!this.own || replaying) earlier = heard;
      else if (heard?.online && outranks(heard, this.own)) {
        this.own = undefined;
        lose(new BrokerError(`${this.what} is already on the broker at ${connection.url}: choose another name`));
      } else if (payload.toString() !== JSON.stringify(this.own)) announce();
    });
    await connection.open();
    await connection.catchUp();
    connection.on('up', () => void greet());

    const refused = new Promise<BrokerError>((resolve) => {
      lose = resolve;
    });
    connection.once('denied', lose);
    // Later than the holder's claim whatever the two clocks say.
    this.own = { online: true, instance: this.instance, since: Math.max(Date.now(), (earlier?.since ?? 0) + 1) };
    announce();
    const error = await (earlier?.online
      ? within(OBJECTION_MS, refused)
      : Promise.race([refused, connection.drained()]));
    connection.off('denied', lose);
    if (error) throw error;
    lose = onLost;
  }

  /** Gives the name up, before the connection closes. */
  release(connection: Connection): void {
    if (this.own) connection.publish(this.topic, this.offline, true);
    this.own = undefined;
  }
}

function outranks(a: Status, b: Status): boolean {
  return a.since === b.since ? a.instance < b.instance : a.since < b.since;
}
