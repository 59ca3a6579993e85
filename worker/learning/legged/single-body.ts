// A quadruped as one rigid body with massless legs, and the state that describes it.
import { combineInertials, transformInertial } from '../../formats/inertia.ts';
import type { Inertial } from '../../formats/robot-model.ts';
import { applyColumns, mapThree, type Columns } from '../../math/columns.ts';
import {
  add,
  conjugate,
  cross,
  IDENTITY,
  rotate,
  scale,
  toQuat,
  toVec3,
  type Quat,
  type Vec3,
} from '../../math/spatial.ts';
import { bodyPoses } from '../../robot/kinematics.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import { StateIndex } from '../generated/layout.ts';

/** Of the state, and of the input: four forces on world axes, then twelve joint velocities. */
export const LEGGED_SIZE = 24;

/** The whole robot's, in the base's frame, with the joints `dofs` at `angles` and the others as they are. */
export function lumpedInertial(
  system: ArticulatedSystem,
  dofs: readonly number[],
  angles: ArrayLike<number>,
): Inertial {
  const q = system.getGeneralizedCoordinate();
  const axes = new Float64Array(system.getDOF());
  for (const { type, coordinateIndex, velocityIndex } of system.getJoints())
    if (type !== 'spherical' && type !== 'floating') axes[velocityIndex] = q[coordinateIndex];
  dofs.forEach((dof, i) => (axes[dof] = angles[i]));
  const poses = bodyPoses(system.tree, IDENTITY, axes);
  return combineInertials(
    system.storage.bodies.map(({ mass, localCom, localInertia }, body) =>
      transformInertial(poses[body], { mass, com: toVec3(localCom), inertia: [...localInertia] }),
    ),
  );
}

export const inertiaColumns = ({ inertia }: Inertial): Columns =>
  mapThree((i) => toVec3(inertia, 3 * i));

/** Yaw, pitch and roll, for R = Rz Ry Rx. The yaw is unwrapped to be nearest `nearYaw`. */
function eulerAngles([w, x, y, z]: Quat, nearYaw = 0): Vec3 {
  const yaw = Math.atan2(2 * (w * z + x * y), 1 - 2 * (y * y + z * z));
  const pitch = Math.asin(Math.max(-1, Math.min(1, 2 * (w * y - x * z))));
  const roll = Math.atan2(2 * (w * x + y * z), 1 - 2 * (x * x + y * y));
  return [yaw + 2 * Math.PI * Math.round((nearYaw - yaw) / (2 * Math.PI)), pitch, roll];
}

/** What a policy observes: the state less the target, with the momenta and the position on the base's axes. */
export function leggedError(
  x: Float64Array,
  target: Float64Array,
  orientation: Quat,
): Float64Array {
  const error = x.map((value, i) => value - target[i]);
  for (const at of [StateIndex.Velocity, StateIndex.AngularMomentum, StateIndex.Position])
    error.set(rotate(conjugate(orientation), toVec3(error, at)), at);
  return error;
}

/** Reads the state of `StateIndex` from a simulated robot, with the joints `dofs` in that order. */
export class StateReader {
  readonly #system: ArticulatedSystem;
  readonly #inertial: Inertial;
  readonly #coordinates: number[];

  constructor(system: ArticulatedSystem, dofs: readonly number[], inertial: Inertial) {
    const joints = system.getJoints();
    this.#system = system;
    this.#inertial = inertial;
    this.#coordinates = dofs.map(
      (dof) => joints.find((joint) => joint.velocityIndex === dof)!.coordinateIndex,
    );
  }

  /** The yaw goes on from the one that `x` holds. */
  read(x: Float64Array): Float64Array {
    const { mass, com } = this.#inertial;
    const [q, u] = this.#system.getState();
    const orientation = toQuat(q, 3);
    const omega = toVec3(u, 3);
    const momentum = applyColumns(
      inertiaColumns(this.#inertial),
      rotate(conjugate(orientation), omega),
    );
    x.set(add(toVec3(u), cross(omega, rotate(orientation, com))), StateIndex.Velocity);
    x.set(scale(rotate(orientation, momentum), 1 / mass), StateIndex.AngularMomentum);
    x.set(toVec3(q), StateIndex.Position);
    x.set(eulerAngles(orientation, x[StateIndex.Angles]), StateIndex.Angles);
    this.#coordinates.forEach((coordinate, i) => (x[StateIndex.Joints + i] = q[coordinate]));
    return x;
  }
}
