// The work that a trainer hands out. Jobs and results are plain data, which `pack` turns into bytes.
import type { Scene } from '../../formats/load-world.ts';
import type { Roughness } from '../rollout/rough-ground.ts';
import type { TrainingSettings } from './settings.ts';

/** Raise it when an older worker would misread a job, or give other samples for it. */
export const JOB_VERSION = 1;

export interface TrainingSetup {
  /** The name of a `RobotDefinition`, which whoever performs the job must have. */
  robot: string;
  scene?: Scene;
  settings: TrainingSettings;
}

/** One task. The same job always gives the same result, but for `seconds`. */
export interface Job {
  version: number;
  /** Of letters, digits and dashes. It begins with `setupKey`. */
  id: string;
  /** The same for the same setup, so that a worker need not make the robot again. */
  setupKey: string;
  setup: TrainingSetup;
  /** `data` gives samples, and `recording` is an evaluation that keeps its poses. */
  kind: 'data' | 'evaluation' | 'recording';
  /** With the settings' seed, it picks the task. */
  task: number;
  /** The MPC's share of the input. The policy has the rest. */
  blend: number;
  parameters: Float32Array;
}

/** Frames `period` seconds apart, each with a position and a quaternion for each of the robot's bodies. */
export interface Recording {
  period: number;
  bodies: number;
  poses: Float32Array;
  roughness?: Roughness;
}

export interface TaskResult {
  /** Why the task ended early, if it did. It then has no samples. */
  failure?: string;
  /** The simulated seconds that it lasted, and over them ∫ L dt and the policy's ∫ H dt. */
  survival: number;
  cost: number;
  hamiltonian: number;
  /** The mean of the gate's weight of each expert. */
  expertUse: number[];
  samples: Float32Array;
  recording?: Recording;
}

/** `seconds` is how long it took. An `error` is the worker's own or the runner's, and ends the training. */
export type JobResult = { id: string } & (
  ({ seconds: number } & TaskResult) | { error: string; ofRunner?: boolean }
);

export interface JobRunner {
  /** Calls `deliver` later, at least once unless it is closed first. Results may come in any order. */
  submit(job: Job, deliver: (result: JobResult) => void): void;
  /** Drops the jobs that are left. */
  close(): void | Promise<void>;
}
