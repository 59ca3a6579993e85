import { expect, it } from 'vitest';
import { difference, randomVector, seededRandom } from '../../testing/numbers.ts';
import { cuboid, emptyWorld, objText, placed, sheet } from '../../testing/worlds.ts';
import { IDENTITY, norm, quatFromRpy, rotate, toVec3, type Vec3 } from '../math/spatial.ts';
import { pinholePattern, sphericalPattern, type RayView } from './ray-grid.ts';

const spread = (count: number, from: number, to: number) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / count);

it.each([
  ['camera', pinholePattern(75, 67, 2)],
  ['lidar', sphericalPattern(spread(131, 0, 2 * Math.PI), spread(19, -1.5, 1.5))],
  ['coarse lidar', sphericalPattern(spread(9, 0, 2 * Math.PI), spread(70, -1.5, 1.5))],
])("a %s's rays hit what single rays do", async (_, pattern) => {
  const random = seededRandom(4);
  const { world } = await emptyWorld();
  const ground = world.addGround(-4);
  world.addHeightMap(
    17,
    17,
    6,
    6,
    0,
    0,
    randomVector(random, 17 * 17, 0.3).map((z) => z - 2.5),
  );
  for (let i = 0; i < 8; i++)
    for (const body of [
      world.addSphere(0.3, 1),
      world.addBox(0.2, 2, 0.5, 1),
      world.addCapsule(0.1, 1, 1),
      world.addCylinder(0.3, 0.2, 1),
      world.addMesh(
        objText(i % 2 ? sheet(4, 0.4, () => 0.1 * random()) : cuboid([0, 0, 0], [1, 0.2, 0.3])),
        1,
      ),
    ])
      placed(body, randomVector(random, 3, 3), quatFromRpy(toVec3(randomVector(random, 3, 3))));

  const pose = { position: [0.1, 0.2, 0.3] as Vec3, orientation: quatFromRpy([0.3, 0.5, -1]) };
  const seen = new Set();
  let count = 0;
  for (const patch of ground.storage.scene.rays.cast(pattern, { pose, near: 0, far: 6 })) {
    const [ranges, normals, owners] = [
      patch.ranges.slice(),
      patch.normals.slice(),
      patch.owners.slice(),
    ];
    ranges.forEach((range, k) => {
      const [x, y] = pattern.columns.subarray(2 * (patch.left + (k % patch.width)));
      const [h, z] = pattern.rows.subarray(2 * (patch.top + Math.floor(k / patch.width)));
      const d = rotate(pose.orientation, [h * x, h * y, z]);
      const [hit] = world.rayTest(pose.position, d, 6 * norm(d));
      count++;
      if (!hit) return expect(range).toBeNaN();
      const expected = [hit.distance / norm(d), ...hit.normal, hit.object.getIndexInWorld()];
      expect(difference([range, ...toVec3(normals, 3 * k), owners[3 * k]], expected)).toBeLessThan(
        1e-7,
      );
      seen.add(hit.object);
    });
  }
  expect(count).toBe((pattern.columns.length * pattern.rows.length) / 4);
  expect(seen.size).toBeGreaterThan(8);
});

it('looks out of its housing, and through or at what is too near', async () => {
  const { world } = await emptyWorld();
  const { storage } = world.addBox(0.6, 0.6, 0.6, 1);
  placed(world.addBox(0.2, 1, 1, 1), [0.6, 0, 0]);
  placed(world.addBox(0.2, 1, 1, 1), [2.1, 0, 0]);
  const range = (view: Partial<RayView>) => {
    const settings = { pose: IDENTITY, near: 0.1, far: Infinity, ...view };
    const [{ ranges }] = storage.scene.rays.cast(pinholePattern(1, 1, 1), settings);
    return ranges[0];
  };
  expect(range({})).toBeCloseTo(0.3);
  expect(range({ carrier: storage })).toBeCloseTo(0.5);
  expect(range({ carrier: storage, near: 0.8 })).toBeCloseTo(2);
  expect(range({ carrier: storage, near: 0.8, blindsWhenNear: true })).toBeNaN();
  expect(range({ carrier: storage, far: 0.4 })).toBeNaN();
  const behind = { ...IDENTITY, position: [-1, 0, 0] as Vec3 };
  expect(range({ carrier: storage, pose: behind })).toBeCloseTo(0.7);
  expect(range({ carrier: storage, pose: behind, ignoresCarrier: true })).toBeCloseTo(1.5);
});
