// What a training keeps in Redis: BullMQ's queue and our keys beside it, all under `sultana:ID:`.
// Each has a short life, which is renewed only while the learner runs.
import type { ChainableCommander, Redis } from 'ioredis';
import { CLUSTER_LIMITS } from './wire.ts';

export const PREFIX = 'sultana';
export const LIFE_MS = 30_000;
/** A worker that has said nothing for this long is gone. */
const PRESENCE_MS = 5000;
/** The set of the trainings' ids. */
const TRAININGS = `${PREFIX}:trainings`;
/** BullMQ's own, which it makes and removes as it goes, and our list of workers. */
const SHARED = 'wait active failed stalled meta events marker id workers'.split(' ');

async function execute(batch: ChainableCommander): Promise<unknown[]> {
  return ((await batch.exec()) ?? []).map(([error, reply]) => {
    if (error) throw error;
    return reply;
  });
}

export class TrainingKeys {
  readonly id: string;
  readonly #redis: Redis;

  constructor(redis: Redis, id: string) {
    this.id = id;
    this.#redis = redis;
  }

  /** Those whose learner is alive, each with what it says of itself. The rest are cleared away. */
  static async list(redis: Redis): Promise<Map<string, string>> {
    const found = new Map<string, string>();
    for (const id of await redis.srandmember(TRAININGS, CLUSTER_LIMITS.trainings)) {
      if (!/^[\da-f]{12}$/.test(id)) continue;
      const keys = new TrainingKeys(redis, id);
      const about = await redis.getrange(keys.#key('about'), 0, CLUSTER_LIMITS.noteBytes);
      if (about) found.set(id, about);
      else await keys.remove();
    }
    return found;
  }

  async announce(about: string): Promise<void> {
    const batch = this.#redis.multi().set(this.#key('about'), about, 'PX', LIFE_MS);
    await execute(batch.sadd(TRAININGS, this.id).pexpire(TRAININGS, LIFE_MS));
  }

  /** Only the learner keeps a training alive. Gives false if it had expired, or was removed. */
  async keepAlive(): Promise<boolean> {
    const batch = this.#redis.multi().pexpire(this.#key('about'), LIFE_MS);
    const [alive] = await execute(batch.sadd(TRAININGS, this.id).pexpire(TRAININGS, LIFE_MS));
    return alive === 1;
  }

  async isAlive(): Promise<boolean> {
    return (await this.#redis.exists(this.#key('about'))) === 1;
  }

  /** The queue's own keys, and these jobs or blobs. */
  async renew(names: Iterable<string> = []): Promise<void> {
    const batch = this.#redis.pipeline();
    for (const name of [...SHARED, ...names]) batch.pexpire(this.#key(name), LIFE_MS);
    await execute(batch);
  }

  async remove(): Promise<void> {
    await execute(this.#redis.multi().del(this.#key('about')).srem(TRAININGS, this.id));
    let cursor = '0';
    do {
      const [next, keys] = await this.#redis.scan(cursor, 'MATCH', this.#key('*'), 'COUNT', 1000);
      if (keys.length > 0) await this.#redis.unlink(keys);
      cursor = next;
    } while (cursor !== '0');
  }

  async put(name: string, bytes: Uint8Array): Promise<void> {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    await this.#redis.set(this.#key(name), buffer, 'PX', LIFE_MS);
  }

  /** Empty if there is none. One byte more than the limit shows that it is too large. */
  get(name: string): Promise<Buffer> {
    return this.#redis.getrangeBuffer(this.#key(name), 0, CLUSTER_LIMITS.blobBytes);
  }

  async drop(name: string): Promise<void> {
    await this.#redis.unlink(this.#key(name));
  }

  async checkIn(worker: string): Promise<void> {
    const key = this.#key('workers');
    await execute(
      this.#redis
        .multi()
        .zadd(key, await this.#nowMs(), worker)
        .pexpire(key, LIFE_MS),
    );
  }

  async checkOut(worker: string): Promise<void> {
    await this.#redis.zrem(this.#key('workers'), worker);
  }

  async workers(): Promise<string[]> {
    const key = this.#key('workers');
    await this.#redis.zremrangebyscore(key, 0, (await this.#nowMs()) - PRESENCE_MS);
    return this.#redis.zrangebyscore(key, 0, '+inf', 'LIMIT', 0, CLUSTER_LIMITS.workers);
  }

  /** The server's, since the machines' clocks may differ. */
  async #nowMs(): Promise<number> {
    const [seconds, microseconds] = await this.#redis.time();
    return 1000 * Number(seconds) + Number(microseconds) / 1000;
  }

  #key(name: string): string {
    return `${PREFIX}:${this.id}:${name}`;
  }
}
