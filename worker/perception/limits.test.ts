// The limits that the decoders' own tests do not pass, each from just beyond it.
import { expect, it } from 'vitest';
import { toStamp } from '../network/stamp.ts';
import { MessageRegistry } from '../messages/registry.ts';
import { decodeGridMap } from './height-map.ts';
import { decodeLaserScan } from './laser-scan.ts';
import { checkSize } from './picture.ts';
import { decodePointCloud } from './point-cloud.ts';
import { Trail } from './trail.ts';
import { TransformTree } from './transform-tree.ts';

const registry = new MessageRegistry();
const message = (type, fields) => ({ ...registry.create(type), ...fields });
const info = { resolution: 1, length_x: 2001, length_y: 2000, pose: { position: { x: 0, y: 0 } } };

it.each([
  ['36,000,000', () => checkSize({ width: 6001, height: 6000 })],
  ['16,384', () => checkSize({ width: 16_385, height: 1 })],
  [
    '10,000,000',
    () => decodePointCloud(message('sensor_msgs/PointCloud2', { width: 10_000_001, height: 1 })),
  ],
  [
    '10,000,000',
    () =>
      decodeLaserScan(message('sensor_msgs/LaserScan', { ranges: new Float32Array(10_000_001) })),
  ],
  [
    '4,000,000',
    () =>
      decodeGridMap({
        info,
        layers: ['z'],
        basic_layers: [],
        data: [],
        outer_start_index: 0,
        inner_start_index: 0,
      }),
  ],
])('refuses message %#, of over %s', (limit, decode) => {
  expect(decode).toThrow(`the limit is ${limit}`);
});

it('keeps 200,000 transforms in all', () => {
  const tree = new TransformTree();
  const { transform } = registry.create('geometry_msgs/TransformStamped');
  for (let i = 0; i < 1001; i++) {
    const header = { stamp: toStamp(i / 1000), frame_id: 'map' };
    for (let frame = 0; frame < 200; frame++)
      tree.add({ header, child_frame_id: `f${frame}`, transform }, false);
  }
  expect(tree.size).toBe(200_000);
});

it.each([
  [101, 1, 100],
  [2, 1_000_000, 2],
  [2, 1_000_001, 1],
])('of %i clouds of %i points that have not decayed, a layer keeps %i', (clouds, points, kept) => {
  const trail = new Trail(() => {});
  // The last follows its neighbour at once, and the others are as far apart as 100 can be.
  trail.decayMs = 1000;
  for (let i = 0; i < clouds; i++) trail.add(i, Math.min(10 * i, 999), points);
  expect(trail.items).toHaveLength(kept);
  expect(trail.items.at(-1)).toBe(clouds - 1);
});
