// Settings for published policies. The weights are the user's to bring.
import type { PolicyManifest } from './manifest-types.ts';

const eachLeg = (leg: number[]): number[] => [...leg, ...leg, ...leg, ...leg];

/** MuJoCo Playground's joystick policy for the Unitree Go1. */
const GO1_JOYSTICK: PolicyManifest = {
  sultanaPolicy: 1,
  model: 'go1_policy.onnx',
  period: 0.02,
  timeStep: 0.004,
  joints: ['FR', 'FL', 'RR', 'RL'].flatMap((leg) =>
    ['hip', 'thigh', 'calf'].map((part) => `${leg}_${part}_joint`),
  ),
  defaultPose: [0.1, -0.1, 0.1, -0.1].flatMap((hip) => [hip, 0.9, -1.8]),
  startHeight: 0.278,
  commandRanges: { forward: [-1.5, 1.5], left: [-0.8, 0.8], yawRate: [-1.2, 1.2] },
  observations: [
    { term: 'linearVelocity', offset: [-0.01592, -0.06659, -0.00617] },
    { term: 'angularVelocity' },
    { term: 'projectedGravity' },
    { term: 'jointPositions' },
    { term: 'jointVelocities' },
    { term: 'lastAction' },
    { term: 'command' },
  ],
  action: {
    kind: 'position',
    kp: 35,
    kd: 0,
    targetRanges: 'robot',
    scale: 0.5,
    maxEffort: eachLeg([23.7, 23.7, 35.55]),
  },
  physics: { armature: 0.005, friction: eachLeg([0.3, 0.3, 1]), damping: 0.5, groundFriction: 0.6 },
};

/** OCS2's MPC-Net policy for a ballbot. */
const OCS2_BALLBOT: PolicyManifest = {
  sultanaPolicy: 1,
  model: 'ballbot.onnx',
  period: 0.0025,
  timeStep: 0.0025,
  joints: [],
  observations: [{ term: 'ballbotError' }],
  action: { kind: 'torque', at: 'ballbotWheels' },
  target: { lead: [0, 0, 0], reach: [2, 2, 1.5] },
};

/** OCS2's MPC-Net policy for ANYmal C. Its joints and its feet are in different orders. */
const OCS2_ANYMAL: PolicyManifest = {
  sultanaPolicy: 1,
  model: 'legged_robot.onnx',
  period: 0.0025,
  timeStep: 0.0025,
  joints: ['LF', 'LH', 'RF', 'RH'].flatMap((leg) =>
    ['HAA', 'HFE', 'KFE'].map((part) => `${leg}_${part}`),
  ),
  defaultPose: [-0.25, 0.25].flatMap((hip) => [hip, 0.6, -0.85, hip, -0.6, 0.85]),
  startHeight: 0.575,
  commandRanges: { forward: [-0.4, 0.4], left: [-0.15, 0.15], yawRate: [-0.5, 0.5] },
  observations: [{ term: 'swingPhase' }, { term: 'leggedError' }],
  action: {
    kind: 'contactForces',
    feet: ['LF_FOOT', 'RF_FOOT', 'LH_FOOT', 'RH_FOOT'],
    kd: 5,
    accelerationGain: 50,
    gait: [
      { duration: 0.35, swing: ['RF_FOOT', 'LH_FOOT'] },
      { duration: 0.35, swing: ['LF_FOOT', 'RH_FOOT'] },
    ],
  },
  target: { lead: [0.67, 0.67, 0.67], reach: [0.3, 0.15, 0.52] },
  physics: { groundFriction: 0.8 },
};

export const PRESETS = {
  'go1-joystick': GO1_JOYSTICK,
  'ocs2-ballbot': OCS2_BALLBOT,
  'ocs2-anymal': OCS2_ANYMAL,
} as const;

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];

export function isPresetName(name: string): name is PresetName {
  return Object.hasOwn(PRESETS, name);
}
