// The joints of a robot that can be jogged, and the tip that they carry.
import type { BodyTree } from '../formats/body-tree.ts';
import { add, norm, transformPoint, type Vec3 } from '../math/spatial.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';

/** A point in a body's frame. */
export interface Tip {
  body: number;
  point: Vec3;
}

/**
 * The end of the longest chain of jogged joints, short of any fingers, and that chain's length in metres.
 * The point is the farthest link that is fixed to that body, or else as far again as its centre of mass.
 */
export function findTip(
  { bodies }: BodyTree,
  isJogged: (body: number) => boolean,
): Tip & { reach: number } {
  const depths = [0];
  const children = bodies.map(() => 0);
  for (const [body, { parent }] of bodies.entries()) {
    if (parent < 0) continue;
    depths[body] = depths[parent] + Number(isJogged(body));
    children[parent]++;
  }
  const chain: number[] = [];
  const deepest = depths.indexOf(depths.reduce((a, b) => Math.max(a, b)));
  for (let body = deepest; body > 0; body = bodies[body].parent) chain.push(body);
  const body = chain.findLast((one) => depths[one] > 2 && children[one] > 1) ?? deepest;

  const { links, inertial } = bodies[body];
  const point = links
    .map(({ pose }) => pose.position)
    .reduce((a, b) => (norm(b) > norm(a) ? b : a), add(inertial.com, inertial.com));
  const moved = chain.filter((one) => depths[one] > 1 && depths[one] <= depths[body]);
  const reach = moved.reduce((sum, one) => sum + norm(bodies[one].origin.position), norm(point));
  return { body, point, reach };
}

export function tipOnLink({ tree }: ArticulatedSystem, link: string, point: Vec3): Tip | undefined {
  const frame = tree.frames.find(({ linkName }) => linkName === link);
  return frame && { body: frame.body, point: transformPoint(frame.pose, point) };
}
