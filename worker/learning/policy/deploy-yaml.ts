// The deploy.yaml that Unitree's training tools write beside a policy.
import { quote } from '../../formats/problem.ts';
import {
  DataFault,
  flag,
  integer,
  isRecord,
  listOf,
  mapping,
  nonNegative,
  oneOrList,
  optional,
  positive,
  range,
  readChecked,
  real,
  someOf,
  type Path,
} from './data-checks.ts';
import type { RobotOutline } from './fit.ts';
import { hasKey } from './has-key.ts';
import { POLICY_LIMITS } from './limits.ts';
import type { ObservationTerm, PolicyManifest } from './manifest-types.ts';
import type { OnnxInfo } from './onnx-info.ts';
import {
  condense,
  PHYSICS_NOTE,
  recurrentState,
  termNamed,
  type Prefill,
} from './prefill-parts.ts';
import { unitreeJoints } from './unitree-joints.ts';

const index = integer(0, POLICY_LIMITS.joints);
const deployFile = someOf({
  joint_ids_map: listOf(index, 1, POLICY_LIMITS.joints),
  step_dt: positive,
  stiffness: listOf(nonNegative),
  damping: listOf(nonNegative),
  default_joint_pos: listOf(real),
  commands: optional(
    someOf({
      base_velocity: optional(
        someOf({ ranges: someOf({ lin_vel_x: range, lin_vel_y: range, ang_vel_z: range }) }),
      ),
    }),
  ),
  actions: mapping,
  observations: mapping,
});
const deployAction = someOf({
  scale: optional(oneOrList(real)),
  offset: optional(oneOrList(real)),
  clip: optional(listOf(range)),
  joint_ids: optional(listOf(index)),
});
const deployTerm = someOf({
  params: optional(mapping),
  clip: optional(range),
  scale: optional(oneOrList(real)),
  history_length: optional(integer(0, POLICY_LIMITS.history)),
});
const deploySwitches = someOf({ use_gym_history: optional(flag), scale_first: optional(flag) });

export function isDeployYaml(content: string | Uint8Array): boolean {
  return hasKey(content, 'joint_ids_map');
}

/** `model` is the ONNX file's name. Throws a `SourceError`. */
export function prefillFromDeploy(
  content: string | Uint8Array,
  file: string,
  { model, info, robot }: { model: string; info?: OnnxInfo; robot?: RobotOutline },
): Prefill {
  return readChecked(content, file, (value) => {
    const deploy = deployFile(value, []);
    const { joint_ids_map: motors } = deploy;
    const gaps: string[] = [];
    const known = unitreeJoints(motors, robot?.joints);
    if (!known)
      gaps.push(
        "The file names no joints and suits no known Unitree robot, so the motors are taken in the robot's own order.",
      );
    const ranges = deploy.commands?.base_velocity?.ranges;
    const manifest: PolicyManifest = {
      sultanaPolicy: 1,
      model,
      period: deploy.step_dt,
      joints: known?.joints ?? motors.map((motor) => robot?.joints[motor] ?? `motor_${motor}`),
      defaultPose: deploy.default_joint_pos,
      ...(ranges && {
        commandRanges: {
          forward: ranges.lin_vel_x,
          left: ranges.lin_vel_y,
          yawRate: ranges.ang_vel_z,
        },
      }),
      ...readObservations(deploy.observations, gaps),
      action: {
        kind: 'position',
        kp: condense(inPolicyOrder(deploy.stiffness, motors, 'stiffness'), motors.length),
        kd: condense(inPolicyOrder(deploy.damping, motors, 'damping'), motors.length),
        ...readAction(deploy.actions, motors.length, gaps),
      },
      ...(info && recurrentState(info)),
    };
    const naming = known
      ? [`The file names no joints, so they are named as in Unitree's ${known.family}.`]
      : [];
    return { manifest, notes: [...gaps, ...naming, PHYSICS_NOTE], complete: gaps.length === 0 };
  });
}

/**
 * Gains alone are in the SDK's order, in which the policy's joint i is motor `motors[i]`. A robot that
 * lacks some motors of its family may list gains for only those that it has.
 */
function inPolicyOrder(gains: number[], motors: number[], key: string): number[] {
  if (motors.every((motor) => motor < gains.length)) return motors.map((motor) => gains[motor]);
  const present = motors.toSorted((a, b) => a - b);
  if (gains.length === motors.length) return motors.map((motor) => gains[present.indexOf(motor)]);
  throw new DataFault(
    [key],
    `has ${gains.length} entries for ${motors.length} joints`,
    'Give one for each.',
  );
}

function readAction(actions: Record<string, unknown>, size: number, gaps: string[]): object {
  const names = Object.keys(actions);
  const name = names.find((candidate) => /^joint_?pos/i.test(candidate));
  if (name === undefined)
    throw new DataFault(['actions'], 'has no JointPositionAction', 'Write a manifest instead.');
  for (const other of names)
    if (other !== name) gaps.push(`The action ${quote(other)} is not supported.`);
  const {
    scale = 1,
    offset = 0,
    clip,
    joint_ids: driven,
  } = deployAction(actions[name], ['actions', name]);
  if (driven && (driven.length !== size || driven.some((joint, i) => joint !== i)))
    gaps.push(
      'The action has joint_ids of its own, and a manifest drives all its joints in order.',
    );
  return {
    offset: condense(offset, size),
    ...(clip && { targetRanges: clip }),
    scale: condense(scale, size),
  };
}

function readObservations(
  group: Record<string, unknown>,
  gaps: string[],
  path: Path = ['observations'],
): Pick<PolicyManifest, 'observations' | 'history'> {
  const { use_gym_history: byFrame, scale_first: scaleFirst } = deploySwitches(group, path);
  const entries = Object.entries(group).filter(
    ([key]) => key !== 'use_gym_history' && key !== 'scale_first',
  );
  const [[firstName, first] = [], ...others] = entries;
  if (
    firstName !== undefined &&
    isRecord(first) &&
    Object.values(first).some((inner) => isRecord(inner) && 'params' in inner)
  ) {
    if (others.length > 0)
      gaps.push(`Only the first group of observations, ${quote(firstName)}, is read.`);
    return readObservations(first, gaps, [...path, firstName]);
  }
  const observations = entries.map(([name, value]): ObservationTerm => {
    const {
      params,
      clip,
      scale = 1,
      history_length: history = 1,
    } = deployTerm(value, [...path, name]);
    const size = typeof scale === 'number' ? 1 : scale.length;
    let term = termNamed(name);
    // The keys are the names of functions, and this one does not subtract the default pose.
    if (name === 'joint_pos') term = { term: 'jointPositions', absolute: true };
    if (name === 'gait_phase')
      term = {
        term: 'gaitClock',
        period: positive(params?.period, [...path, name, 'params', 'period']),
      };
    if (!term) gaps.push(`The observation ${quote(name)} is not known, and zeros stand in for it.`);
    if (clip && scaleFirst)
      gaps.push(`${quote(name)} is scaled before it is clipped: divide its clip by its scale.`);
    const factor = condense(scale, size);
    return {
      ...(term ?? { term: 'constant', values: Array.from({ length: size }, () => 0) }),
      ...(clip && { clip }),
      ...(factor !== 1 && { scale: factor }),
      ...(history > 1 && { history }),
    };
  });
  if (!observations.some(({ history }) => history)) return { observations };
  return {
    observations,
    history: { layout: byFrame ? 'byFrame' : 'byTerm', order: 'oldestFirst' },
  };
}
