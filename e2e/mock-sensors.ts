// Sensors for the mock robot, whose clock is years ahead. A test may break or silence any of them.
import { readFileSync } from 'node:fs';
import { quatFromRpy } from '../worker/math/spatial.ts';
import type { Network } from '../worker/network/network.ts';
import type { Publisher } from '../worker/network/publisher.ts';
import { toStamp } from '../worker/network/stamp.ts';
import { addHeightMapTypes } from '../worker/perception/testing/messages.ts';

/** A wall of 40 × 10 points, 3 m along the lidar's x axis. */
const WALL = Float32Array.from(
  Array.from({ length: 400 }, (_, i) => [3, (i % 40) / 20 - 1, Math.floor(i / 40) / 10, i]).flat(),
);
const [w, x, y, z] = quatFromRpy([0.2, -0.1, Math.PI / 2]);

const SENSORS: Record<string, [type: string, frame: string, message: object]> = {
  'front/image/compressed': [
    'sensor_msgs/msg/CompressedImage',
    'base',
    { format: 'jpeg', data: readFileSync('worker/perception/fixtures/red-left.jpg') },
  ],
  'front/image': ['sensor_msgs/msg/Image', 'base', {}],
  'front/depth': [
    'sensor_msgs/msg/Image',
    'base',
    {
      width: 2,
      height: 1,
      step: 4,
      encoding: '16UC1',
      data: new Uint8Array(Uint16Array.of(1250, 4000).buffer),
    },
  ],
  points: [
    'sensor_msgs/msg/PointCloud2',
    'lidar',
    {
      fields: ['x', 'y', 'z', 'intensity'].map((name, i) => ({ name, offset: 4 * i, datatype: 7 })),
      width: 400,
      height: 1,
      point_step: 16,
      data: new Uint8Array(WALL.buffer),
    },
  ],
  scan: [
    'sensor_msgs/msg/LaserScan',
    '/laser',
    { angle_increment: 0.1, range_max: 9, ranges: [1, 2, 3] },
  ],
  elevation: [
    'grid_map_msgs/msg/GridMap',
    'base',
    {
      info: { resolution: 0.5, length_x: 2, length_y: 2 },
      layers: ['elevation'],
      data: [{ data: Float32Array.from({ length: 16 }, (_, i) => i / 40) }],
    },
  ],
  imu: ['sensor_msgs/msg/Imu', 'base', { orientation: { w, x, y, z } }],
};

export class MockSensors {
  /** By topic: fields that replace the sound ones, or `silent`. */
  readonly faults = new Map<string, object | 'silent'>();
  readonly #publishers = new Map<string, Publisher>();

  readonly equip = (network: Network): void => {
    addHeightMapTypes(network.registry);
    const node = network.createNode('sensors');
    // The lidar faces left. Nothing says where the laser is.
    const rotation = { w: Math.SQRT1_2, z: Math.SQRT1_2 };
    node.createPublisher('tf_static', 'tf2_msgs/msg/TFMessage', { latched: true }).publish({
      transforms: [
        { header: { frame_id: 'base' }, child_frame_id: 'lidar', transform: { rotation } },
      ],
    });
    for (const [topic, [type]] of Object.entries(SENSORS))
      this.#publishers.set(topic, node.createPublisher(topic, type));
    node.createPeriodicTask('sense', 5, () => {
      const stamp = toStamp(2e9 + performance.now() / 1000);
      for (const [topic, [, frame_id, message]] of Object.entries(SENSORS)) {
        const fault = this.faults.get(topic);
        if (fault !== 'silent')
          this.#publishers
            .get(topic)!
            .publish({ header: { stamp, frame_id }, ...message, ...fault });
      }
    });
  };

  subscribed(): string[] {
    return [...this.#publishers].filter(([, one]) => one.hasSubscribers()).map(([topic]) => topic);
  }
}
