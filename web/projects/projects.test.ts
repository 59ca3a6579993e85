// Projects in the real store, with the real session, importer and packer in place of their workers.
import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { affineNetwork, withWeightFile } from '../../testing/policies.ts';
import { dropped, fromDisk } from '../../testing/studio.ts';
import { bytesOf } from '../../worker/formats/project/project.ts';
import { writeOnnx } from '../../worker/learning/onnx-writer.ts';
import { addBody, addTerrain, addWire } from '../editor/additions.ts';
import { saveFile } from '../files/save.ts';
import { setLayer, useLayers } from '../perception/layers/store.ts';
import { changeManifest, takeDropped, useDrafts } from '../policies/drafts.ts';
import { fitted } from '../shell/dragged-docks.ts';
import { listCheckpoints } from '../storage/checkpoints.ts';
import { withDatabase } from '../storage/database.ts';
import { listProjects, loadProject, saveProject } from '../storage/projects.ts';
import { useDefinitions } from '../store/definitions.ts';
import { move } from '../store/edits.ts';
import { useHistory } from '../store/history.ts';
import { importFiles } from '../store/imports.ts';
import { network } from '../store/network.ts';
import { replaceSeries, usePlots } from '../store/plots.ts';
import { useProblems } from '../store/problems.ts';
import { axisNames, setTarget, useScene } from '../store/scene.ts';
import { mountSensor, sensorsOf } from '../store/sensors.ts';
import { useSource } from '../store/source.ts';
import { changeView, useViewSettings } from '../store/view-settings.ts';
import { session } from '../store/workers.ts';
import { keep } from '../training/saved.ts';
import { flush, openProject } from './autosave.ts';
import { remove, rename } from './manage.ts';
import { createProject, reopen, showLeftScene, switchTo } from './opening.ts';
import { profileAddress, shelve, useShelf } from './shelf.ts';
import { startProjects } from './start.ts';
import { markChanged, useProject } from './store.ts';
import { duplicateProject, exportProject } from './transfer.ts';

const kept = vi.hoisted(() => {
  const items = new Map<string, string>();
  const storage = {
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => items.set(key, value),
    removeItem: (key) => items.delete(key),
  };
  const nothing = () => {};
  Object.assign(globalThis, {
    localStorage: storage,
    sessionStorage: storage,
    document: Object.assign(new EventTarget(), { querySelector: nothing, hidden: true }),
    addEventListener: nothing,
    removeEventListener: nothing,
    requestAnimationFrame: setImmediate,
    createImageBitmap: async () => ({}),
  });
  return items;
});
// As on plain http, with no Web Locks.
vi.stubGlobal('navigator', {});
vi.mock('../store/theme.ts', () => ({
  applyTheme: (theme) => theme,
  preferredTheme: () => 'dark',
}));
vi.mock('../files/save.ts', () => ({ saveFile: vi.fn() }));
vi.mock('../files/gallery.ts', () => ({ GALLERY: [{}], pathsOf: () => ['floor.xml'] }));
vi.mock('../files/fetch.ts', () => ({
  fetchFile: async (path) => ({
    path,
    content: new Blob(['<raisim><objects><ground name="ground"/></objects></raisim>']),
  }),
}));
vi.mock('../store/workers.ts', () => import('../../testing/workers.ts'));
vi.mock('./packer.ts', async (original) => {
  const { accepted } = await original<typeof import('./packer.ts')>();
  const packer = new (await import('../../worker/studio/packer.ts')).Packer();
  return { accepted, pack: async (job) => accepted(await job(packer)) };
});

const BEACON = ['urdf/beacon.urdf', 'meshes/housing.obj', 'meshes/housing.mtl', 'meshes/paint.png'];
const PCD =
  'FIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nWIDTH 1\nHEIGHT 1\nPOINTS 1\nDATA ascii\n1 2 3\n';
const TRAINED = {
  checkpoint: new Blob(['w']),
  kind: 'ballbot',
  robot: 'M',
  iteration: 1,
  iterations: 2,
};

const objects = () => [...useScene.getState().document.objects];
const names = () => objects().map(([, { name }]) => name);
const find = (kind) => objects().find(([, object]) => object.kind === kind)!;
const drop = (files) => importFiles(() => (Array.isArray(files) ? files : dropped(files)));
const causes = () =>
  useProblems
    .getState()
    .latest.map(({ cause }) => cause)
    .join();
