// Each sensor's last reading, as `sultana simulate` prints it.
import { toVec3 } from '../worker/math/spatial.ts';
import { DepthCamera } from '../worker/simulation/sensors/depth-camera.ts';
import { Imu } from '../worker/simulation/sensors/imu.ts';
import type { AnySensor } from '../worker/simulation/sensors/sensor-set.ts';
import { SpinningLidar } from '../worker/simulation/sensors/spinning-lidar.ts';
import { formatNumbers } from './terminal.ts';

/** Without the digits that widening adds to a 32-bit number. */
const narrow = (values: Float32Array): number[] =>
  Array.from(values, (value) => Number(value.toPrecision(8)));

const wholeTurn = (lidar: SpinningLidar): Float32Array =>
  lidar.capture()?.advance(() => false) ?? new Float32Array();

function readingOf(sensor: AnySensor): object {
  if (sensor instanceof Imu) {
    return {
      linearAcceleration: [...sensor.getLinearAcceleration()],
      angularVelocity: [...sensor.getAngularVelocity()],
      orientation: [...sensor.getOrientation()],
    };
  }
  if (sensor instanceof SpinningLidar) {
    const flat = narrow(wholeTurn(sensor));
    return { points: Array.from({ length: flat.length / 3 }, (_, i) => toVec3(flat, 3 * i)) };
  }
  const { width, height } = sensor.getProperties();
  const depth = sensor instanceof DepthCamera ? narrow(sensor.getDepthArray()) : undefined;
  return { width, height, depth };
}

export function sensorJson(sensor: AnySensor): object {
  const { name, type, link } = sensor.getProperties();
  const stamp = sensor.getUpdateTimeStamp();
  const reading = stamp >= 0 && { time: Number(stamp.toPrecision(12)), ...readingOf(sensor) };
  return { name, type, object: sensor.getCarrier().getName(), link, ...reading };
}

function describeReading(sensor: AnySensor): string {
  if (sensor.getUpdateTimeStamp() < 0) return 'none yet';
  if (sensor instanceof Imu) return `${formatNumbers([...sensor.getLinearAcceleration()])} m/s²`;
  if (sensor instanceof SpinningLidar) return `${wholeTurn(sensor).length / 3} points`;
  const { width, height } = sensor.getProperties();
  if (!(sensor instanceof DepthCamera)) return `${width} × ${height} pixels`;
  const seen = sensor.getDepthArray().filter((depth) => depth >= 0);
  const nearest = seen.reduce((least, depth) => Math.min(least, depth), Infinity);
  return seen.length > 0 ? `nearest ${formatNumbers([nearest])} m` : 'nothing in range';
}

export function sensorRow(sensor: AnySensor): string[] {
  const { name, type, link } = sensor.getProperties();
  return [`${link}/${name}`, type, describeReading(sensor)];
}
