// From the single body's input to the full robot's joint torques, by inverse dynamics.
import type { Inertial } from '../../formats/robot-model.ts';
import { mapThree, solveColumns, type Columns } from '../../math/columns.ts';
import {
  add,
  conjugate,
  cross,
  dot,
  rotate,
  scale,
  subtract,
  toVec3,
  transformPoint,
  ZERO,
  type Vec3,
} from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import { poseOf } from '../../simulation/body-access.ts';
import type { MotorCommand } from '../controller.ts';
import { InputIndex } from '../generated/layout.ts';
import type { Foot } from './leg.ts';
import { inertiaColumns } from './single-body.ts';

/** The centre of a foot, in the world. */
export function footPosition({ storage }: ArticulatedSystem, { body, local }: Foot): Vec3 {
  return transformPoint(poseOf(storage.posedBodies[body]), local);
}

export interface TorqueSettings {
  /** In the order of the input's forces. */
  feet: readonly Foot[];
  /** Indices in u, in the order of the input's joint velocities. */
  dofs: readonly number[];
  inertial: Inertial;
  /** In 1/s: a joint is accelerated by this times the velocity that it lacks. */
  velocityGain: number;
}

/** A foot, on world axes. */
export interface Contact {
  /** From the base's origin to the sole. */
  arm: Vec3;
  force: Vec3;
  /** The leg's joints as indices in u, and the sole's velocity by each. */
  dofs: readonly number[];
  jacobian: Columns;
}

function contactOf(system: ArticulatedSystem, foot: Foot, force: Vec3): Contact {
  const { storage, tree } = system;
  const sole = subtract(footPosition(system, foot), [0, 0, foot.radius]);
  const knee = foot.body;
  const thigh = tree.bodies[knee].parent;
  const bodies = [tree.bodies[thigh].parent, thigh, knee];
  const jacobian = mapThree((k) => {
    const { position, orientation } = poseOf(storage.posedBodies[bodies[k]]);
    return cross(rotate(orientation, tree.bodies[bodies[k]].joint!.axis), subtract(sole, position));
  });
  const dofs = bodies.map((body) => storage.bodies[body].firstDof);
  return { arm: subtract(sole, poseOf(storage.posedBodies[0]).position), force, dofs, jacobian };
}

/** The base's part of u̇, if the single body alone felt these forces. */
function baseAcceleration(
  system: ArticulatedSystem,
  inertial: Inertial,
  contacts: Contact[],
): number[] {
  const { orientation } = poseOf(system.storage.posedBodies[0]);
  const com = rotate(orientation, inertial.com);
  const moment = contacts.reduce(
    (sum, { arm, force }) => add(sum, cross(subtract(arm, com), force)),
    ZERO,
  );
  const local = solveColumns(inertiaColumns(inertial), rotate(conjugate(orientation), moment));
  const angular = rotate(orientation, local);
  const linear = contacts.reduce(
    (sum, { force }) => add(sum, scale(force, 1 / inertial.mass)),
    toVec3(system.storage.scene.settings.gravity),
  );
  return [...add(linear, cross(com, angular)), ...angular];
}

/** τ = M u̇ + h − Σ JᵀF for one input, in stages between which u̇ and the forces may be changed. */
export class InverseDynamics {
  readonly contacts: Contact[];
  readonly acceleration: Float64Array;
  readonly #system: ArticulatedSystem;
  readonly #dofs: readonly number[];
  readonly #input: Float64Array;

  constructor(
    system: ArticulatedSystem,
    { feet, dofs, inertial, velocityGain }: TorqueSettings,
    input: Float64Array,
  ) {
    this.#system = system;
    this.#dofs = dofs;
    this.#input = input;
    this.contacts = feet.map((foot, leg) =>
      contactOf(system, foot, toVec3(input, InputIndex.Forces + 3 * leg)),
    );
    const u = system.getGeneralizedVelocity();
    this.acceleration = new Float64Array(u.length);
    this.acceleration.set(baseAcceleration(system, inertial, this.contacts));
    dofs.forEach((dof, i) => {
      this.acceleration[dof] = velocityGain * (input[InputIndex.JointVelocities + i] - u[dof]);
    });
  }

  /** M u̇ + h */
  neededForce(): Float64Array {
    const { acceleration } = this;
    const n = acceleration.length;
    const mass = this.#system.getMassMatrix();
    const force = this.#system.getNonlinearities();
    for (let i = 0; i < n; i++)
      for (let j = 0; j < n; j++) force[i] += mass[i * n + j] * acceleration[j];
    return force;
  }

  /** Writes the velocity targets and the feedforward. The gains are left to the caller. */
  write(needed: Float64Array, motors: MotorCommand): void {
    this.#dofs.forEach(
      (dof, i) => (motors.velocity[dof] = this.#input[InputIndex.JointVelocities + i]),
    );
    for (const { dofs, jacobian, force } of this.contacts)
      dofs.forEach((dof, k) => (motors.feedforward[dof] = needed[dof] - dot(jacobian[k], force)));
  }
}

/** With the forces as they are given, and every leg carried along by the base. OCS2's policies expect this. */
export function writeTorques(
  system: ArticulatedSystem,
  settings: TorqueSettings,
  input: Float64Array,
  motors: MotorCommand,
): void {
  const dynamics = new InverseDynamics(system, settings, input);
  dynamics.write(dynamics.neededForce(), motors);
}
