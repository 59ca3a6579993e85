// What the legged MPC means to do, for drawing.
import {
  norm,
  quatFromRpy,
  subtract,
  toVec3,
  transformPoint,
  type Vec3,
} from '../../math/spatial.ts';
import type { MotionPlan } from '../controller.ts';
import { InputIndex, StateIndex } from '../generated/layout.ts';
import { stands } from '../legged/gait.ts';
import { poseLeg, type Leg } from '../legged/leg.ts';
import type { Knot } from './solver.ts';

/** In newtons. */
const LEAST_FORCE = 1e-3;

/** Where a leg meets the floor, in the world. */
function soleAt(state: Float64Array, legs: readonly Leg[], leg: number): Vec3 {
  const [yaw, pitch, roll] = toVec3(state, StateIndex.Angles);
  const base = {
    position: toVec3(state, StateIndex.Position),
    orientation: quatFromRpy([roll, pitch, yaw]),
  };
  const { position } = poseLeg(legs[leg], toVec3(state, StateIndex.Joints + 3 * leg));
  return subtract(transformPoint(base, position), [0, 0, legs[leg].foot.radius]);
}

/** The forces are those of the input `u`, at the state `x`. */
export function leggedPlan(
  legs: readonly Leg[],
  knots: Knot[],
  x: Float64Array,
  u: Float64Array,
): MotionPlan {
  const lands = (k: number, leg: number): boolean =>
    k > 0 && stands(knots[k].mode, leg) && !stands(knots[k - 1].mode, leg);
  return {
    path: knots.map(({ state }) => toVec3(state, StateIndex.Position)),
    footholds: knots.flatMap(({ state }, k) =>
      legs.flatMap((_, leg) => (lands(k, leg) ? [soleAt(state, legs, leg)] : [])),
    ),
    forces: legs
      .map((_, leg) => ({
        point: soleAt(x, legs, leg),
        force: toVec3(u, InputIndex.Forces + 3 * leg),
      }))
      .filter(({ force }) => norm(force) > LEAST_FORCE),
  };
}
