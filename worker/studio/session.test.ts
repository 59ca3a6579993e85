import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { dropped, fromDisk, loaded, Rig } from '../../testing/studio.ts';
import { add, IDENTITY, type Vec3, ZERO } from '../math/spatial.ts';
import { newId, type SceneRobot, withObject, without } from './document.ts';
import type { DroppedFile } from './drop.ts';
import { Importer } from './importer.ts';

const SALUKI = fromDisk(['public/robots/saluki/saluki.urdf']);
const JOINTS = fromDisk(['worker/studio/fixtures/joints.urdf']);
const RUNAWAY = fromDisk(['worker/studio/fixtures/runaway.urdf']);
const BEACON = 'e2e/fixtures/beacon/urdf/beacon.urdf';
const PLINTH = 'e2e/fixtures/beacon/meshes/plinth.obj';
const TIME_STEP = 0.0025;

const urdf = (body: string): DroppedFile[] =>
  dropped({ 'robot.urdf': `<robot name="r">${body}</robot>` });

function link(name: string, mass: number, radius: number): string {
  const i = 0.4 * mass * radius ** 2;
  return `<link name="${name}">
    <inertial><mass value="${mass}"/><inertia ixx="${i}" iyy="${i}" izz="${i}" ixy="0" ixz="0" iyz="0"/></inertial>
    <collision><geometry><sphere radius="${radius}"/></geometry></collision>
  </link>`;
}

function world(objects = '', rest = ''): Promise<Rig> {
  const text = `<raisim><timeStep value="${TIME_STEP}"/>
    <objects><ground name="ground"/>${objects}</objects>${rest}</raisim>`;
  return Rig.play(dropped({ 'world.xml': text }));
}

const ball = (name: string, position: string): string =>
  `<sphere name="${name}" mass="1"><dim radius="0.1"/><state pos="${position}"/></sphere>`;

async function read(files: DroppedFile[]): Promise<SceneRobot> {
  return loaded(await new Importer().open(files)).contents.objects[0] as SceneRobot;
}

/** On the ground, under the name "robot". */
async function standing(files: DroppedFile[], fields: Partial<SceneRobot> = {}): Promise<Rig> {
  const rig = await world();
  const robot = { ...(await read(files)), name: 'robot', ...fields };
  rig.show(withObject(rig.document, newId(), { ...robot, ...rig.session.setDown(robot) }));
  return rig;
}

const at = (position: Vec3) => ({ ...IDENTITY, position });
const near = (values: readonly number[], digits = 2): unknown[] =>
  values.map((value) => expect.closeTo(value, digits));

describe('playback', () => {
  it('stands Saluki still, in real time', async () => {
    const rig = await standing(SALUKI);
    rig.wait(5);
    expect(rig.time).toBeCloseTo(5, 6);
    expect(rig.session.frame().realTimeFactor).toBeCloseTo(1, 2);
    expect(rig.position('robot')).toEqual(near([0, 0, 0.36], 1.3));
  });

  it('pauses, steps, and plays on at another speed without making up for the pause', async () => {
    const rig = await standing(SALUKI);
    rig.session.pause();
    rig.wait(1);
    void rig.session.step();
    rig.wait(1);
    expect(rig.time).toBeCloseTo(TIME_STEP, 9);
    rig.session.setSpeed(0.5);
    rig.session.play();
    rig.wait(1);
    expect(rig.time).toBeCloseTo(0.5 + TIME_STEP, 6);
    expect(rig.playback).toEqual({ running: true, speed: 0.5 });
  });

  it('resets pose, targets and time', async () => {
    const rig = await standing(SALUKI);
    const [{ poses }, targets] = [rig.frame('robot'), rig.session.getTargets()];
    rig.aim('robot', 'FL_knee', -2.4);
    rig.wait(1);
    rig.session.reset();
    expect(rig.time).toBe(0);
    expect([...rig.frame('robot').poses]).toEqual(near([...poses], 9));
    expect(rig.session.getTargets()).toEqual(targets);
  });

  it('does not resume a motion that was stopped', async () => {
    const rig = await standing(JOINTS);
    rig.aim('robot', 'wheel', 3);
    rig.wait(0.3);
    rig.session.stop();
    expect(rig.playback.running).toBe(false);
    rig.session.play();
    rig.wait(2);
    expect(rig.measured('robot', 'wheel')).toEqual(near([0.9]));
  });

  it('pauses on divergence, names the body, and carries on once it is deleted', async () => {
    const rig = await standing(RUNAWAY);
    rig.wait(1);
    expect(rig.playback).toMatchObject({
      running: false,
      divergence: { object: 'robot', body: 'pebble' },
    });
    expect(rig.frame('robot').poses.every(Number.isFinite)).toBe(true);
    rig.show(without(rig.document, rig.id('robot')));
    rig.session.play();
    rig.wait(1);
    expect(rig.playback).toEqual({ running: true, speed: 1 });
  });
});

