// Joint torques that move the full robot's base as the single body's forces would move that body.
// Legs are not massless: they can be most of the robot's inertia in roll.
import { mapThree, solveColumns, solveDamped } from '../../math/columns.ts';
import { add, cross, scale, subtract, toVec3, ZERO, type Vec3 } from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import type { MotorCommand } from '../controller.ts';
import { InputIndex } from '../generated/layout.ts';
import { T } from '../mpc/legged-problem.ts';
import { mean } from './footing.ts';
import { stands } from './gait.ts';
import { baseAcceleration, footPosition, type TorqueSettings } from './torques.ts';

const AXES = mapThree((i) => mapThree((j) => Number(i === j)));

export function writeWholeBodyTorques(
  system: ArticulatedSystem,
  { feet, dofs, inertial, velocityGain }: TorqueSettings,
  input: Float64Array,
  mode: number,
  motors: MotorCommand,
): void {
  const n = system.getDOF();
  const u = system.getGeneralizedVelocity();
  const base = toVec3(system.getBasePosition());
  const forces = feet.map((_, leg) => toVec3(input, InputIndex.Forces + 3 * leg));
  const points = feet.map((foot) => subtract(footPosition(system, foot), [0, 0, foot.radius]));
  const jacobians = feet.map(({ body }, leg) => {
    const J = system.getDenseJacobian(body, points[leg]);
    return mapThree((k) => mapThree((row) => J[row * n + dofs[3 * leg + k]]));
  });
  const wanted = new Float64Array(n);
  wanted.set(baseAcceleration(system, inertial, points, forces));
  feet.forEach((_, leg) => {
    const carried = add(toVec3(wanted), cross(toVec3(wanted, 3), subtract(points[leg], base)));
    const pull = solveDamped(jacobians[leg], 0.02, carried);
    for (let k = 0; k < 3; k++) {
      const dof = dofs[3 * leg + k];
      const c = jacobians[leg][k];
      motors.velocity[dof] = input[InputIndex.JointVelocities + 3 * leg + k];
      wanted[dof] = velocityGain * (motors.velocity[dof] - u[dof]);
      if (stands(mode, leg)) wanted[dof] -= c[0] * pull[0] + c[1] * pull[1] + c[2] * pull[2];
    }
  });
  const mass = system.getMassMatrix();
  const torque = system.getNonlinearities();
  for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) torque[i] += mass[i * n + j] * wanted[j];

  const standing = [0, 1, 2, 3].filter((leg) => stands(mode, leg));
  const centre = mean(standing.map((leg) => points[leg]));
  const lacking = subtract(toVec3(torque), forces.reduce(add));
  const moment = forces.reduce(
    (sum, force, leg) => subtract(sum, cross(subtract(points[leg], centre), force)),
    add(toVec3(torque, 3), cross(subtract(base, centre), toVec3(torque))),
  );
  const arms = standing.map((leg) => subtract(points[leg], centre));
  const spin = solveDamped(
    arms.flatMap((arm) => AXES.map((axis) => cross(arm, axis))),
    T('LAM', 0.3) * Math.hypot(...arms[0]),
    moment,
  );
  standing.forEach((leg, i) => {
    forces[leg] = add(
      forces[leg],
      add(scale(lacking, T('FCL', 1) / standing.length), scale(cross(spin, arms[i]), T('FC', 1))),
    );
    const [x, y, z] = forces[leg];
    const up = Math.max(z, 0);
    const share = Math.min(1, (T('MU', 0.7) * up) / (Math.hypot(x, y) + 1e-9));
    forces[leg] = [share * x, share * y, up];
  });
  dofs.forEach((dof, i) => {
    const leg = Math.floor(i / 3);
    const c = jacobians[leg][i % 3];
    motors.feedforward[dof] =
      torque[dof] - (c[0] * forces[leg][0] + c[1] * forces[leg][1] + c[2] * forces[leg][2]);
  });
}
