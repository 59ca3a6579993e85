// What the studio is in the middle of. Each is a shared Web Lock too, by which other tabs see it, and
// which the browser lets go of when a tab dies.
import { create } from 'zustand';

/** These keep the screen awake, and hold an update back. */
export const WORK = ['driving', 'recording', 'training'] as const;
/** `link` is a live link to a robot that has no room for a download. */
export type Activity = (typeof WORK)[number] | 'link';

const PREFIX = 'sultana.activity.';

/** This tab's. */
export const useActivities = create<Partial<Record<Activity, boolean>>>(() => ({}));

const releases = new Map<Activity, () => void>();

/** Returns how to let go. An insecure origin has no locks, and no offline copy to need them. */
export function holdSharedLock(name: string): () => void {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  globalThis.navigator?.locks?.request(name, { mode: 'shared' }, () => released).catch(() => {});
  return release;
}

/** What follows the prefix, for each lock that a tab holds. */
export async function heldLocks(prefix: string): Promise<string[]> {
  const { held = [] } = await navigator.locks.query();
  return held.flatMap(({ name }) => (name?.startsWith(prefix) ? [name.slice(prefix.length)] : []));
}

export function setActivity(activity: Activity, underWay: boolean): void {
  if (underWay === releases.has(activity)) return;
  releases.get(activity)?.();
  if (underWay) releases.set(activity, holdSharedLock(PREFIX + activity));
  else releases.delete(activity);
  useActivities.setState({ [activity]: underWay });
}

/** Of every tab. */
export async function allActivities(): Promise<Set<Activity>> {
  return new Set([...((await heldLocks(PREFIX)) as Activity[]), ...releases.keys()]);
}

/** Each saves what is unsaved, and rejects with the reason if it cannot. */
export const beforeReload = new Set<() => Promise<void>>();
