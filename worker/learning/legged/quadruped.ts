// How a quadruped should stand, worked out from its model.
import type { Inertial } from '../../formats/robot-model.ts';
import { mapThree } from '../../math/columns.ts';
import { clamp, STANDARD_GRAVITY } from '../../math/scalar.ts';
import {
  add,
  dot,
  normalize,
  scale,
  subtract,
  toVec3,
  ZERO,
  type Vec3,
} from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import { initialPose } from '../../simulation/articulated/initial-pose.ts';
import { UnfitError } from '../controller.ts';
import { findLegs } from './find-legs.ts';
import { lengthOf, poseLeg, reach, segmentsOf, type Leg } from './leg.ts';
import { lumpedInertial } from './single-body.ts';

export interface Quadruped {
  legs: readonly Leg[];
  /** Indices in u, leg by leg, and their angles as it stands. */
  dofs: readonly number[];
  stance: readonly number[];
  /** Of the base's origin above the floor, as it stands. */
  height: number;
  /** From hip to foot as it stands. Every time and weight scales with this. */
  size: number;
  inertial: Inertial;
}

/** In seconds. Legs swing like pendulums, so every time goes with √(size / g). */
export const naturalTime = ({ size }: Quadruped): number => Math.sqrt(size / STANDARD_GRAVITY);

/** Shares of a leg's full length to stand at, best first. Weak motors need a straighter leg. */
const EXTENSIONS = [0.78, 0.82, 0.86, 0.7, 0.6];
/** On two legs, no motor should need more than this share of its limit. */
const EASY_LOAD = 0.6;
/** In rad², added to a pose whose knee points forward, to settle a tie. */
const FORWARD_KNEE = 0.05;

/** Its first hinge swings it fore and aft, like a lizard's, and not sideways. */
const sprawls = ({ hinges }: Leg): boolean => Math.abs(hinges[0].axis[2]) > Math.SQRT1_2;

/** Under the thigh's hinge, in the plane of the leg. A sprawling leg reaches out by its thigh. */
function footSpot(leg: Leg, extension: number): Vec3 {
  const [hip, thigh] = leg.hinges;
  const [upper, lower] = segmentsOf(leg);
  const top = add(
    thigh.origin,
    scale(thigh.axis, dot(thigh.axis, subtract(leg.tip, thigh.origin))),
  );
  if (!sprawls(leg)) return subtract(top, [0, 0, extension * (upper + lower)]);
  const side = Math.sign(thigh.origin[1]);
  const radius = Math.hypot(top[0] - hip.origin[0], top[1] - hip.origin[1]) + 0.8 * upper;
  const outward = scale(normalize([0.5 * Math.sign(thigh.origin[0]), side, 0]), radius);
  return [hip.origin[0] + outward[0], hip.origin[1] + outward[1], top[2] - 1.1 * extension * lower];
}

/** Of the ways to put the foot at `target`, the one nearest `usual`. A sprawling knee must be up. */
function bend(leg: Leg, target: Vec3, usual: Vec3): Vec3 | undefined {
  const inLimits = (angles: Vec3): Vec3 =>
    mapThree((k) => clamp(angles[k], leg.hinges[k].lower, leg.hinges[k].upper));
  const seeds = [0, 1.2, -1.2, 2.6, -2.6].flatMap((thigh) =>
    [0, 1.2, -1.2].map((knee) => inLimits(add(usual, [0, thigh, knee]))),
  );
  const penalty = (angles: Vec3): number => {
    const { knee } = poseLeg(leg, angles);
    const away = subtract(angles, usual);
    if (sprawls(leg)) return dot(away, away) - (100 * knee[2]) / lengthOf(leg);
    return dot(away, away) + 10 * away[0] ** 2 + (knee[0] > target[0] ? FORWARD_KNEE : 0);
  };
  const found = seeds
    .map((seed) => reach(leg, target, seed))
    .filter((angles) => angles !== undefined);
  return found.toSorted((a, b) => penalty(a) - penalty(b))[0];
}

/** The pose that the file gives, if any, which says the way that the knees bend. */
function usualAngles(system: ArticulatedSystem, dofs: number[]): number[] {
  const { model } = system;
  const nominalConfiguration = model.nominalConfiguration ?? model.keyframes?.[0]?.q;
  const { joints } = initialPose({ ...model, nominalConfiguration });
  const names = new Map(system.getJoints().map(({ name, velocityIndex }) => [velocityIndex, name]));
  return dofs.map((dof) => joints.get(names.get(dof)!)![0]);
}

/** On a level floor, with the feet centred under the centre of mass. */
function standAt(system: ArticulatedSystem, legs: Leg[], extension: number): Quadruped | undefined {
  const dofs = legs.flatMap(({ hinges }) => hinges.map(({ dof }) => dof));
  const spots = legs.map((leg) => footSpot(leg, extension));
  const height = Math.min(...spots.map(([, , z], i) => legs[i].foot.radius - z));
  const middle = scale(spots.reduce(add), 1 / 4);
  let stance = usualAngles(system, dofs);
  let shift = ZERO;
  for (const solve of [bend, reach, reach]) {
    const before = stance;
    const targets = spots.map(([x, y], i): Vec3 => [
      x + shift[0],
      y + shift[1],
      legs[i].foot.radius - height,
    ]);
    stance = legs.flatMap((leg, i) => solve(leg, targets[i], toVec3(before, 3 * i)) ?? []);
    if (stance.length < dofs.length) return undefined;
    shift = subtract(lumpedInertial(system, dofs, stance).com, middle);
  }
  const size = height + legs.reduce((sum, { hinges }) => sum + hinges[1].origin[2], 0) / 4;
  return { legs, dofs, stance, height, size, inertial: lumpedInertial(system, dofs, stance) };
}

/** The largest share of its limit that any motor needs, to carry half the robot on one leg. */
function loadOf({ legs, stance, inertial }: Quadruped): number {
  const shares = legs.flatMap((leg, i) =>
    poseLeg(leg, toVec3(stance, 3 * i)).jacobian.map(
      (column, k) =>
        (Math.abs(column[2]) * inertial.mass * STANDARD_GRAVITY) / 2 / leg.hinges[k].effort,
    ),
  );
  return Math.max(...shares);
}

/** Throws an `UnfitError` that says why a robot is no quadruped. */
export function deriveQuadruped(system: ArticulatedSystem): Quadruped {
  const legs = findLegs(system);
  let best: Quadruped | undefined;
  for (const extension of EXTENSIONS) {
    const tried = standAt(system, legs, extension);
    if (tried && (!best || loadOf(tried) < loadOf(best))) best = tried;
    if (best && loadOf(best) <= EASY_LOAD) break;
  }
  if (!best) throw new UnfitError("Its joints' limits do not let the feet stand under the hips.");
  if (loadOf(best) > 1)
    throw new UnfitError(
      `Its motors are too weak: on two legs, one needs ${Math.ceil(100 * loadOf(best))}% of its effort limit.`,
    );
  return best;
}

/** The stance with the base raised by `rise`, or the nearest to that which the legs can reach. */
export function raisedStance({ legs, stance }: Quadruped, rise: number): number[] {
  return legs.flatMap((leg, i) => {
    const angles = toVec3(stance, 3 * i);
    const { position } = poseLeg(leg, angles);
    for (const share of [1, 0.75, 0.5, 0.25]) {
      const found = reach(leg, subtract(position, [0, 0, share * rise]), angles);
      if (found) return found;
    }
    return angles;
  });
}
