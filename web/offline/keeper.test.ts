import { createHash } from 'node:crypto';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { beforeReload, setActivity, WORK } from './activities.ts';
import { Keeper } from './keeper.ts';
import { Shelf } from './shelf.ts';
import { useOffline } from './store.ts';

const BASE = 'https://robot.local/studio/';
const shelf = new Shelf(BASE);
const kept = new Map();
/** By other tabs. */
const locks = new Set();
const reload = vi.fn();
let served, newest, fetched, beforeAnswer, room;

const cache = {
  keys: async () => [...kept.keys()].map((url) => ({ url })),
  delete: async (url) => kept.delete(url),
  async put(url, response) {
    if (kept.size >= room) throw new DOMException('', 'QuotaExceededError');
    kept.set(url, await response.text());
  },
};
vi.stubGlobal('caches', {
  open: async () => cache,
  match: async (url) => (kept.has(url) ? new Response(kept.get(url)) : undefined),
});
vi.stubGlobal('navigator', {
  locks: {
    request: async () => {},
    query: async () => ({ held: [...locks].map((name) => ({ name })) }),
  },
});
vi.stubGlobal('fetch', async (url, { signal }) => {
  const [path] = url.slice(BASE.length).split('?');
  fetched.push(path);
  await beforeAnswer?.(path, signal);
  signal.throwIfAborted();
  return new Response(served[path], { status: path in served ? 200 : 404 });
});

function deploy(n) {
  const entry = `assets/index-${n}.js`;
  served = {
    'index.html': entry,
    [entry]: `${n}`,
    'assets/three.js': '3',
    'worlds/a.xml': `a${n}`,
  };
  const files = Object.entries(served).map(([path, text]) => {
    const revision = createHash('sha256').update(text).digest('hex').slice(0, 12);
    return { path, revision, bytes: text.length };
  });
  newest = { id: `${n}`, entry, files };
}

function openTab(n) {
  useOffline.setState({ ready: false, update: false }, true);
  const entry = `assets/index-${n}.js`;
  return new Keeper({ shelf, entry, tabLock: 'tab.', newest: async () => newest, reload });
}

const answer = async (path, isNavigation = false) =>
  (await shelf.answer(BASE + path, isNavigation))?.text();
const state = () => useOffline.getState();

/** A tab of release 1, with release 2 on the shelf. */
async function withUpdate() {
  const tab = openTab(1);
  await tab.check();
  deploy(2);
  await tab.check();
  return tab;
}

beforeEach(() => {
  vi.useFakeTimers();
  [fetched, beforeAnswer, room] = [[], undefined, Infinity];
  deploy(1);
});
afterEach(() => {
  vi.clearAllTimers();
  for (const activity of [...WORK, 'link']) setActivity(activity, false);
  for (const held of [kept, locks, beforeReload]) held.clear();
  reload.mockClear();
});

test('the shelf answers for the site’s files, and never for a robot’s routes', async () => {
  await openTab(1).check();
  expect(state()).toMatchObject({ ready: true, update: false });
  for (const page of ['', '?x=1', '#pair=CODE', 'index.html'])
    expect(await answer(page, true)).toBe('assets/index-1.js');
  expect(await answer('worlds/a.xml')).toBe('a1');
  for (const route of ['trust', 'sultana-ca.crt', 'pair', 'admission', 'sw.js', 'a/?chosen'])
    expect([await answer(route, true), await answer(route)]).toEqual([undefined, undefined]);
});

test('a download gives way to a robot’s link, and goes on from where it was', async () => {
  const tab = openTab(1);
  locks.add('sultana.activity.link');
  await tab.check();
  expect([fetched, state().download.paused]).toEqual([[], true]);

  locks.clear();
  beforeAnswer = async (path, signal) => {
    if (path !== 'worlds/a.xml') return;
    await vi.waitFor(() => expect(kept.size).toBe(3));
    setActivity('link', true);
    await new Promise((resolve) => signal.addEventListener('abort', resolve));
  };
  await tab.check();
  expect(state().ready).toBe(false);

  [fetched, beforeAnswer] = [[], undefined];
  await tab.check({ asked: true });
  expect([fetched, state().ready]).toEqual([['worlds/a.xml'], true]);
});

test.each([
  ['a file is another', () => (served['worlds/a.xml'] = 'Log in'), 'worlds/a.xml'],
  ['the page is another', () => (served['index.html'] = 'Log in'), 'index.html'],
  ['a file is missing', () => delete served['assets/index-2.js'], 'index-2.js'],
  ['storage is full', () => (room = kept.size + 1), 'storage is full'],
  ['the network fails', () => (beforeAnswer = () => Promise.reject(new TypeError())), 'reached'],
])('when %s, no update is offered and the old copy stays', async (_, spoil, fault) => {
  const tab = openTab(1);
  await tab.check();
  deploy(2);
  spoil();
  await tab.check();
  expect(state()).toMatchObject({ ready: true, update: false });
  expect(state().fault).toContain(fault);
  expect([await answer('', true), await answer('worlds/a.xml')]).toEqual([
    'assets/index-1.js',
    'a1',
  ]);
});

test.each(WORK)('an update waits for %s, here or in another tab', async (work) => {
  const tab = await withUpdate();
  setActivity(work, true);
  await expect(tab.update()).rejects.toThrow(`This tab is ${work}`);
  setActivity(work, false);
  locks.add(`sultana.activity.${work}`);
  await expect(tab.update()).rejects.toThrow(`Another tab is ${work}`);
  locks.clear();
  beforeReload.add(async () => setActivity(work, true));
  await expect(tab.update()).rejects.toThrow(`This tab is ${work}`);
  expect([reload.mock.calls, await answer('worlds/a.xml')]).toEqual([[], 'a1']);
});

test('an update waits until the work is saved', async () => {
  const tab = await withUpdate();
  beforeReload.add(vi.fn().mockRejectedValueOnce(new Error('Storage is full.')));
  await expect(tab.update()).rejects.toThrow('Storage is full.');
  expect(reload).not.toHaveBeenCalled();
  await tab.update();
  expect([reload.mock.calls.length, await answer('worlds/a.xml')]).toEqual([1, 'a2']);
});

test('an old release is kept for as long as a tab runs it', async () => {
  await (await withUpdate()).update();
  locks.add('tab.assets/index-1.js');
  const tab = openTab(2);
  await tab.check();
  expect([state().update, await answer('assets/index-1.js')]).toEqual([false, '1']);
  locks.clear();
  await tab.check();
  expect([await answer('assets/index-1.js'), await answer('assets/three.js')]).toEqual([
    undefined,
    '3',
  ]);
});

test('a file that the browser has thrown away is noticed, and fetched again', async () => {
  await openTab(1).check();
  kept.delete(`${BASE}assets/three.js`);
  const tab = openTab(1);
  await tab.look();
  expect(state().ready).toBe(false);
  await tab.check();
  expect(state()).toMatchObject({ ready: true, update: false });
});