const recordOf = async (id) => (await listProjects()).find((one) => one.id === id);

async function exported(id = openProject().id) {
  await exportProject(id);
  return bytesOf(vi.mocked(saveFile).mock.lastCall![1] as Blob);
}

function fillStorage() {
  return vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
    throw new DOMException('', 'QuotaExceededError');
  });
}

beforeAll(async () => {
  await startProjects();
  await flush();
  expect([names(), useProject.getState().status, await listProjects()]).toEqual([
    ['ground'],
    'new',
    [],
  ]);
});
beforeEach(() => createProject());
afterEach(() => void vi.restoreAllMocks());

describe('a project with some of everything', () => {
  async function work() {
    await drop(fromDisk(BEACON, 'e2e/fixtures/beacon'));
    await addTerrain();
    await addBody('sphere');
    await addWire();
    const [[robot, { model }], [terrain, { pose }]] = [find('robot'), find('heightMap')];
    await move(terrain, { ...pose, position: [7, 0, 0.25] });
    await mountSensor(robot, model.root, 'imu');
    setTarget(
      robot,
      axisNames(robot).find(([, { drive }]) => drive?.mode === 'position')![1].index,
      0.125,
    );
    await session.tune(robot, { stand_time: 3.5 });
    const { network: onnx, weights } = withWeightFile(affineNetwork(6, [0]), 'p.onnx.data');
    await drop({
      'p.onnx': writeOnnx(onnx),
      'p.onnx.data': weights,
      'rig/msg/Tilt.msg': 'float64 angle',
      'map.pcd': PCD,
    });
    await takeDropped();
    // At odds with itself, as between two edits.
    changeManifest((manifest) => ({ ...manifest, defaultPose: [1, 2, 3, 4, 5, 6, 7] }));
    useDrafts.setState({ unread: { text: 'period: [', fault: '' } });
    replaceSeries([[{ name: 'robot_state', own: false }, ['base', 0], 'm']]);
    setLayer('topic scan', { decay: 5 });
    changeView({ jointAxes: true, fieldOfView: 1 });
    shelve('profiles', 'rover:8765', 'sultanaProfile: 1 # mine');
    shelve('training', 'ballbot', 'iterations: 7');
    useShelf.setState({
      docks: new Map([
        ['drive/wide', { direction: 'row', parts: [{ share: 1, tabs: ['plots'] }] }],
      ]),
    });
  }

  async function state() {
    const [robot, terrain] = [find('robot'), find('heightMap')?.[1]];
    const { docksReplaced: _count, ...shelf } = useShelf.getState();
    const { drafts, unread } = useDrafts.getState();
    return {
      objects: objects().map(([, { name, pose }]) => [name, pose]),
      wires: [...useScene.getState().document.wires.values()].map(({ name, length }) => [
        name,
        length,
      ]),
      terrain: [terrain?.noise, terrain?.field],
      sensors: robot && sensorsOf(robot[1]).map(({ name, link }) => [name, link]),
      targets: [...(await session.getTargets()).values()],
      tuning: [...(await session.getTuning()).values()]
        .flat()
        .map(({ path, value }) => [path, value]),
      types: [useDefinitions.getState().added, network.registry.has('rig/msg/Tilt')],
      policies: [drafts, unread?.text],
      clouds: useLayers.getState().files.map(({ path, cloud }) => [path, cloud]),
      layers: useLayers.getState().settings,
      plots: usePlots.getState().series.map(({ label, unit }) => [label, unit]),
      view: useViewSettings.getState().view,
      shelf,
    };
  }

  it('comes back whole from storage and from its zip, and leaves nothing in the next', async () => {
    const blank = await state();
    await work();
    const [full, id] = [await state(), openProject().id!];
    for (const key of Object.keys(full)) expect(full[key], key).not.toEqual(blank[key]);
    const zip = await exported();

    await createProject();
    expect(await state()).toEqual(blank);
    await switchTo(id);
    expect(await state()).toEqual(full);
    expect(useHistory.getState().past).toEqual([]);
    // Nothing has really changed, and so nothing is written.
    const before = await recordOf(id);
    for (const part of ['world', 'policies', 'clouds', 'messages', 'layout'] as const)
      markChanged(part);
    await flush();
    expect(await recordOf(id)).toEqual(before);

    // As Windows might leave it: in a folder, with backslashes, and its text in UTF-16 with CRLF.
    const again = Object.entries(unzipSync(zip)).map(([path, bytes]) => [
      `Site\\${path.replaceAll('/', '\\')}`,
      /\.(json|xml|urdf|msg|yaml|txt)$/.test(path)
        ? Buffer.from(`\uFEFF${Buffer.from(bytes).toString().replaceAll('\n', '\r\n')}`, 'utf16le')
        : bytes,
    ]);
    await drop({ 'Site.ZIP': zipSync(Object.fromEntries(again)) });
    expect(openProject().id).not.toBe(id);
    expect([causes(), await state(), await recordOf(id)]).toEqual(['', full, before]);

    // The mesh that it lacked can still be supplied.
    const { size } = find('robot')[1].model.meshes;
    await drop({ 'plinth.obj': readFileSync('e2e/fixtures/beacon/meshes/plinth.obj') });
    expect(find('robot')[1].model.meshes.size).toBe(size + 1);
  });

  // This file is never written again: it stands for what users have saved.
  it('opens as format 1 wrote it', async () => {
    await drop(fromDisk(['format-1.sultana.zip'], 'web/projects/fixtures'));
    const { objects, terrain, targets, policies, shelf, ...rest } = await state();
    expect([causes(), names()]).toEqual(['', ['ground', 'beacon', 'terrain', 'sphere']]);
    expect([objects[2][1].position, terrain[0].seed]).toEqual([[7, 0, 0.25], 1]);
    expect(targets[0]).toContain(0.125);
    expect(policies).toMatchObject([
      [{ name: 'p', externalData: [{ path: 'p.onnx.data' }] }],
      'period: [',
    ]);
    expect(Object.values(shelf).map((held) => [...held.keys()])).toEqual([
      ['drive/wide'],
      ['rover:8765'],
      ['ballbot'],
    ]);
    expect(rest).toMatchObject({
      wires: [['wire', expect.any(Number)]],
      sensors: [['imu', expect.any(String)]],
      tuning: [['stand_time', 3.5]],
      types: [['rig/msg/Tilt'], true],
      clouds: [['map.pcd', { positions: Float32Array.of(1, 2, 3) }]],
      layers: { 'topic scan': { decay: 5 } },
      plots: [['robot_state.base[0]', 'm']],
      view: { jointAxes: true, fieldOfView: 1 },
    });
  });
});

