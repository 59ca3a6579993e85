// What a standing foot and a swinging one must do.
import { square } from '../../math/scalar';
import { Vec3 } from '../../math/vec3';
import { Reals, scratch } from '../../memory';
import { Matrix } from '../matrix';
import { Terms } from '../problem';
import { BaseMotion, FootMotion } from './kinematics';
import { InputIndex, LeggedModel, Phase, StateIndex } from './model';

/** Adds the components of `v` from `first` on down a column, from `row` on. */
function addComponents(matrix: Matrix, row: i32, column: i32, v: Vec3, first: i32): void {
  for (let i = first; i < 3; i++) matrix[row + i - first][column] += v[i];
}

/** Adds a row for each component, from `first` on, of the foot's velocity v + ω × arm + J q̇. */
export function constrainVelocity(
  leg: i32,
  first: i32,
  x: Reals,
  u: Reals,
  base: BaseMotion,
  foot: FootMotion,
  terms: Terms,
  derivatives: bool,
): void {
  const row = terms.constraintCount;
  const rates = u.view<Vec3>(InputIndex.JointVelocities + 3 * leg);
  const relative = foot.jacobian.apply(scratch<Vec3>(), rates);
  const v = scratch<Vec3>().setSum(x.view<Vec3>(StateIndex.Velocity), relative);
  v.addCross(base.omega, foot.arm);
  for (let i = first; i < 3; i++) terms.constraints[terms.constraintCount++] = v[i];
  if (!derivatives) return;

  const C = terms.C;
  for (let i = 0; i < 3; i++) {
    v.clear()[i] = 1;
    addComponents(C, row, StateIndex.Velocity + i, v, first);
    v.setCross(base.mobility[i], foot.arm);
    addComponents(C, row, StateIndex.AngularMomentum + i, v, first);
    v.setCross(base.omega, v.setCross(base.eulerAxes[i], foot.arm));
    v.addCross(base.omegaByAngles[i], foot.arm).addCross(base.eulerAxes[i], relative);
    addComponents(C, row, StateIndex.Angles + i, v, first);
  }

  // A joint turns the motion of those beyond it, and moves the foot that those before it spin.
  const spin = scratch<Vec3>().copy(base.omega);
  for (let k = 0; k < 3; k++) {
    v.setCross(foot.axes[k], relative).addCross(spin, foot.jacobian[k]);
    addComponents(C, row, StateIndex.Joints + 3 * leg + k, v, first);
    addComponents(terms.D, row, InputIndex.JointVelocities + 3 * leg + k, foot.jacobian[k], first);
    spin.addScaled(foot.axes[k], rates[k]);
    relative.addScaled(foot.jacobian[k], -rates[k]);
  }
}

export function constrainForceToZero(leg: i32, u: Reals, terms: Terms, derivatives: bool): void {
  for (let i = InputIndex.Forces + 3 * leg, end = i + 3; i < end; i++) {
    if (derivatives) terms.D[terms.constraintCount][i] = 1;
    terms.constraints[terms.constraintCount++] = u[i];
  }
}

/** A height and its rate. */
@unmanaged
class Lift {
  height: f64;
  speed: f64;

  @inline set(height: f64, speed: f64): Lift {
    this.height = height;
    this.speed = speed;
    return this;
  }

  /** The cubic Hermite curve from `a` to `b`, a share `s` of the way through `duration`. */
  setBetween(a: Lift, b: Lift, duration: f64, s: f64): Lift {
    const mean = (b.height - a.height) / duration;
    const second = 3 * mean - 2 * a.speed - b.speed;
    const third = a.speed + b.speed - 2 * mean;
    return this.set(
      a.height + duration * s * (a.speed + s * (second + s * third)),
      a.speed + s * (2 * second + 3 * s * third),
    );
  }
}

/** Above the ground. The swing that is under way starts from where the foot really stood. */
function swingAt(model: LeggedModel, leg: i32, phase: Phase, time: f64): Lift {
  const half = (phase.end - phase.start) / 2;
  const progress = (time - phase.start) / half;
  const stood = phase == model.phases[0] ? clearance(model, model.legs[leg].foothold) : 0;
  const top = scratch<Lift>().set(model.swingHeight + max(stood, 0), 0);
  const end = scratch<Lift>();
  return progress < 1
    ? end.setBetween(end.set(stood, model.liftOffSpeed), top, half, progress)
    : end.setBetween(top, end.set(0, -model.touchDownSpeed), half, progress - 1);
}

@inline
function clearance(model: LeggedModel, point: Vec3): f64 {
  return point.z - (point.x * model.ground.x + point.y * model.ground.y + model.ground.z);
}

/** Makes the last row, the foot's ż, into ż − ż_ref + gain (z − z_ref). */
export function followSwing(
  model: LeggedModel,
  leg: i32,
  phase: Phase,
  time: f64,
  x: Reals,
  base: BaseMotion,
  foot: FootMotion,
  terms: Terms,
  derivatives: bool,
): void {
  const row = terms.constraintCount - 1;
  const wanted = swingAt(model, leg, phase, time);
  const v = scratch<Vec3>().setSum(x.view<Vec3>(StateIndex.Position), foot.position);
  terms.constraints[row] += model.swingGain * (clearance(model, v) - wanted.height) - wanted.speed;
  if (!derivatives) return;

  const C = terms.C[row];
  const pull = scratch<Vec3>().set(-model.ground.x, -model.ground.y, 1).scale(model.swingGain);
  for (let i = 0; i < 3; i++) {
    C[StateIndex.Position + i] += pull[i];
    C[StateIndex.Angles + i] += pull.dot(v.setCross(base.eulerAxes[i], foot.position));
    C[StateIndex.Joints + 3 * leg + i] += pull.dot(foot.jacobian[i]);
  }
}

/** A barrier on h = μ F_z − √(F_x² + F_y² + ε²). */
export function keepInCone(
  model: LeggedModel,
  leg: i32,
  u: Reals,
  terms: Terms,
  derivatives: bool,
): void {
  const first = InputIndex.Forces + 3 * leg;
  const force = u.view<Vec3>(first);
  const tangential = sqrt(square(force.x) + square(force.y) + square(model.coneRounding));
  const h = model.friction * force.z - tangential;
  const barrier = model.coneBarrier;
  terms.cost += barrier.value(h);
  if (!derivatives) return;

  const gradient = scratch<Vec3>().set(
    -force.x / tangential,
    -force.y / tangential,
    model.friction,
  );
  terms.r.view<Vec3>(first).addScaled(gradient, barrier.slope(h));
  // The cone's own curvature is −(I − ggᵀ) / |F_t| in the tangent plane.
  const bending = -barrier.slope(h) / tangential;
  for (let i = 0; i < 3; i++) {
    const row = terms.R[first + i].view<Vec3>(first);
    row.addScaled(gradient, barrier.curvature(h) * gradient[i]);
    if (i == 2) continue;
    for (let j = 0; j < 2; j++) row[j] += bending * ((i == j ? 1 : 0) - gradient[i] * gradient[j]);
  }
}
