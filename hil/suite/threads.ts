import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { parentPort, Worker } from 'node:worker_threads';
import { BenchError, causeOf } from '../errors.ts';
import { shippedFile } from '../package-root.ts';

/** The folders under hil/ that have a worker.ts, which the build bundles as dist/NAME-worker.js. */
export type WorkerName = 'suite' | 'explore' | 'drive';

type ToWorker<Task> = { task: Task } | 'stop';

function startWorker(name: WorkerName): Worker {
  if (!import.meta.url.endsWith('.ts')) return new Worker(shippedFile(`dist/${name}-worker.js`));
  // From source. A worker thread does not inherit tsx's hooks, so it registers them itself, which only
  // tsx's ES module build can do.
  const tsx = JSON.stringify(
    new URL('dist/esm/api/index.mjs', pathToFileURL(createRequire(import.meta.url).resolve('tsx/package.json'))),
  );
  const entry = JSON.stringify(pathToFileURL(shippedFile(`hil/${name}/worker.ts`)).href);
  return new Worker(`import(${tsx}).then(({ register }) => register() && import(${entry}));`, {
    eval: true,
    execArgv: [],
  });
}

/** Up to `size` worker threads that take one task at a time. One that dies fails its own task and is replaced. */
export class ThreadPool<Task, Answer> {
  private readonly workers = new Set<Worker>();
  private readonly idle: Worker[] = [];
  private readonly queue: (() => void)[] = [];
  private busy = 0;
  private stopped = false;

  constructor(
    private readonly name: WorkerName,
    private readonly size: number,
  ) {}

  async run(task: Task): Promise<Answer> {
    if (this.busy < this.size) this.busy++;
    else await new Promise<void>((resolve) => this.queue.push(resolve));
    try {
      if (this.stopped) throw new BenchError('not run: the run was interrupted');
      const worker = this.idle.pop() ?? this.start();
      const answer = await ask<Task, Answer>(worker, task);
      this.idle.push(worker);
      return answer;
    } finally {
      const next = this.queue.shift();
      if (next) next();
      else this.busy--;
    }
  }

  /** Aborts the signal that the tasks in progress hold, and fails those that have not begun. */
  stop(): void {
    this.stopped = true;
    for (const worker of this.workers) worker.postMessage('stop' satisfies ToWorker<Task>);
  }

  async close(): Promise<void> {
    await Promise.all([...this.workers].map((worker) => worker.terminate()));
  }

  private start(): Worker {
    const worker = startWorker(this.name);
    const forget = (): void => {
      this.workers.delete(worker);
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
    };
    this.workers.add(worker);
    return worker.on('error', forget).on('exit', forget);
  }
}

function ask<Task, Answer>(worker: Worker, task: Task): Promise<Answer> {
  return new Promise((resolve, reject) => {
    const onError = (error: unknown): void => reject(new BenchError(`its worker thread died: ${causeOf(error)}`));
    const onExit = (status: number): void => onError(`it exited with status ${status}`);
    worker.once('error', onError).once('exit', onExit);
    worker.once('message', (answer: Answer) => {
      worker.off('error', onError).off('exit', onExit);
      resolve(answer);
    });
    worker.postMessage({ task } satisfies ToWorker<Task>);
  });
}

/** The body of a worker.ts. If `perform` rejects, the thread dies and the task fails. */
export function serveTasks<Task, Answer>(perform: (task: Task, signal: AbortSignal) => Promise<Answer>): void {
  const stop = new AbortController();
  parentPort?.on('message', async (message: ToWorker<Task>) => {
    if (message === 'stop') stop.abort();
    else parentPort?.postMessage(await perform(message.task, stop.signal));
  });
}
