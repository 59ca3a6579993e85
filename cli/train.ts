import { join } from 'node:path';
import type { Scene } from '../worker/formats/load-world.ts';
import { SourceError } from '../worker/formats/problem.ts';
import type { Checkpoint } from '../worker/learning/mpcnet/checkpoint.ts';
import { policyFiles } from '../worker/learning/mpcnet/export-policy.ts';
import { Trainer } from '../worker/learning/mpcnet/trainer.ts';
import { JSON_OPTION, UsageError, type Arguments, type Command } from './command.ts';
import { ownRobotPath } from './installation.ts';
import { openScene, SCENE_OPTIONS } from './open-scene.ts';
import type { Terminal } from './terminal.ts';
import { findDefinition } from './train/definitions.ts';
import { logEvents } from './train/event-log.ts';
import { TrainingFolder } from './train/folder.ts';
import { readTrainingSettings, TRAINING_OPTIONS } from './train/options.ts';
import { lastLoss, progressLine, summaryLines } from './train/report.ts';
import { openRunner } from './train/runner.ts';
import { readServing, SERVE_OPTIONS, serveDuring, withMeshesOf } from './train/serve.ts';

const OWN_ROBOTS = new Map([
  ['ballbot', 'meerkat'],
  ['quadruped', 'saluki'],
]);
const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

export const train: Command = {
  name: 'train',
  summary: 'Train a policy to stand in for the MPC, by MPC-Net',
  operand: { name: 'KIND', help: 'ballbot, quadruped, or a .js file that defines another robot' },
  options: [
    { name: 'out', value: 'DIR', help: 'Write policy.onnx, its manifest and the checkpoint there' },
    {
      name: 'robot',
      value: 'FILE',
      help: 'A robot or a world, as for simulate; our own by default',
    },
    ...TRAINING_OPTIONS,
    { name: 'resume', help: 'Go on from the checkpoint in DIR, with its robot and settings' },
    { name: 'overwrite', help: 'Start afresh, though DIR holds an unfinished training' },
    ...SERVE_OPTIONS,
    ...SCENE_OPTIONS,
    JSON_OPTION,
  ],

  async run(args, terminal) {
    const definition = await findDefinition(args.operand);
    const out = args.options.get('out')?.at(-1);
    if (!out) throw new UsageError('--out is missing.');
    const folder = new TrainingFolder(out);
    const serves = readServing(args);
    let resume = await checkpointToResume(args, folder);
    const defaults = resume?.setup.settings ?? definition.defaults;
    const settings = await readTrainingSettings(args, { ...definition, defaults });
    const scene =
      resume && !args.options.has('robot') ? undefined : await openRobot(args, definition.name);

    const runner = await openRunner(args, definition, terminal);
    try {
      const save = (bytes: Uint8Array): Promise<void> => folder.saveCheckpoint(bytes);
      const trainer = await Trainer.create({ definition, scene, settings, runner, resume, save });
      // Its samples are large, and the trainer has its own copy.
      resume = undefined;
      logEvents(trainer, folder.path, (message) => terminal.report(message));
      const work = async (): Promise<void> => {
        await runInView(trainer, terminal);
        await conclude(trainer, folder, args, terminal);
      };
      if (!serves) return await work();
      const looks =
        scene ?? withMeshesOf(await openRobot(args, definition.name), trainer.setup.scene);
      await serveDuring(work, { trainer, looks, args }, terminal);
    } finally {
      await runner.close();
    }
  },
};

async function checkpointToResume(
  { options }: Arguments,
  folder: TrainingFolder,
): Promise<Checkpoint | undefined> {
  const resumes = options.has('resume');
  if (resumes && options.has('overwrite'))
    throw new UsageError('Give --resume or --overwrite, not both.');
  if (options.has('overwrite')) return undefined;
  const checkpoint = await folder.readCheckpoint();
  const file = folder.checkpointPath;
  if (resumes && checkpoint) return checkpoint;
  if (resumes) throw new SourceError({ file }, 'there is no checkpoint', 'Leave out --resume.');
  const iteration = checkpoint?.learner.iteration ?? 0;
  if (iteration === 0 || iteration >= checkpoint!.setup.settings.iterations) return undefined;
  throw new SourceError(
    { file },
    `it holds a training that stopped at iteration ${iteration}`,
    'Go on with --resume, or replace it with --overwrite.',
  );
}

async function openRobot(args: Arguments, kind: string): Promise<Scene | undefined> {
  const own = OWN_ROBOTS.get(kind);
  const operand = args.options.get('robot')?.at(-1) ?? (own && ownRobotPath(own));
  return operand ? openScene({ ...args, operand }) : undefined;
}

/** Ctrl-C stops at a checkpoint. It may come twice, from the terminal and from npx. */
async function runInView(trainer: Trainer, terminal: Terminal): Promise<void> {
  const stop = (): void => trainer.stop();
  trainer.events.add(() => terminal.progress(() => progressLine(trainer)));
  for (const signal of SIGNALS) process.on(signal, stop);
  await trainer.run().finally(() => SIGNALS.forEach((signal) => process.off(signal, stop)));
}

async function conclude(
  trainer: Trainer,
  folder: TrainingFolder,
  { options }: Arguments,
  terminal: Terminal,
): Promise<void> {
  const { progress, evaluation, setup } = trainer;
  const { state, secondsLeft: _, ...totals } = progress;
  const finished = state === 'finished';
  // An unfinished policy may fall, so it does not take the place of a finished one.
  const files = policyFiles(trainer.policy(finished ? 'policy' : 'unfinished'));
  for (const [name, bytes] of files) await folder.write(name, bytes);
  if (finished) await folder.remove('unfinished.onnx', 'unfinished.yaml');
  const [policy, manifest] = Array.from(files.keys(), (name) => join(folder.path, name));
  const { checkpointPath: checkpoint } = folder;
  if (options.has('json')) {
    const outcome = { robot: setup.robot, finished, policy, manifest, checkpoint };
    terminal.printJson({ ...outcome, ...totals, loss: lastLoss(trainer), evaluation });
  } else
    terminal.print([...summaryLines(progress, evaluation), '', `Wrote ${policy} and ${manifest}.`]);
  if (!finished)
    throw new Error(`Stopped at iteration ${progress.iteration}. Go on from there with --resume.`);
}
