import fc from 'fast-check';
import { Matrix4, Quaternion, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { quatFromRpy, transformPoint, type Vec3 } from '../math/spatial.ts';
import { toStamp } from '../network/stamp.ts';
import { PERCEPTION_LIMITS } from './limits.ts';
import { receiverOf } from './testing/messages.ts';
import { type TransformMessage, TransformTree } from './transform-tree.ts';

const receive = receiverOf<TransformMessage>('geometry_msgs/msg/TransformStamped');

function edge(
  parent: string,
  child: string,
  time = 0,
  [px, py, pz]: Vec3 = [0, 0, 0],
  rpy: Vec3 = [0, 0, 0],
) {
  const [w, x, y, z] = quatFromRpy(rpy);
  return receive({
    header: { stamp: toStamp(time), frame_id: parent },
    child_frame_id: child,
    transform: { translation: { x: px, y: py, z: pz }, rotation: { w, x, y, z } },
  });
}

const near = (values: readonly number[]) => values.map((value) => expect.closeTo(value, 9));

test("any two frames of any tree are related as three.js's matrices say", () => {
  const number = fc.integer({ min: -300, max: 300 }).map((n) => n / 100);
  const triple = fc.tuple(number, number, number);
  const frames = fc.array(fc.tuple(fc.nat(), triple, triple, fc.boolean()), { minLength: 1 });
  fc.assert(
    fc.property(frames, fc.nat(), fc.nat(), (list, a, b) => {
      const tree = new TransformTree();
      const world = [new Matrix4()];
      list.forEach(([pick, position, rpy, fixed], i) => {
        const parent = pick % (i + 1);
        const message = edge(`/f${parent}`, `f${i + 1}`, 5, position, rpy);
        expect(tree.add(message, fixed)).toBeUndefined();
        const local = new Matrix4().compose(
          new Vector3(...position),
          new Quaternion().copy(message.transform.rotation),
          new Vector3(1, 1, 1),
        );
        world.push(local.premultiply(world[parent]));
      });
      const [target, source] = [a % world.length, b % world.length];
      const point = new Vector3(1, 2, 3)
        .applyMatrix4(world[source])
        .applyMatrix4(world[target].clone().invert());
      expect(transformPoint(tree.lookup(`f${target}`, `/f${source}`, 5)!.pose, [1, 2, 3])).toEqual(
        near(point.toArray()),
      );
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a moving frame is interpolated at a steady rate, the short way round, and held at the ends', () => {
  const tree = new TransformTree();
  tree.add(edge('odom', 'base', 100, [0, 0, 0], [0, 0, 2.5]), false);
  tree.add(edge('odom', 'base', 101, [4, 0, 0], [0, 0, 4.5 - 2 * Math.PI]), false);
  const at = (time?: number) => tree.lookup('odom', 'base', time)!;
  expect(transformPoint(at(100.25).pose, [1, 0, 0])).toEqual(
    near([1 + Math.cos(3), Math.sin(3), 0]),
  );
  expect(
    [100.25, 103, 99, 1, undefined].map((time) => [at(time).pose.position[0], at(time).gap]),
  ).toEqual([
    [1, 0],
    [4, 2],
    [0, 1],
    [4, 100],
    [4, 0],
  ]);
});

test('when time goes back, the future is forgotten and fixed frames are kept', () => {
  const tree = new TransformTree();
  tree.add(edge('base', 'lidar', 50, [0, 0, 1]), true);
  for (const time of [0, 1, 2, 3]) tree.add(edge('odom', 'base', time, [time, 0, 0]), false);
  tree.add(edge('odom', 'base', 0.5, [-7, 0, 0]), false);
  for (const time of [2.5, undefined])
    expect(tree.lookup('odom', 'lidar', time)!.pose.position).toEqual([-7, 0, 1]);
});

test('its history and its frames are bounded', () => {
  const tree = new TransformTree();
  const { transform } = edge('a', 'b');
  const add = (child_frame_id: string, time: number) =>
    tree.add({ header: { stamp: toStamp(time), frame_id: 'a' }, child_frame_id, transform }, false);
  for (let i = 0; i < 5000; i++) add('b', i / 1000);
  expect(tree.size).toBe(PERCEPTION_LIMITS.transformSamples);
  for (let time = 5; time < 100; time++) add('b', time);
  expect(tree.size).toBe(11);
  for (let i = 1; i < PERCEPTION_LIMITS.frames; i++) add(`f${i}`, 0);
  expect(add('more', 0)).toContain('beyond the limit of 4096 frames');
});

test('loops and unsound transforms are refused by name, and change nothing', () => {
  const tree = new TransformTree();
  tree.add(edge('a', 'b', 0, [1, 0, 0]), true);
  tree.add(edge('b', 'c'), false);
  expect(tree.add(edge('c', 'a'), false)).toBe('the transform from "a" to "c" would close a loop');
  expect(tree.add(edge('/b', 'b'), true)).toContain('loop');
  expect(tree.add(edge('a', 'b', 0, [NaN, 0, 0]), true)).toContain('not a finite pose');
  expect(tree.add(edge('', 'b'), true)).toContain('lacks the name');
  expect(tree.lookup('a', 'c')!.pose.position).toEqual([1, 0, 0]);
});

test('frames of different trees are not related, until one is given a new parent', () => {
  const tree = new TransformTree();
  tree.add(edge('a', 'b'), true);
  tree.add(edge('c', 'd'), true);
  expect([tree.lookup('b', 'd'), tree.lookup('b', 'unheard')]).toEqual([undefined, undefined]);
  tree.add(edge('b', 'd', 0, [0, 2, 0]), true);
  expect([tree.lookup('a', 'd')!.pose.position, tree.rootOf('d')]).toEqual([[0, 2, 0], 'a']);
});
