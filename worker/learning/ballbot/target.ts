// The pose that a ballbot is asked to be in, which a velocity command moves over the floor.
import { mapThree } from '../../math/columns.ts';
import { clamp } from '../../math/scalar.ts';
import { add, norm, scale, subtract, toVec3, ZERO, type Vec3 } from '../../math/spatial.ts';
import { BallbotIndex } from '../generated/layout.ts';
import { turned } from '../policy/moving-target.ts';

/** In m/s² and rad/s². A ballbot has to lean before it can speed up or stop. */
const [ACCELERATION, YAW_ACCELERATION] = [1.5, 4];
/** In seconds. The target sets off and stops this late, as the robot does, so that it need not back up. */
const LAG = 0.55;
/** In rad/s, and in m/s² toward the middle of a bend. */
const [MOST_YAW_RATE, MOST_SWERVE] = [3, 1.5];
/** Forward, left and yaw. A robot that is held back has no more than this to make up afterwards. */
const LEASH: Vec3 = [0.5, 0.5, 0.5];

export class BallbotTarget {
  /** The command, eased: forward, left and yaw rate. */
  pace = ZERO;
  /** x, y and yaw, which are also how a state begins. */
  #pose: Vec3;
  /** The pace, lagging. */
  #travel = ZERO;

  /** At rest, `offset` forward, left and yaw from the state `x`. */
  constructor(x: Float64Array, offset = ZERO) {
    this.#pose = add(toVec3(x), turned(offset, x[BallbotIndex.Angles]));
  }

  advance([forward, left, yawRate]: Vec3, seconds: number, x: Float64Array): void {
    const turn = clamp(yawRate, -MOST_YAW_RATE, MOST_YAW_RATE);
    // For a tight bend it slows down first.
    const ease = ([x, y]: readonly number[]): number =>
      Math.min(1, MOST_SWERVE / Math.abs(turn * Math.hypot(x, y)));
    const share = ease([forward, left]);
    const wanted: Vec3 = [share * forward, share * left, ease(this.#travel) * turn];
    const [dx, dy, dYaw] = subtract(wanted, this.pace);
    const part = (change: number, most: number): number =>
      change > most * seconds ? (most * seconds) / change : 1;
    const linear = part(Math.hypot(dx, dy), ACCELERATION);
    const angular = part(Math.abs(dYaw), YAW_ACCELERATION);
    this.pace = add(this.pace, [linear * dx, linear * dy, angular * dYaw]);

    const [vx, vy] = add(
      this.#travel,
      scale(subtract(this.pace, this.#travel), seconds / (LAG + seconds)),
    );
    this.#travel = [vx, vy, this.pace[2]];
    this.#pose = add(this.#pose, scale(turned(this.#travel, this.#pose[2]), seconds));
    if (norm(this.pace) > 0) this.#pose = this.poseWithin(LEASH, x);
  }

  /** The target, brought to within `reach` of the robot: forward, left and yaw. */
  poseWithin(reach: Vec3, x: Float64Array): Vec3 {
    const yaw = x[BallbotIndex.Angles];
    const ahead = turned(subtract(this.#pose, toVec3(x)), -yaw);
    const near = mapThree((i) => clamp(ahead[i], -reach[i], reach[i]));
    return add(toVec3(x), turned(near, yaw));
  }
}

/**
 * What a policy observes: the state less that of a target at `pose` which moves at `pace`, with
 * positions and velocities on the axes of the robot's heading.
 */
export function ballbotError(x: ArrayLike<number>, pose: Vec3, pace: Vec3 = ZERO): number[] {
  const { Angles, Velocity, Rates } = BallbotIndex;
  const from = (first: number, target: Vec3): Vec3 =>
    turned(subtract(toVec3(x, first), target), -x[Angles]);
  const velocity = from(Velocity, turned(pace, pose[2]));
  return [...from(0, pose), x[Angles + 1], x[Angles + 2], ...velocity, x[Rates + 1], x[Rates + 2]];
}
