// Follow a moving target, on the feet that the gait says. Footholds are left to the optimiser.
import { square } from '../../math/scalar';
import { cosine, sinCos, sine } from '../../math/trigonometry';
import { Vec3 } from '../../math/vec3';
import { Reals, scratch } from '../../memory';
import { trackInput, trackState } from '../costs';
import { createReals } from '../matrix';
import { Problem, Terms } from '../problem';
import { constrainForceToZero, constrainVelocity, followSwing, keepInCone } from './contacts';
import { addBaseFlow, addLegFlow } from './dynamics';
import { BaseMotion, FootMotion, moveBase, placeFoot } from './kinematics';
import { InputIndex, LeggedModel, LEGS, Phase, SIZE, StateIndex } from './model';

export class LeggedProblem extends Problem {
  private readonly target: Reals = createReals(SIZE);

  constructor(private readonly model: LeggedModel) {
    super(SIZE, SIZE, 4 * LEGS);
  }

  evaluate(time: f64, x: Reals, u: Reals, terms: Terms, derivatives: bool): void {
    const model = this.model;
    const phase = model.phaseAt(time);
    const base = scratch<BaseMotion>();
    const foot = scratch<FootMotion>();
    moveBase(model, x, base);
    addBaseFlow(model, x, base, terms, derivatives);
    const target = this.targetAt(time);
    for (let i = 0; i < SIZE; i++)
      trackState(terms, i, x[i] - target[i], model.stateWeights[i], derivatives);

    for (let leg = 0; leg < LEGS; leg++) {
      placeFoot(model.legs[leg], x.view<Vec3>(StateIndex.Joints + 3 * leg), base, foot);
      addLegFlow(model, leg, u, base, foot, terms, derivatives);
      this.addEffort(leg, this.shareOfWeight(phase, leg), u, terms, derivatives);
      this.keepInLimits(leg, x, terms, derivatives);
      if (phase.stands(leg)) {
        constrainVelocity(leg, 0, x, u, base, foot, terms, derivatives);
        keepInCone(model, leg, u, terms, derivatives);
      } else {
        constrainForceToZero(leg, u, terms, derivatives);
        constrainVelocity(leg, 2, x, u, base, foot, terms, derivatives);
        followSwing(model, leg, phase, time, x, base, foot, terms, derivatives);
      }
    }
  }

  guess(time: f64, u: Reals): void {
    const phase = this.model.phaseAt(time);
    for (let leg = 0; leg < LEGS; leg++)
      u[InputIndex.Forces + 3 * leg + 2] = this.shareOfWeight(phase, leg);
  }

  modeAt(time: f64): i32 {
    return this.model.phaseAt(time).mode;
  }

  nextEvent(time: f64): f64 {
    const end = this.model.phaseAt(time).end;
    return end > time ? end : Infinity;
  }

  private shareOfWeight(phase: Phase, leg: i32): f64 {
    return phase.stands(leg) ? (this.model.mass * this.model.gravity) / <f64>popcnt(phase.mode) : 0;
  }

  /** A steady command draws an arc, whose chord points along the heading at half time. */
  private targetAt(time: f64): Reals {
    const model = this.model;
    const target = this.target;
    const elapsed = time - model.targetTime;
    const turned = model.command.z * elapsed;
    const yaw = model.target[StateIndex.Angles];
    const v = scratch<Vec3>();
    target.copy(model.target, SIZE);
    target[StateIndex.Angles] += turned;
    target.view<Vec3>(StateIndex.Velocity).add(this.velocityAt(v, yaw + turned));
    const chord = elapsed * (1 - square(turned) / 24);
    target.view<Vec3>(StateIndex.Position).addScaled(this.velocityAt(v, yaw + turned / 2), chord);
    return target;
  }

  /** The commanded velocity for a heading, along the ground. */
  private velocityAt(out: Vec3, yaw: f64): Vec3 {
    const command = this.model.command;
    const heading = sinCos(yaw);
    const x = cosine(heading) * command.x - sine(heading) * command.y;
    const y = sine(heading) * command.x + cosine(heading) * command.y;
    return out.set(x, y, x * this.model.ground.x + y * this.model.ground.y);
  }

  private addEffort(leg: i32, load: f64, u: Reals, terms: Terms, derivatives: bool): void {
    for (let i = 0, first = InputIndex.Forces + 3 * leg; i < 3; i++)
      trackInput(
        terms,
        first + i,
        u[first + i] - (i == 2 ? load : 0),
        this.model.forceWeight,
        derivatives,
      );

    const first = InputIndex.JointVelocities + 3 * leg;
    const weights = this.model.legs[leg].effort;
    const gradient = weights.apply(scratch<Vec3>(), u.view<Vec3>(first));
    terms.cost += 0.5 * gradient.dot(u.view<Vec3>(first));
    if (!derivatives) return;
    terms.r.view<Vec3>(first).add(gradient);
    for (let i = 0; i < 3; i++) terms.R[first + i].view<Vec3>(first).add(weights[i]);
  }

  private keepInLimits(leg: i32, x: Reals, terms: Terms, derivatives: bool): void {
    const barrier = this.model.limitBarrier;
    for (let k = 0; k < 3; k++) {
      const i = StateIndex.Joints + 3 * leg + k;
      const hinge = this.model.legs[leg].hinges[k];
      const above = x[i] - hinge.lower;
      const below = hinge.upper - x[i];
      terms.cost += barrier.value(above) + barrier.value(below);
      if (!derivatives) continue;
      terms.q[i] += barrier.slope(above) - barrier.slope(below);
      terms.Q[i][i] += barrier.curvature(above) + barrier.curvature(below);
    }
  }
}
