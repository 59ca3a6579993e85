// MPC-Net: what a policy saves, how well a ballbot learns by each loss, and what a job costs.
import { existsSync } from 'node:fs';
import { corpusPath } from '../testing/corpus.ts';
import { corpusPolicy } from '../testing/policies.ts';
import { ballbotCost, salukiStudent, shippedPolicy } from '../testing/training.ts';
import { JOB_VERSION, type Job } from '../worker/learning/mpcnet/jobs.ts';
import { pack } from '../worker/learning/mpcnet/pack.ts';
import { Performer } from '../worker/learning/mpcnet/performer.ts';
import { Random } from '../worker/learning/mpcnet/random.ts';
import { DEFINITIONS } from '../worker/learning/mpcnet/robots/index.ts';
import { median, race, report, ROUNDS, type Runner } from './measure.ts';
import {
  freshSeed,
  reportSalukiQuality,
  reportWorkers,
  runTraining,
  type TrainingRun,
} from './training-runs.ts';

type Saluki = Awaited<ReturnType<typeof salukiStudent>>;

const note = (name: string, figure: string): void => console.log(`${name.padEnd(28)} ${figure}`);

/** Both go through the same states of a trot. A solve is one warm iteration. */
async function benchForwardPass({ robot, solver, network }: Saluki): Promise<void> {
  const [solves, passes] = [100, 100];
  const task = await robot.sampleTask(new Random(0, 0, 1));
  const steps = Math.round(robot.solveEvery / robot.period);
  const solveMs: number[] = [];
  const seen: number[][] = [];
  for (let step = 0; step < solves * steps; step++) {
    const time = step * robot.period;
    task.advance!(time, robot.period);
    if (step % steps === 0) {
      task.prepare!(time);
      const startMs = performance.now();
      solver.solve(time, task.state);
      solveMs.push(performance.now() - startMs);
      seen.push(
        Array.from(task.observe(time, task.state), (o, i) => o * robot.observationScale[i]),
      );
    }
    task.simulate!(solver.feedback(time, task.state));
  }
  const forward: Runner = {
    reset() {},
    step: (index) => void network.run(seen[index % solves]),
    state: () => network.run(seen[0]),
  };
  const [{ stepsPerSecond, hash }] = race([forward], solves * passes);
  const ratio = (median(solveMs) / 1000) * stepsPerSecond;
  report(
    "Saluki's forward pass",
    `${ratio.toFixed(0)}× as fast as a solve (${(1e6 / stepsPerSecond).toFixed(2)} µs against ${median(solveMs).toFixed(2)} ms), output ${hash}`,
    'at least 100×',
    ratio >= 100,
  );
}

async function benchJob({ setup, network }: Saluki): Promise<void> {
  const performer = new Performer(DEFINITIONS);
  const common = { version: JOB_VERSION, id: 'job', setupKey: 'key', setup, blend: 0.5 };
  const parameters = network.read('parameters');
  const jobs = Array.from({ length: ROUNDS }, (_, task): Job => ({
    ...common,
    kind: 'data',
    task,
    parameters,
  }));
  const results = await Promise.all(jobs.map((job) => performer.perform(job)));
  const seconds = results.map((result) => ('error' in result ? NaN : result.seconds));
  const kilobytes = (all: unknown[]): string =>
    (median(all.map((data) => pack(data).length)) / 1000).toFixed(0);
  note(
    "A quadruped's job",
    `${(1000 * median(seconds)).toFixed(0)} ms; ${kilobytes(jobs)} kB to the worker and ${kilobytes(results)} kB back`,
  );
}

/** Trains by each loss with each seed, and lists `measure` of each run, where less is better. */
async function compareLosses(
  name: string,
  args: string[],
  measure: (run: TrainingRun) => number | Promise<number>,
): Promise<{ run: TrainingRun; figure: number }[]> {
  const seeds = [freshSeed(), freshSeed(), freshSeed()];
  const outcomes = { hamiltonian: [], cloning: [] } as Record<
    string,
    { run: TrainingRun; figure: number }[]
  >;
  for (const seed of seeds)
    for (const [loss, list] of Object.entries(outcomes)) {
      const run = await runTraining(...args, '--seed', `${seed}`, '--set', `loss=${loss}`);
      list.push({ run, figure: await measure(run) });
    }
  const lists = Object.entries(outcomes).map(
    ([loss, list]) => `${loss} ${list.map(({ figure }) => figure.toFixed(2)).join(', ')}`,
  );
  const wins = seeds.filter((_, i) => outcomes.hamiltonian[i].figure < outcomes.cloning[i].figure);
  note(
    name,
    `${lists.join('; ')}. The Hamiltonian wins with ${wins.length} of the seeds ${seeds.join(', ')}`,
  );
  return outcomes.hamiltonian;
}

async function benchBallbot(): Promise<void> {
  const outcomes = await compareLosses("Ballbot's cost by loss", ['ballbot'], ({ bundle }) =>
    ballbotCost(bundle),
  );
  const seconds = median(outcomes.map(({ run }) => run.wallSeconds));
  report('Ballbot training', `${seconds.toFixed(1)} s`, 'at most 20 s', seconds <= 20);
  reportWorkers('Ballbot', outcomes[0].run);
  if (!existsSync(corpusPath('policies/ocs2')))
    return console.log(
      'Ballbot against OCS2: skipped. Set SULTANA_CORPUS; see docs/benchmarks.md.',
    );
  const theirs = await ballbotCost(await corpusPolicy('ocs2-ballbot'));
  const ratios = outcomes.map(({ figure }) => figure / theirs);
  report(
    'Ballbot against OCS2',
    `${ratios.map((ratio) => ratio.toFixed(3)).join(', ')} times its policy's cost`,
    'at most 1.02',
    Math.max(...ratios) <= 1.02,
  );
}

/** A tenth of the defaults' work. A policy that falls in any task has an infinite cost. */
const SHORT = ['iterations=6000', 'rounds=6', 'tasks=5', 'evaluations=1', 'evaluation_tasks=10'];

export async function benchTraining(): Promise<void> {
  const shipped = await shippedPolicy('saluki');
  const saluki = await salukiStudent(shipped);
  await benchForwardPass(saluki);
  await benchJob(saluki);
  await reportSalukiQuality('Shipped Saluki', shipped);
  await benchBallbot();
  await compareLosses(
    "Saluki's cost by loss, short",
    ['quadruped', ...SHORT.flatMap((setting) => ['--set', setting])],
    ({ evaluation: { survived, tasks, cost } }) => (survived < tasks ? Infinity : cost!),
  );
}
