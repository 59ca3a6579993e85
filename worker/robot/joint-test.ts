// Sways every joint a little, to see that it follows.
import { quote } from '../formats/problem.ts';
import type { Path } from './activity.ts';
import type { JointDrives } from './joint-drives.ts';
import { done, refused, type Outcome } from './messages.ts';
import type { Motors } from './motors.ts';

/** In rad or m: how far each joint moves, and how far from its target one may end. */
const SWAY = 0.02;
const TOLERANCE = 0.25;

export const testPath: Path = (here) =>
  [0, SWAY, -SWAY, 0].map((sway) => here.map((position) => position + sway));

export function judgeTest(drives: JointDrives, motors: Motors): Outcome {
  const [positions, targets] = [drives.positions(), drives.targets];
  const stuck = motors.all.find(
    ({ axis, mode }) =>
      mode === 'position' && Math.abs(positions[axis] - targets[axis]) > TOLERANCE,
  );
  return stuck
    ? refused(`${quote(stuck.name)} does not follow its target.`)
    : done('Every joint follows.');
}
