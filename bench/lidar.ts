// A lidar's full turn against MuJoCo's batched rays, on the same scene and with the same answers.
import { createPeer } from '../testing/mujoco.ts';
import { randomVector, seededRandom } from '../testing/numbers.ts';
import { addTripod } from '../testing/sensors.ts';
import { fixed, objText, placed, sheet } from '../testing/worlds.ts';
import { World } from '../worker/index.ts';
import { norm, quatFromRpy, toVec3, type Vec3 } from '../worker/math/spatial.ts';
import { SingleBody } from '../worker/simulation/single-body.ts';
import { race, report, type Runner } from './measure.ts';
import { terrainMjcf } from './terrain-mjcf.ts';

const LIDAR = { yaws: 1024, pitches: 64, pitch: Math.PI / 8, range: 50 };
const RAYS = LIDAR.yaws * LIDAR.pitches;
const ORIGIN: Vec3 = [0.01, 0.02, 0.8];
const YAWS = Array.from({ length: LIDAR.yaws }, (_, i) => (2 * Math.PI * i) / LIDAR.yaws);
const PITCHES = Array.from(
  { length: LIDAR.pitches },
  (_, j) => LIDAR.pitch * ((2 * j) / (LIDAR.pitches - 1) - 1),
);

/** A step of a frozen world, and the scan of that step. Its state is the ranges of the hits, yaw by yaw. */
function ourLidar(world: World): Runner {
  for (const object of world.getObjList()) if (object instanceof SingleBody) fixed(object);
  const rate = 1 / world.getTimeStep();
  const lidar = addTripod(world).addSensor('head', {
    type: 'spinning_lidar',
    origin: { position: ORIGIN },
    updateRate: rate,
    spinRate: rate,
    yawSamples: LIDAR.yaws,
    pitchSamples: LIDAR.pitches,
    minPitch: -LIDAR.pitch,
    maxPitch: LIDAR.pitch,
    near: 0,
    far: LIDAR.range,
  });
  let points = lidar.getScan();
  return {
    reset() {},
    step() {
      world.integrate();
      points = lidar.getScan();
    },
    state: () =>
      Float64Array.from({ length: points.length / 3 }, (_, i) => norm(toVec3(points, 3 * i))),
  };
}

/** The directions are handed over in each call, as its bindings require. That is timed apart, and not counted. */
async function mujocoLidar(geoms: string, assets = ''): Promise<Runner[]> {
  const { mujoco, model, data } = await createPeer(
    `<mujoco>${assets}<worldbody>${geoms}</worldbody></mujoco>`,
  );
  mujoco.mj_forward(model, data);
  const directions = YAWS.flatMap((yaw) =>
    PITCHES.flatMap((pitch) => [
      Math.cos(pitch) * Math.cos(yaw),
      Math.cos(pitch) * Math.sin(yaw),
      Math.sin(pitch),
    ]),
  );
  const [ids, ranges] = [new mujoco.IntBuffer(RAYS), new mujoco.DoubleBuffer(RAYS)];
  const empty = await createPeer('<mujoco/>');
  const unused = new mujoco.DoubleBuffer(RAYS);
  const groups = [1, 1, 1, 1, 1, 1];
  return [
    { model, data, ranges },
    { ...empty, ranges: unused },
  ].map((peer) => ({
    reset() {},
    step: () =>
      mujoco.mj_multiRay(
        peer.model,
        peer.data,
        [...ORIGIN],
        directions,
        groups,
        true,
        -1,
        ids,
        peer.ranges,
        null,
        RAYS,
        LIDAR.range,
      ),
    state: () =>
      (peer.ranges.GetView() as Float64Array).filter((range) => range >= 0 && range <= LIDAR.range),
  }));
}

const total = (values: ArrayLike<number>): number => Array.from(values).reduce((a, b) => a + b, 0);

function compare(scene: string, ours: Runner, [peer, overhead]: Runner[]): void {
  const [mine, whole, handing] = race([ours, peer, overhead], 1);
  const theirs = 1 / (1 / whole.stepsPerSecond - 1 / handing.stepsPerSecond);
  if (Math.abs(total(ours.state()) / total(peer.state()) - 1) > 0.01)
    throw new Error(`The two engines see different things in "${scene}".`);
  const ratio = mine.stepsPerSecond / theirs;
  const millions = (turns: number): string => ((turns * RAYS) / 1e6).toPrecision(3);
  report(
    scene,
    `${ratio.toFixed(1)}× MuJoCo (${millions(mine.stepsPerSecond)} against ${millions(theirs)} million rays/s), state ${mine.hash}`,
    'at least 2×',
    ratio >= 2,
  );
}

async function benchPrimitives(): Promise<void> {
  const world = await World.create();
  world.addGround();
  const random = seededRandom(1);
  const kinds = [
    ['sphere', '0.4', () => world.addSphere(0.4, 1)],
    ['box', '0.5 0.3 0.4', () => world.addBox(1, 0.6, 0.8, 1)],
    ['cylinder', '0.3 0.5', () => world.addCylinder(0.3, 1, 1)],
    ['capsule', '0.2 0.5', () => world.addCapsule(0.2, 1, 1)],
  ] as const;
  const geoms = Array.from({ length: 40 }, (_, i) => {
    const [type, size, add] = kinds[i % kinds.length];
    const [bearing, distance] = [Math.PI * random(), 6 + 4 * random()];
    const position = [
      distance * Math.cos(bearing),
      distance * Math.sin(bearing),
      1 + 0.5 * random(),
    ];
    const orientation = quatFromRpy(toVec3(randomVector(random, 3, 3)));
    placed(add(), position, orientation);
    // A body each, so that MuJoCo can cull by its bodies' bounds.
    return `<body pos="${position.join(' ')}" quat="${orientation.join(' ')}"><freejoint/><geom type="${type}" size="${size}"/></body>`;
  });
  compare(
    'lidar, 40 primitives',
    ourLidar(world),
    await mujocoLidar(`<geom type="plane" size="0 0 1"/>${geoms.join('')}`),
  );
}

const hills = (x: number, y: number): number => 0.2 * Math.sin(x) * Math.cos(1.3 * y);

async function benchHeightMap(): Promise<void> {
  const world = await World.create();
  const heights = sheet(100, 10, hills).vertices.map(([, , z]) => z);
  const [asset, geom] = terrainMjcf(
    world.addHeightMap(101, 101, 20, 20, 0, 0, heights).describe().field,
  );
  compare('lidar, height map', ourLidar(world), await mujocoLidar(geom, asset));
}

async function benchMeshes(): Promise<void> {
  const runners: Runner[] = [];
  for (const cells of [71, 224]) {
    const world = await World.create();
    world.addMesh(objText(sheet(cells, 10, hills)), 1);
    runners.push(ourLidar(world));
  }
  const [coarse, fine] = race(runners, 1);
  const ratio = coarse.stepsPerSecond / fine.stepsPerSecond;
  report(
    'lidar, 10× the triangles',
    `${ratio.toFixed(2)}× the time, from 10,082 to 100,352`,
    'at most 2×',
    ratio <= 2,
  );
}

export async function benchLidar(): Promise<void> {
  await benchPrimitives();
  await benchHeightMap();
  await benchMeshes();
}
