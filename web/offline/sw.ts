// It answers from the shelf, and tells pages of the release that it came with. It downloads nothing and
// chooses nothing: only a page knows when the link is free and whether the user agrees. So a new one
// can take over at once, and no tab notices.
import { type Release, Shelf } from './shelf.ts';

interface Events {
  install: Event;
  fetch: { request: Request; respondWith(response: Promise<Response>): void };
  message: { ports: MessagePort[]; waitUntil(work: Promise<unknown>): void };
}

/** This folder is checked against a page's types, which have no service worker. */
declare const self: {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener<K extends keyof Events>(type: K, listener: (event: Events[K]) => void): void;
  /** The build writes it here. */
  __WB_MANIFEST: [{ release: Release }];
};

const [{ release }] = self.__WB_MANIFEST;
const shelf = new Shelf(self.registration.scope);
const paths = new Set(['', ...release.files.map(({ path }) => path)]);

/** Whether it may be on the shelf. The rest never passes through this worker. */
function isOurs({ method, url, mode }: Request): boolean {
  if (method !== 'GET' || !url.startsWith(shelf.base)) return false;
  const [path] = url.slice(shelf.base.length).split(/[?#]/, 1);
  // An earlier release may have other files in its folders.
  return paths.has(path) || (mode !== 'navigate' && path.includes('/'));
}

self.addEventListener('install', () => void self.skipWaiting());

self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (!isOurs(request)) return;
  const kept = shelf.answer(request.url, request.mode === 'navigate').catch(() => undefined);
  event.respondWith(kept.then((response) => response ?? fetch(request)));
});

self.addEventListener('message', (event) =>
  event.waitUntil(self.clients.claim().finally(() => event.ports[0]?.postMessage(release))),
);
