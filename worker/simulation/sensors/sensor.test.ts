import { describe, expect, it } from 'vitest';
import { difference } from '../../../testing/numbers.ts';
import { addBrick, addTripod, addTurntable } from '../../../testing/sensors.ts';
import { emptyWorld, fixed, placed } from '../../../testing/worlds.ts';
import { DepthCamera, Imu, World } from '../../index.ts';
import { IDENTITY, quatFromRpy } from '../../math/spatial.ts';

const NOISE = { type: 'gaussian', mean: 0, stddev: 0.01 } as const;

/** A wall that leaves at 1 m/s from 2 m, and a camera of one pixel that looks at it ten times a second. */
async function leavingWall() {
  const { world, run } = await emptyWorld({ gravity: [0, 0, 0] });
  const wall = placed(world.addBox(1, 9, 9, 1), [2.5, 0, 0]);
  wall.setLinearVelocity([1, 0, 0]);
  const tripod = addTripod(world);
  const camera = tripod.addSensor('head', { type: 'depth', width: 1, height: 1, updateRate: 10 });
  return { world, run, wall, tripod, camera };
}

/** A brick that tumbles among other things, with one noisy sensor of each type. */
async function tumblingBrick() {
  const { world, run } = await emptyWorld();
  world.addGround();
  placed(world.addSphere(0.3, 1), [1, 0, 1]);
  const brick = addBrick(world);
  brick.setState([0, 0, 0.3, 1, 0, 0, 0], [1, 0, 0, 1, 2, 3]);
  const camera = { width: 8, height: 6, noise: NOISE };
  const imu = brick.addSensor('head', { type: 'imu', accelerationNoise: NOISE });
  const rgb = brick.addSensor('head', { type: 'rgb', ...camera });
  const depth = brick.addSensor('head', { type: 'depth', ...camera });
  const rays = { yawSamples: 20, pitchSamples: 4, updateRate: 27, noise: NOISE };
  const lidar = brick.addSensor('head', { type: 'spinning_lidar', ...rays });
  const read = () => [
    world.getSensors().map((sensor) => sensor.getUpdateTimeStamp()),
    imu.getLinearAcceleration(),
    rgb.getImageBuffer(),
    depth.getDepthArray(),
    lidar.getScan(),
  ];
  return { world, run, brick, read };
}

describe('a reading belongs to its time stamp', () => {
  it('however late it is read, and whatever has moved', async () => {
    const { run, wall, tripod, camera } = await leavingWall();
    run(0.095);
    expect([camera.getUpdateTimeStamp(), ...camera.getDepthArray()]).toEqual([-1, NaN]);
    run(0.19);
    wall.setPosition([7, 0, 0]);
    tripod.setBasePos([-1, 0, 0]);
    expect(camera.getUpdateTimeStamp()).toBeCloseTo(0.2, 9);
    expect(camera.getDepthArray()[0]).toBeCloseTo(2.2, 5);
    expect(camera.get3DPoints()[0]).toBeCloseTo(2.2, 5);
    expect([camera.getPosition()[0], wall.getPosition()[0]]).toEqual([-1, 7]);
  });

  it.each(['removed', 'hidden by another'])('when what it saw is since %s', async (change) => {
    const { world, run, wall, camera } = await leavingWall();
    run(0.15);
    expect(camera.getUpdateTimeStamp()).toBeCloseTo(0.1, 9);
    if (change === 'removed') world.removeObject(wall);
    else placed(world.addSphere(0.5, 1), [1, 0, 0]);
    expect(camera.getDepthArray()[0]).toBeCloseTo(2.1, 5);
  });

  it('and is taken anew if the scene changed before anyone had looked', async () => {
    const { world, run, camera } = await leavingWall();
    run(0.15);
    placed(world.addSphere(0.5, 1), [1, 0, 0]);
    expect(camera.getUpdateTimeStamp()).toBeCloseTo(0.15, 9);
    expect(camera.getDepthArray()[0]).toBeCloseTo(0.5, 5);
  });
});

it('keeps its mean rate on any time step, and when the clock is set back', async () => {
  const { world, camera } = await leavingWall();
  const count = (steps: number) => {
    const stamps = Array.from({ length: steps }, () => {
      world.integrate();
      return camera.getUpdateTimeStamp();
    });
    return new Set(stamps.filter((stamp) => stamp >= 0)).size;
  };
  camera.setUpdateRate(30);
  expect(count(600)).toBe(90);
  world.setWorldTime(0);
  camera.setUpdateRate(1000);
  expect(count(50)).toBe(50);
});

it('casts no ray and takes no memory while nobody reads', async () => {
  const { world, run, brick } = await tumblingBrick();
  brick.addSensor('head', { type: 'rgb', name: 'huge', width: 4000, height: 2500 });
  run(1);
  world.removeObject(world.addSphere(1, 1));
  run(1);
  expect(world.getMemoryUsage()).toBe(64 * 1024);
});

