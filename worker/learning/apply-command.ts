import type { ArticulatedSystem } from '../simulation/articulated/articulated-system.ts';
import type { MotorCommand } from './controller.ts';

/** Gives the engine a command's entries for `axes`, and leaves the other joints as they are. */
export function applyCommand(
  { storage }: ArticulatedSystem,
  axes: readonly number[],
  command: MotorCommand,
  [upper, lower]: readonly [upper: Float64Array, lower: Float64Array],
): void {
  const { tree, bodies, dofs, coordinateCount } = storage;
  const targetQ = tree.heap.reals(tree.targetQ, coordinateCount);
  const targetU = tree.heap.reals(tree.targetU, dofs.length);
  const feedforward = tree.heap.reals(tree.feedforward, dofs.length);
  for (const axis of axes) {
    const { firstDof, firstCoordinate } = bodies.findLast((body) => body.firstDof <= axis)!;
    targetQ[firstCoordinate + axis - firstDof] = command.position[axis];
    targetU[axis] = command.velocity[axis];
    feedforward[axis] = command.feedforward[axis];
    dofs[axis].kp = command.kp[axis];
    dofs[axis].kd = command.kd[axis];
    dofs[axis].maxEffort = Math.min(upper[axis], command.maxEffort[axis]);
    dofs[axis].minEffort = Math.max(lower[axis], -command.maxEffort[axis]);
  }
  tree.pdControl = true;
}
