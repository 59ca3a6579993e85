// Newton's and Euler's laws about the ball's centre, on world axes. With h = m c the body's first
// moment, a the centre's acceleration plus g upward, and t the wheels' torque on the body:
//
//   force    α × h + ω × (ω × h) − ẑ × t / r  =  −m p̈     along x and y
//   torque   I α + ω × I ω + h × a − t        =  −J θ̈     about each hinge
//
// Both are linear in (p̈, θ̈). So the accelerations answer the two left sides through the mass
// matrix, and each derivative answers a change in them through the same matrix.
import { Mat3 } from '../../math/mat3';
import { cosine, sinCos, sine } from '../../math/trigonometry';
import { Vec3 } from '../../math/vec3';
import { Reals, scratch } from '../../memory';
import { Matrix } from '../matrix';
import { Terms } from '../problem';
import { BallbotIndex, BallbotModel } from './model';

/** The body as it is turned, on world axes. */
@unmanaged
class Posture {
  @embed rotation: Mat3;

  /** The axes e of yaw, pitch and roll. */
  @embed hinges: Mat3;

  @embed moment: Vec3;

  @embed inertia: Mat3;

  /** Columns e × h: the force that each angle's acceleration needs. */
  @embed coupling: Mat3;

  /** The inverse of the angles' mass matrix, with the ball free to give way. */
  @embed mobility: Mat3;
}

/** What the left sides depend on, or a change in it. */
@unmanaged
class Motion {
  @embed omega: Vec3;

  @embed alpha: Vec3;

  @embed a: Vec3;
}

/** The two left sides, or a change in them. `respond` turns them into p̈ and θ̈. */
@unmanaged
class Load {
  @embed linear: Vec3;

  @embed angular: Vec3;
}

/** Fills in f, and A and B if `derivatives` are wanted. */
export function addFlow(
  model: BallbotModel,
  x: Reals,
  u: Reals,
  terms: Terms,
  derivatives: bool,
): void {
  const body = scratch<Posture>();
  const motion = scratch<Motion>();
  const load = scratch<Load>();
  const drive = scratch<Vec3>();
  const rates = x.view<Vec3>(BallbotIndex.Rates);
  turnBody(model, x.view<Vec3>(BallbotIndex.Angles), body);
  body.rotation.apply(drive, model.wheels.apply(drive, u.view<Vec3>(0)));

  rest(motion).a.z = model.gravity;
  for (let k = 0; k < 3; k++) passHinge(motion, body.hinges[k], rates[k], 0);
  loadOf(body, motion, load);
  addDrive(model, drive, load);
  respond(model, body, ontoHinges(body, load));

  const flow = terms.flow;
  flow.copy(x.view<Reals>(BallbotIndex.Velocity), BallbotIndex.Velocity);
  flow[BallbotIndex.Velocity] = load.linear.x;
  flow[BallbotIndex.Velocity + 1] = load.linear.y;
  flow.view<Vec3>(BallbotIndex.Rates).copy(load.angular);
  if (!derivatives) return;

  motion.a.add(load.linear);
  motion.alpha.add(body.hinges.apply(scratch<Vec3>(), load.angular));
  differentiateByState(model, body, motion, drive, rates, load.angular, terms.A);
  differentiateByInput(model, body, terms.B);
}

/**
 * Turning hinge k by e turns all that is beyond it. Seen from the body, it is the motion before the
 * hinge that turns, by −e. That changes the load, which then turns with the body by e.
 */
function differentiateByState(
  model: BallbotModel,
  body: Posture,
  motion: Motion,
  drive: Vec3,
  rates: Vec3,
  accelerations: Vec3,
  A: Matrix,
): void {
  const load = scratch<Load>();
  const before = rest(scratch<Motion>());
  const change = scratch<Motion>();
  const response = scratch<Load>();
  const beyond = scratch<Vec3>();
  const turned = scratch<Vec3>();
  loadOf(body, motion, load);
  load.angular.subtract(drive);

  for (let k = 0; k < 3; k++) {
    const e = body.hinges[k];
    beyond.setDifference(motion.omega, before.omega);
    change.omega.setCross(before.omega, e);
    change.alpha.setCross(before.alpha, e).addCross(change.omega, beyond);
    change.a.setCross(motion.a, e);
    varyLoad(body, motion.omega, change, response);
    response.linear.addCross(e, load.linear);
    addTraction(model, turned.setCross(e, drive), response);
    ontoHinges(body, response);
    turned.setCross(e, load.angular);
    for (let j = 0; j < k; j++) response.angular[j] += body.hinges[j].dot(turned);
    setColumn(A, BallbotIndex.Angles + k, respond(model, body, response));

    // By the hinge's rate.
    change.alpha.setSumCross(change.omega, e, beyond);
    change.omega.copy(e);
    change.a.clear();
    varyLoad(body, motion.omega, change, response);
    setColumn(A, BallbotIndex.Rates + k, respond(model, body, ontoHinges(body, response)));

    passHinge(before, e, rates[k], accelerations[k]);
  }
  for (let i = 0; i < BallbotIndex.Velocity; i++) A[i][BallbotIndex.Velocity + i] = 1;
}

