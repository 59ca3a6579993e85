// ẋ = f(x, u) of the single body, and its derivatives.
import { Vec3 } from '../../math/vec3';
import { Reals, scratch } from '../../memory';
import { Matrix } from '../matrix';
import { Terms } from '../problem';
import { BaseMotion, FootMotion } from './kinematics';
import { InputIndex, LeggedModel, StateIndex } from './model';

/** Gravity, and how the base moves with its momenta: ṗ = v + c × ω, and θ̇ = E⁻¹ω. */
export function addBaseFlow(
  model: LeggedModel,
  x: Reals,
  base: BaseMotion,
  terms: Terms,
  derivatives: bool,
): void {
  const E = base.eulerAxes;
  const rates = terms.flow.view<Vec3>(StateIndex.Angles);
  terms.flow[StateIndex.Velocity + 2] -= model.gravity;
  terms.flow
    .view<Vec3>(StateIndex.Position)
    .setSumCross(x.view<Vec3>(StateIndex.Velocity), base.com, base.omega);
  E.solve(rates, base.omega);
  if (!derivatives) return;

  const A = terms.A;
  const v = scratch<Vec3>();
  for (let i = 0; i < 3; i++) {
    A[StateIndex.Position + i][StateIndex.Velocity + i] = 1;
    addThroughOmega(A, StateIndex.AngularMomentum + i, base, base.mobility[i]);

    // An angle also turns the centre of mass, and the axes of the angles after it.
    const column = StateIndex.Angles + i;
    addThroughOmega(A, column, base, base.omegaByAngles[i]);
    A.addColumn(StateIndex.Position, column, v.setCross(v.setCross(E[i], base.com), base.omega));
    v.clear();
    for (let later = i + 1; later < 3; later++) v.addScaled(E[later], rates[later]);
    E.solve(v, v.setCross(v, E[i]));
    A.addColumn(StateIndex.Angles, column, v);
  }
}

function addThroughOmega(A: Matrix, column: i32, base: BaseMotion, change: Vec3): void {
  const v = scratch<Vec3>();
  A.addColumn(StateIndex.Position, column, v.setCross(base.com, change));
  base.eulerAxes.solve(v, change);
  A.addColumn(StateIndex.Angles, column, v);
}

/** One foot's force F: v̇ = F / m and ḣ = arm × F / m. Its joints follow their velocities. */
export function addLegFlow(
  model: LeggedModel,
  leg: i32,
  u: Reals,
  base: BaseMotion,
  foot: FootMotion,
  terms: Terms,
  derivatives: bool,
): void {
  const forces = InputIndex.Forces + 3 * leg;
  const velocities = InputIndex.JointVelocities + 3 * leg;
  const joints = StateIndex.Joints + 3 * leg;
  const push = scratch<Vec3>().setScaled(u.view<Vec3>(forces), 1 / model.mass);
  terms.flow.view<Vec3>(StateIndex.Velocity).add(push);
  terms.flow.view<Vec3>(StateIndex.AngularMomentum).addCross(foot.arm, push);
  terms.flow.view<Vec3>(joints).copy(u.view<Vec3>(velocities));
  if (!derivatives) return;

  const v = scratch<Vec3>();
  for (let i = 0; i < 3; i++) {
    v.setCross(base.eulerAxes[i], foot.arm);
    terms.A.addColumn(StateIndex.AngularMomentum, StateIndex.Angles + i, v.setCross(v, push));
    terms.A.addColumn(StateIndex.AngularMomentum, joints + i, v.setCross(foot.jacobian[i], push));
    v.clear()[i] = 1 / model.mass;
    terms.B.addColumn(StateIndex.Velocity, forces + i, v);
    terms.B.addColumn(StateIndex.AngularMomentum, forces + i, v.setCross(foot.arm, v));
    terms.B[joints + i][velocities + i] = 1;
  }
}
