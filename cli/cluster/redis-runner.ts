// The learner's side of a cluster. It remembers each job until its result has come, so Redis need not.
import type { Redis } from 'ioredis';
import type { Job, JobResult, JobRunner } from '../../worker/learning/mpcnet/jobs.ts';
import { toError } from '../../worker/network/errors.ts';
import type { RedisAddress } from './address.ts';
import { connect, Refusal, rest, stayConnected, type Report } from './connection.ts';
import { Roster } from './roster.ts';
import { TrainingQueue, type Request } from './training-queue.ts';

const BEAT_MS = 1000;
/** Between renewals of every job's key, which may be thousands. */
const RENEW_MS = 5000;

export class RedisRunner implements JobRunner {
  readonly #robot: string;
  readonly #report: Report;
  readonly #roster: Roster;
  readonly #open = new Set<Request>();
  readonly #closing = new AbortController();
  readonly #ended: Promise<void>;
  #queue?: TrainingQueue;
  #refusal?: Error;
  #tasks = Infinity;

  /** Throws if Redis cannot be reached now. Later, it waits for it. */
  static async connect(address: RedisAddress, robot: string, report: Report): Promise<RedisRunner> {
    return new RedisRunner(await connect(address), address, robot, report);
  }

  private constructor(first: Redis, address: RedisAddress, robot: string, report: Report) {
    const { signal } = this.#closing;
    this.#robot = robot;
    this.#report = report;
    this.#roster = new Roster(address.shown, report);
    this.#ended = stayConnected(first, { address, report, signal }, (redis) =>
      this.#use(redis),
    ).catch((error: Error) => this.#refuse(error));
  }

  submit(job: Job, deliver: (result: JobResult) => void): void {
    const request: Request = {
      job,
      deliver: (result) => this.#open.delete(request) && deliver(result),
    };
    this.#tasks = job.setup.settings.tasks;
    this.#open.add(request);
    if (this.#refusal) this.#refuse(this.#refusal);
    else this.#send(request);
  }

  async close(): Promise<void> {
    this.#open.clear();
    this.#closing.abort();
    await this.#ended;
  }

  #send(request: Request): void {
    try {
      this.#queue?.send(request);
    } catch (error) {
      this.#refuse(new Refusal(toError(error).message));
    }
  }

  #refuse(error: Error): void {
    this.#refusal ??= error;
    this.#closing.abort();
    queueMicrotask(() => {
      for (const { job, deliver } of this.#open)
        deliver({ id: job.id, error: error.message, ofRunner: true });
    });
  }

  async #use(redis: Redis): Promise<void> {
    const { signal } = this.#closing;
    const queue = new TrainingQueue(redis, this.#report);
    try {
      await queue.open(this.#robot);
      this.#queue = queue;
      for (const request of this.#open) this.#send(request);
      for (let beat = 1; ; beat++) {
        await rest(BEAT_MS, signal);
        if (signal.aborted) return;
        if (queue.fault) throw queue.fault;
        if (queue.forgotten || !(await queue.keys.keepAlive()))
          return this.#report(
            "Redis has dropped this training's keys. Its jobs are handed out again.",
          );
        await (beat % (RENEW_MS / BEAT_MS) === 0 ? queue.renew() : queue.keys.renew());
        this.#roster.update(await queue.keys.workers(), this.#tasks);
      }
    } finally {
      this.#queue = undefined;
      await queue.close();
    }
  }
}
