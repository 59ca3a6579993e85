import 'fake-indexeddb/auto';
import { IDBFactory } from 'fake-indexeddb';
import { openDB } from 'idb';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { listCheckpoints, storeCheckpoint } from './checkpoints.ts';
import { explainStorage, withDatabase } from './database.ts';
import {
  addProject,
  deleteProject,
  listProjects,
  loadProject,
  renameProject,
  saveProject,
} from './projects.ts';

/** A file's text stands for its hash. */
const files = (...texts: string[]) =>
  texts.map((text, i) => ({
    path: `f${i}`,
    hash: text,
    size: text.length,
    content: new Blob([text]),
  }));
const save = (id, revision, ...texts) =>
  saveProject({ id, name: 'P', revision, files: files(...texts) });
const assets = () => withDatabase((database) => database.getAllKeys('assets'));
const textsOf = async (id) =>
  Promise.all((await loadProject(id))!.files.map(({ content }) => content.text()));
const trained = (text) => ({
  checkpoint: new Blob([text]),
  kind: 'ballbot',
  robot: 'Meerkat',
  iteration: 1,
  iterations: 2,
  savedAt: 5,
});

beforeEach(() => void vi.stubGlobal('indexedDB', new IDBFactory()));
afterEach(() => void vi.restoreAllMocks());

it('stores a content once, and collects it when the last project lets go', async () => {
  const add = vi.spyOn(IDBObjectStore.prototype, 'add');
  await save('a', 0, 'mesh', 'mesh', 'v1');
  await save('b', 0, 'mesh');
  await save('a', 1, 'mesh', 'v2');
  expect(add.mock.calls.map(([, key]) => key)).toEqual(['mesh', 'v1', 'v2']);
  expect(await assets()).toEqual(['mesh', 'v2']);
  await deleteProject('a');
  expect(await textsOf('b')).toEqual(['mesh']);
  await deleteProject('b');
  expect(await assets()).toEqual([]);
});

it('lets one of two saves from the same revision through, and none to a deleted project', async () => {
  await save('a', 0, 'start');
  const [first, second] = await Promise.all([save('a', 1, 'first'), save('a', 1, 'second')]);
  expect([first?.revision, second, await assets()]).toEqual([2, undefined, ['first']]);
  await deleteProject('a');
  expect([await save('a', 2, 'late'), await listProjects()]).toEqual([undefined, []]);
});

it('keeps a name that another tab gave', async () => {
  await save('a', 0, 'start');
  await renameProject('a', 'Quarry');
  expect(await save('a', 1, 'next')).toMatchObject({ name: 'Quarry', revision: 2 });
});

it('leaves the last save whole when one fails half way', async () => {
  await save('a', 0, 'old');
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementation(() => {
    throw new DOMException('', 'QuotaExceededError');
  });
  const error = await save('a', 1, 'new', 'newer').catch((thrown) => thrown);
  expect(explainStorage(error)).toBe('this browser’s storage is full');
  expect([await textsOf('a'), await assets()]).toEqual([['old'], ['old']]);
});

it('refuses a newer release’s project, and neither changes it nor collects its assets', async () => {
  await save('a', 0, 'shared');
  const newer = { id: 'n', format: 2, name: 'Later', revision: 1, assets: ['shared'], tree: {} };
  await withDatabase((database) => database.put('projects', newer as never));
  await expect(loadProject('n')).rejects.toThrow(/Later: a newer Sultana.*format 2/);
  await expect(renameProject('n', 'Mine')).rejects.toThrow('a newer Sultana');
  expect(await save('n', 1, 'mine')).toBeUndefined();
  await deleteProject('a');
  expect([await listProjects(), await assets()]).toEqual([[newer], ['shared']]);
});

it('refuses a database that a newer release has upgraded', async () => {
  (await openDB('sultana', 99)).close();
  expect(explainStorage(await listProjects().catch((error) => error))).toContain('a newer Sultana');
});

it('refuses a project that has lost a file', async () => {
  await save('a', 0, 'gone');
  await withDatabase((database) => database.clear('assets'));
  await expect(loadProject('a')).rejects.toThrow('damaged: it has lost f0');
});

it('keeps the checkpoints of the first database, until a training goes on from them', async () => {
  const first = await openDB('sultana', 1, {
    upgrade: (database) => void database.createObjectStore('checkpoints', { autoIncrement: true }),
  });
  await first.add('checkpoints', { ...trained('weights'), looks: new Blob(['meshes']) });
  first.close();
  const [old] = await listCheckpoints();
  expect([await old.checkpoint.text(), await old.looks!.text()]).toEqual(['weights', 'meshes']);
  await storeCheckpoint({ ...trained('more'), project: 'a' }, old.key);
  expect(await listCheckpoints()).toMatchObject([{ project: 'a' }]);
});

it('gives a project its own checkpoints, which no other project takes away', async () => {
  const [one, two] = [
    await addProject('P', [], [trained('1')]),
    await addProject('P', [], [trained('2')]),
  ];
  expect([one.name, two.name]).toEqual(['P', 'P 2']);
  const [, ofOne] = await listCheckpoints();
  await storeCheckpoint({ ...trained('3'), project: two.id }, ofOne.key);
  await deleteProject(two.id);
  expect(await listCheckpoints()).toMatchObject([{ key: ofOne.key, project: one.id }]);
});
