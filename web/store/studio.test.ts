// The store, with the real session and importer in place of their workers.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { corpusPath, corpusTitle, hasCorpus } from '../../testing/corpus.ts';
import { dropped, fromDisk } from '../../testing/studio.ts';
import { cuboid, objText } from '../../testing/worlds.ts';
import { addBody, addTerrain, addWire } from '../editor/additions.ts';
import { deleteSelection } from './edits.ts';
import { edit, redo, undo, useHistory } from './history.ts';
import { answer, importFiles, useImports } from './imports.ts';
import { useProblems } from './problems.ts';
import { select, useScene } from './scene.ts';
import { importer, session } from './workers.ts';

vi.mock('./theme.ts', () => ({ applyTheme: (theme) => theme, preferredTheme: () => 'dark' }));
vi.mock('./workers.ts', () => import('../../testing/workers.ts'));
vi.stubGlobal('createImageBitmap', async () => ({}));

const BEACON = 'e2e/fixtures/beacon/urdf/beacon.urdf';
const PLINTH = 'e2e/fixtures/beacon/meshes/plinth.obj';
const SALUKI = 'public/robots/saluki/saluki.urdf';

const scene = () => useScene.getState().document;
const names = () =>
  [...scene().objects.values(), ...scene().wires.values()].map(({ name }) => name);
const idOf = (name) => [...scene().objects].find(([, object]) => object.name === name)![0];
const drop = (files, intent?) => importFiles(() => files, intent);
/** Resolves when every edit asked for so far is made. */
const settled = () => edit('', (same) => same);

async function run(seconds) {
  const steps = Math.round(seconds / useScene.getState().laws!.settings.timeStep);
  for (let step = 0; step < steps; step++) await session.step();
  return (await session.frame()).objects;
}

async function exportAndDropBack() {
  const outcome = await importer.export(scene(), 'course');
  if ('problem' in outcome) throw new Error(outcome.problem.cause);
  await drop(dropped({ [outcome.name]: outcome.zip }));
}

beforeEach(() =>
  drop(
    dropped({
      'floor.xml':
        '<raisim><timeStep value="0.0025"/><objects><ground name="ground"/></objects></raisim>',
    }),
  ),
);

it('replaces the robot on a drop, and stands an added one beside it', async () => {
  await drop(fromDisk([BEACON]));
  await drop(fromDisk([SALUKI]));
  await drop(fromDisk([SALUKI]), 'add');
  expect(names()).toEqual(['ground', 'Saluki', 'Saluki 2']);
  const objects = await run(1);
  const [a, b] = ['Saluki', 'Saluki 2'].map((name) => objects.get(idOf(name))!.poses);
  expect(Math.hypot(a[0] - b[0], a[1] - b[1])).toBeGreaterThan(0.6);
  expect([a[2], b[2]]).toEqual([expect.closeTo(0.36, 1), expect.closeTo(0.36, 1)]);
});

it('stands a dropped robot on a floor of its own, where the scene has none', async () => {
  await drop(
    dropped({
      'void.xml': `<raisim><objects><sphere name="pebble" mass="1" body_type="static">
    <dim radius="0.02"/><state pos="3 0 0"/></sphere></objects></raisim>`,
    }),
  );
  await drop(fromDisk([SALUKI]));
  expect((await run(1)).get(idOf('Saluki'))!.poses[2]).toBeCloseTo(0.36, 1);
});

it('lets an MJCF model take its long step and its warnings with it', async () => {
  const body = '<body><joint/><geom size="0.1" margin="1"/></body>';
  await drop(
    dropped({
      'a.xml': `<mujoco><option timestep="0.02"/><worldbody>${body}</worldbody></mujoco>`,
    }),
  );
  expect(scene().warnings).not.toEqual([]);
  await drop(fromDisk([SALUKI]));
  expect(scene()).toMatchObject({ warnings: [], settings: { timeStep: 0.0025 } });
});

it('frees a base that was fixed for want of a collision mesh, when that comes', async () => {
  const text = readFileSync(BEACON, 'utf8').replace(/<collision>.*<box.*/, '');
  await drop(dropped({ 'beacon.urdf': text }));
  const isFloating = () => useScene.getState().robots.get(idOf('beacon'))!.floating;
  expect(isFloating()).toBe(false);
  await drop(fromDisk([PLINTH]));
  expect(isFloating()).toBe(true);
  expect((await run(1)).get(idOf('beacon'))!.poses[2]).toBeCloseTo(0.15, 2);
});

