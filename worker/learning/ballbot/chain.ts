// Knows a ballbot by its shape: from a fixed base, two slides to the ball and three hinges to the body.
import type { Body, BodyTree } from '../../formats/body-tree.ts';
import { quote } from '../../formats/problem.ts';
import type { Geometry } from '../../formats/robot-model.ts';
import { add, norm, subtract, transformPoint, type Vec3 } from '../../math/spatial.ts';

/** Indices in the tree. */
export const BALL = 2;
export const BODY = 5;

const AXES: Record<string, Vec3> = { x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] };
const CHAIN = ['x', 'y', 'z', 'y', 'x'];
/** In metres, and of a unit vector. */
const TOLERANCE = 1e-4;
/** Of the ball's radius, for a model that leaves its wheels out. It only scales their torques. */
const USUAL_WHEEL = 0.512;

/** Whether it is meant to be a ballbot, though it may be a faulty one. */
export function slidesOnFloor({ floating, bodies }: BodyTree): boolean {
  return !floating && [1, BALL].every((i) => bodies.at(i)?.joint?.type === 'prismatic');
}

/** Nothing if it is one. */
export function whyNoBallbot(tree: BodyTree): string | undefined {
  const links = tree.bodies.slice(1);
  const isChain = links.length === CHAIN.length && links.every(({ parent }, i) => parent === i);
  const turns = ({ joint }: Body): boolean => ['revolute', 'continuous'].includes(joint!.type);
  if (!slidesOnFloor(tree) || !isChain || !links.slice(BALL).every(turns))
    return 'A ballbot is a chain of five joints from a fixed base: slides along x and y, then hinges about z, y and x.';
  for (const [i, { joint, origin }] of links.entries()) {
    const name = quote(joint!.name);
    const [, ...turn] = origin.orientation;
    if (norm(turn) + norm(subtract(joint!.axis, AXES[CHAIN[i]])) > TOLERANCE)
      return `A ballbot's joint ${name} needs the axis +${CHAIN[i]}, in a frame that is not turned.`;
    if (i > BALL && norm(origin.position) > TOLERANCE)
      return `A ballbot's hinges meet at the ball's centre, and ${name} is away from it.`;
  }
  if (ballRadiusOf(tree) > 0) return undefined;
  return `A ballbot's ball needs a size. Give ${quote(tree.bodies[BALL].name)} a sphere.`;
}

export const isBallbot = (tree: BodyTree): boolean => whyNoBallbot(tree) === undefined;

/** The body that a robot is followed by: a ballbot's own, and any other's base. */
export const trunkOf = (tree: BodyTree): number => (isBallbot(tree) ? BODY : 0);

/** Indices in u of a ballbot's x, y and yaw, which are its place and no part of its posture. */
export const roamingAxes = (tree: BodyTree): number[] => (isBallbot(tree) ? [0, 1, 2] : []);

/** In the base's frame, with the slides at zero. */
export function ballCentreOf({ bodies }: BodyTree): Vec3 {
  return bodies
    .slice(1, BALL + 2)
    .map(({ origin }) => origin.position)
    .reduce(add);
}

/** That of its largest sphere, or else the height of its centre. */
export function ballRadiusOf(tree: BodyTree): number {
  const radii = shapesOf(tree.bodies[BALL]).flatMap(({ geometry }) =>
    geometry.type === 'sphere' ? geometry.radius : [],
  );
  return radii.length > 0 ? Math.max(...radii) : ballCentreOf(tree)[2];
}

/** A wheel is a cylinder of the body's whose rim meets the ball. */
export function wheelRadiusOf(tree: BodyTree): number {
  const ball = ballRadiusOf(tree);
  for (const { geometry, centre } of shapesOf(tree.bodies[BODY])) {
    if (geometry.type !== 'cylinder' || Math.hypot(centre[0], centre[1]) < ball / 2) continue;
    if (Math.abs(norm(centre) - geometry.radius - ball) < 0.02 * ball) return geometry.radius;
  }
  return USUAL_WHEEL * ball;
}

function shapesOf({ links }: Body): { geometry: Geometry; centre: Vec3 }[] {
  return links.flatMap(({ link, pose }) =>
    [...link.collisions, ...link.visuals].map(({ geometry, origin }) => ({
      geometry,
      centre: transformPoint(pose, origin.position),
    })),
  );
}
