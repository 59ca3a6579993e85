// One project, as a zip and in the database, opened by the studio's store with no page around it.
import { beforeEach, expect, it, vi } from 'vitest';
import { useLayers } from '../web/perception/layers/store.ts';
import { useDrafts } from '../web/policies/drafts.ts';
import { readParts } from '../web/projects/opening.ts';
import { useShelf } from '../web/projects/shelf.ts';
import { listCheckpoints } from '../web/storage/checkpoints.ts';
import { listProjects, loadProject } from '../web/storage/projects.ts';
import { useDefinitions } from '../web/store/definitions.ts';
import { usePlots } from '../web/store/plots.ts';
import { useScene } from '../web/store/scene.ts';
import { useViewSettings } from '../web/store/view-settings.ts';
import { session } from '../web/store/workers.ts';
import { unzipProject } from '../worker/formats/project/archive.ts';
import { restoreDatabase } from './database.ts';
import { sampleBytes } from './samples.ts';

vi.hoisted(() => {
  const nothing = () => {};
  Object.assign(globalThis, {
    document: { addEventListener: nothing, querySelector: nothing },
    addEventListener: nothing,
    requestAnimationFrame: setImmediate,
    createImageBitmap: async () => ({}),
  });
});
vi.mock('../web/store/theme.ts', () => ({ applyTheme: String, preferredTheme: () => 'dark' }));
vi.mock('../web/files/gallery.ts', () => ({ GALLERY: [] }));
vi.mock('../web/store/workers.ts', async () => {
  const { Importer } = await import('../worker/studio/importer.ts');
  const { Session } = await import('../worker/studio/session.ts');
  const call =
    (target, method) =>
    async (...args) =>
      structuredClone(await target[method](...args));
  const [importer, session] = [new Importer(), await Session.create(() => 0)].map(
    (target) => new Proxy(target, { get: call }),
  );
  return { importer, session };
});
vi.mock('../web/projects/packer.ts', async (original) => {
  const { accepted } = await original();
  const packer = new (await import('../worker/studio/packer.ts')).Packer();
  return { accepted, pack: async (job) => accepted(await job(packer)) };
});

const EMPTY = {
  'world/studio.json': '{ "file": "world/none.xml" }',
  'world/none.xml': '<raisim/>',
};
const open = async (files) => (await readParts(new Map(files)))();
beforeEach(() => open(Object.entries(EMPTY).map(([path, text]) => [path, new Blob([text])])));

async function expectOpens({ name, files, checkpoints }) {
  expect([name, checkpoints]).toMatchObject(['Field day', [{ kind: 'ballbot', iteration: 20 }]]);
  expect(checkpoints[0].checkpoint.size).toBe(sampleBytes('training/checkpoint.bin').length);
  await open(files);
  const { objects, wires } = useScene.getState().document;
  expect([...objects.values()].map((object) => object.name)).toEqual([
    'ground',
    'beacon',
    'sphere',
  ]);
  expect(wires.size).toBe(1);
  expect([...(await session.getTargets()).values()].flatMap((targets) => [...targets])).toContain(
    0.125,
  );
  expect([...(await session.getTuning()).values()].flat()).toMatchObject([
    { path: 'stand_time', value: 3.5 },
  ]);
  expect(useDefinitions.getState().texts.get('rig/msg/Tilt')).toBe('float64 angle');
  expect(useDrafts.getState()).toMatchObject({ drafts: [{}], unread: { text: 'period: [' } });
  expect(useLayers.getState()).toMatchObject({
    files: [{}],
    settings: { 'topic scan': { decay: 5 } },
  });
  expect(usePlots.getState().series).toMatchObject([{ topic: { name: 'robot_state' }, unit: 'm' }]);
  expect(useViewSettings.getState().view).toMatchObject({ jointAxes: true, fieldOfView: 1 });
  const { profiles, training, docks } = useShelf.getState();
  expect([[...profiles.values()], [...training], [...docks.keys()]]).toEqual([
    ['sultana_profile: 1\ninterface: ros2\n'],
    [['ballbot', 'iterations: 7']],
    ['drive/wide'],
  ]);
}

it("a project's zip", async () => {
  await expectOpens(await unzipProject(new Blob([sampleBytes('project.zip')]), 'project.zip'));
});

it('a project in the second database', async () => {
  await restoreDatabase('database-2.json');
  const [{ id }] = await listProjects();
  const { name, files } = await loadProject(id);
  const checkpoints = (await listCheckpoints()).filter(({ project }) => project === id);
  await expectOpens({
    name,
    files: files.map(({ path, content }) => [path, content]),
    checkpoints,
  });
});
