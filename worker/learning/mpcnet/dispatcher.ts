// Hands jobs to a runner, and takes each one's result once.
import { crc32 } from '../../formats/crc32.ts';
import {
  JOB_VERSION,
  type Job,
  type JobRunner,
  type TaskResult,
  type TrainingSetup,
} from './jobs.ts';
import { pack } from './pack.ts';

export type Order = Pick<Job, 'kind' | 'task' | 'blend' | 'parameters'>;
export type Finished = TaskResult & { seconds: number };

export class Dispatcher {
  readonly #runner: JobRunner;
  readonly #setup: TrainingSetup;
  readonly #key: string;
  readonly #onError: (error: Error) => void;

  constructor(runner: JobRunner, setup: TrainingSetup, onError: (error: Error) => void) {
    this.#runner = runner;
    this.#setup = setup;
    this.#key = crc32(pack(setup)).toString(16).padStart(8, '0');
    this.#onError = onError;
  }

  send(order: Order, onResult: (result: Finished) => void): void {
    const { kind, task, blend, parameters } = order;
    const policy = crc32(pack([blend, parameters])).toString(16);
    const id = [this.#key, kind, task, policy].join('-');
    const job = { version: JOB_VERSION, id, setupKey: this.#key, setup: this.#setup, ...order };
    let counted = false;
    this.#runner.submit(job, (result) => {
      if (counted || result.id !== id) return;
      counted = true;
      if ('error' in result)
        this.#onError(new Error(`${result.ofRunner ? '' : 'A worker failed: '}${result.error}`));
      else onResult(result);
    });
  }
}
