import { UnfitError } from '../learning/controller.ts';
import { deriveQuadruped, type Quadruped } from '../learning/legged/quadruped.ts';
import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import { initialPose } from '../simulation/articulated/initial-pose.ts';
import { lowerToGround } from '../simulation/stance.ts';
import type { WorldCore } from '../simulation/world/world-core.ts';

/** Bends the legs of a quadruped that stands on the ground, if its file gives them no usable stance. */
export function standToWalk(world: WorldCore, system: ArticulatedSystem): void {
  const quadruped = asQuadruped(system);
  if (!quadruped) return;
  const all = system.getJoints();
  const joints = quadruped.dofs.map((dof) => all.find((joint) => joint.velocityIndex === dof)!);
  const given = initialPose(system.model).joints;
  const angles = joints.map(({ name }) => given.get(name)![0]);
  const inLimits = joints.every(({ lower, upper }, i) => angles[i] >= lower && angles[i] <= upper);
  if (inLimits && angles.some((angle) => angle !== 0)) return;

  const q = system.getGeneralizedCoordinate();
  joints.forEach(({ coordinateIndex }, i) => (q[coordinateIndex] = quadruped.stance[i]));
  system.setGeneralizedCoordinate(q);
  lowerToGround(world, system);
}

function asQuadruped(system: ArticulatedSystem): Quadruped | undefined {
  try {
    return deriveQuadruped(system);
  } catch (error) {
    if (error instanceof UnfitError) return undefined;
    throw error;
  }
}
