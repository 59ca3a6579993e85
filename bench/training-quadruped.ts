// A quadruped's whole training, with its defaults.
import { report } from './measure.ts';
import { freshSeed, reportSalukiQuality, reportWorkers, runTraining } from './training-runs.ts';

export async function benchQuadrupedTraining(): Promise<void> {
  const seed = freshSeed();
  const run = await runTraining('quadruped', '--seed', `${seed}`);
  const { wallSeconds, peakMegabytes, discarded, tasks } = run;
  report(
    'Quadruped training',
    `${wallSeconds.toFixed(0)} s with seed ${seed}; ${discarded} of ${tasks} tasks discarded`,
    'at most 900 s',
    wallSeconds <= 900,
  );
  report(
    'Quadruped training memory',
    `${peakMegabytes.toFixed(0)} MB at most`,
    'under 1,000 MB',
    peakMegabytes < 1000,
  );
  reportWorkers('Quadruped', run);
  await reportSalukiQuality('Trained Saluki', run.bundle);
}
