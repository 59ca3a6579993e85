import { servingRobot } from '../pairing/serving-robot.ts';
import { holdSharedLock } from './activities.ts';
import { followActivities } from './follow-activities.ts';
import { type OfflineState, useOffline } from './store.ts';
import { entry, TAB_LOCK } from './this-page.ts';

function whyBarred(): OfflineState['barred'] {
  if (import.meta.env.DEV) return 'development';
  if (!isSecureContext) return 'insecure';
  return navigator.serviceWorker && navigator.locks && globalThis.caches
    ? undefined
    : 'unsupported';
}

/** Nothing is fetched for the offline copy until the first scene is `shown`. */
export function startOffline(shown: Promise<unknown>): void {
  followActivities();
  addEventListener('beforeinstallprompt', (event) => {
    // The browser's own banner would slide over the sticks.
    event.preventDefault();
    const offer = event as Event & { prompt(): Promise<unknown> };
    const forget = (): void => useOffline.setState({ install: undefined });
    useOffline.setState({ install: () => offer.prompt().finally(forget) });
  });

  const barred = whyBarred();
  useOffline.setState({ barred });
  if (barred) return;
  holdSharedLock(TAB_LOCK + entry);
  // A robot's own studio shows no scene for as long as it has the robot.
  void (servingRobot() ? Promise.resolve() : shown)
    .catch(() => {})
    .then(async () => (await import('./site.ts')).keepSite())
    .catch(() => useOffline.setState({ fault: 'The server could not be reached.' }));
}
