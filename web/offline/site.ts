// The keeper of this page's site, and how it speaks with the service worker.
import { Keeper } from './keeper.ts';
import { type Release, Shelf } from './shelf.ts';
import { base, entry, TAB_LOCK } from './this-page.ts';

const ANSWER_MS = 30_000;

function settled(worker: ServiceWorker | null): Promise<void> {
  return new Promise((resolve) => {
    const look = (): unknown =>
      (!worker || ['activated', 'redundant'].includes(worker.state)) && resolve();
    worker?.addEventListener('statechange', look);
    look();
  });
}

async function newest(ask: boolean): Promise<Release> {
  const workers = navigator.serviceWorker;
  const known = await workers.getRegistration(base);
  const isKnown = known?.scope === base && known.active !== null;
  const registration = isKnown ? known : await workers.register(`${base}sw.js`);
  if (!registration) throw new Error('This browser has turned service workers off.');
  // With no server, what is known is the newest.
  if (isKnown && ask && navigator.onLine) await registration.update().catch(() => {});
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('The service worker does not answer.')), ANSWER_MS);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<Release>) => resolve(data);
    const { installing, waiting, active } = registration;
    void settled(installing ?? waiting ?? active).then(() =>
      registration.active?.postMessage('release', [port2]),
    );
  });
}

export const keeper = new Keeper({
  shelf: new Shelf(base),
  entry,
  tabLock: TAB_LOCK,
  newest,
  reload: () => location.reload(),
});

/** The user's first steps have the network to themselves. */
const PATIENCE_MS = 3000;

export async function keepSite(): Promise<void> {
  await keeper.look().catch(() => {});
  await new Promise((resume) => setTimeout(resume, PATIENCE_MS));
  addEventListener('online', () => void keeper.check());
  // An installed app is put away and taken out for weeks, and never loaded.
  document.addEventListener('visibilitychange', () => document.hidden || void keeper.check());
  // The browser, or another tab, has found a new one.
  navigator.serviceWorker.addEventListener(
    'controllerchange',
    () => void keeper.check({ server: false }),
  );
  await keeper.check();
}
