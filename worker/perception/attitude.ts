// sensor_msgs/msg/Imu, as an attitude indicator shows it.
import { clamp } from '../math/scalar.ts';
import {
  conjugate,
  multiplyQuat,
  NO_ROTATION,
  norm,
  type Quat,
  rotate,
  type Vec3,
} from '../math/spatial.ts';
import { BadMessage } from './message.ts';
import { readRotation, type Xyz, type Xyzw } from './transform-tree.ts';

export interface ImuMessage {
  orientation: Xyzw;
  orientation_covariance: ArrayLike<number>;
  linear_acceleration: Xyz;
}

/** In radians, by REP 103: a positive roll lowers the right side, and a positive pitch the nose. */
export interface Attitude {
  roll: number;
  pitch: number;
  /** Absent if the IMU gives no orientation, so that the others are from gravity alone. */
  yaw?: number;
}

function tilt([x, y, z]: Vec3): Attitude {
  return { roll: Math.atan2(y, z), pitch: Math.asin(clamp(-x / norm([x, y, z]), -1, 1)) };
}

/** Of the body on which the IMU sits, turned by `mount`. */
export function readAttitude(imu: ImuMessage, mount: Quat = NO_ROTATION): Attitude {
  const measured = imu.orientation_covariance[0] !== -1 && readRotation(imu.orientation);
  if (measured) {
    const body = multiplyQuat(measured, conjugate(mount));
    const [x, y] = rotate(body, [1, 0, 0]);
    return { ...tilt(rotate(conjugate(body), [0, 0, 1])), yaw: Math.atan2(y, x) };
  }
  const { x, y, z } = imu.linear_acceleration;
  const size = norm([x, y, z]);
  if (size > 0 && size < Infinity) return tilt(rotate(mount, [x, y, z]));
  throw new BadMessage('it has neither an orientation nor an acceleration');
}
