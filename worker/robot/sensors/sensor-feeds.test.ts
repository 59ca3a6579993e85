import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { network } from '../../../testing/networks.ts';
import { difference } from '../../../testing/numbers.ts';
import { robotNode } from '../../../testing/robot-nodes.ts';
import { addTripod } from '../../../testing/sensors.ts';
import { emptyWorld, fixed, placed } from '../../../testing/worlds.ts';
import { compose, IDENTITY, toVec3, transformPoint } from '../../math/spatial.ts';
import { toSeconds } from '../../network/stamp.ts';
import { Pacer } from '../../studio/pacer.ts';
import { fromPoseMessage } from '../messages.ts';
import { nameSensors } from './names.ts';
import { SensorFeeds } from './sensor-feeds.ts';

const floats = (data: Uint8Array) => new Float32Array(data.slice().buffer);

function poseInOdom(transforms, frame: string) {
  if (frame === 'odom') return IDENTITY;
  const { header, transform } = transforms.find((entry) => entry.child_frame_id === frame);
  const pose = fromPoseMessage({
    position: transform.translation,
    orientation: transform.rotation,
  });
  return compose(poseInOdom(transforms, header.frame_id), pose);
}

it("publishes what Saluki sees so that a ROS client's own maths puts it in place", async () => {
  const { host, run, latest } = await robotNode();
  fixed(placed(host.world.addBox(1, 2, 4, 1, { appearance: 'red' }), [2.5, 1, 0]));
  await run(0.5);
  const [tf, fixedTf, imu, color, depth, info, cloud] = [
    ...['tf', 'tf_static', 'trunk/imu/data', 'trunk/color/image_raw'],
    ...['trunk/depth/image_raw', 'trunk/depth/camera_info', 'trunk/lidar/points'],
  ].map(latest);
  await run(0.05);
  const transforms = [...tf.value.transforms, ...fixedTf.value.transforms];
  const isOnWall = ([x, y]) => Math.abs(x - 2) < 0.01 && y > -0.01;
  function expectWallAndFloor({ header }, points) {
    const pose = poseInOdom(transforms, header.frame_id);
    const inWorld = points.map((point) => transformPoint(pose, point));
    expect(inWorld.filter(isOnWall).length).toBeGreaterThan(500);
    expect(inWorld.filter((point) => !isOnWall(point) && Math.abs(point[2]) > 0.03)).toEqual([]);
  }

  expect(imu.value.linear_acceleration.z).toBeCloseTo(9.81, 0);
  expect(imu.value.orientation.w).toBeCloseTo(1, 2);
  expect(color.value).toMatchObject({ encoding: 'rgb8', width: 320, height: 240, step: 960 });
  expect([...color.value.data.subarray(3 * (320 * 100 + 50)).slice(0, 3)].map(Math.sign)).toEqual([
    1, 0, 0,
  ]);

  expect(depth.value).toMatchObject({ encoding: '32FC1', step: 640, header: info.value.header });
  const [fx, , cx, , fy, cy] = info.value.k;
  const pixels = [...floats(depth.value.data)].flatMap((z, i) =>
    z > 0 ? [[(((i % 160) - cx) * z) / fx, ((Math.floor(i / 160) - cy) * z) / fy, z]] : [],
  );
  expectWallAndFloor(depth.value, pixels);

  const { width, point_step, row_step, data, fields } = cloud.value;
  expect([width * point_step, row_step]).toEqual([data.length, data.length]);
  expect(fields.map(({ name, offset }) => name + offset)).toEqual(['x0', 'y4', 'z8']);
  const xyz = floats(data);
  expectWallAndFloor(
    cloud.value,
    Array.from({ length: width }, (_, i) => toVec3(xyz, 3 * i)),
  );
});

it('casts rays only for a topic that someone subscribes to, and sends every IMU sample', async () => {
  const { node, system, run, latest } = await robotNode();
  const cast = vi.spyOn(system.storage.scene.rays, 'cast');
  const stamps: number[] = [];
  const keep = ({ header }) => stamps.push(toSeconds(header.stamp));
  node.createSubscriber('trunk/imu/data', undefined, keep, { queueSize: 10 });
  const info = latest('trunk/color/camera_info');
  await run(0.3);
  expect([cast.mock.calls.length, info.value.width]).toEqual([0, 320]);
  expect(stamps.length).toBeGreaterThan(55);
  expect(
    difference(
      stamps,
      stamps.map((_, i) => 0.005 * (i + 1)),
    ),
  ).toBeLessThan(1e-6);

  const subscriber = node.createSubscriber('trunk/depth/image_raw', undefined, () => {});
  await run(0.1);
  subscriber.close();
  expect(cast).toHaveBeenCalled();
  cast.mockClear();
  await run(0.2);
  expect(cast).not.toHaveBeenCalled();
});

