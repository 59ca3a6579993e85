import { describe, expect, it } from 'vitest';
import { difference } from '../../../testing/numbers.ts';
import { addBrick, addTripod, addTurntable } from '../../../testing/sensors.ts';
import { emptyWorld, fixed, placed } from '../../../testing/worlds.ts';
import {
  conjugate,
  dot,
  quatFromRpy,
  rotate,
  scale,
  subtract,
  toVec3,
  type Vec3,
} from '../../math/spatial.ts';

const G = 9.81;
const TILTED = { position: [0.2, -0.1, 1.3] as Vec3, orientation: quatFromRpy([0.2, 0.4, -0.3]) };

describe('a tilted depth camera', () => {
  const [width, height, horizontalFov, far] = [90, 70, 1.3, 8];
  const [centre, radius] = [[2, -0.5, 0.7] as Vec3, 0.4];

  function exactDepth(pixel: number): { depth: number; isBall: boolean } {
    const focal = width / 2 / Math.tan(horizontalFov / 2);
    const [i, j] = [pixel % width, Math.floor(pixel / width)];
    const local: Vec3 = [1, (width / 2 - i - 0.5) / focal, (height / 2 - j - 0.5) / focal];
    const d = rotate(TILTED.orientation, local);
    const to = subtract(centre, TILTED.position);
    const root = Math.sqrt(dot(d, to) ** 2 - dot(d, d) * (dot(to, to) - radius ** 2));
    if (root >= 0) return { depth: (dot(d, to) - root) / dot(d, d), isBall: true };
    const depth = -TILTED.position[2] / d[2];
    return { depth: depth > 0 && depth <= far ? depth : NaN, isBall: false };
  }

  it('gives the depth and the points of a plane and a sphere', async () => {
    const { world, run } = await emptyWorld();
    world.addGround();
    fixed(placed(world.addSphere(radius, 1), centre));
    const options = { origin: TILTED, width, height, horizontalFov, far };
    const camera = addTripod(world).addSensor('head', { type: 'depth', ...options });
    run(0.05);

    const points = camera.get3DPoints();
    const seen = { ball: 0, plane: 0, nothing: 0 };
    camera.getDepthArray().forEach((actual, pixel) => {
      const { depth, isBall } = exactDepth(pixel);
      seen[isBall ? 'ball' : depth ? 'plane' : 'nothing']++;
      if (!depth) return expect([actual, points[3 * pixel]]).toEqual([NaN, NaN]);
      const point = toVec3(points, 3 * pixel);
      const off = isBall ? Math.hypot(...subtract(point, centre)) - radius : point[2];
      expect(Math.abs(actual - depth) + Math.abs(off)).toBeLessThan(1e-5);
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(300);
  });
});

it.each([true, false])(
  "puts a lidar's points on a room's walls; clockwise %s",
  async (clockwise) => {
    const { world, run } = await emptyWorld();
    const half = [4, 3, 2];
    for (const axis of [0, 1, 2]) {
      for (const side of [-1, 1]) {
        const centre = half.map((reach, k) => (k === axis ? side * (reach + 0.5) : 0));
        const size = toVec3(half.map((_, k) => (k === axis ? 1 : 10)));
        fixed(placed(world.addBox(...size, 1), centre));
      }
    }
    const [yawSamples, pitchSamples, minPitch, maxPitch] = [100, 70, -0.4, 0.9];
    const rays = { yawSamples, pitchSamples, minPitch, maxPitch, clockwise };
    const lidar = addTripod(world).addSensor('head', {
      type: 'spinning_lidar',
      origin: TILTED,
      ...rays,
    });
    run(0.1);

    const expected = Array.from({ length: yawSamples * pitchSamples }, (_, k) => {
      const yaw = ((clockwise ? -2 : 2) * Math.PI * Math.floor(k / pitchSamples)) / yawSamples;
      const pitch = minPitch + ((maxPitch - minPitch) * (k % pitchSamples)) / (pitchSamples - 1);
      const level = Math.cos(pitch);
      const ray: Vec3 = [level * Math.cos(yaw), level * Math.sin(yaw), Math.sin(pitch)];
      const toWalls = rotate(TILTED.orientation, ray).map(
        (d, axis) => (Math.sign(d) * half[axis] - TILTED.position[axis]) / d,
      );
      return scale(ray, Math.min(...toWalls));
    });
    expect(difference(lidar.getScan(), expected.flat())).toBeLessThan(1e-5);
  },
);

describe('an IMU', () => {
  it('feels gravity at rest, on its own axes', async () => {
    const { world, run } = await emptyWorld();
    world.addGround();
    const brick = addBrick(world);
    brick.setBasePos([0, 0, 0.1]);
    const imu = brick.addSensor('head', { type: 'imu', origin: TILTED });
    run(1);
    const up = rotate(conjugate(TILTED.orientation), [0, 0, G]);
    expect(difference(imu.getLinearAcceleration(), up)).toBeLessThan(1e-4);
    expect(difference(imu.getAngularVelocity(), [0, 0, 0])).toBeLessThan(1e-4);
    expect(difference(imu.getOrientation(), TILTED.orientation)).toBeLessThan(1e-4);
  });

  it('feels nothing in free fall, but for its own spin', async () => {
    const { world, run } = await emptyWorld();
    const brick = addBrick(world);
    brick.setGeneralizedVelocity([1, 2, 3, 0, 0, 2]);
    const central = brick.addSensor('head', { type: 'imu' });
    const origin = { position: [0, 0.3, 0] };
    const outer = brick.addSensor('head', { type: 'imu', name: 'outer', origin });
    run(0.5);
    expect(difference(central.getLinearAcceleration(), [0, 0, 0])).toBeLessThan(1e-6);
    expect(difference(outer.getLinearAcceleration(), [0, -1.2, 0])).toBeLessThan(1e-6);
  });

  it.each([0, 0.3])('feels a turntable that a torque of %f N·m speeds up', async (torque) => {
    const { world, run } = await emptyWorld();
    const table = addTurntable(world);
    table.setGeneralizedVelocity([3]);
    table.setGeneralizedForce([torque]);
    const central = table.addSensor('plate', { type: 'imu', updateRate: 7 });
    const outer = table.addSensor('rim', { type: 'imu', updateRate: 7, origin: TILTED });
    run(0.95);

    const time = outer.getUpdateTimeStamp();
    expect(time).toBeCloseTo(0.86, 9);
    const [alpha, omega] = [torque / 0.1, 3 + (torque / 0.1) * time];
    const [x, y] = [0.5 + TILTED.position[0], TILTED.position[1]];
    const force: Vec3 = [-(omega ** 2) * x - alpha * y, -(omega ** 2) * y + alpha * x, G];
    const own = (vector: Vec3) => rotate(conjugate(TILTED.orientation), vector);
    const turned = quatFromRpy([0, 0, 3 * time + (alpha * time ** 2) / 2]);
    expect(difference(central.getLinearAcceleration(), [0, 0, G])).toBeLessThan(1e-6);
    expect(difference(central.getOrientation(), turned)).toBeLessThan(1e-6);
    expect(difference(outer.getLinearAcceleration(), own(force))).toBeLessThan(1e-6);
    expect(difference(outer.getAngularVelocity(), own([0, 0, omega]))).toBeLessThan(1e-6);
  });

  it('saturates on each axis', async () => {
    const { world, run } = await emptyWorld();
    const table = addTurntable(world);
    table.setGeneralizedVelocity([-10]);
    const limits = { accelerationLimit: 20, angularVelocityLimit: 4 };
    const imu = table.addSensor('rim', { type: 'imu', ...limits });
    run(0.1);
    expect(difference(imu.getLinearAcceleration(), [-20, 0, G])).toBeLessThan(1e-6);
    expect(difference(imu.getAngularVelocity(), [0, 0, -4])).toBeLessThan(1e-6);
  });
});

it('shows a red box on the left, in blue, green, red and alpha, under a sky', async () => {
  const { world, run } = await emptyWorld();
  world.addGround(-1);
  fixed(placed(world.addBox(1, 1, 1, 1, { appearance: 'red' }), [3, 1.5, 0]));
  const camera = addTripod(world).addSensor('head', { type: 'rgb', width: 40, height: 30 });
  run(0.05);
  const pixel = (i: number, j: number) => [...camera.getImageBuffer().subarray(4 * (40 * j + i))];
  expect(pixel(9, 15).slice(0, 4)).toEqual([0, 0, expect.toSatisfy((red) => red > 100), 255]);
  const [[skyBlue, , skyRed], [groundBlue, , groundRed]] = [pixel(30, 0), pixel(30, 29)];
  expect(skyBlue - skyRed).toBeGreaterThan(50);
  expect(Math.abs(groundBlue - groundRed)).toBeLessThan(20);
  expect(groundRed).toBeGreaterThan(100);
});