describe('joints', () => {
  it.each([
    ['hinge', ['rad'], [0.6]],
    ['wheel', ['rad'], [-2]],
    ['slide', ['m'], [0.1]],
    ['ball', ['rad', 'rad', 'rad'], [0.3, -0.5, 0.8]],
    ['table', ['m', 'm', 'rad'], [0.2, -0.1, 1]],
  ])('leads the %s to its target', async (joint, units, targets) => {
    const rig = await standing(JOINTS);
    expect(rig.axes('robot', joint).map(({ unit }) => unit)).toEqual(units);
    rig.aim('robot', joint, ...targets);
    rig.wait(3);
    expect(rig.measured('robot', joint)).toEqual(near(targets, 1.5));
  });

  it('measures a floating joint, and leaves it free', async () => {
    const rig = await standing(JOINTS);
    rig.aim('robot', 'free', 1, 1, 1, 1, 1, 1);
    rig.wait(2);
    expect(rig.measured('robot', 'free')).toEqual(near([0, 0, -0.425, 0, 0, 0]));
  });

  it('keeps a target inside the limits, and moves a follower only by its leader', async () => {
    const rig = await standing(JOINTS);
    expect(() => rig.aim('robot', 'hinge', NaN)).toThrow(RangeError);
    rig.aim('robot', 'hinge', 9);
    rig.aim('robot', 'follower', 0.1);
    rig.wait(3);
    const angles = ['hinge', 'follower'].flatMap((joint) => rig.measured('robot', joint));
    expect(angles).toEqual(near([1, -0.5]));
  });
});

describe('loading', () => {
  it('hangs a legged robot by its fixed base', async () => {
    const [, , height] = (await standing(SALUKI)).position('robot');
    const rig = await standing(SALUKI, { fixedBase: true });
    rig.wait(1);
    expect(rig.position('robot')).toEqual(near([0, 0, height + 0.1]));
  });

  it('gives the physics a late collision mesh without restarting', async () => {
    const rig = await standing(fromDisk([BEACON]));
    rig.aim('robot', 'tilt', 0.5);
    rig.wait(2);
    expect(rig.position('robot')[2]).toBeCloseTo(0.1, 2);
    rig.edit('robot', { model: (await read(fromDisk([BEACON, PLINTH]))).model });
    expect([rig.time, ...rig.measured('robot', 'tilt')]).toEqual(near([2, 0.5], 1));
    rig.wait(3);
    expect(rig.position('robot')[2]).toBeCloseTo(0.15, 2);
    expect(rig.measured('robot', 'tilt')).toEqual(near([0.5], 1));
  });

  it('holds up a robot that has nothing to stand on', async () => {
    const text = readFileSync(BEACON, 'utf8').replace(/<collision>.*<box.*/, '');
    const rig = await standing(dropped({ 'beacon.urdf': text }));
    expect(rig.robots.get(rig.id('robot'))?.floating).toBe(false);
    expect(rig.object('robot').warnings?.[0].cause).toContain('no collision shape');
  });

  it('leaves the scene alone when a robot is refused', async () => {
    const rig = await standing(SALUKI);
    rig.wait(1);
    const weightless = await read(urdf(link('air', 0, 1)));
    expect(weightless).toMatchObject({ fixedBase: true });
    expect(rig.session.setDown({ ...weightless, fixedBase: false })).toMatchObject({
      problem: { file: 'robot.urdf', severity: 'error' },
    });
    rig.wait(1);
    expect(rig.time).toBeCloseTo(2, 6);
    expect(rig.session.frame().objects.size).toBe(2);
  });
});

