// The base and the feet at a state, on world axes about the base's origin.
import { Mat3 } from '../../math/mat3';
import { cosine, sinCos, sine } from '../../math/trigonometry';
import { Vec3 } from '../../math/vec3';
import { Reals, scratch } from '../../memory';
import { Leg, LeggedModel, StateIndex } from './model';

@unmanaged
export class BaseMotion {
  @embed rotation: Mat3;

  /** E: the axes of yaw, pitch and roll, so that ω = E · their rates. */
  @embed eulerAxes: Mat3;

  /** W = m R I⁻¹ Rᵀ, so that ω = W · the angular momentum per unit mass. */
  @embed mobility: Mat3;

  @embed omega: Vec3;

  /** ∂ω by yaw, pitch and roll. */
  @embed omegaByAngles: Mat3;

  @embed com: Vec3;
}

export function moveBase(model: LeggedModel, x: Reals, base: BaseMotion): void {
  const yaw = sinCos(x[StateIndex.Angles]);
  const pitch = sinCos(x[StateIndex.Angles + 1]);
  const roll = sinCos(x[StateIndex.Angles + 2]);
  const E = base.eulerAxes;
  E.x.set(0, 0, 1);
  E.y.set(-sine(yaw), cosine(yaw), 0);
  E.z.set(cosine(yaw) * cosine(pitch), sine(yaw) * cosine(pitch), -sine(pitch));

  const R = base.rotation;
  R.x.copy(E.z);
  turn(R.y.copy(E.y), E.z, roll);
  R.z.setCross(R.x, R.y);
  R.apply(base.com, model.com);

  const W = base.mobility;
  W.setProduct(R, model.inverseInertia);
  W.multiplyToSymmetric(R);
  for (let i = 0; i < 3; i++) W[i].scale(model.mass);
  const momentum = x.view<Vec3>(StateIndex.AngularMomentum);
  W.apply(base.omega, momentum);

  // Turning the base about e turns W with it: ∂ω = e × ω + W (h × e).
  for (let i = 0; i < 3; i++) {
    const column = base.omegaByAngles[i].setCross(momentum, E[i]);
    W.apply(column, column).addCross(E[i], base.omega);
  }
}

@unmanaged
export class FootMotion {
  @embed position: Vec3;

  /** From the centre of mass. */
  @embed arm: Vec3;

  @embed axes: Mat3;

  /** ∂position by the leg's joints. */
  @embed jacobian: Mat3;
}

/** A product of exponentials: from the knee inward, each hinge turns all that lies beyond it. */
export function placeFoot(leg: Leg, angles: Vec3, base: BaseMotion, foot: FootMotion): void {
  const position = foot.position.copy(leg.foot);
  for (let k = 2; k >= 0; k--) {
    const hinge = leg.hinges[k];
    const angle = sinCos(angles[k]);
    turn(position.subtract(hinge.origin), hinge.axis, angle);
    foot.axes[k].copy(hinge.axis);
    foot.jacobian[k].setCross(hinge.axis, position);
    position.add(hinge.origin);
    for (let beyond = k + 1; beyond < 3; beyond++) {
      turn(foot.axes[beyond], hinge.axis, angle);
      turn(foot.jacobian[beyond], hinge.axis, angle);
    }
  }

  const R = base.rotation;
  foot.arm.setDifference(R.apply(position, position), base.com);
  for (let k = 0; k < 3; k++) {
    R.apply(foot.axes[k], foot.axes[k]);
    R.apply(foot.jacobian[k], foot.jacobian[k]);
  }
}

/** Rodrigues' formula: v + sin θ (a × v) + (1 − cos θ) a × (a × v). */
function turn(v: Vec3, axis: Vec3, angle: v128): void {
  const once = scratch<Vec3>().setCross(axis, v);
  const twice = scratch<Vec3>().setCross(axis, once);
  v.addScaled(once, sine(angle)).addScaled(twice, 1 - cosine(angle));
}
