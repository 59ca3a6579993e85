import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../testing/corpus.ts';
import { loadRobot } from '../worker/formats/load-robot.ts';
import { loadScene } from '../worker/formats/load-world.ts';
import type { RobotSummary } from '../worker/formats/robot-summary.ts';
import { memoryFiles } from '../worker/formats/testing/robots.ts';
import { World } from '../worker/index.ts';
import { DiskFiles } from './host/index.ts';
import { sultana, sultanaJson } from './testing/harness.ts';
import { stateOf } from './testing/state.ts';

const TEMPLATE = 'templatedTrackedRobot/trackedTemplate.urdf';
const TRACKED = {
  rho: 500,
  base_length: 1,
  base_width: 0.15,
  wheel_y_offset: 0.14,
  track_y_offset: 0.24,
  wheel_width: 0.08,
  wheel_radius: 0.17775,
  flipper_radius: 0.16,
};
const TRACKED_OPTIONS = Object.entries(TRACKED).flatMap(([name, value]) => [
  '--param',
  `${name}=${value}`,
]);
/** For robots with large meshes. */
const SLOW_MS = 60_000;
const robotPath = (path: string): string => corpusPath(`robots/${path}`);

describe.skipIf(!hasCorpus)(corpusTitle("other people's robots"), () => {
  test.each([
    ['anymal/urdf/anymal.urdf', true, 18, 30.421, ['../meshes/anymal_base.dae']],
    ['anymal_c/urdf/anymal.urdf', true, 18, 52.135, []],
    ['a1/urdf/a1.urdf', true, 18, 12.454, []],
    ['kinova/urdf/kinova.urdf', false, 6, 5.145, []],
    ['husky/husky.urdf', true, 10, 44.003, []],
    ['minitaur/minitaur.urdf', true, 22, 6.829, []],
    ['cartPole/cartpole.urdf', false, 2, 7, []],
    ['chain/robot.urdf', false, 9, 4, []],
  ])('%s has its published base, freedom and mass', async (path, floating, dof, mass, missing) => {
    expect(await sultanaJson<RobotSummary>('inspect', robotPath(path))).toMatchObject({
      floating,
      dof,
      mass: expect.closeTo(mass, 3),
      missing,
    });
  });

  test.each(['anymal_c/urdf/anymal.urdf', 'minitaur/minitaur.urdf'])(
    'every mesh of %s is textured',
    async (path) => {
      const { meshes } = await loadRobot(robotPath(path), new DiskFiles());
      const textures = [...meshes.values()].map(
        ({ parts }) =>
          parts.find(({ uvs, material }) => uvs && material?.texture)?.material?.texture,
      );
      expect(new Set(textures.map((texture) => texture?.mimeType))).toEqual(
        new Set(['image/jpeg']),
      );
    },
  );

  test('the tracked robot asks for all of its parameters, and then has its joints in order', async () => {
    const { stderr } = await sultana('inspect', robotPath(TEMPLATE));
    for (const name of Object.keys(TRACKED)) expect(stderr).toContain(`"${name}"`);

    const { dof, joints } = await sultanaJson<RobotSummary>(
      'inspect',
      robotPath(TEMPLATE),
      ...TRACKED_OPTIONS,
    );
    const namesAt = (...indices: number[]): string[] => indices.map((u) => joints[u - 6].name);
    expect(dof).toBe(32);
    expect(namesAt(7, 15)).toEqual(['front_left_flipper_wheel', 'front_right_flipper_wheel']);
    expect(namesAt(6, 8, 9, 14, 16, 17, 22, 23)).toEqual([
      ...['left', 'right'].flatMap((side) =>
        ['wheel', 'flipper_wheel2', 'flipper_wheel3'].map((part) => `front_${side}_${part}`),
      ),
      'rear_left_wheel',
      'rear_right_wheel',
    ]);
  });

  test("ANYmal's modules add their links", async () => {
    const modules = ['d455', 'livox_lidar'];
    const { links } = await loadRobot(robotPath('anymal/urdf/anymal.urdf'), new DiskFiles(), {
      modules,
    });
    expect(links.slice(-2).map(({ name }) => name)).toEqual(['d455_front', 'livox_lidar_0']);
  });
});

function corpusFiles(folder: string, pattern: RegExp): string[] {
  const paths = hasCorpus
    ? readdirSync(corpusPath(folder), { recursive: true, encoding: 'utf8' })
    : [];
  return paths.filter((path) => pattern.test(path)).map((path) => `${folder}/${path}`);
}

describe.skipIf(!hasCorpus)(corpusTitle("other people's robots and worlds"), () => {
  const scenes = [...corpusFiles('robots', /\.urdf$/), ...corpusFiles('worlds', /\.(xml|txt)$/)];

  test.each(scenes)(
    '%s runs 5 s with a finite state',
    async (path) => {
      const { time, objects } = await sultanaJson<{
        time: number;
        objects: Record<'position' | 'orientation', number[]>[];
      }>('simulate', corpusPath(path), '--seconds', '5', ...TRACKED_OPTIONS);
      expect(time).toBeCloseTo(5, 1);
      for (const { position, orientation } of objects) {
        expect([...position, ...orientation].filter(Number.isFinite)).toHaveLength(7);
      }
    },
    SLOW_MS,
  );

  // Writing large meshes is slow, and these have the same ones as the robots that they vary.
  const VARIANTS = /anymal_no_collision|anymal\/urdf\/anymal\.|anymal_c\/urdf\/anymal\.|kinova\./;

  test.each(scenes.filter((path) => !VARIANTS.test(path)))(
    '%s moves alike once it is exported and loaded again',
    async (path) => {
      const scene = await loadScene(corpusPath(path), new DiskFiles(), { params: TRACKED });
      const world = await World.create(scene.kind === 'world' ? scene.model : undefined);
      if (scene.kind === 'robot') world.addArticulatedSystem(scene.model);
      const copy = await World.load(
        'world.xml',
        memoryFiles(Object.fromEntries(world.exportToXml())),
      );
      for (let step = 0; step < 100; step++) for (const each of [world, copy]) each.integrate();
      expect(stateOf(copy)).toEqual(stateOf(world).map((value) => expect.closeTo(value, 9)));
    },
    SLOW_MS,
  );
});

describe.skipIf(!hasCorpus)(corpusTitle('the cases of the corpus'), () => {
  const approximate = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? expect.closeTo(value, 6) : value;

  test.each(hasCorpus ? readdirSync(corpusPath('cases')) : ['none'])('%s', async (name) => {
    const expected = readFileSync(corpusPath(`cases/${name}/expect.json`), 'utf8');
    const { file, result, error } = JSON.parse(expected, approximate);
    const inspected = sultanaJson('inspect', corpusPath(`cases/${name}/${file}`));
    if (error) await expect(inspected).rejects.toThrow(new RegExp(error));
    else expect(await inspected).toMatchObject(result);
  });
});
