import { randomUUID } from 'node:crypto';
import { causeOf } from '../errors.ts';
import type { ScenarioResult } from '../result.ts';
import { type Answer, OUTAGE_MS, type Request, SILENCE_MS } from './protocol.ts';

export interface Client {
  user: string;
  run: string;
}

export interface Job {
  client: Client;
  /** As it came from the network. */
  scenario: unknown;
  signal: AbortSignal;
  onProgress(text: string): void;
}

export interface QueueHooks {
  /** Resolves, or throws, only once the transmitter is off and the board is free. */
  run(job: Job): Promise<ScenarioResult>;
  tell(client: Client, answer: Answer): void;
}

interface Entry {
  client: Client;
  ticket: string;
  silentMs: number;
  running?: { abort: AbortController; ended: Promise<void>; progress: string };
  /** There once the run is over. */
  outcome?: Answer;
}

export const MAX_WAITING = 256;
const MAX_KEPT_RESULTS = 64;
/** A result waits this long for a client that was cut off. */
const KEEP_RESULT_MS = 10 * OUTAGE_MS;
const SHUTTING_DOWN = 'the bench is shutting down';

/** Gives one board to clients in the order in which they came. It has no clock: time passes in `age`. */
export class BenchQueue {
  /** The first holds the bench. */
  private readonly line = new Map<string, Entry>();
  private readonly finished = new Map<string, Entry>();
  private closed = false;

  constructor(private readonly hooks: QueueHooks) {}

  hear(client: Client, request: Request): void {
    const key = keyOf(client);
    const entry = this.line.get(key) ?? this.finished.get(key);
    if (request.type === 'leave') {
      if (entry) this.dismiss(entry, 'its client left');
      return;
    }
    if (!entry) {
      this.admit(client, request);
      return;
    }
    // Only a scenario takes up a turn: a client that just keeps asking would hold the bench for ever.
    if (entry.running || entry !== this.holder()) entry.silentMs = 0;
    if (request.type === 'stop') entry.running?.abort.abort('its client asked');
    if (request.type === 'submit' && request.ticket === entry.ticket && entry === this.holder() && !entry.running) {
      this.start(entry, request.scenario);
    }
    this.tell(entry);
  }

  /** Counts `ms` in which clients could have been heard, and drops those that have been silent for too long. */
  age(ms: number): void {
    for (const entry of [...this.finished.values(), ...this.line.values()].reverse()) {
      entry.silentMs += ms;
      if (entry.silentMs < (entry.outcome ? KEEP_RESULT_MS : SILENCE_MS)) continue;
      this.dismiss(entry, `its client was silent for ${SILENCE_MS / 1000} s, so its hold expired`);
    }
  }

  /** Empties the queue, and stops the run in progress. */
  dismissAll(why: string): void {
    for (const entry of [...this.line.values()].reverse()) this.dismiss(entry, why);
  }

  /** Turns everyone away, and resolves when the board is free. */
  async close(): Promise<void> {
    this.closed = true;
    for (const { client, running } of this.line.values()) {
      if (!running) this.hooks.tell(client, { type: 'refused', reason: SHUTTING_DOWN });
    }
    this.dismissAll(SHUTTING_DOWN);
    await this.holder()?.running?.ended;
  }

  private holder(): Entry | undefined {
    return this.line.values().next().value;
  }

  private admit(client: Client, request: Request): void {
    const refuse = (reason: string): void => this.hooks.tell(client, { type: 'refused', reason });
    if (this.closed) refuse(SHUTTING_DOWN);
    else if (request.type !== 'poll') refuse('it no longer knows this run: it was restarted, or the hold expired');
    else if (this.line.size > MAX_WAITING) refuse(`${MAX_WAITING} runs are waiting already`);
    else {
      const entry = { client, ticket: randomUUID(), silentMs: 0 };
      this.line.set(keyOf(client), entry);
      this.tell(entry);
    }
  }

  private start(entry: Entry, scenario: unknown): void {
    const abort = new AbortController();
    const onProgress = (text: string): void => {
      running.progress = text;
    };
    const ended = Promise.resolve()
      .then(() => this.hooks.run({ client: entry.client, scenario, signal: abort.signal, onProgress }))
      .then(
        (result): Answer => ({ type: 'done', ticket: entry.ticket, result: withWhyStopped(result, abort.signal) }),
        (error: unknown): Answer => ({ type: 'refused', reason: causeOf(error) }),
      )
      .then((outcome) => this.finish(entry, outcome));
    const running = { abort, ended, progress: 'starting' };
    entry.running = running;
    entry.silentMs = 0;
  }

  private finish(entry: Entry, outcome: Answer): void {
    entry.outcome = outcome;
    this.finished.set(keyOf(entry.client), entry);
    for (const key of [...this.finished.keys()].slice(0, -MAX_KEPT_RESULTS)) this.finished.delete(key);
    this.tell(entry);
    this.leaveLine(entry);
  }

  /** A run keeps its place until it has really ended, so that the next one finds the board free. */
  private dismiss(entry: Entry, why: string): void {
    if (entry.outcome) this.finished.delete(keyOf(entry.client));
    else if (entry.running) entry.running.abort.abort(why);
    else this.leaveLine(entry);
  }

  private leaveLine(entry: Entry): void {
    const held = entry === this.holder();
    this.line.delete(keyOf(entry.client));
    const next = this.holder();
    if (held && next) this.tell(next);
  }

  private tell(entry: Entry): void {
    this.hooks.tell(entry.client, entry.outcome ?? this.standingOf(entry));
  }

  private standingOf(entry: Entry): Answer {
    const { ticket, running } = entry;
    if (running) return { type: 'running', ticket, progress: running.progress };
    const ahead = [...this.line.values()].indexOf(entry);
    return ahead === 0 ? { type: 'turn', ticket } : { type: 'waiting', ahead };
  }
}

function keyOf({ user, run }: Client): string {
  return `${user}/${run}`;
}

function withWhyStopped(result: ScenarioResult, signal: AbortSignal): ScenarioResult {
  if (!signal.aborted || result.outcome !== 'error') return result;
  return { ...result, problems: [...result.problems, `the bench stopped the run: ${signal.reason}`] };
}
