// Readings as sensor_msgs, without their headers.
import type {
  CameraModel,
  ImuModel,
  Noise,
  SensorModel,
  SensorType,
} from '../../formats/sensors/sensor-model.ts';
import type { Work } from '../../simulation/sensors/capture.ts';
import type { ImuReading } from '../../simulation/sensors/imu.ts';
import { toXyz } from '../messages.ts';

export const MESSAGE_TYPES: Record<SensorType, string> = {
  imu: 'sensor_msgs/msg/Imu',
  rgb: 'sensor_msgs/msg/Image',
  depth: 'sensor_msgs/msg/Image',
  spinning_lidar: 'sensor_msgs/msg/PointCloud2',
};

/** PointField's number for it. */
const FLOAT32 = 7;
const POINT_FIELDS = ['x', 'y', 'z'].map((name, i) => ({
  name,
  offset: 4 * i,
  datatype: FLOAT32,
  count: 1,
}));
const POINT_BYTES = 4 * POINT_FIELDS.length;
const PIXELS_AT_A_TIME = 65_536;

const bytesOf = ({ buffer, byteOffset, byteLength }: Float32Array): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

function covariance(noise?: Noise): number[] {
  const variance = noise ? noise.stddev ** 2 / (noise.type === 'uniform' ? 3 : 1) : 0;
  return [variance, 0, 0, 0, variance, 0, 0, 0, variance];
}

function imuMessage(model: ImuModel, reading: ImuReading): object {
  const [w, x, y, z] = reading.orientation;
  return {
    orientation: { x, y, z, w },
    angular_velocity: toXyz(reading.angularVelocity),
    angular_velocity_covariance: covariance(model.angularVelocityNoise),
    linear_acceleration: toXyz(reading.linearAcceleration),
    linear_acceleration_covariance: covariance(model.accelerationNoise),
  };
}

function image({ width, height }: CameraModel, encoding: string, data: Uint8Array): object {
  return { width, height, encoding, step: data.length / height, data };
}

function* rgbOf(bgra: Uint8ClampedArray): Work<Uint8Array> {
  const pixels = bgra.length / 4;
  const rgb = new Uint8Array(3 * pixels);
  for (let first = 0; first < pixels; first += PIXELS_AT_A_TIME) {
    yield;
    for (let i = first, end = Math.min(first + PIXELS_AT_A_TIME, pixels); i < end; i++)
      for (let c = 0; c < 3; c++) rgb[3 * i + c] = bgra[4 * i + 2 - c];
  }
  return rgb;
}

function cloud(points: Float32Array): object {
  return {
    height: 1,
    width: points.length / 3,
    fields: POINT_FIELDS,
    point_step: POINT_BYTES,
    row_step: points.byteLength,
    data: bytesOf(points),
    is_dense: true,
  };
}

/** `reading` is that of the sensor with this model. */
export function* toMessage(model: SensorModel, reading: unknown): Work<object> {
  switch (model.type) {
    case 'imu':
      return imuMessage(model, reading as ImuReading);
    case 'rgb':
      return image(model, 'rgb8', yield* rgbOf(reading as Uint8ClampedArray));
    case 'depth':
      return image(model, '32FC1', bytesOf(reading as Float32Array));
    case 'spinning_lidar':
      return cloud(reading as Float32Array);
  }
}

/** ROS puts whole coordinates at the centres of pixels. */
export function cameraInfo({ width, height, horizontalFov }: CameraModel): object {
  const focal = width / 2 / Math.tan(horizontalFov / 2);
  const rows = [
    [focal, 0, (width - 1) / 2],
    [0, focal, (height - 1) / 2],
    [0, 0, 1],
  ];
  return {
    width,
    height,
    distortion_model: 'plumb_bob',
    d: [0, 0, 0, 0, 0],
    k: rows.flat(),
    r: [1, 0, 0, 0, 1, 0, 0, 0, 1],
    p: rows.flatMap((row) => [...row, 0]),
  };
}
