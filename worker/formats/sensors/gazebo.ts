// The sensors in a URDF's `<gazebo>` blocks, which are written in SDFormat. Their frame is ours.
import { compose, IDENTITY, quatFromRpy, scale, toVec3, type Pose } from '../../math/spatial.ts';
import type { ElementReader } from '../element-reader.ts';
import { quote } from '../problem.ts';
import { isZero, unitQuat } from '../unit.ts';
import { readNoise } from './read-sensor.ts';
import { SENSOR_DEFAULTS, type Noise, type SensorModel } from './sensor-model.ts';

/** SDFormat's own defaults. */
const CAMERA = { horizontalFov: 1.047, width: 320, height: 240, near: 0.1, far: 100 };
const YAW_SAMPLES = 640;

type Base = Pick<SensorModel, 'name' | 'link' | 'origin'> & { updateRate?: number };
type Reader = (sensor: ElementReader, base: Base) => SensorModel[];

/**
 * SDFormat keeps values in child elements. This gives the element at the end of `path` with each of
 * those as an attribute, or an empty one if there is none.
 */
export function fields(parent: ElementReader, ...path: string[]): ElementReader {
  let { element } = parent;
  for (const name of path) {
    const absent = { ...element, name, attributes: new Map(), children: [], text: '' };
    element = element.children.find((child) => child.name === name) ?? absent;
  }
  const values = element.children
    .filter(({ text }) => text.trim() !== '')
    .map(({ name, text, location }) => [name, { value: text.trim(), location }] as const);
  const attributes = new Map([...values.toReversed(), ...element.attributes]);
  return parent.about({ ...element, attributes });
}

/** What its pose says that it is relative to. */
function frameOf(parent: ElementReader): string | undefined {
  const [pose] = parent.children('pose');
  return pose?.text('relative_to') || pose?.text('frame') || undefined;
}

function readPose(parent: ElementReader, link: string): Pose {
  const values = fields(parent);
  if (!values.has('pose')) return IDENTITY;
  const pose = parent.child('pose')!;
  const frame = frameOf(parent) ?? link;
  if (frame !== link)
    pose.warn(
      `its pose is taken to be relative to ${quote(link)}, not ${quote(frame)}`,
      'Name a link.',
    );
  if (pose.text('rotation_format') === 'quat_xyzw') {
    const numbers = values.numbers('pose', 7);
    const [x, y, z, w] = numbers.slice(3);
    if (isZero([w, x, y, z])) pose.refuse('its quaternion is zero', 'Write a unit quaternion.');
    return { position: toVec3(numbers), orientation: unitQuat([w, x, y, z]) };
  }
  const numbers = values.numbers('pose', 6);
  const unit = pose.flag('degrees', false) ? Math.PI / 180 : 1;
  return { position: toVec3(numbers), orientation: quatFromRpy(scale(toVec3(numbers, 3), unit)) };
}

function readCamera(type: 'rgb' | 'depth', camera: ElementReader, base: Base): SensorModel {
  const [image, clip] = [fields(camera, 'image'), fields(camera, 'clip')];
  const ownClip = type === 'depth' ? fields(camera, 'depth_camera', 'clip') : clip;
  return {
    type,
    ...base,
    updateRate: base.updateRate ?? SENSOR_DEFAULTS[type].updateRate,
    origin: compose(base.origin, readPose(camera, base.link)),
    width: image.integer('width', CAMERA.width),
    height: image.integer('height', CAMERA.height),
    horizontalFov: camera.positive('horizontal_fov', CAMERA.horizontalFov),
    near: ownClip.nonNegative('near', clip.nonNegative('near', CAMERA.near)),
    far: ownClip.positive('far', clip.positive('far', CAMERA.far)),
    noise: readNoise(fields(camera, 'noise')),
  };
}

