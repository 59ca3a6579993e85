// A learner's runner and workers in this process, around a real Redis. The tests do the jobs.
import { describe, expect, it, onTestFinished } from 'vitest';
import { hasRedis, redisTitle } from '../../testing/redis.ts';
import { JOB_VERSION } from '../../worker/learning/mpcnet/jobs.ts';
import { clientOf, eventually, startRedis } from '../testing/cluster.ts';
import { parseAddress } from './address.ts';
import { LIFE_MS, TrainingKeys } from './keys.ts';
import { RedisRunner } from './redis-runner.ts';
import { serve } from './serve.ts';
import { ownVersion } from './wire.ts';

const SETUP = { robot: 'toy', settings: { tasks: 20 } };
const POLICY = Float32Array.of(1);
const range = (count) => Array.from({ length: count }, (_, i) => i);

const resultOf = ({ id, task, parameters }) => ({
  ...{ id, seconds: 1, survival: 1, cost: 1, hamiltonian: 1, expertUse: [1] },
  samples: Float32Array.of(task, parameters[0]),
});

async function learnerOn(server, { setup = SETUP, parameters = POLICY } = {}) {
  const [said, results] = [[], []];
  const runner = await RedisRunner.connect(parseAddress(server.url), setup.robot, (line) =>
    said.push(line),
  );
  onTestFinished(() => runner.close());
  const submit = (task) => {
    const job = { version: JOB_VERSION, id: `a-${task}`, kind: 'data', task, blend: 1 };
    runner.submit({ ...job, setupKey: 'a', setup, parameters }, (result) => results.push(result));
  };
  const samples = () => results.map((result) => [...result.samples]).sort((a, b) => a[0] - b[0]);
  return { said: () => said.join('\n'), results, samples, submit, close: () => runner.close() };
}

/** Unless it `holds` them, it does its jobs at once. */
function workerOn(server, { threads = 1, holds = false, perform = resultOf } = {}) {
  const [said, jobs, stopping] = [[], [], new AbortController()];
  const submit = (job, deliver) => {
    jobs.push({ ...job, finish: () => deliver(perform(job)) });
    if (!holds) jobs.at(-1).finish();
  };
  const served = serve({
    ...{ name: `w${Math.random()}`, threads, robots: ['toy'], runner: { submit } },
    address: parseAddress(server.url),
    report: (line) => said.push(line),
    signal: stopping.signal,
  });
  const stop = () => (stopping.abort(), served);
  onTestFinished(() => stop().then(() => {}));
  return { said: () => said.join('\n'), jobs, stop };
}

