// Starting states and gains for a robot, found by trying it in the world and taking it out again.
import { multiplyQuat, normalizeQuat, type Quat } from '../math/spatial.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import { standToWalk } from '../robot/walking-stance.ts';
import { holdPose, standOnGround } from '../simulation/stance.ts';
import type { WorldCore } from '../simulation/world/world-core.ts';
import type { SceneRobot } from './document.ts';
import { locateRefusal } from './live-scene.ts';
import { toModel } from './models.ts';

/** How continuous joints are driven. */
export type Wheels = 'position' | 'velocity';

/** Room under the feet of a robot that is hung by its base, in metres. */
const HANGING_CLEARANCE = 0.1;

function tryOut<T>(world: WorldCore, robot: SceneRobot, use: (system: ArticulatedSystem) => T): T {
  return locateRefusal(robot, () => {
    const system = world.addObject(toModel(robot)) as ArticulatedSystem;
    try {
      return use(system);
    } finally {
      world.removeObject(system);
    }
  });
}

/** A base fixed by hand is lifted if it has legs or wheels below it. An arm stays on the ground. */
function hasLegs(system: ArticulatedSystem): boolean {
  const heights = system.tree.bodies.map((_, body) => system.getBodyPosition(body)[2]);
  return heights.some((height) => height < heights[0] - 1e-3);
}

/** The part of a rotation that is about the vertical. */
function heading([w, , , z]: Quat): Quat {
  return Math.hypot(w, z) > 1e-6 ? normalizeQuat([w, 0, 0, z]) : [1, 0, 0, 0];
}

/** In its usual pose, at its own x and y and with its own heading, holding still. */
export function setDown(world: WorldCore, robot: SceneRobot): Partial<SceneRobot> {
  const { position, orientation } = robot.pose;
  const at = [position[0], position[1]] as const;
  return tryOut(world, robot, (system) => {
    standOnGround(world, system, { at });
    standToWalk(world, system);
    if (robot.fixedBase && hasLegs(system))
      standOnGround(world, system, { at, clearance: HANGING_CLEARANCE });
    const usual = system.getPose().orientation;
    const [w, , , z] = heading(usual);
    system.setBaseOrientation(
      multiplyQuat(multiplyQuat(heading(orientation), [w, 0, 0, -z]), usual),
    );
    const { q, u, settings, controlMode, ignoredCollisions } = system.describe();
    return { pose: system.getPose(), q, u, settings, controlMode, ignoredCollisions };
  });
}

export function fitDrives(
  world: WorldCore,
  robot: SceneRobot,
  wheels: Wheels,
): Partial<SceneRobot> {
  return tryOut(world, robot, (system) => {
    holdPose(system);
    const [kp, kd] = system.getPdGains();
    for (const { type, velocityIndex } of system.getJoints())
      if (type === 'continuous' && wheels === 'velocity') kp[velocityIndex] = 0;
    system.setPdGains(kp, kd);
    const { settings, controlMode } = system.describe();
    return { settings, controlMode };
  });
}
