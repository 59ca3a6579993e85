// A ballbot: a ball that slides in x and y, and a body that turns about the ball's centre.
import { Mat3 } from '../../math/mat3';
import { Vec3 } from '../../math/vec3';
import { Reals } from '../../memory';

/** Where each part of the state begins. The input is the three wheels' torques. @shared */
export enum BallbotIndex {
  /** The ball's x and y. */
  Position = 0,
  /** Yaw, pitch and roll, for R = Rz Ry Rx. */
  Angles = 2,
  Velocity = 5,
  /** Of the angles. */
  Rates = 7,
  Size = 10,
}

/** @shared */
@unmanaged
export class BallbotModel {
  /** Of all that moves along x, and along y. The third is zero, since the floor holds the ball. */
  @embed inverseMass: Vec3;

  /** The body's mass times its centre, and its inertia, about the ball's centre on its own axes. */
  @embed moment: Vec3;

  @embed inertia: Mat3;

  /** The inertia that each angle has besides the body's. */
  @embed armature: Vec3;

  /** A column for each wheel: the torque on the body, on its own axes, for one of the wheel's. */
  @embed wheels: Mat3;

  ballRadius: f64;
  gravity: f64;

  /** The target at `targetTime` moves on by this forward speed, left speed and yaw rate. */
  @embed pace: Vec3;

  /** x, y and yaw. */
  @embed target: Vec3;

  targetTime: f64;
  inputWeight: f64;
  stateWeights: Reals;
}