describe('editing', () => {
  const fall = (seconds: number): number => (9.81 * seconds ** 2) / 2;

  it('restarts only what is moved, and lets what is rebuilt carry on', async () => {
    const rig = await world(ball('a', '0 0 9') + ball('b', '1 0 9') + ball('c', '2 0 9'));
    rig.wait(0.5);
    rig.edit('a', { pose: at([0, 1, 9]) });
    rig.edit('b', { mass: 5 });
    rig.wait(0.5);
    expect(['a', 'b', 'c'].map((name) => rig.position(name))).toEqual([
      near([0, 1, 9 - fall(0.5)], 1),
      near([1, 0, 9 - fall(1)], 1),
      near([2, 0, 9 - fall(1)], 1),
    ]);
  });

  it('makes no part of a change that is refused', async () => {
    const rig = await world(ball('a', '0 0 9'));
    const moved = withObject(rig.document, rig.id('a'), {
      ...rig.object('a'),
      mass: 2,
      pose: IDENTITY,
    });
    expect(() => rig.show({ ...moved, settings: { gravity: ZERO, timeStep: -1 } })).toThrow(
      /world/,
    );
    rig.wait(1);
    expect(rig.position('a')).toEqual(near([0, 0, 9 - fall(1)], 1));
  });

  it.each([
    ['the ground is deleted', (rig) => rig.show(without(rig.document, rig.id('ground'))), -1],
    ['the ground is lowered', (rig) => rig.edit('ground', { pose: at([0, 0, -9]) }), -1],
    [
      'gravity is turned over',
      (rig) =>
        rig.show({
          ...rig.document,
          settings: { ...rig.document.settings, gravity: [0, 0, 9.81] },
        }),
      1,
    ],
  ])('wakes a body at rest when %s', async (_, change, direction) => {
    const rig = await world(ball('a', '0 0 0.1'));
    rig.show({ ...rig.document, settings: { ...rig.document.settings, sleeping: true } });
    rig.wait(5);
    change(rig);
    rig.wait(1);
    expect(rig.position('a')[2]).toBeCloseTo(0.1 + direction * fall(1), 1);
  });

  it('keeps a wire on a body that is rebuilt or reset, and drops it with the body', async () => {
    const rig = await world(
      ball('a', '0 0 1'),
      `<wire name="cord" type="stiff" length="1">
        <object1 name="a" local_index="0" pos="0 0 0"/><object2 name="ground" local_index="0" pos="0 0 2"/>
      </wire>`,
    );
    const tied = rig.document;
    const changes = [
      () => rig.edit('a', { mass: 3 }),
      () => rig.session.reset(),
      () => [without(tied, rig.id('a')), tied].forEach((document) => rig.show(document)),
    ];
    for (const change of changes) {
      change();
      rig.wait(1);
      expect(rig.position('a')).toEqual(near([0, 0, 1]));
    }
    expect(without(tied, rig.id('a')).wires.size).toBe(0);
  });

  it('holds a carried body still until it is let go', async () => {
    const rig = await world(ball('a', '0 0 0.1'));
    rig.session.carry(rig.id('a'), at([1, 2, 3]));
    rig.wait(1);
    expect(rig.position('a')).toEqual([1, 2, 3]);
    rig.session.letGo();
    rig.wait(0.5);
    expect(rig.position('a')).toEqual(near([1, 2, 3 - fall(0.5)], 1));
  });

  it('finds a free spot on the floor, clear of the robot', async () => {
    const [x, y, z] = (await standing(SALUKI)).session.findFreeSpot(ZERO, 0.1);
    expect(Math.abs(x) > 0.4 || Math.abs(y) > 0.25).toBe(true);
    expect([Math.hypot(x, y) < 1, z]).toEqual([true, expect.closeTo(0, 6)]);
  });

  it.each([-1, 1])('finds a spot on the side of a wall that is seen (%s)', async (side) => {
    const rig = await world(`<box name="wall" mass="1" body_type="kinematic">
      <dim x="0.1" y="9" z="2"/><state pos="0 0 1"/></box>`);
    expect(Math.sign(rig.session.findFreeSpot(ZERO, 0.1, [3 * side, 0, 1])[0])).toBe(side);
  });
});

