// Actions with one number for each joint.
import { clamp } from '../../math/scalar.ts';
import type { JointInfo } from '../../simulation/articulated/system-state.ts';
import { setTorque, type Drive } from './drive.ts';
import {
  entryOf,
  type Numbers,
  type PositionAction,
  type Range,
  type TorqueAction,
} from './manifest-types.ts';

export function positionDrive(
  joints: readonly JointInfo[],
  settings: PositionAction,
  defaultPose: Numbers,
): Drive {
  const { kp, kd, offset = defaultPose, maxEffort = Infinity, targetRanges } = settings;
  const axes = joints.map(({ velocityIndex }) => velocityIndex);
  const ranges = joints.map(({ lower, upper }, i): Range =>
    targetRanges === 'robot' ? [lower, upper] : (targetRanges?.[i] ?? [-Infinity, Infinity]),
  );
  return {
    axes,
    write(action, motors) {
      axes.forEach((axis, i) => {
        setTorque(motors, axis, 0, entryOf(maxEffort, i));
        motors.position[axis] = clamp(entryOf(offset, i) + action[i], ...ranges[i]);
        motors.kp[axis] = entryOf(kp, i);
        motors.kd[axis] = entryOf(kd, i);
      });
    },
  };
}

export function torqueDrive(
  joints: readonly JointInfo[],
  { maxEffort = Infinity }: TorqueAction,
): Drive {
  const axes = joints.map(({ velocityIndex }) => velocityIndex);
  return {
    axes,
    write(action, motors) {
      axes.forEach((axis, i) => setTorque(motors, axis, action[i], entryOf(maxEffort, i)));
    },
  };
}
