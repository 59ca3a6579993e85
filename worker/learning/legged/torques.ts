// From the single body's input to the full robot's joint torques, by inverse dynamics.
import type { Inertial } from '../../formats/robot-model.ts';
import { solveColumns } from '../../math/columns.ts';
import {
  add,
  conjugate,
  cross,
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

/** The base's part of u̇, if the single body alone felt these forces. */
export function baseAcceleration(
  system: ArticulatedSystem,
  inertial: Inertial,
  points: Vec3[],
  forces: Vec3[],
): number[] {
  const { position, orientation } = poseOf(system.storage.posedBodies[0]);
  const offset = rotate(orientation, inertial.com);
  const com = add(position, offset);
  const moment = forces.reduce(
    (sum, force, i) => add(sum, cross(subtract(points[i], com), force)),
    ZERO,
  );
  const angular = rotate(
    orientation,
    solveColumns(inertiaColumns(inertial), rotate(conjugate(orientation), moment)),
  );
  const gravity = toVec3(system.storage.scene.settings.gravity);
  const linear = add(scale(forces.reduce(add), 1 / inertial.mass), gravity);
  return [...add(linear, cross(offset, angular)), ...angular];
}

/**
 * Writes the velocity targets, and the feedforward τ = M u̇ + h − Σ JᵀF. The gains are left to the caller.
 * `accelerations` are those that the joints are planned to have.
 */
export function writeTorques(
  system: ArticulatedSystem,
  { feet, dofs, inertial, velocityGain }: TorqueSettings,
  input: Float64Array,
  motors: MotorCommand,
  accelerations?: Float64Array,
): void {
  const n = system.getDOF();
  const u = system.getGeneralizedVelocity();
  const forces = feet.map((_, leg) => toVec3(input, InputIndex.Forces + 3 * leg));
  const points = feet.map((foot) => subtract(footPosition(system, foot), [0, 0, foot.radius]));
  const wanted = new Float64Array(n);
  wanted.set(baseAcceleration(system, inertial, points, forces));
  dofs.forEach((dof, i) => {
    motors.velocity[dof] = input[InputIndex.JointVelocities + i];
    wanted[dof] = velocityGain * (motors.velocity[dof] - u[dof]) + (accelerations?.[i] ?? 0);
  });

  const mass = system.getMassMatrix();
  const torque = system.getNonlinearities();
  feet.forEach(({ body }, leg) => {
    const jacobian = system.getDenseJacobian(body, points[leg]);
    for (const dof of dofs)
      for (let row = 0; row < 3; row++) torque[dof] -= jacobian[row * n + dof] * forces[leg][row];
  });
  for (const dof of dofs) {
    for (let j = 0; j < n; j++) torque[dof] += mass[dof * n + j] * wanted[j];
    motors.feedforward[dof] = torque[dof];
  }
}
