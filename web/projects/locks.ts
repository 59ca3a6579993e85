// Which tab has a project open. A page on plain http has no Web Locks, and there every claim succeeds.

export type Release = () => void;

/** Nothing if another tab has it. `waitMs` is for a page that is still closing, as in a reload. */
export function claim(id: string, waitMs = 0): Promise<Release | undefined> {
  const locks = globalThis.navigator?.locks as LockManager | undefined;
  if (!locks) return Promise.resolve(() => {});
  const options = waitMs > 0 ? { signal: AbortSignal.timeout(waitMs) } : { ifAvailable: true };
  return new Promise((resolve) => {
    locks
      .request(`sultana.project.${id}`, options, (lock) =>
        lock ? new Promise<void>((release) => resolve(release)) : resolve(undefined),
      )
      // Locks are refused where storage is blocked, which is no sign of another tab.
      .catch(() => resolve(options.signal?.aborted ? undefined : () => {}));
  });
}

export async function isOpenElsewhere(id: string): Promise<boolean> {
  const release = await claim(id);
  release?.();
  return !release;
}
