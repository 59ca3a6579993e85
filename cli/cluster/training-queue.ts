// A learner's BullMQ queue, which lasts as long as one connection.
import { randomBytes } from 'node:crypto';
import { Queue, QueueEvents } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Job, JobResult } from '../../worker/learning/mpcnet/jobs.ts';
import type { Report } from './connection.ts';
import { PREFIX, TrainingKeys } from './keys.ts';
import {
  blobOf,
  CLUSTER_LIMITS,
  ownVersion,
  readResult,
  resultName,
  type About,
  type Ticket,
} from './wire.ts';

/** Far more than the jobs that can be in flight make, so that none is trimmed before it is read. */
const KEPT_EVENTS = 100_000;

export interface Request {
  job: Job;
  deliver: (result: JobResult) => void;
}

export class TrainingQueue {
  readonly keys: TrainingKeys;
  /** The first thing that went wrong. The queue is of no more use after it. */
  fault?: Error;
  /** Whether a result had expired, or was evicted. */
  forgotten = false;
  readonly #queue: Queue<Ticket>;
  readonly #events: QueueEvents;
  /** By BullMQ's id. */
  readonly #sent = new Map<string, Request & { policy: string }>();
  /** The blobs in Redis, by the object that each was made from. */
  readonly #blobs = new Map<object, string>();
  /** How many unfinished jobs need each policy. */
  readonly #uses = new Map<string, number>();
  readonly #busy = new Set<Promise<unknown>>();
  #count = 0;

  constructor(redis: Redis, report: Report) {
    this.keys = new TrainingKeys(redis, randomBytes(6).toString('hex'));
    const options = { connection: redis, prefix: PREFIX };
    const streams = { events: { maxLen: KEPT_EVENTS } };
    const fail = (error: Error): void => void (this.fault ??= error);
    this.#queue = new Queue<Ticket>(this.keys.id, { ...options, streams }).on('error', fail);
    this.#events = new QueueEvents(this.keys.id, { ...options, lastEventId: '0' })
      .on('error', fail)
      .on('completed', ({ jobId }) => this.#watch(this.#collect(jobId)))
      .on('failed', ({ jobId, failedReason }) =>
        this.#settle(jobId, `${failedReason}`.slice(0, CLUSTER_LIMITS.noteBytes)),
      )
      .on('stalled', () =>
        report('A worker was lost in the middle of a job, which is handed out again.'),
      );
  }

  async open(robot: string): Promise<void> {
    await this.keys.announce(JSON.stringify({ version: ownVersion(), robot } satisfies About));
    await this.#queue.waitUntilReady();
    await this.keys.renew();
  }

  /** Throws if the robot or the policy is too large. */
  send(request: Request): void {
    const { id, kind, task, blend, setup, parameters } = request.job;
    const blobs = { setup: this.#share('robot', setup), policy: this.#share('policy', parameters) };
    const jobId = `job-${this.#count++}`;
    this.#sent.set(jobId, { ...request, policy: blobs.policy });
    this.#uses.set(blobs.policy, (this.#uses.get(blobs.policy) ?? 0) + 1);
    const options = { jobId, removeOnComplete: true, removeOnFail: true };
    const added = this.#queue.add(kind, { id, kind, task, blend, ...blobs }, options);
    this.#watch(added.then(() => this.keys.renew([jobId])));
  }

  renew(): Promise<void> {
    return this.keys.renew([...this.#sent.keys(), ...this.#blobs.values()]);
  }

  /** Leaves nothing in Redis, if that can still be reached. */
  async close(): Promise<void> {
    this.#sent.clear();
    await Promise.allSettled([this.#events.close(), ...this.#busy]);
    await Promise.allSettled([this.#queue.close(), this.keys.remove()]);
  }

  /** Commands keep their order, so a blob is there before any job that names it. */
  #share(what: string, data: object): string {
    const known = this.#blobs.get(data);
    if (known) return known;
    const { name, bytes } = blobOf(what, data);
    if (!this.#uses.has(name)) this.#watch(this.keys.put(name, bytes));
    this.#blobs.set(data, name);
    return name;
  }

  async #collect(jobId: string): Promise<void> {
    const bytes = await this.keys.get(resultName(jobId));
    if (bytes.length > 0)
      this.#settle(jobId, readResult(bytes) ?? 'its result is damaged or too large.');
    else this.forgotten ||= this.#sent.has(jobId);
    await this.keys.drop(resultName(jobId));
  }

  /** Only the first outcome of a job counts. A text is an error. */
  #settle(jobId: string, outcome: JobResult | string): void {
    const sent = this.#sent.get(jobId);
    if (!sent) return;
    this.#sent.delete(jobId);
    this.#release(sent.policy);
    const { id } = sent.job;
    if (typeof outcome === 'string') sent.deliver({ id, error: outcome });
    else sent.deliver(outcome.id === id ? outcome : { id, error: 'its result is of another job.' });
  }

  #release(policy: string): void {
    const uses = this.#uses.get(policy)! - 1;
    if (uses > 0) return void this.#uses.set(policy, uses);
    this.#uses.delete(policy);
    for (const [data, name] of this.#blobs) if (name === policy) this.#blobs.delete(data);
    this.#watch(this.keys.drop(policy));
  }

  #watch(work: Promise<unknown>): void {
    const watched = work
      .catch((error: Error) => (this.fault ??= error))
      .finally(() => this.#busy.delete(watched));
    this.#busy.add(watched);
  }
}
