import { writeFile } from 'node:fs/promises';
import type { Scene } from '../worker/formats/load-world.ts';
import { formatProblem, SourceError } from '../worker/formats/problem.ts';
import { outlineOf } from '../worker/learning/policy/fit.ts';
import { loadPolicy } from '../worker/learning/policy/policy-bundle.ts';
import { PRESET_NAMES } from '../worker/learning/policy/presets.ts';
import { drivesBallbot } from '../worker/learning/policy/term-sizes.ts';
import type { RolloutSummary } from '../worker/learning/rollout/result.ts';
import { runController, type ControllerChoice } from '../worker/learning/rollout/run-controller.ts';
import { traceCsv } from '../worker/learning/rollout/trace-csv.ts';
import { JSON_OPTION, UsageError, type Arguments, type Command } from './command.ts';
import { DiskFiles } from './host/disk-files.ts';
import { ownRobotPath } from './installation.ts';
import { openScene, SCENE_OPTIONS } from './open-scene.ts';
import { readSettings, SETTING_OPTIONS } from './rollout-settings.ts';
import { table } from './terminal.ts';

export const rollout: Command = {
  name: 'rollout',
  summary: 'Run MPC or a policy on a simulated robot without a display, and say how it did',
  operand: { name: 'POLICY', help: 'A policy manifest, an .onnx file, or mpc' },
  options: [
    {
      name: 'robot',
      value: 'FILE',
      help: 'A robot or a world, as for simulate; our quadruped or our ballbot by default',
    },
    {
      name: 'preset',
      value: 'NAME',
      help: `Settings for an .onnx file: ${PRESET_NAMES.join(', ')}`,
    },
    ...SETTING_OPTIONS,
    { name: 'csv', value: 'FILE', help: 'Write the trace there' },
    ...SCENE_OPTIONS,
    JSON_OPTION,
  ],

  async run(args, terminal) {
    const settings = await readSettings(args);
    const { scene, controller } = await openBoth(args);
    const result = await runController(controller, {
      ...settings,
      scene,
      onProgress: (time, seconds) =>
        terminal.progress(() => `Simulated ${time.toFixed(1)} of ${seconds} s`),
    });
    // After the run, so that a misfit is the only message.
    for (const warning of scene.model.warnings)
      terminal.report(`warning: ${formatProblem(warning)}`);
    for (const note of controller === 'mpc' ? [] : (controller.notes ?? []))
      terminal.report(`note: ${note}`);

    if (args.options.has('json')) terminal.printJson(result.summary);
    else terminal.print(describe(result.summary));
    const csv = args.options.get('csv')?.at(-1);
    if (csv) await save(csv, traceCsv(result));
  },
};

async function openBoth(args: Arguments): Promise<{ scene: Scene; controller: ControllerChoice }> {
  const [robot, preset] = ['robot', 'preset'].map((name) => args.options.get(name)?.at(-1));
  const openRobot = (operand: string): Promise<Scene> => openScene({ ...args, operand });
  const scene = await openRobot(robot ?? ownRobotPath('saluki'));
  if (args.operand.toLowerCase() === 'mpc') {
    if (preset) throw new UsageError('--preset is for an .onnx file, not for mpc.');
    return { scene, controller: 'mpc' };
  }
  const model =
    scene.kind === 'robot'
      ? scene.model
      : scene.model.objects.find((object) => object.kind === 'robot')?.model;
  const controller = await loadPolicy(new DiskFiles(), args.operand, {
    preset,
    robot: model && outlineOf(model),
  });
  const needsBallbot = !robot && drivesBallbot(controller.manifest);
  return { scene: needsBallbot ? await openRobot(ownRobotPath('meerkat')) : scene, controller };
}

async function save(file: string, text: string): Promise<void> {
  await writeFile(file, text).catch(({ code }: NodeJS.ErrnoException) => {
    throw new SourceError(
      { file },
      `it cannot be written (${code})`,
      'Name a file in a folder that you may write to.',
    );
  });
}

function describe(summary: RolloutSummary): string[] {
  const { falls, calls } = summary;
  const row = (title: string, values: readonly number[]): string[] => [
    title,
    ...values.map((value) => (Number(value.toFixed(3)) + 0).toFixed(3).padStart(6)),
  ];
  return [
    ...falls.map(({ time, reason }) => `Fell at ${time.toFixed(2)} s. ${reason}`),
    ...(summary.fell ? [] : [`Stayed up for ${summary.seconds} s.`]),
    '',
    ...table([
      [`From ${summary.meansFrom} s`, 'Forward (m/s)', 'Left (m/s)', 'Yaw rate (rad/s)'],
      row('Mean command', summary.meanCommand),
      row('Mean velocity', summary.meanVelocity),
      row('Mean absolute error', summary.meanAbsoluteError),
    ]),
    '',
    ...table([
      ['Distance', `${summary.distance.toFixed(2)} m`],
      ['Largest tilt', `${summary.maxTilt.toFixed(3)} rad`],
      ['Pushes', `${summary.pushes.length}`],
      [
        'Time per call',
        `${calls.meanMs.toFixed(3)} ms mean, ${calls.maxMs.toFixed(3)} ms at most, in ${calls.count} calls`,
      ],
      ['Speed', `${summary.realTimeFactor.toFixed(1)} × real time`],
      ['State hash', summary.stateHash],
    ]),
  ];
}
