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

interface Score {
  falls: number;
  /** The mean over the tasks that it survived. */
  cost: number;
}

/** Trains by each loss with the same seeds. Fewer falls win, and then less cost. Gives the Hamiltonian's runs. */
async function compareLosses(
  name: string,
  args: string[],
  score: (run: TrainingRun) => Score | Promise<Score>,
): Promise<(TrainingRun & Score)[]> {
  const runs: (TrainingRun & Score)[] = [];
  const train = async (seed: number, loss: string): Promise<TrainingRun & Score> => {
    const run = await runTraining(...args, '--seed', `${seed}`, '--set', `loss=${loss}`);
    return { ...run, ...(await score(run)) };
  };
  const show = ({ falls, cost }: Score): string =>
    `costs ${cost.toFixed(2)}${falls > 0 ? ` and falls in ${falls} tasks` : ''}`;
  for (const seed of [freshSeed(), freshSeed(), freshSeed()]) {
    const [ours, cloned] = [await train(seed, 'hamiltonian'), await train(seed, 'cloning')];
    const winner =
      (ours.falls - cloned.falls || ours.cost - cloned.cost) < 0 ? 'The Hamiltonian' : 'Cloning';
    note(
      `${name}, seed ${seed}`,
      `Hamiltonian ${show(ours)}; cloning ${show(cloned)}. ${winner} wins`,
    );
    runs.push(ours);
  }
  return runs;
}

async function benchBallbot(): Promise<void> {
  const runs = await compareLosses('Ballbot', ['ballbot'], async ({ bundle, evaluation }) => ({
    falls: evaluation.tasks - evaluation.survived,
    cost: await ballbotCost(bundle),
  }));
  const seconds = median(runs.map((run) => run.wallSeconds));
  report('Ballbot training', `${seconds.toFixed(1)} s`, 'at most 20 s', seconds <= 20);
  reportWorkers('Ballbot', runs[0]);
  if (!existsSync(corpusPath('policies/ocs2')))
    return console.log(
      'Ballbot against OCS2: skipped. Set SULTANA_CORPUS; see docs/benchmarks.md.',
    );
  const theirs = await ballbotCost(await corpusPolicy('ocs2-ballbot'));
  const ratios = runs.map(({ cost }) => cost / theirs);
  report(
    'Ballbot against OCS2',
    `${ratios.map((ratio) => ratio.toFixed(3)).join(', ')} times its policy's cost`,
    'at most 1.02',
    Math.max(...ratios) <= 1.02,
  );
}

/** A fifth of the defaults' work, and 20 tasks to be judged on. */
const SHORT = ['iterations=12000', 'rounds=12', 'tasks=5', 'evaluations=1', 'evaluation_tasks=20'];

export async function benchTraining(): Promise<void> {
  const shipped = await shippedPolicy('saluki');
  const saluki = await salukiStudent(shipped);
  await benchForwardPass(saluki);
  await benchJob(saluki);
  await reportSalukiQuality('Shipped Saluki', shipped);
  await benchBallbot();
  await compareLosses(
    'Saluki, short',
    ['quadruped', ...SHORT.flatMap((setting) => ['--set', setting])],
    ({ evaluation: { survived, tasks, cost = NaN } }) => ({ falls: tasks - survived, cost }),
  );
}