it('changes neither the motion nor later readings by being read', async () => {
  const [watched, left] = [await tumblingBrick(), await tumblingBrick()];
  for (let step = 0; step < 200; step++) {
    watched.world.integrate1();
    watched.read();
    watched.world.integrate2();
    left.world.integrate();
  }
  expect(watched.world.getStateHash()).toBe(left.world.getStateHash());
  expect(watched.read()).toEqual(left.read());
});

it('repeats its readings, noise and all, from a restored state', async () => {
  const [first, second] = [await tumblingBrick(), await tumblingBrick()];
  first.run(0.215);
  second.run(0.4);
  second.read();
  second.world.restoreState(first.world.saveState());
  for (let i = 0; i < 10; i++) {
    expect(second.read()).toEqual(first.read());
    for (const { run } of [first, second]) run(0.02);
  }
});

it('starts afresh from a state that was saved without it', async () => {
  const { world, run, tripod, camera } = await leavingWall();
  tripod.removeSensor(camera);
  const state = world.saveState();
  const again = tripod.addSensor('head', camera.getProperties());
  run(0.55);
  world.restoreState(state);
  expect(again.getUpdateTimeStamp()).toBe(-1);
  run(0.1);
  expect(again.getDepthArray()[0]).toBeCloseTo(2.1, 5);
});

it.each([
  ['gaussian', 0.02, 0.6827],
  ['uniform', 0.02 / Math.sqrt(3), 1 / Math.sqrt(3)],
] as const)('adds %s noise, new for each update and seed', async (type, deviation, share) => {
  const { run, wall, tripod } = await leavingWall();
  fixed(wall);
  const options = { type: 'depth', noise: { type, mean: 0.1, stddev: 0.02 } } as const;
  const [camera, twin, other] = [1, 1, 2].map((seed, i) =>
    tripod.addSensor('head', { ...options, seed, name: `${i}` }),
  );
  const errors = (of: DepthCamera) => [...of.getDepthArray()].map((d) => (d - 2.1) / deviation);
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  run(0.05);
  const first = errors(camera);
  const correlation = (values: number[]) => mean(values.map((value, i) => value * first[i]));
  expect(mean(first)).toBeCloseTo(0, 1.5);
  expect(correlation(errors(twin))).toBeCloseTo(1, 1.5);
  expect(mean(first.map((error) => Number(Math.abs(error) < 1)))).toBeCloseTo(share, 1.7);
  expect(correlation(first.slice(1))).toBeCloseTo(0, 1.5);
  expect(correlation(errors(other))).toBeCloseTo(0, 1.5);
  run(0.05);
  expect(correlation(errors(camera))).toBeCloseTo(0, 1.5);
});

describe('a lidar', () => {
  async function inBall(options: object) {
    const { world, run } = await emptyWorld();
    fixed(world.addSphere(5, 1));
    const rays = { type: 'spinning_lidar', yawSamples: 10, pitchSamples: 1 } as const;
    const lidar = addTripod(world).addSensor('head', { ...rays, ...options });
    const degrees = () =>
      [...lidar.getScan()].flatMap((x, i, all) =>
        i % 3 ? [] : Math.round(((Math.atan2(all[i + 1], x) * 180) / Math.PI + 360) % 360),
      );
    return { run, lidar, degrees };
  }

  it('gives the yaw that each update swept, with none lost or repeated', async () => {
    const { run, degrees } = await inBall({ updateRate: 25 });
    const sweeps = [0, 1, 2].map(() => (run(0.04), degrees()));
    expect(sweeps).toEqual([
      [0, 36, 72, 108],
      [144, 180, 216, 252],
      [288, 324, 0, 36],
    ]);
  });

  it('gives all of a fan in each update', async () => {
    const fan = [-Math.PI / 2, Math.PI / 2];
    const { run, degrees } = await inBall({ updateRate: 40, yawSamples: 3, fan });
    run(0.075);
    expect(degrees()).toEqual([270, 0, 90]);
  });

  it('tells a viewer what it has swept since the last scan, and limits its points', async () => {
    const { run, lidar } = await inBall({ updateRate: 50 });
    lidar.setMeasurementSource('viewer');
    run(0.04);
    expect([lidar.isDue(), lidar.getSweep()]).toEqual([true, { first: 0, count: 4 }]);
    lidar.setScan([1, 2, 3, 99, 0, 0, NaN, 0, 0]);
    expect([lidar.isDue(), ...lidar.getScan()]).toEqual([false, 1, 2, 3]);
    run(0.08);
    expect(lidar.getSweep()).toEqual({ first: 4, count: 8 });
  });
});

