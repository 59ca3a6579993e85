// A quadruped as one rigid body with massless legs.
import { Mat3 } from '../../math/mat3';
import { Vec3 } from '../../math/vec3';
import { Reals, Structs } from '../../memory';
import { Barrier } from '../costs';

@inline export const LEGS = 4;
@inline export const SIZE = 24;

/** Where each part of the state begins. Momenta are per unit mass, on world axes. @shared */
export enum StateIndex {
  Velocity = 0,
  AngularMomentum = 3,
  Position = 6,
  /** Yaw, pitch and roll. */
  Angles = 9,
  Joints = 12,
}

/** Where each part of the input begins. @shared */
export enum InputIndex {
  Forces = 0,
  JointVelocities = 12,
}

/** A hinge, in the base's frame with every joint at zero. @shared */
@unmanaged
export class Hinge {
  @embed origin: Vec3;

  @embed axis: Vec3;

  lower: f64;
  upper: f64;
}

/** @shared */
@unmanaged
export class Leg {
  /** In the base's frame with every joint at zero. */
  @embed foot: Vec3;

  /** The weight of its joint velocities. */
  @embed effort: Mat3;

  /** In the world: where the foot last stood. */
  @embed foothold: Vec3;

  hinges: Structs<Hinge>;
}

/** A stretch of time in which the same feet stand. The others swing from its start to its end. @shared */
@unmanaged
export class Phase {
  start: f64;
  end: f64;
  /** The sum over standing feet of 8 for the first leg, 4, 2 and 1. */
  mode: i32;

  @inline stands(leg: i32): bool {
    return (this.mode & (8 >> leg)) != 0;
  }
}

/** @shared */
@unmanaged
export class LeggedModel {
  mass: f64;
  gravity: f64;
  /** In the base's frame. */
  @embed com: Vec3;

  @embed inverseInertia: Mat3;

  /** The target at `targetTime` moves on by this forward speed, left speed and yaw rate. */
  @embed command: Vec3;

  targetTime: f64;
  /** A foot stands at z = x · ground.x + y · ground.y + ground.z. */
  @embed ground: Vec3;

  swingHeight: f64;
  liftOffSpeed: f64;
  touchDownSpeed: f64;
  /** How fast a swinging foot is led back to its height, in 1/s. */
  swingGain: f64;

  forceWeight: f64;
  friction: f64;
  /** In newtons: rounds the tip of the friction cone. */
  coneRounding: f64;
  @embed coneBarrier: Barrier;

  @embed limitBarrier: Barrier;

  legs: Structs<Leg>;
  target: Reals;
  stateWeights: Reals;
  phases: Structs<Phase>;
  phaseCount: i32;

  /** The last phase goes on for ever. */
  phaseAt(time: f64): Phase {
    let index = 0;
    while (index + 1 < this.phaseCount && this.phases[index].end <= time) index++;
    return this.phases[index];
  }
}
