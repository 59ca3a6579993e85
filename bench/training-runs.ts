// `sultana train` as a person runs it, in a process of its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DiskFiles } from '../cli/host/disk-files.ts';
import { threadRunner } from '../cli/train/threads.ts';
import { salukiStudent } from '../testing/training.ts';
import { SALUKI_FILE, sceneFrom } from '../testing/walking.ts';
import type { Evaluation, Progress } from '../worker/learning/mpcnet/events.ts';
import { loadPolicy, type PolicyBundle } from '../worker/learning/policy/policy-bundle.ts';
import { runController } from '../worker/learning/rollout/run-controller.ts';
import { report } from './measure.ts';

export interface TrainingRun extends Progress {
  evaluation: Evaluation;
  bundle: PolicyBundle;
  /** Of the whole process, with its threads. */
  wallSeconds: number;
  peakMegabytes: number;
}

export const freshSeed = (): number => Math.floor(Math.random() * 1e6);

export async function runTraining(...args: string[]): Promise<TrainingRun> {
  const out = mkdtempSync(join(tmpdir(), 'sultana-'));
  const peakFile = join(out, 'peak');
  const probe = `import { writeFileSync } from 'node:fs';
    process.on('exit', () => writeFileSync(${JSON.stringify(peakFile)}, String(process.resourceUsage().maxRSS)));`;
  const node = ['--import', `data:text/javascript,${encodeURIComponent(probe)}`, 'dist/lib/cli.js'];
  try {
    const startMs = performance.now();
    const printed = execFileSync(
      process.execPath,
      [...node, 'train', ...args, '--out', out, '--json'],
      {
        encoding: 'utf8',
        stdio: 'pipe',
      },
    );
    return {
      ...(JSON.parse(printed) as Progress & { evaluation: Evaluation }),
      wallSeconds: (performance.now() - startMs) / 1000,
      peakMegabytes: Number(readFileSync(peakFile, 'utf8')) / 1024,
      bundle: await loadPolicy(new DiskFiles(), join(out, 'policy.yaml')),
    };
  } finally {
    rmSync(out, { recursive: true });
  }
}

/** The learner is busy for `learnerSeconds` in all, in which one worker does only some of the tasks. */
export function reportWorkers(
  name: string,
  { tasks, taskSeconds, learnerSeconds }: Progress,
): void {
  const each = (seconds: number): string => `${((1000 * seconds) / tasks).toFixed(1)} ms`;
  console.log(
    `${`${name} jobs`.padEnd(28)} ${each(taskSeconds)} in a worker and ${each(learnerSeconds)} of learning for each of ${tasks}: one learner can use ${(taskSeconds / learnerSeconds).toFixed(1)} workers`,
  );
}

export async function reportSalukiQuality(name: string, bundle: PolicyBundle): Promise<void> {
  const runner = threadRunner(['quadruped'], 2);
  const { score } = await salukiStudent(bundle);
  const { survived } = await score(100, runner).finally(() => void runner.close());
  report(`${name} survival`, `${survived} of 100 fresh 4 s tasks`, 'at least 95', survived >= 95);
  const { summary } = await runController(bundle, {
    scene: await sceneFrom(SALUKI_FILE),
    script: [{ seconds: 20, command: [0.3, 0, 0] }],
  });
  report(
    `${name} at 0.3 m/s`,
    `mean errors of ${summary.meanAbsoluteError.map((error) => error.toFixed(3)).join(', ')} over ${summary.seconds} s`,
    'at most 0.15, and no fall',
    !summary.fell && Math.max(...summary.meanAbsoluteError) <= 0.15,
  );
}
