import { describe, expect, test } from 'vitest';
import { IDENTITY, quatFromRpy, transformPoint, type Vec3 } from '../math/spatial.ts';
import { coloringsOf, valuesOf } from './coloring.ts';
import { prepareFrame } from './frame.ts';
import { PERCEPTION_LIMITS } from './limits.ts';
import { type Located, RobotFrames } from './robot-frames.ts';
import { projectTopDown } from './top-down.ts';
import { Trail } from './trail.ts';

const near = (...values: number[]) => values.map((value) => expect.closeTo(value, 5));

describe("a robot's frames", () => {
  function edge(
    frame_id: string,
    child_frame_id: string,
    [px, py, pz]: Vec3,
    rpy: Vec3 = [0, 0, 0],
  ) {
    const [w, x, y, z] = quatFromRpy(rpy);
    const [position, orientation] = [
      { x: px, y: py, z: pz },
      { w, x, y, z },
    ];
    return {
      header: { frame_id, stamp: { sec: 1, nanosec: 0 } },
      child_frame_id,
      transform: { translation: position, rotation: orientation },
      pose: { pose: { position, orientation } },
    };
  }
  const seen = (located: Located, point: Vec3) =>
    'missing' in located ? located.missing : transformPoint(located.pose, point);
  // At (10, 0), heading along y, with its nose down by 30°.
  const BODY = edge('odom', 'trunk', [10, 0, 1], [0, Math.PI / 6, Math.PI / 2]);
  const LIDAR = edge('trunk', 'lidar', [1, 0, 0]);

  test.each([true, false])(
    'place a reading in the world and about the robot (tf has the body: %s)',
    (published) => {
      const frames = new RobotFrames();
      frames.hearOdometry(BODY);
      frames.hearTransforms({ transforms: published ? [BODY, LIDAR] : [LIDAR] }, false);
      expect(seen(frames.inWorld('lidar', 1), [1, 0, 0])).toEqual(near(10, Math.sqrt(3), 0));
      expect(seen(frames.aboutRobot('lidar', 1), [1, 0, 0])).toEqual(near(Math.sqrt(3), 0, -1));
    },
  );

  test("draw a map in odometry's frame, with ranges from the robot", () => {
    const frames = new RobotFrames();
    frames.hearOdometry(BODY);
    frames.hearTransforms({ transforms: [BODY, edge('map', 'odom', [5, 0, 0])] }, false);
    expect(frames.inWorld('map')).toMatchObject({
      pose: { position: near(-5, 0, 0) },
      eye: near(10, 0, 1),
    });
    expect(['map', 'odom', '', 'trunk'].map((frame) => frames.isFixed(frame))).toEqual([
      true,
      true,
      true,
      false,
    ]);
  });

  test('take what a sensor is fixed to for the body, if nothing names one', () => {
    const frames = new RobotFrames();
    frames.hearTransforms({ transforms: [BODY] }, false);
    frames.hearTransforms({ transforms: [LIDAR] }, true);
    expect(seen(frames.onBody('lidar'), [0, 0, 0])).toEqual([1, 0, 0]);
  });

  test('put a lone sensor at the origin, and otherwise name both ends of what is missing', () => {
    const frames = new RobotFrames();
    expect(seen(frames.inWorld('laser'), [1, 2, 3])).toEqual([1, 2, 3]);
    frames.rootLink = 'trunk';
    expect(frames.inWorld('laser')).toEqual({
      missing: 'there is no transform from "laser" to "trunk"',
    });
    frames.hearTransforms({ transforms: [edge('trunk', 'laser', [NaN, 0, 0])] }, true);
    expect(seen(frames.onBody('laser'), [0, 0, 0])).toContain('is not a finite pose');
  });
});

test('points are coloured by their height and range where they were placed', () => {
  const cloud = { positions: Float32Array.of(3, 0, 4), intensities: Float32Array.of(7) };
  const pose = { position: [0, 0, 10] as const, orientation: quatFromRpy([0, Math.PI / 2, 0]) };
  const values = (['height', 'range', 'intensity'] as const).map(
    (by) => valuesOf({ cloud, pose, eye: pose.position }, by)[0],
  );
  expect(values).toEqual(near(7, 5, 7));
  expect(coloringsOf({ ...cloud, colors: new Uint8Array(3) })).toEqual([
    'own',
    'height',
    'range',
    'intensity',
  ]);
  expect(valuesOf({ cloud, pose: IDENTITY, eye: [3, 0, 0] }, 'range')[0]).toBe(4);
});

test('from above, ahead is up, left is left, and the highest point shows', () => {
  const positions = Float32Array.of(1.5, 0.5, 2, 1.5, 0.5, 0, 9, 0, 0);
  const rgba = projectTopDown(positions, Float32Array.of(1, 0, 0), [0, 1], 2, 4);
  expect([...rgba.subarray(4, 8)]).toEqual([220, 44, 56, 255]);
  expect(rgba.filter((_, at) => at % 4 === 3).filter(Boolean)).toHaveLength(1);
});

describe('a trail', () => {
  function run(decayMs: number, points: number, count: number) {
    const dropped: number[] = [];
    const trail = new Trail<number>((item) => dropped.push(item));
    trail.decayMs = decayMs;
    for (let i = 0; i < count; i++) trail.add(100 * i, 100 * i, points);
    expect(dropped.length + trail.items.length).toBe(count);
    return trail;
  }

  test('keeps what is younger than the decay time, and always the newest', () => {
    expect(run(0, 10, 5).items).toEqual([400]);
    const trail = run(250, 10, 5);
    expect(trail.items).toEqual([200, 300, 400]);
    trail.expire(1e6);
    expect(trail.items).toEqual([400]);
  });

  test.each([10, 100_000])(
    'of clouds of %i points stays within its limits, and spans its time',
    (points) => {
      const { items } = run(60_000, points, 1000);
      expect(items.length).toBeLessThanOrEqual(PERCEPTION_LIMITS.trailClouds);
      expect(items.length * points).toBeLessThanOrEqual(PERCEPTION_LIMITS.trailPoints);
      expect(items.at(-1)! - items[0]).toBeGreaterThan(50_000);
    },
  );
});

test("a depth camera's mono16 is read as millimetres, and a stranger's layout is skipped", () => {
  const message = {
    width: 1,
    height: 1,
    step: 2,
    encoding: 'mono16',
    is_bigendian: 1,
    data: Uint8Array.of(1, 244),
  };
  expect(prepareFrame({ message, depth: true })).toMatchObject({
    scale: { kind: 'depth', values: Float32Array.of(0.5) },
  });
  expect(prepareFrame({ message, depth: false })).toMatchObject({
    scale: { kind: 'level', values: Float32Array.of(500) },
  });
  expect(prepareFrame({ message: { encoding: 7 } as never, depth: false })).toEqual({
    kind: 'skipped',
    cause: 'its fields are not those of the standard type',
  });
});
