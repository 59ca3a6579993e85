// The pose that a policy is asked to reach, moved by a velocity command. Poses are x, y and yaw.
import { clamp, sinCos } from '../../math/scalar.ts';
import { add, norm, scale, subtract, ZERO, type Vec3 } from '../../math/spatial.ts';
import { mapThree } from '../../math/columns.ts';
import type { TargetSettings } from './manifest-types.ts';

/** Turns the first two entries about the vertical. */
export function turned([x, y, yaw]: Vec3, angle: number): Vec3 {
  const [sin, cos] = sinCos(angle);
  return [cos * x - sin * y, sin * x + cos * y, yaw];
}

/** The goal moves at the command, and so makes up for what the robot loses. The target leads the goal. */
export class MovingTarget {
  readonly #settings: TargetSettings;
  #goal = ZERO;
  #commanded = false;

  constructor(settings: TargetSettings) {
    this.#settings = settings;
  }

  start(robot: Vec3): void {
    this.#goal = add(robot, turned(this.#settings.offset ?? ZERO, robot[2]));
    this.#commanded = false;
  }

  /** Makes the goal where the robot is. */
  settle(robot: Vec3): void {
    this.#goal = robot;
  }

  /** The target, within reach of the robot, whose yaw must not wrap. */
  advance(robot: Vec3, command: Vec3, seconds: number): Vec3 {
    const { lead, reach, offset = ZERO } = this.#settings;
    const commanded = norm(command) > 0;
    // What it still owes when the command ends is not made up.
    if (this.#commanded && !commanded) this.settle(robot);
    this.#commanded = commanded;

    const owed = add(turned(subtract(this.#goal, robot), -robot[2]), scale(command, seconds));
    // A robot that is carried off does not walk all the way back.
    const far = Math.hypot(reach[0], reach[1]) + Math.hypot(offset[0], offset[1]);
    const leash = commanded ? scale(reach, 0.5) : [far, far, reach[2] + Math.abs(offset[2])];
    const gap = mapThree((i) => clamp(owed[i], -leash[i], leash[i]));
    this.#goal = add(robot, turned(gap, robot[2]));
    const error = mapThree((i) => clamp(gap[i] + lead[i] * command[i], -reach[i], reach[i]));
    return add(robot, turned(error, robot[2]));
  }
}
