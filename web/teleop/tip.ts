// The end of an arm, and how fast it is led.
import type { BodyTree } from '../../worker/formats/body-tree.ts';
import { add, norm, scale, subtract, type Vec3, ZERO } from '../../worker/math/spatial.ts';

/** A finger has at most this many joints. */
const FINGER_JOINTS = 3;

export interface Tip {
  body: number;
  link: string;
  /** In the link's frame. */
  point: Vec3;
}

/** Of the longest chain: between its fingers if it ends in some, or else its last frame. */
export function findTip({ bodies }: BodyTree): Tip | undefined {
  const depths: number[] = [];
  for (const { parent } of bodies) depths.push(parent < 0 ? 0 : depths[parent] + 1);
  const last = depths.reduce((best, depth, i) => (depth > depths[best] ? i : best), 0);
  if (last === 0) return undefined;

  let body = bodies[last].parent;
  // A fork with no more joints before it than after it is a torso, and not a hand.
  for (let up = 1; up <= FINGER_JOINTS && depths[body] > up; up++, body = bodies[body].parent) {
    const palm = body;
    const roots = bodies.filter(({ parent }) => parent === palm);
    if (roots.length < 2) continue;
    const sum = roots.reduce((total, { origin }) => add(total, origin.position), ZERO);
    return { body, link: bodies[body].name, point: scale(sum, 1 / roots.length) };
  }
  const point = bodies[last].links
    .map(({ pose }) => pose.position)
    .reduce((furthest, place) => (norm(place) > norm(furthest) ? place : furthest), ZERO);
  return { body: last, link: bodies[last].name, point };
}

export function approach(from: Vec3, to: Vec3, reach: number): Vec3 {
  const gap = subtract(to, from);
  return norm(gap) <= reach ? to : add(from, scale(gap, reach / norm(gap)));
}