describe('pushing', () => {
  it.each([
    [0.001, 0.005],
    [1, 0.1],
    [5000, 1],
  ])('carries %s kg to the pointer alike, and lets go', async (mass, radius) => {
    const rig = await standing(urdf(link('ball', mass, radius)));
    const target = add(rig.position('robot'), [0.5, 0, 1]);
    rig.session.push({ object: rig.id('robot'), body: 0 }, [0, 0, radius / 2], target);
    rig.wait(6);
    const { point, force } = rig.session.frame().push!;
    expect(point).toEqual(near([0.5, 0, target[2] - 0.28], 1));
    expect(force / (mass * 9.81)).toBeCloseTo(1, 1);
    rig.session.release();
    rig.wait(2);
    expect(rig.position('robot')[2]).toBeCloseTo(radius, 2);
  });

  it('stays calm when a tiny link of a heavy robot is yanked', async () => {
    const rig = await standing(
      urdf(`${link('hull', 500, 0.5)}${link('whisker', 0.002, 0.01)}
        <joint name="root" type="continuous">
          <parent link="hull"/><child link="whisker"/><origin xyz="0 0 0.6"/>
        </joint>`),
    );
    rig.session.push({ object: rig.id('robot'), body: 1 }, [0, 0, 0.01], [0, 50, 0.5]);
    rig.wait(3);
    const forces = Array.from({ length: 10 }, () => {
      rig.wait(0.01);
      return rig.session.frame().push!.force;
    });
    expect(forces[0]).toBeGreaterThan(0.002 * 9.81);
    expect(forces).toEqual(forces.map(() => expect.closeTo(forces[0], 4)));
  });

  it('ignores a push while paused, or on a robot that has gone', async () => {
    const rig = await standing(SALUKI);
    rig.session.push({ object: newId(), body: 0 }, ZERO, [1, 0, 0]);
    expect(rig.session.frame().push).toBeUndefined();
    rig.session.pause();
    rig.session.push({ object: rig.id('robot'), body: 0 }, ZERO, [1, 0, 0]);
    expect(rig.session.frame().push).toBeUndefined();
  });
});

it('bends the legs of a quadruped whose file gives no stance, and keeps a stance that is given', async () => {
  const urdf = readFileSync('public/robots/saluki/saluki.urdf', 'utf8');
  const knees = async (text: string) => {
    const rig = await standing(dropped({ 'dog.urdf': text }));
    rig.wait(0.5);
    const { joints } = rig.robots.get(rig.id('robot'));
    return [2, 5, 8, 11].map((i) => rig.measured('robot', joints[i].name)[0]);
  };
  const bent = (angle: number) => Array(4).fill(expect.closeTo(angle, 0.7));
  expect(await knees(urdf.replaceAll(' 0.75 -1.5', ' 1 -2'))).toEqual(bent(-2));
  // The MPC stands at 78% of the leg's length.
  expect(await knees(urdf.replace(/<constraints.*/, ''))).toEqual(bent(-2 * Math.acos(0.78)));
});
