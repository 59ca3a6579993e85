// The part of a policy's controller that depends on its kind of action.
import type { Vec3 } from '../../math/spatial.ts';
import type { MotionPlan, MotorCommand } from '../controller.ts';
import type { TermName } from './manifest-types.ts';

export interface Drive {
  /** Indices in u. */
  readonly axes: readonly number[];
  /** The terms that only this kind can read. */
  readonly readers?: Partial<Record<TermName, () => ArrayLike<number>>>;
  /** Whether it needs to keep moving, whatever the robot is doing now. */
  readonly busy?: boolean;
  start?(): void;
  /** Before each observation. */
  advance?(command: Vec3, seconds: number): void;
  /** `action` is already scaled. */
  write(action: Float64Array, motors: MotorCommand): void;
  plan?(): MotionPlan;
}

/** Leaves an axis with a torque alone, whatever law it had before. */
export function setTorque(
  motors: MotorCommand,
  axis: number,
  torque: number,
  maxEffort: number,
): void {
  motors.position[axis] = motors.velocity[axis] = motors.kp[axis] = motors.kd[axis] = 0;
  motors.feedforward[axis] = torque;
  motors.maxEffort[axis] = maxEffort;
}
