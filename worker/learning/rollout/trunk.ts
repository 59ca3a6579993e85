// The body whose motion a command is about: a floating base, or the last link of a chain that
// slides over the ground from a fixed one, as a ballbot's does.
import {
  conjugate,
  dot,
  rotate,
  toVec3,
  type Pose,
  type Quat,
  type Vec3,
} from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import { angularVelocityOf, poseOf, velocityAt } from '../../simulation/body-access.ts';

const UP: Vec3 = [0, 0, 1];

/** The part of a rotation that is about the vertical. */
export function headingOf([w, , , z]: Quat): Quat {
  const size = Math.sqrt(w * w + z * z);
  return size > 1e-6 ? [w / size, 0, 0, z / size] : [1, 0, 0, 0];
}

export class Trunk {
  readonly #system: ArticulatedSystem;
  readonly #body: number;
  /** The body that carries it without tilting: the ball. */
  readonly #carrier: number;
  readonly #slides: { body: number; velocityIndex: number }[];
  /** The vertical, on the body's axes as it stood. */
  readonly #up: Vec3;

  /** `system` is upright. */
  constructor(system: ArticulatedSystem) {
    const { floating, bodies } = system.tree;
    const joints = floating ? [] : system.getJoints();
    const firstTurn = joints.findIndex(({ type }) => type !== 'prismatic');
    this.#system = system;
    this.#slides = firstTurn < 0 ? joints : joints.slice(0, firstTurn);
    this.#body = floating ? 0 : bodies.length - 1;
    this.#carrier = this.#slides.at(-1)?.body ?? 0;
    this.#up = rotate(conjugate(this.pose().orientation), UP);
  }

  pose(): Pose {
    return poseOf(this.#system.storage.posedBodies[this.#body]);
  }

  /** From the vertical, in rad. */
  tilt(): number {
    return Math.acos(Math.min(1, Math.max(-1, rotate(this.pose().orientation, this.#up)[2])));
  }

  /** Forward, left and yaw rate: on a floating base's own axes, or the ball's on the heading's. */
  velocity(): Vec3 {
    const { storage, tree } = this.#system;
    const { posedBodies } = storage;
    const { orientation } = this.pose();
    const toLocal = conjugate(tree.floating ? orientation : headingOf(orientation));
    const origin = toVec3(posedBodies[this.#carrier].position);
    const [forward, left] = rotate(toLocal, velocityAt(storage, this.#carrier, origin));
    return [forward, left, rotate(toLocal, angularVelocityOf(posedBodies[this.#body]))[2]];
  }

  touchesSomething(): boolean {
    if (!this.#system.tree.floating) return false;
    return this.#system
      .getContacts()
      .some((contact) => contact.getlocalBodyIndex() === 0 && !contact.isSelfCollision());
  }

  /** Adds a velocity, on the heading's axes, to every body. */
  push(velocity: Vec3): void {
    const system = this.#system;
    const change = rotate(headingOf(this.pose().orientation), velocity);
    const u = system.getGeneralizedVelocity();
    if (system.tree.floating) change.forEach((value, i) => (u[i] += value));
    for (const { body, velocityIndex } of this.#slides) {
      const { orientation } = poseOf(system.storage.posedBodies[body]);
      u[velocityIndex] += dot(change, rotate(orientation, system.tree.bodies[body].joint!.axis));
    }
    system.setGeneralizedVelocity(u);
  }
}
