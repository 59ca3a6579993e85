// `sultana train --redis` and `sultana worker`, as processes around a real Redis.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { hasRedis, redisTitle } from '../testing/redis.ts';
import { clientOf, eventually, startRedis } from './testing/cluster.ts';
import { folderWith, sultana, sultanaJson } from './testing/harness.ts';
import { start } from './testing/processes.ts';

const CART_POLE = 'examples/cart-pole/cart-pole.js';
const SETTINGS = ['iterations=300', 'rounds=3', 'tasks=4', 'duration=0.4', 'evaluation_tasks=1'];
const TRAINING = ['--synchronous', ...SETTINGS.flatMap((setting) => ['--set', setting])];
const command = (...args) => start('dist/lib/cli.js', ...args);

/** The cart-pole, but its third task never ends, so that a kill is sure to come in mid-job. */
const STUCK = `
  import { writeFileSync } from 'node:fs';
  import pole from ${JSON.stringify(pathToFileURL(resolve(CART_POLE)))};
  let tasks = 0;
  async function sampleTask(random) {
    if (++tasks < 3) return pole.create().sampleTask(random);
    writeFileSync(new URL('stuck', import.meta.url), '');
    await new Promise(() => {});
  }
  export default { ...pole, create: () => ({ ...pole.create(), sampleTask }) };`;

describe.skipIf(!hasRedis())(redisTitle('with Redis'), () => {
  it('finishes though one of two workers is killed in mid-job, and counts no job twice', async () => {
    const server = await startRedis();
    const root = folderWith({ 'stuck.mjs': STUCK });
    const train = (out) => ['train', CART_POLE, '--out', join(root, out), ...TRAINING];
    const work = (definition) =>
      command(
        'worker',
        '--redis',
        server.url,
        '--threads',
        '1',
        '--definition',
        definition,
        '--json',
      );

    const learner = command(...train('cluster'), '--redis', server.url, '--json');
    await eventually(() => learner.stderr).toContain(
      `Waiting for a worker. Start one with "sultana worker --redis ${server.url}"`,
    );
    const doomed = work(join(root, 'stuck.mjs'));
    await eventually(() => existsSync(join(root, 'stuck'))).toBe(true);
    const survivor = work(CART_POLE);
    await eventually(() => learner.stderr).toContain('Training with 2 workers, on 2 threads.');
    doomed.child.kill('SIGKILL');

    const alone = await sultanaJson(...train('alone'), '--threads', '0');
    expect(await learner.exited, learner.stderr).toBe(0);
    expect(learner.stderr).toContain('A worker was lost in the middle of a job');
    const result = JSON.parse(learner.stdout);
    const { samples, evaluation } = alone;
    expect(result).toMatchObject({ finished: true, tasks: 12, samples, evaluation });
    expect(readFileSync(result.policy)).toEqual(readFileSync(alone.policy));

    survivor.child.kill('SIGINT');
    expect(await survivor.exited).toBe(0);
    expect(JSON.parse(survivor.stdout).jobs).toBeGreaterThan(0);
    expect(await clientOf(server).keys('*')).toEqual([]);
  });

  it('gives a worker the robot, and leaves nothing in Redis when interrupted', async () => {
    const server = await startRedis('--requirepass', 'open/sesame');
    const client = clientOf(server, 'open/sesame');
    const url = server.url.replace('//', '//:open%2Fsesame@');
    const train = ['train', 'ballbot', '--out', folderWith({}), '--redis', url];
    const learner = command(...train, ...TRAINING);
    vi.stubEnv('SULTANA_REDIS_PASSWORD', 'open/sesame');
    onTestFinished(() => void vi.unstubAllEnvs());
    await eventually(() => learner.stderr).toContain('Waiting for a worker');
    learner.child.kill('SIGINT');
    expect([await learner.exited, await client.keys('*')]).toEqual([1, []]);

    const worker = command('worker', '--redis', server.url, '--threads', '1');
    expect(await sultanaJson(...train, '--resume')).toMatchObject({ finished: true, tasks: 12 });
    await eventually(() => worker.stderr).toContain('has ended');
    expect(await client.keys('*')).toEqual([]);
    expect(learner.stderr + worker.stderr).not.toContain('sesame');
  });

  it('refuses a wrong or missing password, or a database that is not there, and prints no password', async () => {
    const { url } = await startRedis('--requirepass', 'right-sesame');
    const cases = [
      [url, 'wants a password'],
      [url.replace('//', '//:wrong-sesame@'), 'refused the user or password'],
      [url.replace('//', '//nobody:right-sesame@'), 'refused the user or password'],
      [`${url.replace('//', '//:right-sesame@')}/99`, 'DB index is out of range'],
    ];
    for (const [given, cause] of cases) {
      const { code, stderr } = await sultana(
        'train',
        CART_POLE,
        '--out',
        folderWith({}),
        '--redis',
        given,
      );
      expect([code, stderr]).toEqual([1, expect.stringContaining(cause)]);
      expect(stderr).toMatch(`Redis at ${url}`);
      expect(stderr).not.toContain('sesame');
    }
  });
});

it('says when what is at the address is not Redis, or nothing is', async () => {
  const other = createServer((socket) =>
    socket
      .on('error', () => {})
      .resume()
      .end('HTTP/1.1 400 Bad Request\r\n\r\n'),
  );
  await once(other.listen(0, '127.0.0.1'), 'listening');
  const work = () => sultana('worker', '--threads', '1', '--redis', url);
  const url = `redis://127.0.0.1:${other.address().port}`;
  expect(await work()).toMatchObject({ code: 1, stderr: expect.stringContaining('is not Redis') });
  await once(other.close(), 'close');
  expect((await work()).stderr).toContain(`Redis at ${url} cannot be reached (ECONNREFUSED)`);
});

it.each([
  [['worker'], '--redis is missing'],
  [['worker', 'redis://:sesame@127.0.0.1'], '"redis://…" is one too many'],
  [['worker', '--redis', 'redis://:open/sesame@127.0.0.1'], 'is not a URL'],
  [['worker', '--redis', 'redis://:sesame%@127.0.0.1'], 'is not a URL'],
  [['worker', '--redis', 'http://:sesame@127.0.0.1'], 'is not a URL'],
  [['worker', '--redis', '127.0.0.1:1'], 'is not a URL'],
  [['worker', '--redis', 'redis://127.0.0.1:1', '--threads', '0'], '1 or more'],
  [
    ['train', CART_POLE, '--out', 'x', '--redis', 'redis://127.0.0.1:1', '--threads', '2'],
    'give --threads to',
  ],
])('refuses %j', async (args, cause) => {
  const { code, stderr } = await sultana(...args);
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
  expect(stderr).not.toContain('sesame');
});
