import { quote } from '../../formats/problem.ts';
import {
  SENSOR_DEFAULTS,
  type SensorModel,
  type SensorModelOf,
  type SensorType,
} from '../../formats/sensors/sensor-model.ts';
import { IDENTITY, type Pose } from '../../math/spatial.ts';
import { checkChoice, checkOptions, type Vector } from '../arguments.ts';
import { DepthCamera } from './depth-camera.ts';
import { Imu } from './imu.ts';
import { RgbCamera } from './rgb-camera.ts';
import type { Mount } from './sensor.ts';
import { SpinningLidar } from './spinning-lidar.ts';

export interface SensorClasses {
  imu: Imu;
  rgb: RgbCamera;
  depth: DepthCamera;
  spinning_lidar: SpinningLidar;
}

export type AnySensor = SensorClasses[SensorType];

/** Whatever is left out has a default. */
export type SensorOptions<Type extends SensorType> = {
  type: Type;
  /** In the link's frame. */
  origin?: { position?: Vector; orientation?: Vector };
} & Partial<Omit<SensorModelOf<Type>, 'type' | 'origin' | 'link'>>;

export function withDefaults(link: string, options: SensorOptions<SensorType>): SensorModel {
  const given = Object.entries(checkOptions(options)).filter(([, value]) => value !== undefined);
  const defaults = checkChoice("A sensor's type", options?.type, SENSOR_DEFAULTS);
  const origin = { ...IDENTITY, ...options.origin } as Pose;
  return { ...defaults, ...Object.fromEntries(given), link, origin };
}

export function createSensor(model: SensorModel, mount: Mount): AnySensor {
  switch (model.type) {
    case 'imu':
      return new Imu(model, mount);
    case 'rgb':
      return new RgbCamera(model, mount);
    case 'depth':
      return new DepthCamera(model, mount);
    case 'spinning_lidar':
      return new SpinningLidar(model, mount);
  }
}

/** The sensors on one link. */
export class SensorSet {
  readonly #link: string;
  readonly #list: () => AnySensor[];

  /** @internal */
  constructor(link: string, list: () => AnySensor[]) {
    this.#link = link;
    this.#list = list;
  }

  /** The link's. */
  getName(): string {
    return this.#link;
  }

  getSensors(): AnySensor[] {
    return this.#list();
  }

  /** With a type, it is refused unless it is of that type. */
  getSensor<Type extends SensorType = SensorType>(name: string, type?: Type): SensorClasses[Type] {
    const sensors = this.#list();
    const sensor = sensors.find((candidate) => candidate.getName() === name);
    if (!sensor) {
      const names = sensors.map((other) => quote(other.getName())).join(', ') || 'none';
      throw new RangeError(
        `The link ${quote(this.#link)} has no sensor named ${quote(name)}. It has ${names}.`,
      );
    }
    if (type && sensor.getType() !== type)
      throw new TypeError(`The sensor ${quote(name)} is of type ${sensor.getType()}, not ${type}.`);
    return sensor as SensorClasses[Type];
  }
}
