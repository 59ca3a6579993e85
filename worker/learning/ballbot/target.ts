// The pose that a ballbot is asked to be in, which a velocity command moves over the floor.
import { mapThree } from '../../math/columns.ts';
import { clamp, sinCos } from '../../math/scalar.ts';
import { add, norm, scale, subtract, toVec3, ZERO, type Vec3 } from '../../math/spatial.ts';
import { BallbotIndex } from '../generated/layout.ts';

/** In m/s² and rad/s². A ballbot has to lean before it can speed up or stop. */
const [ACCELERATION, YAW_ACCELERATION] = [1, 4];
/** In rad/s, and in m/s² toward the middle of a bend. */
const [MOST_YAW_RATE, MOST_SWERVE] = [3, 1.5];
/** Forward, left and yaw. A robot that is held back has no more than this to make up afterwards. */
const LEASH: Vec3 = [0.5, 0.5, 0.5];

/** Turns the first two entries about the vertical. */
export function turned([x, y, yaw]: Vec3, angle: number): Vec3 {
  const [sin, cos] = sinCos(angle);
  return [cos * x - sin * y, sin * x + cos * y, yaw];
}

export class BallbotTarget {
  /** The command, eased: forward, left and yaw rate. */
  pace = ZERO;
  /** x, y and yaw, which are also how a state begins. */
  #pose: Vec3;

  /** At rest where the state `x` is. */
  constructor(x: Float64Array) {
    this.#pose = toVec3(x);
  }

  advance([forward, left, yawRate]: Vec3, seconds: number, x: Float64Array): void {
    const turn = clamp(yawRate, -MOST_YAW_RATE, MOST_YAW_RATE);
    const share = Math.min(1, MOST_SWERVE / Math.abs(turn * Math.hypot(forward, left)));
    const [dx, dy, dYaw] = subtract([share * forward, share * left, turn], this.pace);
    const part = (change: number, most: number): number =>
      change > most * seconds ? (most * seconds) / change : 1;
    const linear = part(Math.hypot(dx, dy), ACCELERATION);
    const angular = part(Math.abs(dYaw), YAW_ACCELERATION);
    this.pace = add(this.pace, [linear * dx, linear * dy, angular * dYaw]);
    if (norm(this.pace) === 0) return;
    this.#pose = add(this.#pose, scale(turned(this.pace, this.#pose[2]), seconds));
    this.#pose = this.poseWithin(LEASH, x);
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
