import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { difference } from '../../testing/numbers.ts';
import { joint, link, robot as urdf, runner } from '../../testing/robots.ts';
import { emptyWorld, cuboid, objText, placed } from '../../testing/worlds.ts';
import { MemoryFiles, standOnGround, World } from '../index.ts';
import { quatFromRpy } from '../math/spatial.ts';

/** Things that land, collide, swing and fall asleep at different times, around a robot. */
async function busyWorld() {
  const setup = await emptyWorld();
  const { world } = setup;
  const terrain = world.addHeightMap(0, 0, {
    xSize: 8,
    ySize: 8,
    zScale: 0.1,
    frequency: 0.5,
    seed: 4,
  });
  const robot = world.addArticulatedSystem(
    readFileSync('public/robots/saluki/saluki.urdf', 'utf8'),
  );
  standOnGround(world, robot, { clearance: 0.05 });
  const arch = objText(
    cuboid([-0.2, -0.1, 0], [-0.1, 0.1, 0.1]),
    cuboid([0.1, -0.1, 0], [0.2, 0.1, 0.1]),
  );
  const makers = [
    () => world.addBox(0.2, 0.3, 0.1, 1),
    () => world.addSphere(0.1, 1),
    () => world.addCylinder(0.1, 0.1, 1),
    () => world.addCapsule(0.05, 0.2, 1),
    () => world.addMesh(arch, 1),
  ];
  const bodies = [...makers, ...makers].map((make, i) =>
    placed(make(), [0.25 * (i % 3), 0.1 * (i % 2), 1 + 0.5 * i], quatFromRpy([i, 2 * i, 0])),
  );
  const sleeper = placed(makers[0](), [3, 3, 0.2]);
  world.addStiffWire(terrain, 0, [1, 0, 2], bodies[1], 0, [0, 0, 0.1], 1.5);
  return { ...setup, robot, sleeper };
}

it('continues bit for bit, in the same world or in a twin, from any moment', async () => {
  const [original, twin] = [await busyWorld(), await busyWorld()];
  const states = [];
  const hashes = [];
  for (let i = 0; i < 12; i++) {
    original.robot.setExternalForce(0, [50, 0, 0]);
    if (i === 9) original.sleeper.setExternalTorque([0, 0, 100]);
    if (i % 2) original.world.integrate1();
    states.push(original.world.saveState());
    original.run(0.255);
    hashes.push(original.world.getStateHash());
    if (i === 8) expect(original.sleeper.isSleeping()).toBe(true);
  }
  expect(new Set(hashes).size).toBe(12);
  for (const { world, run } of [original, twin]) {
    for (const i of [7, 0, 11, 3, 9, 4, 8, 10, 1]) {
      world.restoreState(states[i]);
      expect(world.saveState()).toEqual(states[i]);
      run(0.255);
      expect(world.getStateHash()).toBe(hashes[i]);
    }
  }
});

it('is not changed by being looked at', async () => {
  const [watched, alone] = [await busyWorld(), await busyWorld()];
  watched.run(2.5, () => {
    watched.world.rayTest([3, 3, 3], [-0.1, 0, -1], 10, false);
    watched.world.describe();
    watched.robot.getContacts();
  });
  alone.run(2.5);
  expect(watched.world.getStateHash()).toBe(alone.world.getStateHash());
});

it('puts back settings, gains and masses', async () => {
  const { world, robot, sleeper } = await busyWorld();
  const [state, before] = [world.saveState(), world.describe()];
  world.configure({ gravity: [1, 2, 3], timeStep: 0.001, sleeping: false });
  robot.setPdGains(Array(18).fill(1), Array(18).fill(1));
  robot.setMass(0, 99);
  sleeper.setBodyType('STATIC');
  world.restoreState(state);
  expect(world.describe()).toEqual(before);
});

it('describes a world that can be made again', async () => {
  const { world, run } = await busyWorld();
  run(0.3);
  const copy = await World.create(structuredClone(world.describe()));
  expect(copy.getStateHash()).toBe(world.getStateHash());
  expect(copy.describe()).toEqual(world.describe());
});

it('carries on from an export within 1e-9, though several constraints share the solve', async () => {
  const { world, run } = await emptyWorld();
  const ground = world.addGround(-50);
  const bar = (name) => link(name, { com: '0.1 0 -0.2' });
  const hinge = (parent, child, xyz) =>
    joint(
      'continuous',
      parent,
      child,
      `<origin xyz="${xyz}"/><axis xyz="0 1 0"/><dynamics friction="0.05"/>`,
    );
  const robot = world.addArticulatedSystem(
    urdf(
      ...['frame', 'crank', 'coupler', 'rocker'].map(bar),
      hinge('frame', 'crank', '0 0 0'),
      hinge('crank', 'coupler', '0 0 -0.4'),
      hinge('frame', 'rocker', '0.5 0 0'),
      '<constraints nominal_config="0 0 0 1 0 0 0 1 -1 1"><pin body1="rocker" body2="coupler" anchor="0 0 -0.4"/></constraints>',
    ),
  );
  for (const x of [0, 0.3]) world.addStiffWire(ground, 0, [x, 0.6, 50.8], robot, 0, [x, 0, 0], 1);
  run(0.3);

  const files = new MemoryFiles();
  for (const [path, bytes] of world.exportToXml()) files.add(path, bytes);
  const copy = await World.load('world.xml', files);
  for (const each of [world, copy]) runner(each)(0.5);
  expect(
    difference(copy.getObject(1).getGeneralizedVelocity(), robot.getGeneralizedVelocity()),
  ).toBeLessThan(1e-9);
});

it('refuses a state that is foreign, damaged or newer, and stays as it was', async () => {
  const { world, run, sleeper } = await busyWorld();
  const state = world.saveState();
  run(0.1);
  const hash = world.getStateHash();
  const newer = state.slice();
  new DataView(newer.buffer).setFloat64(8, 3, true);
  expect(() => world.restoreState(new Uint8Array(3))).toThrow(/not a saved state/);
  expect(() => world.restoreState(state.slice(0, -8))).toThrow(/damaged/);
  expect(() => world.restoreState(state.with(999, ~state[999]))).toThrow(/damaged/);
  expect(() => world.restoreState(newer)).toThrow(/format 3/);
  expect(world.getStateHash()).toBe(hash);
  world.removeObject(sleeper);
  expect(() => world.restoreState(state)).toThrow(/other objects/);
});