it('saves at once when the page is hidden', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  changeView({ jointAxes: true });
  vi.useRealTimers();
  expect(useProject.getState().status).toBe('saving');
  document.dispatchEvent(new Event('visibilitychange'));
  await expect.poll(() => useProject.getState().status, { timeout: 20_000 }).toBe('saved');
});

it('opens an emptied world as empty', async () => {
  await drop({ 'w.xml': '<raisim><gravity value="0 0 -1"/></raisim>' });
  const { id } = openProject();
  await createProject();
  await switchTo(id!);
  expect([names(), useScene.getState().laws!.settings.gravity]).toEqual([[], [0, 0, -1]]);
});

it('carries on in a copy when another tab has saved, even with no locks', async () => {
  const theirs = (await loadProject(openProject().id!))!;
  const saved = await saveProject({ ...theirs, files: [] });
  await addBody('box');
  await flush();
  expect(await recordOf(theirs.id)).toEqual(saved);
  expect(useProject.getState().notice?.text).toMatch(
    /carries on in a copy, “New project.* \(copy\)”/,
  );
  const { id } = openProject();
  await createProject();
  await switchTo(id!);
  expect(names()).toEqual(['ground', 'box']);
});

it('announces full storage, still exports, and is not left until that is settled', async () => {
  const before = await recordOf(openProject().id);
  const full = fillStorage();
  await addBody('box');
  await flush();
  expect(useProject.getState()).toMatchObject({
    status: 'failed',
    fault: 'This browser’s storage is full.',
  });
  expect(await recordOf(openProject().id)).toEqual(before);
  expect(Buffer.from(await exported()).toString()).toContain('<box name="box"');
  await expect(createProject()).rejects.toThrow('changes that are not saved');
  full.mockRestore();
  await flush();
  expect([useProject.getState().status, (await recordOf(openProject().id))!.revision]).toEqual([
    'saved',
    2,
  ]);
});

