// Moving the base over planted feet, for any robot that stands on three legs or more.
import type { Joint } from '../formats/robot-model.ts';
import { solveDamped } from '../math/columns.ts';
import { clamp } from '../math/scalar.ts';
import {
  compose,
  conjugate,
  cross,
  IDENTITY,
  norm,
  rotate,
  scale,
  subtract,
  transformPoint,
  ZERO,
  type Pose,
  type Quat,
  type Vec3,
} from '../math/spatial.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import { initialPose } from '../simulation/articulated/initial-pose.ts';
import { reachAlong } from '../simulation/geometry/solid.ts';
import { bodyPoses, jointMotion } from './kinematics.ts';

const DOWN: Vec3 = [0, 0, -1];
/** A limb is a leg if it ends within this share of the base's height from the floor. */
const FOOT_BAND = 0.15;
/** Sitting lowers the base by this share of its height, or until it is just off the floor. */
const SIT_DEPTH = 0.55;
const SIT_STEPS = 16;
/** Of the base's height: how near its goal a foot must come, and the damping of the search. */
const TOLERANCE = 0.002;
const DAMPING = 0.02;
const ITERATIONS = 30;
/** In rad: the largest turn of one iteration, and the bend that frees a straight knee. */
const MAX_TURN = 0.2;

interface Segment {
  origin: Pose;
  joint: Joint;
  axis: number;
  /** Whether it is a hinge that follows a position target. Others stay as they are. */
  turns: boolean;
}

interface Leg {
  segments: Segment[];
  /** The centre of the foot in the last body's frame, and in the world as the robot stands. */
  local: Vec3;
  planted: Vec3;
}

/** Poses are in a world whose origin is the standing robot's base. */
export class Legs {
  /** Joint positions from standing to sitting. Just the first, if it has no legs. */
  readonly sitPath: Float64Array[];
  /** Of the base's origin above the floor, in metres. */
  readonly height: number;
  readonly #upright: Pose;
  readonly #legs: Leg[];

  constructor(system: ArticulatedSystem, stance: Float64Array, isHeld: (axis: number) => boolean) {
    const { tree, model, storage } = system;
    this.#upright = { ...IDENTITY, orientation: initialPose(model).base.orientation };
    const poses = bodyPoses(tree, this.#upright, stance);
    const lowest = storage.plans.map(({ shapes }, body) =>
      shapes
        .map(({ solid, pose }) => ({
          pose,
          depth: reachAlong(solid, compose(poses[body], pose), DOWN),
        }))
        .reduce((a, b) => (b.depth > a.depth ? b : a), { pose: IDENTITY, depth: -Infinity }),
    );
    this.height = lowest.reduce((most, { depth }) => Math.max(most, depth), 0);

    const parents = new Set(tree.bodies.map(({ parent }) => parent));
    const legs = lowest.flatMap(({ pose: { position: local }, depth }, body): Leg[] => {
      if (parents.has(body) || depth < (1 - FOOT_BAND) * this.height) return [];
      const segments = chainTo(system, body, isHeld);
      const planted = transformPoint(poses[body], local);
      return segments.filter(({ turns }) => turns).length >= 2
        ? [{ segments, local, planted }]
        : [];
    });
    // Limbs that are pinned into loops cannot be moved one by one.
    this.#legs = tree.floating && legs.length >= 3 && !model.pins?.length ? legs : [];

    const clearance = this.height - Math.max(lowest[0].depth, 0);
    const drop = Math.min(SIT_DEPTH * this.height, (1 - FOOT_BAND) * clearance);
    this.sitPath = [stance];
    for (let step = 1; step <= SIT_STEPS && this.count > 0; step++) {
      const next = this.sitPath.at(-1)!.slice();
      if (!this.moveBase({ ...IDENTITY, position: scale(DOWN, (drop * step) / SIT_STEPS) }, next))
        break;
      this.sitPath.push(next);
    }
  }

  get count(): number {
    return this.#legs.length;
  }

  get axes(): number[] {
    return this.#legs.flatMap(({ segments }) => segments.map(({ axis }) => axis));
  }

  /** Of a base with this orientation from upright, in rad. */
  tilt(orientation: Quat): number {
    const down = rotate(orientation, rotate(conjugate(this.#upright.orientation), DOWN));
    return Math.acos(clamp(-down[2], -1, 1));
  }

  /** Turns the joints in `axes` until the base is displaced by `shift`. Returns whether it got there. */
  moveBase(shift: Pose, axes: Float64Array): boolean {
    const base = compose(shift, this.#upright);
    return this.#legs.every(
      (leg) => this.#reach(leg, base, axes) || this.#bendAndReach(leg, base, axes),
    );
  }

  /** A straight leg has no motion that shortens it, so its knee is first bent toward its wider range. */
  #bendAndReach(leg: Leg, base: Pose, axes: Float64Array): boolean {
    const { axis, joint } = leg.segments.findLast(({ turns }) => turns)!;
    axes[axis] += joint.upper - axes[axis] > axes[axis] - joint.lower ? MAX_TURN : -MAX_TURN;
    return this.#reach(leg, base, axes);
  }

  #reach({ segments, local, planted }: Leg, base: Pose, axes: Float64Array): boolean {
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      let pose = base;
      const frames = segments.map(
        ({ origin, joint, axis }) =>
          (pose = compose(compose(pose, origin), jointMotion(joint, axes, axis))),
      );
      const foot = transformPoint(pose, local);
      const error = subtract(planted, foot);
      if (iteration > 0 && norm(error) < TOLERANCE * this.height) return true;

      const columns = segments.map(({ joint, turns }, i) =>
        turns
          ? cross(rotate(frames[i].orientation, joint.axis), subtract(foot, frames[i].position))
          : ZERO,
      );
      const changes = solveDamped(columns, DAMPING * this.height, error);
      const share = Math.min(1, MAX_TURN / Math.max(...changes.map(Math.abs)));
      segments.forEach(({ joint, axis, turns }, i) => {
        if (turns) axes[axis] = clamp(axes[axis] + share * changes[i], joint.lower, joint.upper);
      });
    }
    return false;
  }
}

function chainTo(
  system: ArticulatedSystem,
  end: number,
  isHeld: (axis: number) => boolean,
): Segment[] {
  const segments: Segment[] = [];
  for (let body = end; body > 0; body = system.tree.bodies[body].parent) {
    const { origin, joint } = system.tree.bodies[body];
    const axis = system.storage.bodies[body].firstDof;
    // A continuous joint at the end is a wheel.
    const hinge = joint!.type === 'revolute' || (joint!.type === 'continuous' && body !== end);
    segments.unshift({ origin, joint: joint!, axis, turns: hinge && isHeld(axis) });
  }
  return segments;
}
