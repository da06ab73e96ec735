import type { Reply } from './bus.ts';
import { refuse } from './commands.ts';
import { parseRecord } from './json.ts';

/** What goes out on the `reply` topic. */
export type Answer = Reply & {
  /** Null when the command had none that could be read. */
  id: string | number | null;
  /** For a repeated id: the verdict on its first use, for a sender that missed it. */
  earlier?: Reply;
};

export const MAX_COMMAND_BYTES = 64 * 1024;
export const MAX_LIFETIME_S = 3600;
export const REMEMBERED_IDS = 10_000;
const MAX_ID_LENGTH = 128;
const MAX_REMEMBERED_REASON = 1000;
const ISO_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d([.,]\d+)?)?(Z|[+-]\d\d:?\d\d)$/;

/** Lets a command through once, and only while it is fresh. */
export class CommandGate {
  private readonly seen = new Map<string, { expiresS: number; reply: Reply }>();
  /** The latest expiry among forgotten ids. A command that expires no later may be one of them, replayed. */
  private forgottenUntilS = 0;

  constructor(private readonly nowS: () => number = () => Date.now() / 1000) {}

  /** Calls `act`, with all of the payload but its id and expiry, if the command may pass. */
  admit(payload: Uint8Array, retained: boolean, act: (body: Record<string, unknown>) => Reply): Answer {
    if (payload.length > MAX_COMMAND_BYTES) {
      return { id: null, ...refuse(`malformed: a command has at most ${MAX_COMMAND_BYTES} bytes`) };
    }
    const record = parseRecord(payload);
    if (!record) return { id: null, ...refuse('malformed: a command is a JSON object in UTF-8') };
    const { id, expires, ...body } = record;
    if (!isId(id)) {
      return { id: null, ...refuse(`malformed: "id" must be a whole number, or 1 to ${MAX_ID_LENGTH} characters`) };
    }
    if (retained) {
      return { id, ...refuse('retained: it would come again on each connection; publish it without the retain flag') };
    }
    const earlier = this.seen.get(String(id))?.reply;
    if (earlier) return { id, ...refuse('repeated: this id has been used'), earlier };
    const expiresS = secondsOf(expires);
    const objection = this.objectionTo(expiresS);
    if (objection) return { id, ...refuse(objection) };
    const reply = act(body);
    this.remember(String(id), expiresS, reply);
    return { id, ...reply };
  }

  private objectionTo(expiresS: number): string | undefined {
    const nowS = this.nowS();
    const clock = `the receiver's clock reads ${Math.floor(nowS)}`;
    if (!Number.isFinite(expiresS)) {
      return `malformed: "expires" must be Unix time in seconds, or an ISO 8601 time with its zone; ${clock}`;
    }
    if (expiresS <= nowS) return `stale: it expired ${(nowS - expiresS).toFixed(1)} s ago; ${clock}`;
    if (expiresS > nowS + MAX_LIFETIME_S) {
      return `malformed: "expires" is in seconds, and at most ${MAX_LIFETIME_S} s ahead; ${clock}`;
    }
    if (expiresS <= this.forgottenUntilS) {
      return `stale: too many commands have come to tell it from a repeat, unless it expires after ${this.forgottenUntilS}`;
    }
    return undefined;
  }

  private remember(id: string, expiresS: number, reply: Reply): void {
    // A result or a reason may be long, so only the verdict and the reason's start are kept.
    const brief = reply.accepted ? { accepted: reply.accepted } : refuse(reply.reason.slice(0, MAX_REMEMBERED_REASON));
    this.seen.set(id, { expiresS, reply: brief });
    for (const [oldId, old] of this.seen) {
      if (this.seen.size <= REMEMBERED_IDS) break;
      this.forgottenUntilS = Math.max(this.forgottenUntilS, old.expiresS);
      this.seen.delete(oldId);
    }
  }
}

function isId(id: unknown): id is string | number {
  return typeof id === 'string' ? id.length > 0 && id.length <= MAX_ID_LENGTH : Number.isSafeInteger(id);
}

function secondsOf(expires: unknown): number {
  if (typeof expires === 'number') return expires;
  if (typeof expires !== 'string') return Number.NaN;
  if (/^\d+(\.\d+)?$/.test(expires)) return Number(expires);
  return ISO_TIME.test(expires) ? Date.parse(expires.replace(',', '.')) / 1000 : Number.NaN;
}
