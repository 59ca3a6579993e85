// The `<sensor>` element of a sensor set. A URDF's `<sultana>` block has the same one.
import type { ElementReader } from '../element-reader.ts';
import { quote } from '../problem.ts';
import { readOrigin } from '../urdf/origin.ts';
import type { Noise, SensorModel, SensorType } from './sensor-model.ts';

const NOISE = ['type', 'mean', 'stddev'];
const ANGLES = ['samples', 'min_angle', 'max_angle'];

/** Every element that a sensor may hold, with its attributes. */
const VOCABULARY = new Map([
  ['origin', ['xyz', 'rpy', 'quat_xyzw', 'sultana_quat']],
  ['camera', ['horizontal_fov']],
  ['image', ['width', 'height']],
  ['clip', ['near', 'far']],
  ['data', ['type']],
  ['limit', ['acc_limit', 'ang_vel_limit']],
  ['model', ['name']],
  ['yaw', ANGLES],
  ['pitch', ANGLES],
  ['spin', ['direction', 'rate']],
  ['range', ['min', 'max']],
  ['noise', NOISE],
  ['acc_noise', NOISE],
  ['ang_vel_noise', NOISE],
  ['update_rate', []],
]);

const TYPES: Record<SensorType, SensorType> = {
  rgb: 'rgb',
  depth: 'depth',
  imu: 'imu',
  spinning_lidar: 'spinning_lidar',
};

const NOISE_TYPES = {
  gaussian: 'gaussian',
  gaussian_quantized: 'gaussian',
  uniform: 'uniform',
  none: undefined,
  no_noise: undefined,
} as const;

/** Nothing if it would add nothing. */
export function readNoise(noise?: ElementReader): Noise | undefined {
  const type = noise?.has('type') ? noise.choice('type', NOISE_TYPES) : 'gaussian';
  if (!noise || !type) return undefined;
  const [mean, stddev] = [noise.number('mean', 0), noise.nonNegative('stddev', 0)];
  return mean === 0 && stddev === 0 ? undefined : { type, mean, stddev };
}

export function readSensor(element: ElementReader, link: string): SensorModel {
  const name = element.requiredText('name');
  const sensor = element.named(name);
  const type = sensor.choice('type', TYPES);
  warnOfUnknown(sensor);
  const common = {
    name,
    link,
    origin: readOrigin(sensor),
    updateRate: sensor.positive('update_rate'),
    seed: sensor.has('seed') ? sensor.integer('seed') : undefined,
    model: sensor.child('model')?.text('name'),
    serialNumber: sensor.text('serial_number'),
  };
  if (type === 'imu') {
    const limit = sensor.child('limit');
    return {
      type,
      ...common,
      accelerationLimit: limit?.bound('acc_limit', Infinity) ?? Infinity,
      angularVelocityLimit: limit?.bound('ang_vel_limit', Infinity) ?? Infinity,
      accelerationNoise: readNoise(sensor.child('acc_noise') ?? sensor.child('noise')),
      angularVelocityNoise: readNoise(sensor.child('ang_vel_noise') ?? sensor.child('noise')),
    };
  }
  if (type === 'spinning_lidar') {
    const [yaw, pitch, spin, range] = ['yaw', 'pitch', 'spin', 'range'].map((child) =>
      sensor.requiredChild(child),
    );
    const isFan = yaw.has('min_angle') || yaw.has('max_angle');
    return {
      type,
      ...common,
      yawSamples: yaw.integer('samples'),
      fan: isFan ? [yaw.number('min_angle'), yaw.number('max_angle')] : undefined,
      pitchSamples: pitch.integer('samples'),
      minPitch: pitch.number('min_angle'),
      maxPitch: pitch.number('max_angle'),
      clockwise: spin.text('direction')?.toLowerCase() === 'clockwise',
      spinRate: spin.positive('rate'),
      near: range.nonNegative('min'),
      far: range.positive('max'),
      noise: readNoise(sensor.child('noise')),
    };
  }
  const camera = sensor.requiredChild('camera');
  const [image, clip] = [camera.requiredChild('image'), camera.requiredChild('clip')];
  return {
    type,
    ...common,
    width: image.integer('width'),
    height: image.integer('height'),
    horizontalFov: camera.positive('horizontal_fov'),
    near: clip.nonNegative('near'),
    far: clip.positive('far'),
    noise: readNoise(camera.child('noise') ?? sensor.child('noise')),
  };
}

function warnOfUnknown(parent: ElementReader): void {
  for (const child of parent.children()) {
    const { name, attributes } = child.element;
    const known = VOCABULARY.get(name);
    const stray = [...attributes.keys()].find((key) => !known?.includes(key));
    const what = known ? stray && `the attribute ${quote(stray)} of <${name}>` : `<${name}>`;
    if (what) child.warn(`${what} is not supported and is ignored`, 'Check the spelling.');
    if (name === 'camera') warnOfUnknown(child);
  }
}
