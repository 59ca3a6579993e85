// All that MPC-Net needs to know of a robot. docs/training.md walks through one.
import type { Scene } from '../../formats/load-world.ts';
import type { Evaluate, Solver, SolverSettings } from '../mpc/solver.ts';
import type { PolicyManifest } from '../policy/manifest-types.ts';
import type { Random } from './random.ts';
import type { ActionTransform } from './samples.ts';
import type { SettingDefaults, TrainingSettings } from './settings.ts';

export interface RobotDefinition extends SettingDefaults {
  name: string;
  /** `scene` is the robot's file, if one was given. Throws if that does not suit. */
  create(settings: TrainingSettings, scene?: Scene): TrainedRobot | Promise<TrainedRobot>;
}

/** An optimal control problem in plain JavaScript. */
export interface HostMpc extends SolverSettings {
  states: number;
  inputs: number;
  constraints?: number;
  evaluate: Evaluate;
}

export interface TrainedRobot {
  /** The teacher. */
  mpc: HostMpc | Solver;
  /** Seconds between calls of the policy, and between solves of the MPC. */
  period: number;
  solveEvery: number;
  /** action = actionScale · network(observationScale · observation). Their lengths are the network's sizes. */
  observationScale: readonly number[];
  actionScale: readonly number[];
  /** For each state, the standard deviation of the extra samples. */
  spread: readonly number[];
  /** For each input, its weight in behavioural cloning. */
  cloningWeights: readonly number[];
  /** Of a mixture. 1 by default. */
  experts?: number;
  /** The cost ties actions together only in groups of this many, which keeps samples small. All by default. */
  block?: number;
  /** How the policy is run, once it is trained. */
  manifest: Omit<PolicyManifest, 'sultanaPolicy' | 'model' | 'period'>;
  /** Everything that varies between tasks must come from `random`. */
  sampleTask(random: Random): Task | Promise<Task>;
}

/** A start, a target and a schedule of modes. Each `x` is the present state, or a sample near it. */
export interface Task {
  /** At the start, and from then on as the task runs. */
  state: Float64Array;
  /** Before each period: moves the target on. Returns true if the MPC's last plan no longer holds. */
  advance?(time: number, seconds: number): boolean;
  /** Before each solve: tells the MPC its target and its modes. */
  prepare?(time: number): void;
  observe(time: number, x: Float64Array): ArrayLike<number>;
  /** Changes M and b, which begin as the identity and zero. */
  transform?(time: number, x: Float64Array, transform: ActionTransform): void;
  isValid(time: number, x: Float64Array): boolean;
  /** The expert of the present mode. 0 by default. */
  expert?(time: number): number;
  /** Moves `state` on by a period under the input `u`. The MPC's own model does by default. */
  simulate?(u: Float64Array): void;
  /** For drawing: a position and a quaternion for each body. */
  poses?(): number[];
  /** For drawing: the rough ground that it runs on. */
  roughness?: { seed: number; floor: number; height: number };
}
