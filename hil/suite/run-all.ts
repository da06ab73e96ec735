import { failedJob, type Job, type JobResult, runJob } from './job.ts';

export interface Listener {
  /** As each ends, in any order. */
  onDone(done: JobResult): void;
  /** In the order of the jobs, as soon as all before it have ended. */
  onNext(done: JobResult): void;
  onProgress(text: string): void;
}

/** Runs the jobs on up to `threads` worker threads, or right here if one will do. Results keep the jobs' order. */
export async function runAll(
  jobs: readonly Job[],
  threads: number,
  signal: AbortSignal,
  listener: Listener,
): Promise<JobResult[]> {
  const pool =
    threads > 1 && jobs.length > 1
      ? new (await import('./threads.ts')).ThreadPool<Job, JobResult>('suite', threads)
      : undefined;
  const stop = (): void => pool?.stop();
  signal.addEventListener('abort', stop);
  const start = async (job: Job): Promise<JobResult> => {
    const done = await (pool
      ? pool.run(job).catch((error: unknown) => failedJob(job.file, error))
      : runJob(job, signal, listener.onProgress));
    listener.onDone(done);
    return done;
  };
  const started = pool ? jobs.map(start) : [];
  const results: JobResult[] = [];
  try {
    for (const [index, job] of jobs.entries()) {
      const done = await (started[index] ?? start(job));
      listener.onNext(done);
      results.push(done);
    }
    return results;
  } finally {
    signal.removeEventListener('abort', stop);
    await pool?.close();
  }
}
