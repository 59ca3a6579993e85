// A Redis, learners and workers that end with the test.
import { Redis } from 'ioredis';
import { expect, onTestFinished } from 'vitest';
import { RedisServer } from '../../testing/redis.ts';

export async function startRedis(...settings: string[]): Promise<RedisServer> {
  const server = new RedisServer(...settings);
  onTestFinished(() => server.kill());
  return server.start();
}

/** For looking at what is in it. */
export function clientOf({ port }: RedisServer, password?: string): Redis {
  const client = new Redis(port, '127.0.0.1', { password, maxRetriesPerRequest: null }).on(
    'error',
    () => {},
  );
  onTestFinished(() => client.disconnect());
  return client;
}

export const eventually = <T>(read: () => T): ReturnType<typeof expect.poll<T>> =>
  expect.poll(read, { timeout: 60_000, interval: 20 });
