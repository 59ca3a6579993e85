import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { JobResult, JobRunner } from '../../worker/learning/mpcnet/jobs.ts';
import { WorkerPool, type JobWorker } from '../../worker/learning/mpcnet/runners.ts';
import { packageRoot } from '../installation.ts';

function startThread(robots: readonly string[]): JobWorker & { ended: AbortSignal } {
  const thread = new Worker(join(packageRoot(), 'dist/lib/job-thread.js'), { workerData: robots });
  let death: Error | undefined;
  const ended = new AbortController();
  thread.on('error', (error: Error) => (death = error));
  thread.on('exit', () => ended.abort());
  return {
    ended: ended.signal,
    async perform(job) {
      thread.postMessage(job);
      const [result] = (await once(thread, 'message', ended).catch((error: unknown) => {
        // An error comes before the thread's exit, and the next job must not be sent in between.
        ended.abort();
        throw death ?? new Error('Its thread has ended.', { cause: error });
      })) as [JobResult];
      return result;
    },
    async close() {
      await thread.terminate();
    },
  };
}

/** A job that ends its thread fails, and the next has a new thread. */
function keepThread(robots: readonly string[]): JobWorker {
  let thread = startThread(robots);
  return {
    async perform(job) {
      if (thread.ended.aborted) thread = startThread(robots);
      return thread.perform(job);
    },
    close: () => thread.close?.(),
  };
}

/** Each of `robots` is what `findDefinition` takes. */
export function threadRunner(robots: readonly string[], threads: number): JobRunner {
  return new WorkerPool(Array.from({ length: threads }, () => keepThread(robots)));
}
