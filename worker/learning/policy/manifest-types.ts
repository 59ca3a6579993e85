// What an ONNX file does not say about a policy. A manifest file has the same keys.
import type { Vec3 } from '../../math/spatial.ts';

/** Raise it when an older reader would misread a manifest. */
export const MANIFEST_VERSION = 1;

export type Range = readonly [lower: number, upper: number];
/** One number for all, or one for each. */
export type Numbers = number | readonly number[];
/** A tensor's name, or its position among the inputs or the outputs. */
export type TensorId = string | number;

/** What a term reads. Vectors are on the base's axes. */
export type TermSource =
  /** Of the base's point at `offset`, such as an IMU. */
  | { term: 'linearVelocity'; offset?: Vec3 }
  | { term: 'angularVelocity' }
  | { term: 'projectedGravity' }
  | { term: 'command' }
  /** Minus the default pose, unless `absolute`. */
  | { term: 'jointPositions'; absolute?: boolean }
  | { term: 'jointVelocities' }
  | { term: 'lastAction' }
  | GaitClock
  | HeightScan
  /** Above the terrain. */
  | { term: 'baseHeight' }
  | { term: 'constant'; values: readonly number[] }
  /** For each foot its swing phase, then each one's rate, then each sin(π phase). */
  | { term: 'swingPhase' }
  /** A legged robot's momenta, pose and joint angles, minus the target's. */
  | { term: 'leggedError' }
  /** A ballbot's coordinates and their rates, minus the target's. */
  | { term: 'ballbotError' };

/** The sine and cosine of 2π (t / period + offset), for each offset. */
export interface GaitClock {
  term: 'gaitClock';
  period: number;
  /** In cycles; [0] by default. */
  offsets?: readonly number[];
  /** `sinCos` (the default) and `cosSin` give a pair for each offset. The others give all of one first. */
  order?: 'sinCos' | 'cosSin' | 'sinesFirst' | 'cosinesFirst';
  /** The term is zero while the command's length is less than this. */
  zeroBelow?: number;
}

/** The base's height over each point of a level grid that turns with its heading, minus `offset`. */
export interface HeightScan {
  term: 'heightScan';
  /** Points along x and along y. */
  points: readonly [number, number];
  spacing: number;
  center?: readonly [number, number];
  /** The coordinate that changes from one entry to the next; x by default. */
  fastest?: 'x' | 'y';
  offset?: number;
}

/** A reading is clipped, then scaled. `history` counts the present reading too. */
export type ObservationTerm = TermSource & { clip?: Range; scale?: Numbers; history?: number };
export type TermName = TermSource['term'];

export interface HistoryLayout {
  layout: 'byTerm' | 'byFrame';
  order: 'oldestFirst' | 'newestFirst';
  /** What stands for the time before the start: the first reading (the default), or zeros. */
  fill?: 'first' | 'zero';
}

interface ActionBase {
  /** Of the network's output, before anything else sees it. */
  clip?: Range;
  scale?: Numbers;
  maxEffort?: Numbers;
}

/** τ = kp (offset + scale · action − q) − kd u */
export interface PositionAction extends ActionBase {
  kind: 'position';
  /** The default pose by default. */
  offset?: Numbers;
  kp: Numbers;
  kd: Numbers;
  /** Bounds on each joint's target. `robot` takes its joint limits. */
  targetRanges?: 'robot' | readonly Range[];
}

/** τ = scale · action, at the joints or at the three wheels of a ballbot. */
export interface TorqueAction extends ActionBase {
  kind: 'torque';
  at?: 'joints' | 'ballbotWheels';
}

/** A force on each foot, on the base's axes, then a velocity for each joint. */
export interface ContactForceAction extends ActionBase {
  kind: 'contactForces';
  /** Link names, in the order of the forces. */
  feet: readonly string[];
  /** Each foot is a ball about a point of its link. Without this, it is the link's origin. */
  soles?: readonly { center: Vec3; radius: number }[];
  /** Makes torques as our MPC does, which corrects the forces for the legs' inertia within this friction. */
  wholeBody?: { friction: number; swingKd: number };
  /** Joint torque, and joint acceleration, for each unit of error in joint velocity. */
  kd: Numbers;
  accelerationGain: number;
  /** The cycle that it walks by. Each phase lists the feet in the air. */
  gait: readonly { duration: number; swing: readonly string[] }[];
}

export type PolicyAction = PositionAction | TorqueAction | ContactForceAction;

/** How a velocity command moves the target of a policy that tracks a pose. Forward, left and yaw. */
export interface TargetSettings {
  /** The target leads the robot by the command times this, in seconds. */
  lead: Vec3;
  /** The largest error that the policy is shown, in metres and radians. */
  reach: Vec3;
  /** Where the target lies from the robot at the start. */
  offset?: Vec3;
}

/** It survives structured cloning. Every list of numbers for joints is in the order of `joints`. */
export interface PolicyManifest {
  sultanaPolicy: typeof MANIFEST_VERSION;
  /** The ONNX file, relative to the manifest. */
  model: string;
  /** Seconds between calls. */
  period: number;
  /** The physics step of its training. */
  timeStep?: number;
  /** In the policy's order. Empty for a ballbot, which is known by its shape. */
  joints: readonly string[];
  defaultPose?: Numbers;
  /** Of the base above the ground, in the default pose. */
  startHeight?: number;
  /** Commands are clamped to these. */
  commandRanges?: { forward: Range; left: Range; yawRate: Range };
  observations: readonly ObservationTerm[];
  /** Needed if a term has a history. */
  history?: HistoryLayout;
  action: PolicyAction;
  target?: TargetSettings;
  /** As in training. Each replaces the robot's own value while the policy runs. */
  physics?: { armature?: Numbers; friction?: Numbers; damping?: Numbers; groundFriction?: number };
  /** The first input and the first output by default. Each `state` output is the next call's input. */
  tensors?: {
    observation?: TensorId;
    action?: TensorId;
    state?: readonly { input: TensorId; output: TensorId }[];
  };
}

export function entryOf(numbers: Numbers, index: number): number {
  return typeof numbers === 'number' ? numbers : numbers[index];
}
