import { expect, test } from 'vitest';
import { loadRobot } from './load-robot.ts';
import { findScenes, loadScene, loadWorld } from './load-world.ts';
import { parseWorld } from './parse-world.ts';
import { greyPng } from './testing/png.ts';
import { link, memoryFiles, robot, type Drop } from './testing/robots.ts';
import { ball, FORK, objects, world } from './testing/worlds.ts';

const PENDULUM = '<body><joint/><geom size="0.1" pos="1 0 0"/></body>';
const mjcf = (content: string): string =>
  `<mujoco model="m"><worldbody>${content}</worldbody></mujoco>`;
const IMAGE = greyPng([
  [0, 51, 102],
  [153, 204, 255],
]);

test.each([
  ['a.urdf', FORK, 'robot'],
  ['a.urdf.txt', FORK, 'robot'],
  ['a.xacro', robot(link('a${1 + 1}')), 'robot'],
  ['a.xml', world(objects(ball('a'))), 'world'],
  ['materials.xml', world('<material><default friction="1"/></material>'), 'world'],
  ['mjcf.xml', mjcf(PENDULUM), 'world'],
  ['a.txt', '2 2 1 1 0 0 0 0', 'world'],
  ['a.PNG', IMAGE, 'world'],
])('%s opens as what it is', async (path, content, kind) => {
  expect((await loadScene(path, memoryFiles({ [path]: content }))).kind).toBe(kind);
});

test('an image by itself gets a stated scale, unless parameters give one', async () => {
  const files = memoryFiles({ 'hill.png': IMAGE });
  expect(await loadWorld('hill.png', files)).toMatchObject({
    objects: [{ name: 'hill', field: { xSize: 10, ySize: 5 } }],
    warnings: [{ cause: expect.stringContaining('10 m wide, with white 1 m above black') }],
  });
  expect(await loadWorld('hill.png', files, { params: { x_size: '4', z_scale: 2 } })).toMatchObject(
    {
      objects: [{ field: { xSize: 4, heights: Float64Array.of(0, 102, 204, 306, 408, 510) } }],
      warnings: [],
    },
  );
});

test('MJCF is a world from text too, and a robot if it has exactly one', async () => {
  expect(parseWorld(mjcf(PENDULUM)).objects).toMatchObject([{ kind: 'robot' }]);
  const files = memoryFiles({
    'one.xml': mjcf(`<geom type="plane" size="1 1 1"/>${PENDULUM}`),
    'none.xml': mjcf(''),
  });
  expect((await loadRobot('one.xml', files)).name).toBe('m');
  await expect(loadRobot('none.xml', files)).rejects.toThrow('Load it as a world');
});

test('a robot is refused as a world, by name', () => {
  expect(() => parseWorld(FORK)).toThrow('this is a robot');
});

const usesFork = world(objects('<articulatedSystem urdfPath="[THIS_DIR]/r/fork.urdf"/>'));

test.each<[string, Drop, string[]]>([
  [
    'a xacro package',
    {
      'p/urdf/arm.urdf.xacro': robot('<xacro:include filename="$(find p)/urdf/base.xacro"/>'),
      'p/urdf/base.xacro': robot(link('a')),
      'p/urdf/macros.xacro': robot(`<xacro:macro name="m">${link('b')}</xacro:macro>`),
      'p/urdf/second.xacro': robot('<!-- <xacro:include filename="arm.urdf.xacro"/> --><xacro:m/>'),
      'p/package.xml': '<package/>',
      'p/skin.png': IMAGE,
    },
    ['p/urdf/arm.urdf.xacro', 'p/urdf/second.xacro'],
  ],
  [
    'MJCF with an include',
    { 'scene.xml': '<mujoco><include file="m.xml"/></mujoco>', 'm.xml': mjcf('') },
    ['scene.xml'],
  ],
  [
    'a world with its parts',
    {
      'w.xml': world('<include value="[THIS_DIR]/a.xml"/>'),
      'a.xml': usesFork,
      'r/fork.urdf': FORK,
    },
    ['w.xml'],
  ],
  [
    'a URDF and its source',
    { 'a.urdf': FORK, 'a.urdf.xacro': FORK, 'b.xacro': FORK },
    ['a.urdf', 'b.xacro'],
  ],
  [
    'several worlds',
    { 'a.xml': usesFork, 'b.xml': world(), 'r/fork.urdf': FORK },
    ['a.xml', 'b.xml', 'r/fork.urdf'],
  ],
  [
    'height maps alone',
    { 'a.png': IMAGE, 'b.txt': '2 2 1 1 0 0 0 0', 'notes.txt': 'Hello' },
    ['a.png', 'b.txt'],
  ],
])('the scenes of %s are found', (_, drop, scenes) => {
  expect(findScenes(memoryFiles(drop))).toEqual(scenes);
});
