// A sensor as plain data. Its frame has x forward, y left and z up.
import { IDENTITY, type Pose } from '../../math/spatial.ts';

/** Added to each value of a reading. Uniform noise lies within `stddev` of the mean. */
export interface Noise {
  type: 'gaussian' | 'uniform';
  mean: number;
  stddev: number;
}

interface SensorBase {
  /** No other sensor on its link has it. */
  name: string;
  link: string;
  /** In the link's frame. */
  origin: Pose;
  /** In Hz. */
  updateRate: number;
  /** Of the noise. By default it comes from the two names above. */
  seed?: number;
  /** What its file says of the hardware. */
  model?: string;
  serialNumber?: string;
}

export interface ImuModel extends SensorBase {
  type: 'imu';
  /** Each axis saturates at these. They may be infinite. */
  accelerationLimit: number;
  angularVelocityLimit: number;
  accelerationNoise?: Noise;
  angularVelocityNoise?: Noise;
}

export interface CameraModel<Type extends 'rgb' | 'depth' = 'rgb' | 'depth'> extends SensorBase {
  type: Type;
  width: number;
  height: number;
  horizontalFov: number;
  /** Along x. */
  near: number;
  far: number;
  /** In metres, or in a colour channel's full scale. */
  noise?: Noise;
}

export interface LidarModel extends SensorBase {
  type: 'spinning_lidar';
  yawSamples: number;
  /** The first and the last yaw of a scanner that does not spin, and sees all of them in each update. */
  fan?: readonly [number, number];
  /** From `minPitch` to `maxPitch`, both included. Upward is positive. */
  pitchSamples: number;
  minPitch: number;
  maxPitch: number;
  /** Seen from above. */
  clockwise: boolean;
  /** In turns a second. */
  spinRate: number;
  near: number;
  far: number;
  /** Along the ray. */
  noise?: Noise;
}

export type SensorModel = ImuModel | CameraModel<'rgb'> | CameraModel<'depth'> | LidarModel;
export type SensorType = SensorModel['type'];
export type SensorModelOf<Type extends SensorType> = Extract<SensorModel, { type: Type }>;

const CAMERA = {
  origin: IDENTITY,
  updateRate: 30,
  width: 320,
  height: 240,
  horizontalFov: Math.PI / 2,
  near: 0.1,
};

/** For whatever a file or a call leaves out. */
export const SENSOR_DEFAULTS: { [Type in SensorType]: Omit<SensorModelOf<Type>, 'link'> } = {
  imu: {
    type: 'imu',
    name: 'imu',
    origin: IDENTITY,
    updateRate: 200,
    accelerationLimit: Infinity,
    angularVelocityLimit: Infinity,
  },
  rgb: { type: 'rgb', name: 'color', ...CAMERA, far: 100 },
  depth: { type: 'depth', name: 'depth', ...CAMERA, far: 10 },
  spinning_lidar: {
    type: 'spinning_lidar',
    name: 'lidar',
    origin: IDENTITY,
    updateRate: 10,
    yawSamples: 512,
    pitchSamples: 16,
    minPitch: -Math.PI / 12,
    maxPitch: Math.PI / 12,
    clockwise: false,
    spinRate: 10,
    near: 0.1,
    far: 30,
  },
};
