import type { BodyTree } from '../../worker/formats/body-tree.ts';
import { trunkOf } from '../../worker/learning/ballbot/chain.ts';
import type { Pose } from '../../worker/math/spatial.ts';
import { axisNames, bodyPoses } from '../../worker/robot/kinematics.ts';
import { fields, finite, items } from './readings.ts';

const MOST_JOINTS = 10_000;

/** A remote robot's last sound readings. One that is missing or not finite changes nothing. */
export class RemotePose {
  #base?: Pose;
  readonly #joints = new Map<string, number>();

  /** Takes a `nav_msgs/msg/Odometry`. */
  hearOdometry(message: unknown): void {
    const pose = fields(fields(fields(message).pose).pose);
    const [x, y, z] = ['x', 'y', 'z'].map((key) => finite(fields(pose.position)[key]));
    const [w, i, j, k] = ['w', 'x', 'y', 'z'].map((key) => finite(fields(pose.orientation)[key]));
    const size = Math.hypot(w, i, j, k);
    // The GPU works in single precision.
    if (!(size > 0 && Number.isFinite(size + Math.fround(Math.hypot(x, y, z))))) return;
    this.#base = { position: [x, y, z], orientation: [w / size, i / size, j / size, k / size] };
  }

  /** Takes a `sensor_msgs/msg/JointState`, which may name only some of the joints. */
  hearJoints(message: unknown): void {
    const [names, positions] = [fields(message).name, fields(message).position].map(items);
    for (let i = 0; i < Math.min(names.length, positions.length); i++) {
      const [name, position] = [names[i], finite(positions[i])];
      if (typeof name !== 'string' || !Number.isFinite(Math.fround(position))) continue;
      if (this.#joints.size < MOST_JOINTS || this.#joints.has(name))
        this.#joints.set(name, position);
    }
  }

  /** A ballbot's odometry is of its body, which its joints place. */
  #baseOf(tree: BodyTree): Pose {
    return trunkOf(tree) === 0 ? this.trunk(tree) : tree.bodies[0].origin;
  }

  trunk(tree: BodyTree): Pose {
    return this.#base ?? tree.bodies[0].origin;
  }

  /** A joint that was never heard of follows the joint that it mimics, or else is at zero. */
  bodyPoses(tree: BodyTree): Pose[] {
    const mimics = new Map(tree.bodies.map(({ joint }) => [joint?.name, joint?.mimic]));
    const axes = axisNames(tree).map((name) => {
      const { joint = name, multiplier = 0, offset = 0 } = mimics.get(name) ?? {};
      return this.#joints.get(name) ?? multiplier * (this.#joints.get(joint) ?? 0) + offset;
    });
    return bodyPoses(tree, this.#baseOf(tree), axes);
  }
}