const color: Reader = (sensor, base) => [readCamera('rgb', fields(sensor, 'camera'), base)];
const depth: Reader = (sensor, base) => [readCamera('depth', fields(sensor, 'camera'), base)];
const depthAndColor: Reader = (sensor, base) => [
  ...depth(sensor, base),
  ...color(sensor, { ...base, name: `${base.name}_color` }),
];

const multicamera: Reader = (sensor, base) =>
  sensor.children('camera').map((camera, i) => {
    const name = `${base.name}_${camera.text('name') || i}`;
    return readCamera('rgb', fields(camera), { ...base, name });
  });

const lidar: Reader = (sensor, base) => {
  const ray = sensor.child('lidar') ?? sensor.requiredChild('ray');
  const [yaw, pitch] = ['horizontal', 'vertical'].map((way) => fields(ray, 'scan', way));
  const [fan, [minPitch, maxPitch]] = [yaw, pitch].map((angles): [number, number] => {
    const ends = [angles.number('min_angle', 0), angles.number('max_angle', 0)];
    return [Math.min(...ends), Math.max(...ends)];
  });
  const range = fields(ray, 'range');
  const updateRate = base.updateRate ?? SENSOR_DEFAULTS.spinning_lidar.updateRate;
  return [
    {
      type: 'spinning_lidar',
      ...base,
      updateRate,
      yawSamples: yaw.integer('samples', YAW_SAMPLES),
      fan,
      pitchSamples: pitch.integer('samples', 1) || 1,
      minPitch,
      maxPitch,
      clockwise: false,
      spinRate: updateRate,
      near: range.nonNegative('min', 0),
      far: range.positive('max'),
      noise: readNoise(fields(ray, 'noise')),
    },
  ];
};

/** Of the noisiest axis; or else in the older spelling, which has one for all three. */
function readImuNoise(imu: ElementReader, name: string, older: string): Noise | undefined {
  const axes = ['x', 'y', 'z'].flatMap((axis) => readNoise(fields(imu, name, axis, 'noise')) ?? []);
  const isOff = fields(imu, 'noise').text('type') === 'none';
  const [noisiest] = axes.sort((a, b) => b.stddev - a.stddev);
  return noisiest ?? (isOff ? undefined : readNoise(fields(imu, 'noise', older)));
}

const imu: Reader = (sensor, base) => [
  {
    ...SENSOR_DEFAULTS.imu,
    ...base,
    updateRate: base.updateRate ?? SENSOR_DEFAULTS.imu.updateRate,
    accelerationNoise: readImuNoise(fields(sensor, 'imu'), 'linear_acceleration', 'accel'),
    angularVelocityNoise: readImuNoise(fields(sensor, 'imu'), 'angular_velocity', 'rate'),
  },
];

const READERS: Record<string, Reader> = {
  camera: color,
  // Gazebo Classic's plugins publish a depth sensor's colour too.
  depth: (sensor, base) => (sensor.children('plugin')[0] ? depthAndColor : depth)(sensor, base),
  depth_camera: depth,
  rgbd: depthAndColor,
  rgbd_camera: depthAndColor,
  multicamera,
  ray: lidar,
  gpu_ray: lidar,
  lidar,
  gpu_lidar: lidar,
  imu,
};

/** `findLink` is asked only about a sensor that we simulate, and is told what its pose is relative to. */
export function readGazeboSensor(
  element: ElementReader,
  findLink: (frame?: string) => string,
): SensorModel[] {
  const type = element.requiredText('type').toLowerCase();
  const name = element.text('name') || type;
  const sensor = element.named(name);
  if (!Object.hasOwn(READERS, type)) {
    const remedy = 'Only cameras, depth cameras, IMUs and lidars are.';
    sensor.refuse(`the type ${quote(type)} is not simulated`, remedy);
  }
  // A rate of zero asks for every step, which would only make a camera crawl.
  const updateRate = fields(sensor).nonNegative('update_rate', 0) || undefined;
  const link = findLink(frameOf(sensor));
  return READERS[type](sensor, { name, link, origin: readPose(sensor, link), updateRate });
}
