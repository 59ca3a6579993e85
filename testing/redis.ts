// A Redis server of one's own, on a free port of loopback, for tests and benchmarks.
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { createInterface } from 'node:readline';
import { freePort } from './free-port.ts';

export const hasRedis = (): boolean => spawnSync('redis-server', ['--version']).status === 0;

/** The title of a test that needs Redis, with the reason when it is skipped. */
export const redisTitle = (title: string): string =>
  hasRedis() ? title : `${title} (skipped: redis-server is not installed)`;

export class RedisServer {
  port = 0;
  readonly #settings: string[];
  #child?: ChildProcess;

  /** `settings` are redis-server's arguments. */
  constructor(...settings: string[]) {
    this.#settings = settings;
  }

  get url(): string {
    return `redis://127.0.0.1:${this.port}`;
  }

  /** Empty, and on the same port if it ran before. */
  async start(): Promise<this> {
    const { port } = this;
    // Another process may take the port first.
    for (let tries = 0; tries < 5; tries++) {
      this.port = port || (await freePort());
      const place = ['--bind', '127.0.0.1', '--port', `${this.port}`, '--dir', tmpdir()];
      const memoryOnly = ['--save', '', '--dbfilename', `sultana-${process.pid}-unused.rdb`];
      const child = spawn('redis-server', [...place, ...memoryOnly, ...this.#settings]);
      this.#child = child;
      for await (const line of createInterface(child.stdout))
        if (line.includes('Ready to accept connections')) {
          child.stdout.resume();
          return this;
        }
    }
    throw new Error('redis-server did not start.');
  }

  async kill(): Promise<void> {
    if (this.#child?.kill('SIGKILL')) await once(this.#child, 'exit');
  }
}