it('publishes a reading that was set by hand', async () => {
  const { system, run, latest } = await robotNode();
  const lidar = system.getSensorSet('trunk').getSensor('lidar', 'spinning_lidar');
  lidar.setMeasurementSource('manual');
  const cloud = latest('trunk/lidar/points');
  lidar.setScan([1, 2, 3], { time: 1234.5, pose: IDENTITY });
  await run(0.2);
  expect([toSeconds(cloud.value.header.stamp), ...floats(cloud.value.data)]).toEqual([
    1234.5, 1, 2, 3,
  ]);
});

it('spells names as ROS does, and keeps them apart', () => {
  const names = nameSensors(['a b', 'a-b'].map((name) => ({ link: '/l', name, type: 'imu' })));
  expect(names.map(({ topic }) => topic)).toEqual(['_l/a_b/data', '_l/a_b_2/data']);
});

describe('on one thread with a fake clock', () => {
  const PATCH_MS = 3;
  const STEP_MS = 5;

  /** A wall leaves a camera at 1 m/s. Each step costs `stepCostMs`, and each frame 8 patches. */
  async function race(stepCostMs: number, updateRate: number) {
    const { world } = await emptyWorld({ gravity: [0, 0, 0] });
    placed(world.addBox(1, 99, 99, 1), [1.5, 0, 0]).setLinearVelocity([1, 0, 0]);
    const options = { type: 'depth', width: 8 * 64, height: 2, updateRate } as const;
    const camera = addTripod(world).addSensor('head', options);

    let nowMs = 0;
    let timers: { atMs: number; run: () => void }[] = [];
    const later = (run: () => void, delayMs = 0) => timers.push({ atMs: nowMs + delayMs, run });
    vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
    vi.stubGlobal('setTimeout', later);
    onTestFinished(() => void vi.restoreAllMocks().unstubAllGlobals());
    const { rays } = camera.getCarrier().storage.scene;
    const cast = rays.cast.bind(rays);
    vi.spyOn(rays, 'cast').mockImplementation(function* (...args) {
      for (const patch of cast(...args)) yield ((nowMs += PATCH_MS), patch);
    });

    const { node } = network('robot');
    const pacer = new Pacer(() => nowMs);
    new SensorFeeds(node, () => pacer.isBehind).serve([camera]);
    const errors: number[] = [];
    node.createSubscriber('head/depth/image_raw', undefined, ({ header, data }) =>
      errors.push(difference(floats(data), Array(1024).fill(1 + toSeconds(header.stamp)))),
    );
    let longestWaitMs = 0;
    function turn(dueMs: number) {
      longestWaitMs = Math.max(longestWaitMs, nowMs - dueMs);
      const startMs = nowMs;
      void pacer.run(STEP_MS, () => (world.integrate(), (nowMs += stepCostMs), true));
      const nextMs = Math.max(nowMs, startMs + STEP_MS);
      later(() => turn(nextMs), nextMs - nowMs);
    }
    turn(0);
    while (nowMs < 4000) {
      const [next, ...rest] = timers.sort((a, b) => a.atMs - b.atMs);
      timers = rest;
      nowMs = Math.max(nowMs, next.atMs);
      next.run();
      for (let i = 0; i < 5; i++) await Promise.resolve();
    }
    // Each frame was made over many steps, and is all of one moment.
    expect(Math.max(...errors)).toBeLessThan(1e-5);
    expect(longestWaitMs).toBeLessThanOrEqual(PATCH_MS);
    return { hz: errors.length / 4, speed: (1000 * world.getWorldTime()) / nowMs };
  }

  it('gives a camera its rate while there is time', async () => {
    const { hz, speed } = await race(1, 10);
    expect(hz).toBeGreaterThan(9.4);
    expect(speed).toBeGreaterThan(0.99);
  });

  it.each([
    [1, 12, 21],
    [4.6, 1, 4],
  ])('lowers its rate, not that of steps that cost %f ms of 5', async (cost, least, most) => {
    const { hz, speed } = await race(cost, 100);
    expect([hz > least, hz < most, hz]).toEqual([true, true, hz]);
    expect(speed).toBeGreaterThan(0.99);
  });

  it('still sends a frame now and then when the world alone is too slow', async () => {
    const { hz, speed } = await race(10, 100);
    expect(hz).toBeGreaterThan(0.9);
    expect(speed).toBeGreaterThan(0.95 * 0.5);
  });
});
