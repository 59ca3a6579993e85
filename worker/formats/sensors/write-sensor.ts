import { optionalTag, tag, type Tag } from '../xml-writer.ts';
import type { Noise, SensorModel } from './sensor-model.ts';

const noiseTag = (name: string, noise?: Noise): Tag | undefined =>
  optionalTag(name, { type: noise?.type, mean: noise?.mean, stddev: noise?.stddev });

function ownTags(sensor: SensorModel): (Tag | undefined)[] {
  if (sensor.type === 'imu') {
    const { accelerationLimit: acc_limit, angularVelocityLimit: ang_vel_limit } = sensor;
    return [
      tag('limit', { acc_limit, ang_vel_limit }),
      noiseTag('acc_noise', sensor.accelerationNoise),
      noiseTag('ang_vel_noise', sensor.angularVelocityNoise),
    ];
  }
  const { near, far, noise } = sensor;
  if (sensor.type === 'spinning_lidar') {
    const { fan, minPitch, maxPitch, clockwise } = sensor;
    return [
      tag('yaw', { samples: sensor.yawSamples, min_angle: fan?.[0], max_angle: fan?.[1] }),
      tag('pitch', { samples: sensor.pitchSamples, min_angle: minPitch, max_angle: maxPitch }),
      tag('spin', {
        direction: clockwise ? 'clockwise' : 'counter-clockwise',
        rate: sensor.spinRate,
      }),
      tag('range', { min: near, max: far }),
      noiseTag('noise', noise),
    ];
  }
  return [
    tag('camera', { horizontal_fov: sensor.horizontalFov }, [
      tag('image', { width: sensor.width, height: sensor.height }),
      tag('clip', { near, far }),
      noiseTag('noise', noise),
    ]),
  ];
}

/** As `readSensor` reads it. */
export function sensorTag(sensor: SensorModel, origin: Tag): Tag {
  const { name, link, type, updateRate: update_rate, seed, serialNumber: serial_number } = sensor;
  return tag('sensor', { name, link, type, update_rate, seed, serial_number }, [
    origin,
    optionalTag('model', { name: sensor.model }),
    ...ownTags(sensor),
  ]);
}
