// Keeps the offline copy whole and finds updates, at times when that is in nobody's way.
import { toError } from '../../worker/network/errors.ts';
import { allActivities, beforeReload, heldLocks, useActivities, WORK } from './activities.ts';
import { download } from './download.ts';
import type { Release, Shelf } from './shelf.ts';
import { useOffline } from './store.ts';

/** Other tabs' locks raise no event. */
const WATCH_MS = 500;
const RETRY_MS = 60_000;
const CHECK_MS = 3_600_000;

export interface Site {
  shelf: Shelf;
  /** This page's script. */
  entry: string;
  /** Each open tab holds a lock of this name followed by its entry. */
  tabLock: string;
  /** The latest release that is known. With `ask`, the server is asked first. */
  newest(ask: boolean): Promise<Release>;
  reload(): void;
}

function explain(error: unknown): string {
  const { name, message } = toError(error);
  if (name === 'QuotaExceededError') return 'This device’s storage is full. Make some room.';
  return name === 'TypeError' ? 'The server could not be reached.' : message;
}

export class Keeper {
  readonly #site: Site;
  #turns = Promise.resolve();
  #timer?: ReturnType<typeof setTimeout>;
  /** Whether the user has asked for the download, robot or no robot. */
  #isAsked = false;
  /** The whole release that an update would open. */
  #update?: Release;

  constructor(site: Site) {
    this.#site = site;
  }

  /** Says what is on the shelf, and uses no network. */
  async look(): Promise<void> {
    const { shelf, entry } = this.#site;
    const chosen = await shelf.chosen();
    const ready = chosen !== undefined && (await shelf.lacking(chosen)).length === 0;
    // Another tab has agreed to it.
    if (ready && chosen.entry !== entry) this.#update ??= chosen;
    useOffline.setState({ ready, update: this.#update !== undefined });
  }

  /** Settles when the turn is over, whatever came of it. Another follows by itself. */
  check({ asked = false, server = true } = {}): Promise<void> {
    this.#isAsked ||= asked;
    return (this.#turns = this.#turns.then(async () => {
      clearTimeout(this.#timer);
      const isOver = await this.#turn(server).catch((error: unknown) => {
        useOffline.setState({ fault: explain(error), download: undefined });
        return true;
      });
      if (isOver) this.#isAsked = false;
      const waitMs = !isOver ? WATCH_MS : useOffline.getState().fault ? RETRY_MS : CHECK_MS;
      this.#timer = setTimeout(() => void this.check({ server: isOver || server }), waitMs);
    }));
  }

  /** Reloads this tab alone as the new release, or rejects with why it may not. */
  async update(): Promise<void> {
    await this.#refuseWork();
    for (const save of beforeReload) await save();
    // Saving takes time, in which a thumb may have come down.
    await this.#refuseWork();
    const { shelf } = this.#site;
    const release = this.#update;
    if (!release || (await shelf.lacking(release)).length > 0) {
      this.#update = undefined;
      void this.check();
      throw new Error('The update has to be fetched again.');
    }
    await shelf.choose(release);
    this.#refuseOwnWork();
    this.#site.reload();
  }

  #refuseOwnWork(): void {
    const work = WORK.find((activity) => useActivities.getState()[activity]);
    if (work) throw new Error(`This tab is ${work}.`);
  }

  async #refuseWork(): Promise<void> {
    const activities = await allActivities();
    this.#refuseOwnWork();
    const work = WORK.find((activity) => activities.has(activity));
    if (work) throw new Error(`Another tab is ${work}.`);
  }

  async #mustWait(): Promise<boolean> {
    return !this.#isAsked && (await allActivities()).has('link');
  }

  /** Whether it ran to its end, and did not give way to a robot. */
  async #turn(server: boolean): Promise<boolean> {
    if (await this.#mustWait()) {
      const { download = { share: 0, bytes: 0 }, ready } = useOffline.getState();
      if (!ready || download.bytes)
        useOffline.setState({ download: { ...download, paused: true } });
      return false;
    }
    const { shelf, entry, tabLock } = this.#site;
    const newest = await this.#site.newest(server);
    await this.look();
    useOffline.setState({ fault: undefined });
    if ((await shelf.lacking(newest)).length > 0 && !(await this.#download(newest))) return false;

    const chosen = await shelf.chosen();
    // A broken copy is no use, and a page that the server gave is the newest already.
    const isMoot =
      !useOffline.getState().ready || (newest.entry === entry && chosen?.entry !== entry);
    if (isMoot) await shelf.choose(newest);
    const isCurrent = newest.entry === entry && (isMoot || chosen?.id === newest.id);
    this.#update = isCurrent ? undefined : newest;
    await shelf.tidy(newest, await heldLocks(tabLock));
    await this.look();
    useOffline.setState({ download: undefined });
    return true;
  }

  async #download(release: Release): Promise<boolean> {
    const bytes = release.files.reduce((sum, file) => sum + file.bytes, 0);
    const report = (share: number): void =>
      useOffline.setState({ download: { share, bytes, paused: false } });
    const pause = new AbortController();
    const watch = (): void => void this.#mustWait().then((must) => must && pause.abort());
    const [timer, stop] = [setInterval(watch, WATCH_MS), useActivities.subscribe(watch)];
    try {
      report(useOffline.getState().download?.share ?? 0);
      watch();
      await download(this.#site.shelf, release, pause.signal, report);
      return true;
    } catch (error) {
      if (pause.signal.aborted) return false;
      throw error;
    } finally {
      clearInterval(timer);
      stop();
    }
  }
}