describe('with another source', () => {
  it('keeps what was set by hand, and its stamp', async () => {
    const { run, tripod, camera } = await leavingWall();
    const imu = tripod.addSensor('head', { type: 'imu' });
    for (const sensor of [camera, imu]) sensor.setMeasurementSource('manual');
    run(0.2);
    expect(camera.getUpdateTimeStamp()).toBe(-1);
    camera.setDepthArray([42]);
    imu.setUpdateTimeStamp(77);
    imu.setLinearAcceleration([1, 2, 3]);
    imu.setAngularVelocity([4, 5, 6]);
    imu.setOrientation([0, 1, 0, 0]);
    run(0.5);
    expect([...camera.getDepthArray(), ...camera.get3DPoints()]).toEqual([42, 42, 0, 0]);
    expect(camera.getUpdateTimeStamp()).toBeCloseTo(0.2, 9);
    const values = [imu.getLinearAcceleration(), imu.getAngularVelocity(), imu.getOrientation()];
    expect(values.flatMap((part) => [...part])).toEqual([1, 2, 3, 4, 5, 6, 0, 1, 0, 0]);
    expect(imu.getUpdateTimeStamp()).toBe(77);
    camera.set3DPoints([7, 8, 9]);
    expect([...camera.get3DPoints()]).toEqual([7, 8, 9]);

    camera.setMeasurementSource('engine');
    run(0.1);
    expect(camera.get3DPoints()[0]).toBeCloseTo(2.8, 5);
  });

  it("gives a viewer's exact depths the engine's noise, and the moment that it names", async () => {
    const { run, wall, tripod } = await leavingWall();
    fixed(wall);
    const options = { type: 'depth', width: 2, height: 1, seed: 5, noise: NOISE } as const;
    const [cast, drawn] = ['a', 'b'].map((name) => tripod.addSensor('head', { ...options, name }));
    drawn.setMeasurementSource('viewer');
    expect(drawn.isDue()).toBe(false);
    run(0.1);
    expect(drawn.isDue()).toBe(true);
    drawn.setDepthArray([2, 11], { time: 0.07, pose: { ...IDENTITY, position: [0, 0, 9] } });
    expect([...drawn.getDepthArray()]).toEqual([cast.getDepthArray()[0], NaN]);
    expect([drawn.isDue(), drawn.getUpdateTimeStamp(), drawn.get3DPoints()[2]]).toEqual([
      false,
      0.07,
      9,
    ]);
  });
});

it('is found by its link and name, knows its place, and is described with its world', async () => {
  const { world } = await emptyWorld();
  const table = addTurntable(world);
  table.setGeneralizedCoordinate([Math.PI / 2]);
  const origin = { position: [0.1, 0, 0.2], orientation: quatFromRpy([0, 0, Math.PI / 2]) };
  table.addSensor('rim', { type: 'depth', name: 'eye', origin });
  table.addSensor('plate', { type: 'imu' });

  const copy = await World.create(structuredClone(world.describe()));
  const [eye, imu] = copy.getSensors();
  expect([eye instanceof DepthCamera, imu instanceof Imu]).toEqual([true, true]);
  expect(table.getSensorSets().map((set) => set.getName())).toEqual(['rim', 'plate']);
  expect(table.getSensorSet('rim').getSensor('eye').getProperties()).toEqual(eye.getProperties());
  expect(eye.getFrameId()).toBe(table.getFrameIdxByName('bolt'));
  const places = [eye.getPosition(), eye.getFramePosition(), eye.getPosInSensorFrame()];
  const expected = [0, 0.6, 0.2, 0.6, 0, 0.2, 0.1, 0, 0.2];
  expect(
    difference(
      places.flatMap((place) => [...place]),
      expected,
    ),
  ).toBeLessThan(1e-12);
  expect(difference(eye.getOriInSensorFrame(), [0, -1, 0, 1, 0, 0, 0, 0, 1])).toBeLessThan(1e-12);

  world.removeObject(table);
  expect(world.getSensors()).toEqual([]);
});

it('refuses what it cannot use, and says why', async () => {
  const { tripod, camera } = await leavingWall();
  const add = (options: object) => () => tripod.addSensor('head', { type: 'rgb', ...options });
  expect(add({ type: 'sonar' })).toThrow(/one of imu, rgb, depth, spinning_lidar/);
  expect(add({ name: 'depth' })).toThrow(/already has a sensor of that name/);
  expect(add({ width: 1.5 })).toThrow(/whole numbers/);
  expect(add({ width: 10_000, height: 10_000 })).toThrow(/over the limit/);
  expect(add({ horizontalFov: 90 })).toThrow(/π radians, not 90/);
  expect(add({ near: 200 })).toThrow(/from 200 to 100/);
  expect(add({ origin: { position: [0, NaN, 0] } })).toThrow(/finite/);
  expect(() => tripod.addSensor('neck', { type: 'imu' })).toThrow(/no link named "neck"/);
  expect(() => tripod.getSensorSet('head').getSensor('eye')).toThrow(/It has "depth"/);
  expect(() => tripod.getSensorSet('head').getSensor('depth', 'imu')).toThrow(/not imu/);
  expect(() => camera.setUpdateRate(0)).toThrow(/above 0/);
  expect(() => camera.setDepthArray([1, 2])).toThrow(/1 entries, not 2/);
  expect(tripod.getSensors()).toEqual([camera]);
});

it('an IMU refuses a viewer as its source, and goes on measuring', async () => {
  const { world, run } = await emptyWorld();
  const imu = addTripod(world).addSensor('head', { type: 'imu' });
  expect(() => imu.setMeasurementSource('viewer')).toThrow("cannot draw an IMU's readings");
  run(0.02);
  expect(imu.getLinearAcceleration()[2]).toBeCloseTo(9.81);
});