it.each([
  [
    'is damaged',
    'was not opened.*floor.xml:1',
    (stored) =>
      saveProject({
        ...stored,
        files: stored.files.map((file) =>
          file.path.endsWith('.xml')
            ? { ...file, hash: 'cut', size: 8, content: new Blob(['<raisim>']) }
            : file,
        ),
      }),
  ],
  [
    'is a newer release’s',
    'newer Sultana',
    (stored) =>
      withDatabase(async (database) =>
        database.put('projects', { ...(await database.get('projects', stored.id))!, format: 2 }),
      ),
  ],
  ['crashed the page', 'crashed or hung', (stored) => kept.set('sultana.opening', stored.id)],
])('leaves a project untouched that %s', async (_, said, spoil) => {
  const id = openProject().id!;
  await createProject();
  await spoil(await loadProject(id));
  const before = await recordOf(id);
  await reopen(id, true);
  expect(useProject.getState().notice).toEqual({ text: expect.stringMatching(said), retry: id });
  await addBody('box');
  await flush();
  expect([useProject.getState().status, await recordOf(id)]).toEqual(['saved', before]);
});

it('keeps the stored scene of a studio that has gone to its robot, and shows it when that is left', async () => {
  await addBody('box');
  const { id } = openProject();
  await createProject();
  await reopen(id!, false);
  changeView({ jointAxes: true });
  await flush();
  expect([names(), openProject().id]).toEqual([['ground'], id]);
  await showLeftScene();
  expect([names(), useViewSettings.getState().view.jointAxes]).toEqual([['ground', 'box'], true]);
});

it('stores nothing of a zip that would not open', async () => {
  const files = unzipSync(await exported());
  const nested = (depth) =>
    depth > 1 ? { share: 1, parts: [nested(depth - 1)] } : { share: 1, tabs: [] };
  const docks = (depth) =>
    strToU8(JSON.stringify({ docks: { a: { direction: 'row', parts: [nested(depth)] } } }));
  const count = (await listProjects()).length;
  await drop({ 'p.zip': zipSync({ ...files, 'layout/layout.json': docks(17) }) });
  expect([causes(), (await listProjects()).length]).toEqual([
    'docks.a nests more than 16 deep',
    count,
  ]);
  await drop({ 'p.zip': zipSync({ ...files, 'layout/layout.json': docks(16) }) });
  expect([causes(), (await listProjects()).length]).toEqual(['', count + 1]);
});

it('keeps secrets in a remembered address out of an export', async () => {
  const token = `slt1_${'ab'.repeat(28)}`;
  kept.set('sultana.tokens', token).set('sultana.robots', `wss://rover/?token=${token}`);
  for (const address of [
    `wss://rover/?token=${token}`,
    `wss://rover/${token}`,
    'wss://me:abab@arm/',
  ])
    shelve('profiles', profileAddress(address), 'sultanaProfile: 1');
  const zip = Buffer.from(await exported()).toString('latin1');
  expect([zip.includes('wss://arm/'), zip.includes('abab')]).toEqual([true, false]);
});

it('is not switched under a real robot, and an import then waits', async () => {
  const [zip, { id }] = [await exported(), openProject()];
  useSource.setState({ remote: {} as never });
  await expect(createProject()).rejects.toThrow('Make the simulation the source');
  await drop({ 'p.zip': zip });
  useSource.setState({}, true);
  expect([openProject().id, useProject.getState().notice?.text]).toEqual([
    id,
    expect.stringContaining('waits under Projects'),
  ]);
});

it('renames, duplicates and deletes, checkpoints included', async () => {
  const id = openProject().id!;
  await addBody('box');
  await keep(TRAINED);
  await rename(id, ' <i>Quarry</i>\n');
  await duplicateProject(id);
  const copy = (await listProjects()).find(({ name }) => name === '<i>Quarry</i> (copy)')!;
  await remove(id);
  expect([openProject().id, names(), await recordOf(id)]).toEqual([
    copy.id,
    ['ground', 'box'],
    undefined,
  ]);
  expect(await listCheckpoints()).toMatchObject([{ project: copy.id }]);
});

it('fits a dragged arrangement to the panels that this release has', () => {
  const group = (...tabs) => ({ share: 1, tabs });
  const parts = [group('gone'), group('viewport', 'a'), { share: 2, parts: [group('b', 'b')] }];
  expect(fitted(parts, ['a', 'b'])).toEqual([
    group('viewport'),
    { share: 2, parts: [group('b', 'a')] },
  ]);
  expect(fitted([group('a')], ['a'])).toBeUndefined();
});
