// What a trainer tells of its run, as plain data.
import type { Recording } from './jobs.ts';

/** Since the start, through any stops. */
export interface Totals {
  /** Spent training, without pauses. */
  seconds: number;
  /** Of data generation. A discarded task failed, and gave no samples. */
  tasks: number;
  discarded: number;
  samples: number;
  /** Spent by the workers on those tasks, and by the learner on its steps. */
  taskSeconds: number;
  learnerSeconds: number;
}

export interface Progress extends Totals {
  /** It is `waiting` for samples, or `evaluating` the finished policy. */
  state: 'waiting' | 'learning' | 'paused' | 'evaluating' | 'finished' | 'stopped' | 'failed';
  iteration: number;
  iterations: number;
  /** Absent until there is a pace to go by. */
  secondsLeft?: number;
}

/** Named as TensorBoard groups them: `loss/hamiltonian`, `evaluation/survival_time`. */
export interface Scalars {
  iteration: number;
  values: Record<string, number>;
}

/** Means over fresh tasks under the policy alone. The last two are over those that it survived. */
export interface Evaluation {
  iteration: number;
  tasks: number;
  survived: number;
  survivalTime: number;
  expertUse: number[];
  cost?: number;
  hamiltonian?: number;
}

export interface Showing {
  survival: number;
  cost: number;
  recording?: Recording;
}

export type TrainingEvent =
  | ({ type: 'progress' } & Progress)
  | ({ type: 'scalars' } & Scalars)
  /** With its first task, as the policy did it and as the MPC did. */
  | ({ type: 'evaluation'; policy: Showing; mpc: Showing } & Evaluation)
  | { type: 'checkpoint'; iteration: number };
