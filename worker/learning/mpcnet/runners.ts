// Where jobs run: in this thread, or in a pool of workers of any kind.
import { toError } from '../../network/errors.ts';
import type { RobotDefinition } from './definition.ts';
import type { Job, JobResult, JobRunner } from './jobs.ts';
import { Performer } from './performer.ts';

/** Lets timers, messages and signals be handled. */
export const nextTurn = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** Does one job at a time. */
export interface JobWorker {
  perform(job: Job): Promise<JobResult>;
  close?(): void | Promise<void>;
}

/** Gives each job, in order, to the first worker that is free. */
export class WorkerPool implements JobRunner {
  readonly #workers: readonly JobWorker[];
  readonly #idle: JobWorker[];
  readonly #queue: [Job, (result: JobResult) => void][] = [];
  #closed = false;

  constructor(workers: readonly JobWorker[]) {
    this.#workers = workers;
    this.#idle = [...workers];
  }

  submit(job: Job, deliver: (result: JobResult) => void): void {
    if (this.#closed) return;
    this.#queue.push([job, deliver]);
    const worker = this.#idle.pop();
    if (worker) void this.#keepBusy(worker);
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#queue.length = 0;
    await Promise.all(this.#workers.map(async (worker) => worker.close?.()));
  }

  async #keepBusy(worker: JobWorker): Promise<void> {
    for (let next; (next = this.#queue.shift());) {
      const [job, deliver] = next;
      const result = await worker
        .perform(job)
        .catch((error: unknown) => ({ id: job.id, error: toError(error).message }));
      if (!this.#closed) deliver(result);
    }
    this.#idle.push(worker);
  }
}

/** Takes turns with the learner. */
export function inProcessRunner(definitions: readonly RobotDefinition[]): JobRunner {
  const performer = new Performer(definitions);
  return new WorkerPool([{ perform: (job) => nextTurn().then(() => performer.perform(job)) }]);
}
