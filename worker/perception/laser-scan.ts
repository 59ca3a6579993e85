// sensor_msgs/msg/LaserScan.
import { type Cloud, shorten } from './cloud.ts';
import { PERCEPTION_LIMITS } from './limits.ts';
import { BadMessage, checkLength, checkLimit } from './message.ts';

export interface LaserScanMessage {
  angle_min: number;
  angle_increment: number;
  range_min: number;
  range_max: number;
  ranges: ArrayLike<number>;
  intensities: ArrayLike<number>;
}

/** A range outside the scanner's limits is no echo. */
export function decodeLaserScan(scan: LaserScanMessage): Cloud {
  const { angle_min: first, angle_increment: increment, range_min, range_max, ranges } = scan;
  const { length } = ranges;
  checkLimit(length, PERCEPTION_LIMITS.cloudPoints, 'ranges');
  if (!Number.isFinite(first + length * increment))
    throw new BadMessage('its angles are not finite');
  const bright = scan.intensities.length > 0;
  if (bright) checkLength(scan.intensities.length, length, `${length} ranges`, 'intensities');

  const positions = new Float32Array(3 * length);
  const intensities = bright ? new Float32Array(length) : undefined;
  let kept = 0;
  for (let i = 0; i < length; i++) {
    const range = Math.fround(ranges[i]);
    if (!(range > 0 && range < Infinity && range >= range_min && range <= range_max)) continue;
    positions[3 * kept] = range * Math.cos(first + i * increment);
    positions[3 * kept + 1] = range * Math.sin(first + i * increment);
    if (intensities) intensities[kept] = scan.intensities[i];
    kept++;
  }
  return shorten({ positions, intensities }, kept);
}
