// The geometry of a leg with three hinges, in the base's frame.
import { mapThree, solveDamped, type Columns } from '../../math/columns.ts';
import { clamp } from '../../math/scalar.ts';
import {
  add,
  cross,
  norm,
  quatFromAxisAngle,
  rotate,
  subtract,
  type Vec3,
} from '../../math/spatial.ts';

/** With every joint at zero. */
export interface Hinge {
  /** Its index in u. */
  dof: number;
  origin: Vec3;
  axis: Vec3;
  lower: number;
  upper: number;
  effort: number;
}

/** A ball of `radius` about a point of a body. */
export interface Foot {
  body: number;
  local: Vec3;
  radius: number;
}

export interface Leg {
  hinges: readonly [hip: Hinge, thigh: Hinge, knee: Hinge];
  foot: Foot;
  /** The foot's centre with every joint at zero. */
  tip: Vec3;
}

export interface LegPose {
  position: Vec3;
  jacobian: Columns;
  knee: Vec3;
}

const ITERATIONS = 60;
/** As shares of the leg's length. */
const TOLERANCE = 1e-4;
const DAMPING = 0.01;
/** In rad, for one iteration. */
const MOST_TURN = 0.3;

/** From the knee inward, each hinge turns all that lies beyond it. */
export function poseLeg({ hinges, tip }: Leg, angles: Vec3): LegPose {
  let [position, knee] = [tip, hinges[2].origin];
  let columns: Vec3[] = [];
  for (let k = 2; k >= 0; k--) {
    const { origin, axis } = hinges[k];
    const turn = quatFromAxisAngle(axis, angles[k]);
    const arm = rotate(turn, subtract(position, origin));
    columns = [cross(axis, arm), ...columns.map((column) => rotate(turn, column))];
    position = add(origin, arm);
    knee = add(origin, rotate(turn, subtract(knee, origin)));
  }
  return { position, knee, jacobian: mapThree((k) => columns[k]) };
}

/** Of the thigh and the shank, in the plane in which the knee bends. */
export function segmentsOf({ hinges: [, thigh, knee], tip }: Leg): [thigh: number, shank: number] {
  const across = (point: Vec3): number => norm(cross(knee.axis, subtract(point, knee.origin)));
  return [across(thigh.origin), across(tip)];
}

export function lengthOf(leg: Leg): number {
  const [thigh, shank] = segmentsOf(leg);
  return thigh + shank;
}

/** Angles near `start` that put the foot at `target` within the joints' limits, by damped least squares. */
export function reach(leg: Leg, target: Vec3, start: Vec3): Vec3 | undefined {
  const length = lengthOf(leg);
  let angles = start;
  for (let i = 0; i < ITERATIONS; i++) {
    const { position, jacobian } = poseLeg(leg, angles);
    const error = subtract(target, position);
    if (i > 0 && norm(error) < TOLERANCE * length) return angles;
    const change = solveDamped(jacobian, DAMPING * length, error);
    const share = Math.min(1, MOST_TURN / Math.max(...change.map(Math.abs)));
    const before = angles;
    angles = mapThree((k) =>
      clamp(before[k] + share * change[k], leg.hinges[k].lower, leg.hinges[k].upper),
    );
  }
  return undefined;
}
