import { BenchError } from '../errors.ts';
import { type Answer, OUTAGE_MS, POLL_MS, type Request, SILENCE_MS } from './protocol.ts';

export interface VisitSetup {
  /** The bench's URL, for messages. */
  where: string;
  scenario: unknown;
  say(request: Request): void;
  onProgress(text: string): void;
}

/** Long enough for a bench to find its way back to a broker that has just been restarted. */
const ABSENCE_MS = 3000;
/** How long a stopped run has to send what it has shown so far. */
const STOP_MS = 5000;

/** A client's side of one run, from joining the queue to the result. It has no clock: time passes in `tick`. */
export class Visit {
  /** As it came from the network. */
  readonly result: Promise<unknown>;
  fail: (error: Error) => void = () => {};
  private succeed: (result: unknown) => void = () => {};
  /** The one turn for which the scenario was handed over. It is never handed over for another. */
  private ticket: string | undefined;
  private online = false;
  private answered = false;
  private silentMs = 0;
  private outageMs = 0;
  private stoppingMs: number | undefined;
  private progress = '';

  constructor(private readonly setup: VisitSetup) {
    this.result = new Promise((resolve, reject) => {
      this.succeed = resolve;
      this.fail = reject;
    });
  }

  ask(): void {
    this.setup.say({ type: this.stoppingMs === undefined ? 'poll' : 'stop' });
  }

  stop(): void {
    this.stoppingMs ??= 0;
    if (this.ticket === undefined) this.fail(new BenchError('interrupted'));
    else this.ask();
  }

  hearStatus(online: boolean): void {
    this.online = online;
  }

  /** Takes nothing for an answer that could not be read. */
  hear(answer: Answer | undefined): void {
    const { where, scenario, say } = this.setup;
    this.answered = true;
    this.silentMs = 0;
    if (!answer) this.giveUp(`${where} sent an answer that cannot be read: do both run the same txbench?`);
    else if (answer.type === 'refused') this.giveUp(`${where} refused the run: ${answer.reason}`);
    else if (answer.type === 'waiting' && this.ticket === undefined) {
      this.report(`waiting for ${where}: ${answer.ahead} ${answer.ahead === 1 ? 'run' : 'runs'} ahead`);
    } else if (answer.type === 'turn' && answer.ticket === (this.ticket ?? answer.ticket)) {
      this.ticket = answer.ticket;
      if (this.stoppingMs === undefined) say({ type: 'submit', ticket: answer.ticket, scenario });
      else this.giveUp('interrupted');
    } else if (answer.type === 'running' && answer.ticket === this.ticket) this.report(answer.progress);
    else if (answer.type === 'done' && answer.ticket === this.ticket) this.succeed(answer.result);
    else this.giveUp(`${where} no longer knows this run: it was restarted, or the hold expired`);
  }

  /** To be called every `POLL_MS`. */
  tick(connected: boolean): void {
    const { where } = this.setup;
    this.outageMs = connected ? 0 : this.outageMs + POLL_MS;
    this.silentMs = connected ? this.silentMs + POLL_MS : 0;
    if (this.stoppingMs !== undefined) this.stoppingMs += POLL_MS;

    if ((this.stoppingMs ?? 0) >= STOP_MS) this.giveUp('interrupted');
    else if (this.outageMs >= OUTAGE_MS) this.giveUp(`the broker of ${where} has been away for ${OUTAGE_MS / 1000} s`);
    else if (!connected) this.report('lost the broker; waiting for it');
    else if (!this.answered && !this.online && this.silentMs >= ABSENCE_MS) {
      this.giveUp(`there is no bench at ${where}: check the name, that txbench serve runs, and the access rules`);
    } else if (this.silentMs >= SILENCE_MS) {
      const sign = this.online ? 'does not answer' : 'went offline';
      this.giveUp(`${where} ${sign}: nothing has come from it for ${SILENCE_MS / 1000} s`);
    } else this.ask();
  }

  private giveUp(cause: string): void {
    this.fail(new BenchError(cause));
  }

  private report(text: string): void {
    if (text !== this.progress) this.setup.onProgress(text);
    this.progress = text;
  }
}
