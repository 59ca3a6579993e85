// Finds a quadruped's legs from its shape alone. No name is looked at.
import { quote } from '../../formats/problem.ts';
import { mapThree } from '../../math/columns.ts';
import {
  add,
  compose,
  cross,
  IDENTITY,
  norm,
  rotate,
  scale,
  subtract,
  transformPoint,
  ZERO,
  type Pose,
  type Vec3,
} from '../../math/spatial.ts';
import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import { boxOf, type Solid } from '../../simulation/geometry/solid.ts';
import { UnfitError } from '../controller.ts';
import { lengthOf, segmentsOf, type Foot, type Leg } from './leg.ts';

/** Points of a foot that reach this share of the farthest's way are all its tip. */
const TIP_BAND = 0.985;

/** The bodies from the base's child out to `end`. */
function chainTo({ tree }: ArticulatedSystem, end: number): number[] {
  const chain: number[] = [];
  for (let body = end; body > 0; body = tree.bodies[body].parent) chain.unshift(body);
  return chain;
}

function isLegChain({ tree }: ArticulatedSystem, chain: number[]): boolean {
  const joints = chain.map((body) => tree.bodies[body].joint!);
  return (
    joints.length === 3 &&
    joints.every(({ type, mimic }) => !mimic && (type === 'revolute' || type === 'continuous'))
  );
}

/** The leg that ends in this foot. */
function legOf(system: ArticulatedSystem, foot: Foot): Leg {
  const { tree, storage } = system;
  const chain = chainTo(system, foot.body);
  if (!isLegChain(system, chain))
    throw new UnfitError(
      `${quote(tree.bodies[foot.body].name)} is not three hinges from the base.`,
    );
  let pose: Pose = IDENTITY;
  const hinges = mapThree((k) => {
    const { origin, joint } = tree.bodies[chain[k]];
    const dof = storage.bodies[chain[k]].firstDof;
    const { lower, upper, maxEffort } = storage.dofs[dof];
    pose = compose(pose, origin);
    const axis = rotate(pose.orientation, joint!.axis);
    return { dof, origin: pose.position, axis, lower, upper, effort: maxEffort || joint!.effort };
  });
  return { hinges, foot, tip: transformPoint(pose, foot.local) };
}

/** Balls that stand for a shape's extremities. */
function extremities(solid: Solid): { centres: Vec3[]; radius: number } {
  if (solid.type === 'sphere') return { centres: [ZERO], radius: solid.radius };
  if (solid.type === 'hull') return { centres: solid.vertices, radius: 0 };
  if (solid.type === 'triangles') return extremities(solid.hull);
  if (solid.type === 'capsule' || solid.type === 'cylinder') {
    const { radius, height, type } = solid;
    // A short cylinder is a foot that stands on its rim.
    if (type === 'cylinder' && height < 2 * radius) return { centres: [ZERO], radius };
    const centres = [-0.5, 0.5].map((end): Vec3 => [0, 0, end * height]);
    return { centres, radius: type === 'capsule' ? radius : 0 };
  }
  const { half } = boxOf(solid);
  const corner = (bits: number): Vec3 => mapThree((i) => (bits & (1 << i) ? half[i] : -half[i]));
  return { centres: Array.from({ length: 8 }, (_, bits) => corner(bits)), radius: 0 };
}

/** The part of a shank's collision shapes that is farthest from the knee's axis. */
function footOf({ tree, storage }: ArticulatedSystem, body: number): Foot {
  const { name, joint } = tree.bodies[body];
  const balls = storage.plans[body].shapes.flatMap(({ solid, pose }) => {
    const { centres, radius } = extremities(solid);
    return centres.map((centre) => {
      const local = transformPoint(pose, centre);
      return { local, radius, reach: norm(cross(joint!.axis, local)) + radius };
    });
  });
  if (balls.length === 0)
    throw new UnfitError(
      `${quote(name)} has no collision shape to stand on. If that is a mesh, it may be missing.`,
    );
  const farthest = balls.reduce((a, b) => (b.reach > a.reach ? b : a));
  if (farthest.radius > 0) return { body, local: farthest.local, radius: farthest.radius };
  const tip = balls.filter(({ reach }) => reach > TIP_BAND * farthest.reach);
  const sum = tip.reduce((total, { local }) => add(total, local), ZERO);
  return { body, local: scale(sum, 1 / tip.length), radius: 0 };
}

function describeLimbs(chains: number[][]): string {
  const counts = chains.map((chain) => chain.length);
  if (counts.length === 0) return 'it has no limbs';
  if (counts.length === 1)
    return `it has one limb, with ${counts[0]} joint${counts[0] === 1 ? '' : 's'}`;
  const sizes = [...new Set(counts)].sort((a, b) => a - b).join(' or ');
  return `it has ${counts.length} limbs, with ${sizes} joint${sizes === '1' ? '' : 's'} each`;
}

/** Left front, right front, left hind and right hind, for a base with x forward and z up. */
export function findLegs(system: ArticulatedSystem): Leg[] {
  const { tree, model } = system;
  if (!tree.floating) throw new UnfitError('Its base is fixed.');
  if (model.pins?.length) throw new UnfitError('Its limbs form closed loops.');
  const parents = new Set(tree.bodies.map(({ parent }) => parent));
  const limbs = tree.bodies.flatMap((_, body) =>
    body === 0 || parents.has(body) ? [] : [chainTo(system, body)],
  );
  const chains = limbs.filter(
    (chain) =>
      isLegChain(system, chain) && limbs.every((other) => other === chain || other[0] !== chain[0]),
  );
  // A fifth may be an arm or a neck, which is mounted higher than the hips.
  const height = (chain: number[]): number => tree.bodies[chain[0]].origin.position[2];
  chains.sort((a, b) => height(a) - height(b));
  if (chains.length < 4 || (chains.length > 4 && height(chains[4]) - height(chains[3]) < 1e-3))
    throw new UnfitError(
      `Walking needs four legs with three hinges each, and ${describeLimbs(limbs)}.`,
    );

  const legs = chains.slice(0, 4).map((chain) => legOf(system, footOf(system, chain[2])));
  const stub = legs.find((leg) => !(Math.min(...segmentsOf(leg)) > 0.1 * lengthOf(leg)));
  if (stub)
    throw new UnfitError(
      `The limb that ends in ${quote(tree.bodies[stub.foot.body].name)} has no thigh or no shank.`,
    );
  return byCorner(legs);
}

function byCorner(legs: Leg[]): Leg[] {
  const hips = legs.map(({ hinges }) => hinges[1].origin);
  const middle = scale(hips.reduce(add), 1 / 4);
  const offsets = hips.map((hip) => subtract(hip, middle));
  const corners = offsets.map(([x, y]) => (x > 0 ? 0 : 2) + (y > 0 ? 0 : 1));
  const level = offsets.every(
    ([x, y, z]) =>
      Math.abs(z) < Math.max(Math.abs(x), Math.abs(y)) / 2 &&
      Math.abs(y) > 1e-4 &&
      Math.abs(x) > 1e-4,
  );
  if (new Set(corners).size < 4 || !level)
    throw new UnfitError(
      "Its hips are not at the four corners of a level base. The base's z axis must point up.",
    );
  return [0, 1, 2, 3].map((corner) => legs[corners.indexOf(corner)]);
}
