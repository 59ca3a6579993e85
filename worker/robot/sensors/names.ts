// What a sensor's topics and frames are called.
import type { SensorModel, SensorType } from '../../formats/sensors/sensor-model.ts';

/** Of each part of a name, so that the whole stays within the network's limit. */
const PART_CHARACTERS = 100;

const TOPICS: Record<SensorType, string> = {
  imu: 'data',
  rgb: 'image_raw',
  depth: 'image_raw',
  spinning_lidar: 'points',
};

export interface SensorNames {
  topic: string;
  /** Of a camera. */
  infoTopic: string;
  /** x forward, y left and z up. */
  frame: string;
  /** That of its messages. A camera's has z forward, x right and y down. */
  dataFrame: string;
}

const plain = (name: string): string =>
  name.slice(0, PART_CHARACTERS).replace(/[^\p{L}\d_]+/gu, '_');

export const isCamera = ({ type }: SensorModel): boolean => type === 'rgb' || type === 'depth';

/** Each starts with `LINK/SENSOR`. Where two would be spelt alike, the later gets a number. */
export function nameSensors(sensors: readonly SensorModel[]): SensorNames[] {
  const taken = new Set<string>();
  return sensors.map((sensor) => {
    const wanted = `${plain(sensor.link)}/${plain(sensor.name)}`;
    let frame = wanted;
    for (let n = 2; taken.has(frame); n++) frame = `${wanted}_${n}`;
    taken.add(frame);
    return {
      topic: `${frame}/${TOPICS[sensor.type]}`,
      infoTopic: `${frame}/camera_info`,
      frame,
      dataFrame: isCamera(sensor) ? `${frame}/optical` : frame,
    };
  });
}
