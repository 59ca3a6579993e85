// How many worker threads one learner can use: from a job's time and size, and what its result costs the learner.
// Times are of the processor, so that a busy machine changes them little.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { parseAddress } from '../cli/cluster/address.ts';
import { RedisRunner } from '../cli/cluster/redis-runner.ts';
import { DiskFiles } from '../cli/host/disk-files.ts';
import { ownRobotPath } from '../cli/installation.ts';
import { hasRedis, RedisServer } from '../testing/redis.ts';
import { loadRobot } from '../worker/formats/load-robot.ts';
import type { RobotDefinition } from '../worker/learning/mpcnet/definition.ts';
import { JOB_VERSION, type Job, type JobResult } from '../worker/learning/mpcnet/jobs.ts';
import { Learner } from '../worker/learning/mpcnet/learner.ts';
import { pack } from '../worker/learning/mpcnet/pack.ts';
import { Performer } from '../worker/learning/mpcnet/performer.ts';
import { robotAlone } from '../worker/learning/mpcnet/robot-alone.ts';
import { BALLBOT } from '../worker/learning/mpcnet/robots/ballbot.ts';
import { QUADRUPED } from '../worker/learning/mpcnet/robots/quadruped.ts';
import { settingsFor } from '../worker/learning/mpcnet/settings.ts';
import { createStudent } from '../worker/learning/mpcnet/student.ts';
import { median, report, ROUNDS } from './measure.ts';

const [STEPS, RESULTS] = [500, 50];
/** Of a job's time, the most that taking in its result may cost the learner. */
const MOST_INTAKE = 0.1;

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** One round first warms the compilers. */
async function medianCpuMs(work: (round: number) => unknown): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const startMs = cpuMs();
    await work(round);
    times.push(cpuMs() - startMs);
  }
  return median(times.slice(1));
}

async function redisCpuMs(redis: Redis): Promise<number> {
  const times = (await redis.info('cpu')).matchAll(/^used_cpu_(?:sys|user):(.*)/gm);
  return 1000 * Array.from(times).reduce((sum, [, seconds]) => sum + Number(seconds), 0);
}

/** What one result costs, from handing its job out to storing its samples. The worker only repeats `result`. */
async function intakeOf(
  job: Job,
  result: JobResult,
  learner: Learner,
): Promise<Record<'learnerMs' | 'redisMs', number>> {
  const server = await new RedisServer().start();
  const redis = new Redis(server.port, '127.0.0.1');
  const runner = await RedisRunner.connect(parseAddress(server.url), job.setup.robot, () => {});
  const worker = fork(new URL('cluster-worker.ts', import.meta.url), { serialization: 'advanced' });
  const take = (task: number): Promise<void> =>
    new Promise<JobResult>((resolve) => runner.submit({ ...job, task }, resolve)).then((taken) => {
      if ('error' in taken) throw new Error(taken.error);
      learner.memory.add(taken.samples);
    });
  try {
    await once(worker, 'message');
    worker.send({ url: server.url, robot: job.setup.robot, result });
    const startMs = await redisCpuMs(redis);
    const learnerMs = await medianCpuMs(() =>
      Promise.all(Array.from({ length: RESULTS }, (_, i) => take(i))),
    );
    const redisMs = ((await redisCpuMs(redis)) - startMs) / (ROUNDS + 1);
    return { learnerMs: learnerMs / RESULTS, redisMs: redisMs / RESULTS };
  } finally {
    worker.kill('SIGKILL');
    redis.disconnect();
    await runner.close();
    await server.kill();
  }
}

async function benchOne(definition: RobotDefinition, robot: string): Promise<void> {
  const scene = robotAlone({
    kind: 'robot',
    model: await loadRobot(ownRobotPath(robot), new DiskFiles()),
  });
  const settings = settingsFor(definition);
  const setup = { robot: definition.name, scene, settings };
  const learner = new Learner((await createStudent(definition, setup)).shape, settings);
  const parameters = learner.network.read('parameters');
  const job: Job = {
    version: JOB_VERSION,
    id: 'bench',
    setupKey: robot,
    setup,
    kind: 'data',
    task: 0,
    blend: 1,
    parameters,
  };

  const performer = new Performer([definition]);
  const results: JobResult[] = [];
  const jobMs = await medianCpuMs(async (task) =>
    results.push(await performer.perform({ ...job, task })),
  );
  const result = results.find((done) => 'samples' in done && !done.failure)!;
  const { learnerMs, redisMs } = await intakeOf(job, result, learner);
  const stepsMs = await medianCpuMs(() => {
    for (let i = 0; i < STEPS; i++) learner.step();
  });

  const roundMs = ((stepsMs / STEPS) * settings.iterations) / settings.rounds;
  const kilobytes = (data: unknown): number => pack(data).length / 1000;
  const line = (name: string, figure: string): void =>
    console.log(`${`${definition.name}, ${name}`.padEnd(28)} ${figure}`);
  const sizes = Object.entries({ robot: setup, policy: parameters, result });
  line('sizes', sizes.map(([name, data]) => `${name} ${kilobytes(data).toFixed(1)} kB`).join(', '));
  line('times', `job ${jobMs.toFixed(0)} ms, a round's steps ${roundMs.toFixed(0)} ms`);
  report(
    `${definition.name}, intake`,
    `${learnerMs.toFixed(2)} ms of the learner and ${redisMs.toFixed(2)} ms of Redis, 1/${(jobMs / learnerMs).toFixed(0)} of a job`,
    `at most 1/${1 / MOST_INTAKE}`,
    learnerMs <= MOST_INTAKE * jobMs,
  );
  const threads = {
    'keep up with the defaults': (settings.tasks * jobMs) / (roundMs + settings.tasks * learnerMs),
    'take half of the learner': jobMs / (2 * learnerMs),
    // A gigabit a second is 125 kB in a millisecond.
    'fill 1 Gbit/s': (125 * jobMs) / kilobytes(result),
  };
  line(
    'threads',
    Object.entries(threads)
      .map(([what, count]) => `${count.toFixed(0)} ${what}`)
      .join(', '),
  );
}

export async function benchCluster(): Promise<void> {
  if (!hasRedis()) return console.log('cluster: skipped, since redis-server is not installed');
  await benchOne(BALLBOT, 'meerkat');
  await benchOne(QUADRUPED, 'saluki');
}