it('brings a wire back with its body, and keeps a refusal out of the history', async () => {
  await addBody('box');
  await addWire();
  select({ id: idOf('box') });
  deleteSelection();
  await settled();
  expect(names()).toEqual(['ground']);
  undo();
  await drop(dropped({ 'broken.urdf': '<robot' }));
  await settled();
  expect(names()).toEqual(['ground', 'box', 'wire']);
  expect(useHistory.getState().future).toMatchObject([{ label: 'delete' }]);
  redo();
  await settled();
  expect(names()).toEqual(['ground']);
});

it('undoes 200 edits', async () => {
  const before = scene();
  useHistory.setState({
    past: Array.from({ length: 199 }, () => ({ label: 'earlier', document: before })),
  });
  for (const label of ['last but one', 'last']) await edit(label, (same) => ({ ...same }));
  const labels = useHistory.getState().past.map(({ label }) => label);
  expect([labels.length, labels.at(-1)]).toEqual([200, 'last']);
});

it('merges a file of materials into the scene', async () => {
  await addBody('box');
  const pair =
    '<pair_prop name1="ice" name2="steel" friction="0.1" restitution="0" restitution_threshold="0"/>';
  await drop(dropped({ 'ice.xml': `<raisim><material>${pair}</material></raisim>` }));
  expect([names(), scene().materials.pairs]).toMatchObject([
    ['ground', 'box'],
    [{ names: ['ice', 'steel'] }],
  ]);
});

it('exports a course built by hand, which runs the same when dropped back', async () => {
  await drop(fromDisk([SALUKI]));
  await addTerrain();
  await drop(dropped({ 'brick.obj': objText(cuboid([0, 0, 0], [0.2, 0.1, 0.1])) }));
  await addBody('capsule');
  await addWire();
  const [built, before] = [names(), await run(0.5)];
  await exportAndDropBack();
  expect([names(), useProblems.getState().latest]).toEqual([built, []]);
  const after = await run(0.5);
  for (const [i, { poses }] of [...after.values()].entries()) {
    // Terrain comes back with its height in its samples.
    const compared = built[i] === 'terrain' ? 2 : 3;
    const expected = [...[...before.values()][i].poses.slice(0, compared)];
    expect([...poses.slice(0, compared)], built[i]).toEqual(
      expected.map((x) => expect.closeTo(x, 4)),
    );
  }
});

describe.skipIf(!hasCorpus)(corpusTitle('the corpus'), () => {
  const folders = ['a1', 'anymal_c', 'cartPole', 'chain', 'husky', 'minitaur']
    .map((name) => `robots/${name}`)
    .concat('worlds/gym', 'worlds/heightMap');

  it.each([
    'ant',
    'half_cheetah',
    'hopper',
    'humanoid',
    'inverted_pendulum',
    'inverted_double_pendulum',
  ])('stands a robot that is dropped after the %s', async (model) => {
    await drop(fromDisk([`${model}.xml`], corpusPath('worlds/gym')));
    await drop(fromDisk([SALUKI]));
    const start = scene().objects.get(idOf('Saluki'))!.pose.position;
    const { poses } = (await run(3)).get(idOf('Saluki'))!;
    expect([...poses.slice(0, 3)]).toEqual(start.map((x) => expect.closeTo(x, 1)));
  });

  it.each(folders)('loads, runs and exports whatever is offered in %s', async (folder) => {
    const root = corpusPath(folder);
    const paths = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((path) =>
      statSync(join(root, path)).isFile(),
    );
    const files = fromDisk(paths, root);
    await drop(files);
    const question = useImports.getState().asking?.question;
    for (const choice of question && 'choices' in question ? question.choices : [undefined]) {
      if (choice) await drop(files).then(() => answer(choice));
      expect([useProblems.getState().latest, useImports.getState().asking], choice).toEqual([
        [],
        undefined,
      ]);
      const built = names();
      expect(built.length, choice).toBeGreaterThan(1);
      const frames = [...(await run(0.5)).values()];
      expect(
        frames.every(({ poses }) => poses.every(Number.isFinite)),
        choice,
      ).toBe(true);
      await exportAndDropBack();
      expect(
        [names(), useProblems.getState().latest, useImports.getState().asking],
        choice,
      ).toEqual([built, [], undefined]);
    }
  });
});
