// A first manifest for an ONNX file. `model` is always that file's name.
import { quote, SourceError } from '../../formats/problem.ts';
import { checkFit, type RobotOutline } from './fit.ts';
import { POLICY_LIMITS } from './limits.ts';
import {
  observationSize,
  type ObservationTerm,
  type PolicyManifest,
  type TermName,
} from './manifest.ts';
import { tensorSize, type OnnxInfo } from './onnx-info.ts';
import {
  condense,
  PHYSICS_NOTE,
  recurrentState,
  termNamed,
  USUAL_PERIOD,
  type Prefill,
} from './prefill-parts.ts';
import { PRESET_NAMES, PRESETS, type PresetName } from './presets.ts';

export { isDeployYaml, prefillFromDeploy } from './deploy-yaml.ts';
export type { Prefill } from './prefill-parts.ts';

export function prefillFromPreset(preset: PresetName, model: string): Prefill {
  return { manifest: { ...structuredClone(PRESETS[preset]), model }, notes: [], complete: true };
}

/** The presets whose sizes the network has, and whose joints the robot has. */
export function fittingPresets(info: OnnxInfo, robot?: RobotOutline): PresetName[] {
  return PRESET_NAMES.filter((name) => checkFit(PRESETS[name], info, robot).length === 0);
}

/** From what mjlab's exporter writes. Undefined if the file has none of it. Throws a `SourceError`. */
export function prefillFromMetadata(info: OnnxInfo, model: string): Prefill | undefined {
  const words = (key: string): string[] =>
    (info.metadata.get(key) ?? '')
      .split(',')
      .map((word) => word.replace(/[[\]"']/g, '').trim())
      .filter(Boolean);
  const [joints, names] = [words('joint_names'), words('observation_names')];
  if (joints.length === 0 || names.length === 0) return undefined;
  const gaps: string[] = [];
  const numbers = (key: string, fallback: number): number | readonly number[] => {
    const values = words(key).map(Number);
    if (!values.every(Number.isFinite))
      throw new SourceError(
        { file: model },
        `the metadata ${quote(key)} is not a list of numbers`,
        'Write a manifest.',
      );
    if (values.length === 0)
      gaps.push(`The metadata has no ${key}, so ${fallback} stands in for it.`);
    return values.length === 0 ? fallback : condense(values, joints.length);
  };
  const observations = names.flatMap((name) => {
    const term = termNamed(name);
    if (!term)
      gaps.push(`The observation ${quote(name)} is left out: the metadata does not describe it.`);
    return term ?? [];
  });
  for (const command of words('command_names')) {
    if (!/twist|vel/.test(command))
      gaps.push(`The command ${quote(command)} may not be a velocity.`);
  }
  const manifest: PolicyManifest = {
    sultanaPolicy: 1,
    model,
    period: USUAL_PERIOD,
    joints,
    defaultPose: numbers('default_joint_pos', 0),
    observations,
    action: {
      kind: 'position',
      kp: numbers('joint_stiffness', 25),
      kd: numbers('joint_damping', 0.5),
      scale: numbers('action_scale', 0.25),
    },
    ...recurrentState(info),
  };
  const repeated = withHistory(manifest, info);
  if (repeated?.history) gaps.push(HISTORY_NOTE);
  const notes = [
    ...gaps,
    `The period is taken to be ${USUAL_PERIOD} s, and the observations to be unscaled.`,
    PHYSICS_NOTE,
  ];
  return { manifest: repeated ?? manifest, notes, complete: gaps.length === 0 };
}

const HISTORY_NOTE =
  'The input holds several readings, which are taken to be term by term, oldest first.';
const USUAL_TERMS: TermName[] = [
  'angularVelocity',
  'projectedGravity',
  'command',
  'jointPositions',
  'jointVelocities',
  'lastAction',
];

/** From the tensors' sizes and the robot's joints alone, with Isaac Lab's order of terms. */
export function guessManifest(info: OnnxInfo, model: string, robot?: RobotOutline): Prefill {
  const count = Math.min(
    (info.outputs[0] && tensorSize(info.outputs[0])) ?? robot?.joints.length ?? 1,
    POLICY_LIMITS.joints,
  );
  const usual = USUAL_TERMS.map((term) => ({ term }) as ObservationTerm);
  const plain: PolicyManifest = {
    sultanaPolicy: 1,
    model,
    period: USUAL_PERIOD,
    joints: Array.from({ length: count }, (_, i) => robot?.joints[i] ?? `joint_${i + 1}`),
    defaultPose: 0,
    observations: usual,
    action: { kind: 'position', kp: 25, kd: 0.5, scale: 0.25 },
    ...recurrentState(info),
  };
  const velocity: ObservationTerm = { term: 'linearVelocity' };
  const layouts: ObservationTerm[][] = [
    usual,
    [velocity, ...usual],
    [...usual, { term: 'gaitClock', period: 0.8 }],
    [
      velocity,
      ...usual,
      { term: 'heightScan', points: [17, 11], spacing: 0.1, offset: 0.5, clip: [-1, 1] },
    ],
  ];
  const manifest = layouts
    .map((observations) => withHistory({ ...plain, observations }, info))
    .find(Boolean);
  const notes = [
    manifest
      ? 'The observations are a common set of the right size. Check their order and scales.'
      : "No common set of observations has the input's size.",
    ...(manifest?.history ? [HISTORY_NOTE] : []),
    "The joints are in the robot's own order, which is often not the policy's.",
    'The default pose, gains, action scale and period are placeholders. Take them from the training.',
  ];
  return { manifest: manifest ?? plain, notes, complete: false };
}

/** The manifest with as much history as fills the input, if a whole number of readings does. */
function withHistory(manifest: PolicyManifest, { inputs }: OnnxInfo): PolicyManifest | undefined {
  const history = ((inputs[0] && tensorSize(inputs[0])) ?? NaN) / observationSize(manifest);
  if (history === 1) return manifest;
  if (!Number.isInteger(history) || history > POLICY_LIMITS.history) return undefined;
  return {
    ...manifest,
    observations: manifest.observations.map((term) => ({ ...term, history })),
    history: { layout: 'byTerm', order: 'oldestFirst' },
  };
}
