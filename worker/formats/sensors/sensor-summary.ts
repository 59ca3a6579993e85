import type { SensorModel } from './sensor-model.ts';

/** What a sensor gives, in a few words: `320 × 240 pixels, 0.1 to 10 m`. */
export function sensorDetails(sensor: SensorModel): string {
  if (sensor.type === 'imu') return 'acceleration, angular velocity and orientation';
  const size =
    sensor.type === 'spinning_lidar'
      ? `${sensor.yawSamples} × ${sensor.pitchSamples} rays`
      : `${sensor.width} × ${sensor.height} pixels`;
  return `${size}, ${sensor.near} to ${sensor.far} m`;
}
