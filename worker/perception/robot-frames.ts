import {
  compose,
  IDENTITY,
  invert,
  type Pose,
  quatFromAxisAngle,
  rotate,
  type Vec3,
} from '../math/spatial.ts';
import { causeOf, frameName, type Header, readHeader } from './message.ts';
import {
  missingTransform,
  type Placement,
  type TransformMessage,
  TransformTree,
  type Xyz,
  type Xyzw,
} from './transform-tree.ts';

/** nav_msgs/msg/Odometry. */
export interface OdometryMessage {
  header: Header;
  child_frame_id: string;
  pose: { pose: { position: Xyz; orientation: Xyzw } };
}

/** `eye` is the sensor, or the robot for a map. */
export type Located = (Placement & { eye: Vec3 }) | { missing: string };

/** A robot's transforms, and which of its frames are the world and its body. */
export class RobotFrames {
  /** The root link of its description, which stands at the origin until there is odometry. */
  rootLink?: string;
  readonly #tree = new TransformTree();
  /** Odometry's own, which is kept apart so that it never contradicts a published transform. */
  readonly #measured = new TransformTree();
  #odometry?: { world: string; body: string };
  /** Why the last refused transform was refused. */
  #refusal?: string;

  hearTransforms(message: { transforms: TransformMessage[] }, fixed: boolean): void {
    try {
      for (const transform of message.transforms)
        this.#refusal = this.#tree.add(transform, fixed) ?? this.#refusal;
    } catch (error) {
      this.#refusal = `a transform was skipped, since ${causeOf(error)}`;
    }
  }

  /** It also stands in for a transform that the robot does not publish. */
  hearOdometry(message: OdometryMessage): void {
    const { header, child_frame_id } = message;
    const [world, body] = [readHeader(message).frame, frameName(child_frame_id)];
    const { position: translation, orientation: rotation } = message.pose?.pose ?? {};
    if (!world || !body || !translation || !rotation) return;
    this.#odometry = { world, body };
    this.#measured.add({ header, child_frame_id, transform: { translation, rotation } }, false);
  }

  /** Whether `frame` stays put as the robot moves, as `map` and `odom` do. */
  isFixed(frame: string): boolean {
    return frame === '' || (!!this.#odometry && this.#tree.isAbove(frame, this.#odometry.world));
  }

  /** In the frame that the 3D view draws. What names no frame is in that one already. */
  inWorld(frame: string, time?: number): Located {
    const world = this.#odometry?.world ?? this.rootLink ?? this.#tree.rootOf(frame);
    const found = this.#lookup(world, frame || world, time);
    if (!found) return this.#missing(frame, world);
    const robot = this.isFixed(frame) && this.#lookup(world, this.#bodyFor(world));
    return { ...found, eye: (robot || found).pose.position };
  }

  /** About the robot's body: level, with x along its heading. */
  aboutRobot(frame: string, time?: number): Located {
    const body = this.#bodyFor(frame);
    const [ofBody, ofFrame] = [body, frame].map((one) => this.inWorld(one, time));
    if ('missing' in ofBody || 'missing' in ofFrame) return this.#missing(frame, body);
    const [x, y] = rotate(ofBody.pose.orientation, [1, 0, 0]);
    const level: Pose = {
      ...ofBody.pose,
      orientation: quatFromAxisAngle([0, 0, 1], Math.atan2(y, x)),
    };
    const pose = compose(invert(level), ofFrame.pose);
    return { pose, gap: ofFrame.gap, eye: this.isFixed(frame) ? IDENTITY.position : pose.position };
  }

  /** Where a sensor sits on the robot's body. */
  onBody(frame: string): Located {
    const body = this.#bodyFor(frame);
    const found = this.#tree.lookup(body, frame || body);
    return found ? { ...found, eye: found.pose.position } : this.#missing(frame, body);
  }

  /** `base_link` is REP 105's name. With nothing else to go by, it is whatever the sensor is fixed to. */
  #bodyFor(frame: string): string {
    const named = this.#tree.lookup('base_link', frame) && 'base_link';
    return this.#odometry?.body ?? this.rootLink ?? named ?? this.#tree.mountOf(frame);
  }

  #lookup(world: string, frame: string, time?: number): Placement | undefined {
    const direct = this.#tree.lookup(world, frame, time);
    if (direct || !this.#odometry) return direct;
    const { body } = this.#odometry;
    const [outer, inner] = [
      this.#measured.lookup(world, body, time),
      this.#tree.lookup(body, frame, time),
    ];
    return (
      outer &&
      inner && { pose: compose(outer.pose, inner.pose), gap: Math.max(outer.gap, inner.gap) }
    );
  }

  #missing(source: string, target: string): Located {
    return {
      missing: missingTransform(source, target) + (this.#refusal ? `, and ${this.#refusal}` : ''),
    };
  }
}
