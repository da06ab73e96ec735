import type { Spectrum } from '../checks/levels/exhibits.ts';
import { BenchError } from '../errors.ts';
import type { AirEvent } from '../signals/air.ts';
import { ThreadPool } from '../suite/threads.ts';
import type { PageOptions } from './page/server.ts';
import type { DriveSetup } from './setup.ts';

type Bench = Pick<DriveSetup, 'scenario' | 'conditions'>;

export type DisplayTask =
  | { kind: 'serve'; options: PageOptions }
  | { kind: 'analyse'; bench: Bench; events: readonly AirEvent[]; endNs: number }
  | { kind: 'close' };

export interface DisplayAnswer {
  url?: string;
  spectrum?: Spectrum | undefined;
  error?: string;
}

/**
 * Serves the page and works out its spectra, in a thread of their own. Drawing can take longer than a lease lasts, so
 * beside the control loop it would unkey a real board.
 */
export class Display {
  private readonly thread = new ThreadPool<DisplayTask, DisplayAnswer>('drive', 1);

  constructor(private readonly bench: Bench) {}

  /** Resolves with the page's address. */
  async serve(options: PageOptions): Promise<string | undefined> {
    return (await this.ask({ kind: 'serve', options })).url;
  }

  /** The spectrum of just these events. */
  async analyse(events: readonly AirEvent[], endNs: number): Promise<Spectrum | undefined> {
    return (await this.ask({ kind: 'analyse', bench: this.bench, events, endNs })).spectrum;
  }

  async close(): Promise<void> {
    // A thread that has died has nothing left to close, and its death has already ended the drive.
    await this.ask({ kind: 'close' }).catch(() => {});
    await this.thread.close();
  }

  private async ask(task: DisplayTask): Promise<DisplayAnswer> {
    const answer = await this.thread.run(task);
    if (answer.error !== undefined) throw new BenchError(answer.error);
    return answer;
  }
}
