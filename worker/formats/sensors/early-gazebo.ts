// Gazebo's sensors from before SDFormat, as in the PR2's files: `<sensor:camera>` and `<sensor:ray>`.
// Their angles are in degrees.
import { quatFromRpy, scale, toVec3, ZERO, type Vec3 } from '../../math/spatial.ts';
import type { ElementReader } from '../element-reader.ts';
import { fields } from './gazebo.ts';
import { SENSOR_DEFAULTS, type SensorModel } from './sensor-model.ts';

export const EARLY_SENSORS = ['sensor:camera', 'sensor:ray'];
const DEGREE = Math.PI / 180;

export function readEarlySensor(element: ElementReader, link: string): SensorModel {
  const type = element.element.name === 'sensor:ray' ? 'spinning_lidar' : 'rgb';
  const name = element.text('name') || type;
  const values = fields(element.named(name));
  const vector = (key: string): Vec3 => (values.has(key) ? toVec3(values.numbers(key, 3)) : ZERO);
  const angle = (key: string): number => DEGREE * values.number(key, 0);
  const origin = {
    position: vector('xyz'),
    orientation: quatFromRpy(scale(vector('rpy'), DEGREE)),
  };
  const updateRate = values.nonNegative('updateRate', 0) || SENSOR_DEFAULTS[type].updateRate;
  const base = { name, link, origin, updateRate };
  if (type === 'rgb') {
    const usual = SENSOR_DEFAULTS.rgb;
    const [width, height] = values.has('imageSize')
      ? values.numbers('imageSize', 2)
      : [usual.width, usual.height];
    return {
      type,
      ...base,
      width,
      height,
      horizontalFov: DEGREE * values.positive('hfov', 60),
      near: values.nonNegative('nearClip', usual.near),
      far: values.positive('farClip', usual.far),
    };
  }
  return {
    type,
    ...base,
    yawSamples: values.integer('rangeCount', values.integer('rayCount', 1)),
    fan: [angle('minAngle'), angle('maxAngle')],
    pitchSamples: values.integer('verticalRangeCount', 1),
    minPitch: angle('verticalMinAngle'),
    maxPitch: angle('verticalMaxAngle'),
    clockwise: false,
    spinRate: updateRate,
    near: values.nonNegative('minRange', 0),
    far: values.positive('maxRange'),
  };
}
