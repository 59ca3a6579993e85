// Standing an unknown robot up: in its rest pose, on the ground, held by PD.
import { add, compose, ZERO, type Vec3 } from '../math/spatial.ts';
import type { ArticulatedSystem } from './articulated/articulated-system.ts';
import { takeRestPose } from './articulated/rest-pose.ts';
import { poseOf } from './body-access.ts';
import { Motion } from './generated/layout.ts';
import { boxAround, solidOf, type PlacedSolid } from './geometry/solid.ts';
import { fitGains } from './hold-gains.ts';
import type { WorldCore } from './world/world-core.ts';

const DOWN: Vec3 = [0, 0, -1];
/** In metres. The floor is looked for from this height. */
const CEILING = 1024;

/** The robot's solids in the world: its collision shapes, or its looks if it has none. */
function placedSolids(robot: ArticulatedSystem): PlacedSolid[] {
  const { storage, tree, model } = robot;
  return storage.posedBodies.flatMap((body, index) => {
    const looks = (): PlacedSolid[] =>
      tree.bodies[index].links.flatMap(({ link, pose }) =>
        link.visuals.flatMap(({ geometry, origin }) => {
          const solid = solidOf(geometry, model.meshes);
          return solid ? { solid, pose: compose(pose, origin) } : [];
        }),
      );
    const parts = storage.shapes.length > 0 ? storage.plans[index].shapes : looks();
    return parts.map(({ solid, pose }) => ({ solid, pose: compose(poseOf(body), pose) }));
  });
}

/** The top of whatever static thing is at (x, y); 0 if there is nothing. */
export function floorAt(world: WorldCore, robot: ArticulatedSystem, x: number, y: number): number {
  const hits = world.rayTest([x, y, CEILING], DOWN, Infinity, { closestOnly: false });
  const floor = hits.find(
    ({ object }) => object !== robot && object.storage.tree.motion === Motion.Static,
  );
  return floor?.position[2] ?? 0;
}

/** How far the robot must rise for all of it to be above the floor; negative if it hovers. */
function depthInFloor(world: WorldCore, robot: ArticulatedSystem): number {
  const boxes = placedSolids(robot).map((part) => boxAround([part]));
  if (boxes.length === 0) boxes.push({ center: robot.getPose().position, half: ZERO });
  const footprint = [
    [0, 0],
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ];
  return boxes.reduce((depth, { center, half }) => {
    const floors = footprint.map(([x, y]) =>
      floorAt(world, robot, center[0] + x * half[0], center[1] + y * half[1]),
    );
    return Math.max(depth, Math.max(...floors) - (center[2] - half[2]));
  }, -Infinity);
}

/** Bodies that overlap in the robot's usual pose were not drawn to collide, and would fight. */
function ignoreOverlaps(world: WorldCore, robot: ArticulatedSystem): void {
  world.integrate1();
  const sides = robot.getContacts().filter((contact) => contact.isSelfCollision());
  for (let i = 0; i < sides.length; i += 2) {
    robot.ignoreCollisionBetween(sides[i].getlocalBodyIndex(), sides[i + 1].getlocalBodyIndex());
  }
}

/** Makes the robot hold the pose that it is in, with gains fitted to its inertia. */
export function holdPose(robot: ArticulatedSystem): void {
  robot.setPdGains(...fitGains(robot));
  robot.setPdTarget(robot.getGeneralizedCoordinate(), new Float64Array(robot.getDOF()));
}

export interface StanceOptions {
  /** The gap to leave under the robot, in metres. */
  clearance?: number;
  /** Where to put its base, in x and y. */
  at?: readonly [number, number];
}

/**
 * Puts the robot at rest in its usual pose on whatever static ground or terrain is under it,
 * and holds it there. A fixed base is only ever raised.
 */
export function standOnGround(
  world: WorldCore,
  robot: ArticulatedSystem,
  { clearance = 0, at }: StanceOptions = {},
): void {
  takeRestPose(robot);
  if (at) robot.setBasePos([...at, robot.getBasePosition()[2]]);
  lowerToGround(world, robot, clearance);
}

/** As `standOnGround`, in the pose that the robot is in. */
export function lowerToGround(world: WorldCore, robot: ArticulatedSystem, clearance = 0): void {
  const lift = depthInFloor(world, robot) + clearance;
  if (robot.tree.floating || lift > 0)
    robot.setBasePos(add(robot.getPose().position, [0, 0, lift]));
  ignoreOverlaps(world, robot);
  holdPose(robot);
}
