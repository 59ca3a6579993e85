// The controller that `sultana robot` starts with.
import type { RobotModel } from '../worker/formats/robot-model.ts';
import type { PolicyBundle } from '../worker/learning/policy/policy-bundle.ts';
import type { Outcome } from '../worker/robot/messages.ts';
import { policyFromBundle } from '../worker/robot/policy-makers.ts';
import type { Robot } from '../worker/robot/robot.ts';
import { UsageError, type Arguments, type Command } from './command.ts';
import { DiskFiles } from './host/disk-files.ts';

export const CONTROLLER_OPTIONS: Command['options'] = [
  { name: 'policy', value: 'FILE', help: 'Run a policy: a manifest or an .onnx file' },
  { name: 'preset', value: 'NAME', help: 'Settings for that .onnx file, such as go1-joystick' },
  { name: 'controller', value: 'NAME', help: 'Start with this one loaded, such as mpc' },
];

export async function readPolicy(
  { options }: Arguments,
  robot: RobotModel,
): Promise<PolicyBundle | undefined> {
  const [file, preset] = ['policy', 'preset'].map((name) => options.get(name)?.at(-1));
  if (file === undefined) {
    if (preset !== undefined) throw new UsageError('--preset needs --policy.');
    if (options.get('controller')?.at(-1) === 'policy')
      throw new UsageError('--controller policy needs --policy.');
    return undefined;
  }
  const { loadPolicy } = await import('../worker/learning/policy/policy-bundle.ts');
  const { outlineOf } = await import('../worker/learning/policy/fit.ts');
  return loadPolicy(new DiskFiles(), file, { preset, robot: outlineOf(robot) });
}

/** Gives whether one was asked for. Throws if it does not suit the robot. */
export async function chooseController(
  { control }: Robot,
  { options }: Arguments,
  policy: PolicyBundle | undefined,
): Promise<boolean> {
  if (policy) insist(await control.loadPolicy(policyFromBundle(policy)));
  const name = options.get('controller')?.at(-1) ?? (policy && 'policy');
  if (name !== undefined) insist(control.choose(name));
  return name !== undefined;
}

function insist({ success, message }: Outcome): void {
  if (!success) throw new Error(message);
}
