import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { JobResult, JobRunner } from '../../worker/learning/mpcnet/jobs.ts';
import { WorkerPool, type JobWorker } from '../../worker/learning/mpcnet/runners.ts';
import { packageRoot } from '../installation.ts';

function startThread(robot: string): JobWorker {
  const thread = new Worker(join(packageRoot(), 'dist/lib/job-thread.js'), { workerData: robot });
  let death: Error | undefined;
  const ended = new AbortController();
  thread.on('error', (error: Error) => (death = error));
  thread.on('exit', () => ended.abort());
  return {
    async perform(job) {
      thread.postMessage(job);
      const [result] = (await once(thread, 'message', ended).catch(() => {
        throw death ?? new Error('Its thread has ended.');
      })) as [JobResult];
      return result;
    },
    async close() {
      await thread.terminate();
    },
  };
}

/** `robot` is what `findDefinition` takes. */
export function threadRunner(robot: string, threads: number): JobRunner {
  return new WorkerPool(Array.from({ length: threads }, () => startThread(robot)));
}