function differentiateByInput(model: BallbotModel, body: Posture, B: Matrix): void {
  const response = scratch<Load>();
  for (let k = 0; k < 3; k++) {
    response.linear.clear();
    response.angular.clear();
    addDrive(model, body.rotation.apply(scratch<Vec3>(), model.wheels[k]), response);
    setColumn(B, k, respond(model, body, ontoHinges(body, response)));
  }
}

function turnBody(model: BallbotModel, angles: Vec3, body: Posture): void {
  const yaw = sinCos(angles.x);
  const pitch = sinCos(angles.y);
  const roll = sinCos(angles.z);
  const e = body.hinges;
  const R = body.rotation;
  e.x.set(0, 0, 1);
  e.y.set(-sine(yaw), cosine(yaw), 0);
  e.z.set(cosine(yaw) * cosine(pitch), sine(yaw) * cosine(pitch), -sine(pitch));
  const up = scratch<Vec3>().setCross(R.x.copy(e.z), e.y);
  R.y.setScaled(e.y, cosine(roll)).addScaled(up, sine(roll));
  R.z.setCross(R.x, R.y);

  R.apply(body.moment, model.moment);
  body.inertia.setProduct(R, model.inertia);
  body.inertia.multiplyToSymmetric(R);

  // The Schur complement Eᵀ I E + J − Cᵀ m⁻¹ C, which is symmetric.
  const mass = scratch<Mat3>();
  const v = scratch<Vec3>();
  for (let k = 0; k < 3; k++) body.coupling[k].setCross(e[k], body.moment);
  for (let k = 0; k < 3; k++) {
    e.applyTransposed(mass[k], body.inertia.apply(v, e[k]));
    mass[k].subtract(body.coupling.applyTransposed(v, perMass(model, v, body.coupling[k])));
    mass[k][k] += model.armature[k];
  }
  const inverse = 1 / body.mobility.setCofactors(mass);
  for (let k = 0; k < 3; k++) body.mobility[k].scale(inverse);
}

@inline
function rest(motion: Motion): Motion {
  motion.omega.clear();
  motion.alpha.clear();
  motion.a.clear();
  return motion;
}

/** From the motion of the link before a hinge to that of the link after it. */
@inline
function passHinge(motion: Motion, e: Vec3, rate: f64, acceleration: f64): void {
  const spin = scratch<Vec3>().setScaled(e, rate);
  motion.alpha.addCross(motion.omega, spin).addScaled(e, acceleration);
  motion.omega.add(spin);
}

/** Without the wheels. */
function loadOf(body: Posture, motion: Motion, out: Load): void {
  loadOfAcceleration(body, motion, out);
  addWhirl(body, motion.omega, motion.omega, out);
}

function varyLoad(body: Posture, omega: Vec3, change: Motion, out: Load): void {
  loadOfAcceleration(body, change, out);
  addWhirl(body, change.omega, omega, out);
  addWhirl(body, omega, change.omega, out);
}

@inline
function loadOfAcceleration(body: Posture, motion: Motion, out: Load): void {
  out.linear.setCross(motion.alpha, body.moment);
  body.inertia.apply(out.angular, motion.alpha).addCross(body.moment, motion.a);
}

/** Adds v × (w × h) and v × I w. */
@inline
function addWhirl(body: Posture, v: Vec3, w: Vec3, out: Load): void {
  out.linear.addCross(v, scratch<Vec3>().setCross(w, body.moment));
  out.angular.addCross(v, body.inertia.apply(scratch<Vec3>(), w));
}

@inline
function addDrive(model: BallbotModel, torque: Vec3, out: Load): void {
  addTraction(model, torque, out);
  out.angular.subtract(torque);
}

/** The ball feels the opposite of a torque on the body, and the floor turns that into a force. */
@inline
function addTraction(model: BallbotModel, torque: Vec3, out: Load): void {
  out.linear.x += torque.y / model.ballRadius;
  out.linear.y -= torque.x / model.ballRadius;
}

@inline
function ontoHinges(body: Posture, load: Load): Load {
  body.hinges.applyTransposed(load.angular, load.angular);
  return load;
}

/** Replaces a force and the hinges' torques by the accelerations that cancel them. */
function respond(model: BallbotModel, body: Posture, load: Load): Load {
  const v = scratch<Vec3>();
  body.coupling.applyTransposed(v, perMass(model, v, load.linear)).subtract(load.angular);
  body.mobility.apply(load.angular, v);
  perMass(model, load.linear, body.coupling.transform(v, load.linear, load.angular)).scale(-1);
  return load;
}

@inline
function perMass(model: BallbotModel, out: Vec3, force: Vec3): Vec3 {
  return out.setLanes(f64x2.mul(force.xy, model.inverseMass.xy), 0);
}

@inline
function setColumn(matrix: Matrix, column: i32, response: Load): void {
  matrix[BallbotIndex.Velocity][column] = response.linear.x;
  matrix[BallbotIndex.Velocity + 1][column] = response.linear.y;
  matrix.addColumn(BallbotIndex.Rates, column, response.angular);
}
