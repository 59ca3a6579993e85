// What MPC and policies are to the robot node and to a rollout: a law from a command to the motors.
import type { Vec3 } from '../math/spatial.ts';
import type { ParameterContainer } from '../parameters/container.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import type { WorldCore } from '../simulation/world/world-core.ts';

/**
 * τ = feedforward + kp (position − q) + kd (velocity − u), within ±`maxEffort` and the robot's own
 * limits. Each array is the size of u. The engine applies the law at every step until the next update.
 */
export class MotorCommand {
  readonly position: Float64Array;
  readonly velocity: Float64Array;
  readonly kp: Float64Array;
  readonly kd: Float64Array;
  readonly feedforward: Float64Array;
  readonly maxEffort: Float64Array;

  constructor(dofs: number) {
    this.position = new Float64Array(dofs);
    this.velocity = new Float64Array(dofs);
    this.kp = new Float64Array(dofs);
    this.kd = new Float64Array(dofs);
    this.feedforward = new Float64Array(dofs);
    this.maxEffort = new Float64Array(dofs).fill(Infinity);
  }
}

/** What a controller means to do, in the world frame, for drawing. */
export interface MotionPlan {
  /** Of the base, from now to the horizon. */
  path: Vec3[];
  footholds: Vec3[];
  /** In newtons, on the robot. */
  forces: { point: Vec3; force: Vec3 }[];
}

export interface ControlContext {
  readonly world: WorldCore;
  readonly system: ArticulatedSystem;
  /** The robot's tree, in which a controller declares its live settings. */
  readonly parameters: ParameterContainer;
}

export interface FeedbackController {
  /** The hinges and slides that it commands, as indices in u. */
  readonly axes: readonly number[];
  /** The positions of `axes` that it expects to start near. Absent if any will do. */
  readonly stance?: readonly number[];
  /** Between updates, in seconds. */
  readonly period: number;
  /** Whether the joints could be locked as they are, and the robot would stay up. */
  readonly atRest: boolean;
  /** The last input and output of its network or solver. */
  readonly observation?: ArrayLike<number>;
  readonly action?: ArrayLike<number>;
  /** Takes the robot as it now is, and forgets any earlier run. */
  start(): void;
  /**
   * Writes the entries of `axes` for a command of forward, left and yaw rate, `seconds` after the last
   * update. The world must not step until a promise has settled. Fails with a `ControlFailure`.
   */
  update(command: Vec3, seconds: number, motors: MotorCommand): void | Promise<void>;
  /** Undoes whatever `start` changed in the simulation. */
  stop(): void;
  plan?(): MotionPlan;
  /** Frees what it holds. It is not started again. */
  close?(): void;
}

/** The controller cannot go on, and the robot must be put into damping. */
export class ControlFailure extends Error {
  override readonly name = 'ControlFailure';
}

/** The controller does not suit this robot. Nothing has moved. */
export class UnfitError extends Error {
  override readonly name = 'UnfitError';
}
