// A ballbot's figures, its state, and what its wheels do to the five joints that stand for it.
import { combineInertials } from '../../formats/inertia.ts';
import type { Inertial } from '../../formats/robot-model.ts';
import { applyColumns, mapThree, type Columns } from '../../math/columns.ts';
import { sinCos } from '../../math/scalar.ts';
import { quatFromRpy, rotate, scale, toVec3, type Vec3 } from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import { ControlFailure, UnfitError, type MotorCommand } from '../controller.ts';
import { BallbotIndex } from '../generated/layout.ts';
import { ballRadiusOf, BODY, wheelRadiusOf, whyNoBallbot } from './chain.ts';

/** Indices in u: x, y, yaw, pitch and roll. */
export const BALLBOT_AXES = [0, 1, 2, 3, 4] as const;

/** In rad. No wheel would keep its grip past this. */
const MOST_TILT = 1;

export interface Ballbot {
  ballRadius: number;
  wheelRadius: number;
  /** The torque on the body, on its own axes, for 1 N·m at each wheel. */
  wheels: Columns;
  /** Of all that moves along x, and along y. */
  masses: readonly [number, number];
  /** The body's mass times its centre, and its inertia, about the ball's centre. */
  moment: Vec3;
  inertia: Inertial['inertia'];
  /** What yaw, pitch and roll turn besides the body. */
  armature: Vec3;
}

/** Throws an `UnfitError` that says why a robot is no ballbot. */
export function deriveBallbot({ tree, storage }: ArticulatedSystem): Ballbot {
  const reason = whyNoBallbot(tree);
  if (reason) throw new UnfitError(reason);
  const { bodies } = storage;
  const { mass, localCom, localInertia } = bodies[BODY];
  const com = toVec3(localCom);
  if (!(mass * com[2] > 0))
    throw new UnfitError("A ballbot's body needs a centre of mass above the ball's centre.");

  const rotors = tree.bodies.slice(1).map(({ joint }) => joint!.rotorInertia);
  const carried = (axis: number): number =>
    bodies.slice(axis + 1).reduce((sum, body) => sum + body.mass, rotors[axis]);
  // The links between the hinges count as balls, whose inertia is the same however they are turned.
  const [yawLink, pitchLink] = [bodies[3].localInertia[8], bodies[4].localInertia[4]];
  // Two halves, at ±c, have their centre of mass at the origin and the body's inertia about it.
  const half = (side: number): Inertial => ({
    mass: mass / 2,
    com: scale(com, side),
    inertia: Array.from(localInertia, (entry) => entry / 2),
  });
  const [ballRadius, wheelRadius] = [ballRadiusOf(tree), wheelRadiusOf(tree)];
  return {
    ballRadius,
    wheelRadius,
    wheels: wheelTorques(ballRadius / wheelRadius),
    masses: [carried(0), carried(1)],
    moment: scale(com, mass),
    inertia: combineInertials([half(1), half(-1)]).inertia,
    armature: [yawLink + pitchLink + rotors[2], pitchLink + rotors[3], rotors[4]],
  };
}

/** The wheels are 120° apart, the first in front, and meet the ball 45° from its top. */
function wheelTorques(gear: number): Columns {
  return mapThree((i) => {
    const [sin, cos] = sinCos((2 * Math.PI * i) / 3);
    return scale([cos, sin, -1], gear * Math.SQRT1_2);
  });
}

/** Fills in the state of `BallbotIndex`. Fails with a `ControlFailure` if the robot has tipped over. */
export function readState(system: ArticulatedSystem, x: Float64Array): Float64Array {
  const [q, u] = system.getState();
  x.set(q);
  x.set(u, BallbotIndex.Velocity);
  const [, pitch, roll] = toVec3(x, BallbotIndex.Angles);
  if (Math.cos(pitch) * Math.cos(roll) < Math.cos(MOST_TILT))
    throw new ControlFailure('The robot has tipped over.');
  return x;
}

/** Gives the five joints the forces that the wheels' `torques` amount to, in the state `x`. */
export function writeWheelTorques(
  { wheels, ballRadius }: Ballbot,
  x: Float64Array,
  torques: ArrayLike<number>,
  motors: MotorCommand,
): void {
  const [yaw, pitch, roll] = toVec3(x, BallbotIndex.Angles);
  const onBody = applyColumns(wheels, toVec3(torques));
  const [tx, ty, tz] = rotate(quatFromRpy([roll, pitch, yaw]), onBody);
  const [sin, cos] = sinCos(yaw);
  motors.feedforward.set([-ty / ballRadius, tx / ballRadius, tz, cos * ty - sin * tx, onBody[0]]);
  for (const law of [motors.position, motors.velocity, motors.kp, motors.kd]) law.fill(0);
}
