import type { ArticulatedSystem } from '../../simulation/articulated/articulated-system.ts';
import type { JointInfo } from '../../simulation/articulated/system-state.ts';
import { entryOf, type PolicyManifest } from './manifest-types.ts';

/** Gives the joints the values of a policy's training in place of their own, and returns the undoing. */
export function applyTrainingPhysics(
  { storage }: ArticulatedSystem,
  joints: readonly JointInfo[],
  { physics = {}, action }: PolicyManifest,
): () => void {
  // Models often give a motor's kd as joint damping, which the policy's own kd would double.
  const { armature, friction, damping = action.kind === 'position' ? 0 : undefined } = physics;
  const settings = [
    ['rotorInertia', armature],
    ['friction', friction],
    ['damping', damping],
  ] as const;
  const changes = settings.flatMap(([field, values]) =>
    values === undefined
      ? []
      : joints.map(({ velocityIndex }, i) => {
          const dof = storage.dofs[velocityIndex];
          return { dof, field, before: dof[field], after: entryOf(values, i) };
        }),
  );
  const set = (which: 'before' | 'after'): void => {
    for (const change of changes) change.dof[change.field] = change[which];
    storage.invalidate();
  };
  set('after');
  return () => set('before');
}
