import { type Remote, wrap } from 'comlink';
import type { PageTraining } from '../../worker/learning/training/page-training.ts';

export interface TrainingWorker {
  training: Remote<PageTraining>;
  /** Rejects if the worker does not load, or dies. */
  broken: Promise<never>;
  end(this: void): void;
}

export function startTrainingWorker(): TrainingWorker {
  const worker = new Worker(new URL('../../worker/training.worker.ts', import.meta.url), {
    type: 'module',
  });
  const broken = new Promise<never>((_, reject) =>
    worker.addEventListener('error', ({ message }) =>
      reject(
        new Error(`The training stopped: ${message || 'its code did not load'}. Reload the page.`),
      ),
    ),
  );
  return { training: wrap<PageTraining>(worker), broken, end: () => worker.terminate() };
}

/** In a worker that ends with the answer. */
export function ask<T>(question: (training: Remote<PageTraining>) => Promise<T>): Promise<T> {
  const { training, broken, end } = startTrainingWorker();
  return Promise.race([question(training), broken]).finally(end);
}