describe.skipIf(!hasRedis())(redisTitle('a cluster'), () => {
  it('looks at 64 trainings at once, in time at each, and counts 10,000 workers', async () => {
    const client = clientOf(await startRedis());
    const trainings = range(65).map((i) => new TrainingKeys(client, `${i}`.padStart(12, '0')));
    await Promise.all(trainings.map((keys) => keys.announce('{}')));
    const seen = new Set();
    for (let look = 0; look < 20 && seen.size < 65; look++) {
      const found = await TrainingKeys.list(client);
      expect(found.size).toBe(64);
      for (const id of found.keys()) seen.add(id);
    }
    expect(seen.size).toBe(65);

    const [keys] = trainings;
    // Dated far ahead, so that none counts as gone.
    const present = range(10_001).flatMap((i) => [1e15, `w${i}`]);
    await client.zadd(`sultana:${keys.id}:workers`, present);
    expect((await keys.workers()).length).toBe(10_000);
  });

  it('keeps every thread busy, and sends a large robot and policy once to each worker', async () => {
    const server = await startRedis();
    const scene = { model: { meshes: new Map([['a', new Float32Array(250_000).fill(2)]]) } };
    const parameters = new Float32Array(250_000).fill(7);
    const learner = await learnerOn(server, {
      setup: { ...SETUP, settings: { tasks: 5 }, scene },
      parameters,
    });
    range(24).forEach(learner.submit);
    const workers = range(3).map(() => workerOn(server, { threads: 8, holds: true }));
    await eventually(() => workers.map(({ jobs }) => jobs.length)).toEqual([8, 8, 8]);
    await eventually(learner.said).toMatch(
      /3 workers, on 24 threads.*at most 10 threads.*tasks=24/s,
    );
    expect(workers[0].jobs[0].setup.scene.model.meshes.get('a').at(-1)).toBe(2);

    // A learner may be killed at any time, and its workers with it.
    const client = clientOf(server);
    const lives = async () => Promise.all((await client.keys('*')).map((key) => client.pttl(key)));
    await eventually(async () => (await lives()).filter((ms) => ms === -1 || ms > LIFE_MS)).toEqual(
      [],
    );

    for (const { jobs } of workers) for (const job of jobs) job.finish();
    await eventually(learner.samples).toEqual(range(24).map((task) => [task, 7]));
    await eventually(() => client.keys('*:blob:*')).toHaveLength(1);
    const stats = await client.info('stats');
    const megabytes = (way) =>
      Number(new RegExp(`total_net_${way}_bytes:(\\d+)`).exec(stats)[1]) / 1e6;
    expect(megabytes('input')).toBeLessThan(2 * 2);
    expect(megabytes('output')).toBeLessThan(2 * 4);
  });

  it('keeps two trainings apart, and hands on the jobs of a worker that leaves', async () => {
    const server = await startRedis();
    const [one, two] = [
      await learnerOn(server),
      await learnerOn(server, { parameters: Float32Array.of(2) }),
    ];
    for (const { submit } of [one, two]) range(2).forEach(submit);
    const leaver = workerOn(server, { holds: true });
    await eventually(() => leaver.jobs).toHaveLength(2);
    await leaver.stop();
    const worker = workerOn(server);
    await eventually(() => [one.samples(), two.samples()]).toEqual([
      [
        [0, 1],
        [1, 1],
      ],
      [
        [0, 2],
        [1, 2],
      ],
    ]);
    expect(one.said() + two.said()).not.toContain('lost');
    await one.close();
    two.submit(2);
    await eventually(() => two.results).toHaveLength(3);
    await Promise.all([two.close(), worker.stop()]);
    expect(await clientOf(server).keys('*')).toEqual([]);
  });

  it('counts a job once though two workers finish it', async () => {
    const server = await startRedis();
    const [client, learner] = [clientOf(server), await learnerOn(server)];
    learner.submit(0);
    const worker = workerOn(server, { threads: 2, holds: true });
    await eventually(() => worker.jobs).toHaveLength(1);
    // As when its machine sleeps.
    await client.del(await client.keys('*:lock'));
    await eventually(() => worker.jobs).toHaveLength(2);
    for (const job of worker.jobs) job.finish();
    learner.submit(1);
    await eventually(() => worker.jobs).toHaveLength(3);
    worker.jobs[2].finish();
    await eventually(learner.samples).toEqual([
      [0, 1],
      [1, 1],
    ]);
  });

  it('goes on after Redis is restarted, and after it is emptied', async () => {
    const server = await startRedis();
    const [learner, worker] = [await learnerOn(server), workerOn(server, { holds: true })];
    learner.submit(0);
    await eventually(() => worker.jobs).toHaveLength(1);
    await server.kill();
    learner.submit(1);
    for (const { said } of [learner, worker])
      await eventually(said).toContain(`Lost Redis at ${server.url}.`);
    await server.start();
    await eventually(() => worker.jobs).toHaveLength(2);
    for (const { said } of [learner, worker]) expect(said()).toContain('is back');
    await clientOf(server).flushall();
    await eventually(() => worker.jobs).toHaveLength(3);
    expect(learner.said()).toContain("has dropped this training's keys");
    for (const job of worker.jobs) job.finish();
    await eventually(() => worker.jobs).toHaveLength(4);
    worker.jobs[3].finish();
    await eventually(learner.samples).toEqual([
      [0, 1],
      [1, 1],
    ]);
  });

  it("turns down another version or an unknown robot, and clears away a dead learner's keys", async () => {
    const server = await startRedis();
    const client = clientOf(server);
    const [newer, dead] = ['a'.repeat(12), 'b'.repeat(12)];
    await client.set(`sultana:${newer}:about`, '{"version":"9.0.0, format 7.7","robot":"toy"}');
    await client.mset(`sultana:${dead}:job-0`, 1, 'unrelated', 1);
    await client.sadd('sultana:trainings', newer, dead, '*');
    const learner = await learnerOn(server, { setup: { ...SETUP, robot: 'unicycle' } });
    learner.submit(0);
    const worker = workerOn(server);
    await eventually(learner.said).toMatch(
      /takes no jobs: .* no definition of "unicycle".*--definition/,
    );
    expect(worker.said()).toContain(`"9.0.0, format 7.7", and the worker "${ownVersion()}"`);
    expect(learner.said()).toContain('Waiting for a worker');
    expect([worker.jobs, await client.keys(`*${dead}*`), await client.get('unrelated')]).toEqual([
      [],
      [],
      '1',
    ]);
  });

  it("fails a job with its worker's error, or for a result or a policy that is damaged", async () => {
    const server = await startRedis();
    const [client, learner] = [clientOf(server), await learnerOn(server)];
    const faults = [{ error: 'No room.' }, { samples: Float32Array.of(NaN) }, { id: 'other' }];
    range(3).forEach(learner.submit);
    const worker = workerOn(server, {
      perform: (job) => ({ ...resultOf(job), ...faults[job.task] }),
    });
    await eventually(() => learner.results).toHaveLength(3);
    await worker.stop();
    learner.submit(3);
    await eventually(() => client.keys('*:blob:*')).toHaveLength(2);
    for (const key of await client.keys('*:blob:*')) await client.append(key, '!');
    workerOn(server);
    await eventually(() => learner.results.toSorted((a, b) => a.id.localeCompare(b.id))).toEqual(
      [/^w.*: No room/, /damaged/, /another job/, /policy is missing or damaged/].map(
        (error, task) => ({
          id: `a-${task}`,
          error: expect.stringMatching(error),
        }),
      ),
    );
  });

  it('ends a training for which Redis has no room', async () => {
    const learner = await learnerOn(await startRedis('--maxmemory', '4mb'), {
      parameters: new Float32Array(2e6),
    });
    learner.submit(0);
    await eventually(() => learner.results[0]?.error).toMatch(
      /^Redis at .* refused a command: .*maxmemory/,
    );
  });
});
