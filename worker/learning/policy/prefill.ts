// A first manifest for an ONNX file. `model` is always that file's name.
import { checkFit, type RobotOutline } from './fit.ts';
import { POLICY_LIMITS } from './limits.ts';
import type { ObservationTerm, PolicyManifest, TermName } from './manifest.ts';
import { tensorSize, type OnnxInfo } from './onnx-info.ts';
import {
  HISTORY_NOTE,
  recurrentState,
  USUAL_PERIOD,
  withHistory,
  type Prefill,
} from './prefill-parts.ts';
import { PRESET_NAMES, PRESETS, type PresetName } from './presets.ts';

export { prefillFromMetadata } from './mjlab-metadata.ts';
export { isDeployYaml, prefillFromDeploy } from './deploy-yaml.ts';
export type { Prefill } from './prefill-parts.ts';

export function prefillFromPreset(preset: PresetName, model: string): Prefill {
  return { manifest: { ...structuredClone(PRESETS[preset]), model }, notes: [], complete: true };
}

/** The presets whose sizes the network has, and whose joints the robot has. */
export function fittingPresets(info: OnnxInfo, robot?: RobotOutline): PresetName[] {
  return PRESET_NAMES.filter((name) => checkFit(PRESETS[name], info, robot).length === 0);
}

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
