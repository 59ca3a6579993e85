// A worker's part in one training: it takes tickets from that BullMQ queue, and leaves results.
import { WaitingError, Worker, type Job as Entry } from 'bullmq';
import type { Redis } from 'ioredis';
import {
  JOB_VERSION,
  type Job,
  type JobResult,
  type JobRunner,
} from '../../worker/learning/mpcnet/jobs.ts';
import { toError } from '../../worker/network/errors.ts';
import { PREFIX, type TrainingKeys } from './keys.ts';
import { packed, readPolicy, readSetup, readTicket, resultName, type Blob } from './wire.ts';

/** Jobs run in other threads, so a lock lapses only if its process or its link is gone. */
const RECOVERY = {
  lockDuration: 4000,
  lockRenewTime: 1000,
  stalledInterval: 500,
  maxStalledCount: 10,
};
/** The robot, and the policies of two rounds and a few evaluations. */
const KEPT_BLOBS = 8;

export interface Crew {
  /** Of this worker, in messages. */
  name: string;
  threads: number;
  runner: JobRunner;
}

/** Of the connection or of Redis's memory, and so no reason to fail a job. */
class Interruption extends Error {}

export class Shift {
  done = 0;
  /** The first thing that went wrong with Redis. The shift is of no more use after it. */
  fault?: Error;
  readonly #keys: TrainingKeys;
  readonly #crew: Crew;
  readonly #worker: Worker<unknown>;
  readonly #held = new Set<Entry>();
  /** The one that was used last is last. */
  readonly #blobs = new Map<string, Promise<unknown>>();
  #ended = false;

  constructor(redis: Redis, keys: TrainingKeys, crew: Crew) {
    this.#keys = keys;
    this.#crew = crew;
    const options = { connection: redis, prefix: PREFIX, concurrency: crew.threads, ...RECOVERY };
    this.#worker = new Worker<unknown>(keys.id, (entry) => this.#process(entry), options);
    // The others are of a lock that lapsed, whose job another worker now has.
    this.#worker.on('error', (error: NodeJS.ErrnoException) => {
      if (error.name === 'ReplyError' || error.syscall) this.fault ??= error;
    });
  }

  /** Hands back the jobs that it holds, so that another worker need not wait for their locks. */
  async end(): Promise<void> {
    this.#ended = true;
    await this.#worker.close(true);
    await Promise.allSettled(Array.from(this.#held, (entry) => entry.moveToWait(entry.token)));
  }

  async #process(entry: Entry): Promise<void> {
    this.#held.add(entry);
    try {
      const job = await this.#fetch(entry.data);
      const result = await new Promise<JobResult>((resolve) =>
        this.#crew.runner.submit(job, resolve),
      );
      if (this.#ended) throw new Interruption();
      if ('error' in result) throw new Error(result.error);
      await this.#ask(this.#keys.put(resultName(entry.id!), packed('result', result)));
      this.done++;
    } catch (error) {
      // BullMQ then leaves the job as it is, and its lock lapses.
      if (error instanceof Interruption) throw new WaitingError();
      throw new Error(`${this.#crew.name}: ${toError(error).message}`);
    } finally {
      this.#held.delete(entry);
    }
  }

  async #fetch(data: unknown): Promise<Job> {
    const ticket = readTicket(data);
    if (!ticket) throw new Error('The job is damaged.');
    const { id, kind, task, blend } = ticket;
    const [setup, parameters] = await Promise.all([
      this.#blob(ticket.setup, readSetup),
      this.#blob(ticket.policy, readPolicy),
    ]);
    if (!setup || !parameters) throw new Error("The job's robot or policy is missing or damaged.");
    return {
      version: JOB_VERSION,
      id,
      kind,
      task,
      blend,
      setupKey: ticket.setup,
      setup,
      parameters,
    };
  }

  #blob<T>(name: string, read: (blob: Blob) => T): Promise<T> {
    const fetch = async (): Promise<T> => {
      const bytes = await this.#ask(this.#keys.get(name));
      if (bytes.length === 0 && !(await this.#ask(this.#keys.isAlive()))) throw new Interruption();
      return read({ name, bytes });
    };
    const key = `${read.name} ${name}`;
    const blob = (this.#blobs.get(key) as Promise<T> | undefined) ?? fetch();
    this.#blobs.delete(key);
    this.#blobs.set(key, blob);
    if (this.#blobs.size > KEPT_BLOBS) this.#blobs.delete(this.#blobs.keys().next().value!);
    return blob;
  }

  #ask<T>(command: Promise<T>): Promise<T> {
    return command.catch((error: Error) => {
      this.fault ??= error;
      throw new Interruption();
    });
  }
}
