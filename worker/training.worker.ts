// The learner. Its rollouts run in workers of its own, which end with it.
import { expose, wrap } from 'comlink';
import type { Performer } from './learning/mpcnet/performer.ts';
import { type JobWorker, WorkerPool } from './learning/mpcnet/runners.ts';
import { PageTraining } from './learning/training/page-training.ts';

/** More would wait for the learner, and each holds its own engine. */
const MOST_WORKERS = 4;

function startWorker(): JobWorker {
  const worker = new Worker(new URL('./training-job.worker.ts', import.meta.url), {
    type: 'module',
  });
  const performer = wrap<Performer>(worker);
  let death: Error | undefined;
  let abandon: (error: Error) => void = () => {};
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    abandon((death = new Error(`${event.message || 'its code did not load'}. Reload the page.`)));
  });
  return {
    perform: (job) =>
      new Promise((resolve, reject) => {
        abandon = reject;
        if (death) reject(death);
        else performer.perform(job).then(resolve, reject);
      }),
    close: () => worker.terminate(),
  };
}

// One core is left for the learner and the page.
const length = Math.min(Math.max(navigator.hardwareConcurrency - 1 || 1, 1), MOST_WORKERS);
expose(new PageTraining(() => new WorkerPool(Array.from({ length }, startWorker))));
