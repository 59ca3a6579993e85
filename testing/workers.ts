// Stands in for web/store/workers.ts: the real session and importer, in the test's own thread.
import { Importer } from '../worker/studio/importer.ts';
import { Session } from '../worker/studio/session.ts';

/** As between threads, where a callback crosses by proxy and all else is cloned. */
const cross = (value: unknown): unknown =>
  typeof value === 'function' ? value : structuredClone(value);

function remote(target: object): object {
  const methods = target as Record<string | symbol, (...args: unknown[]) => unknown>;
  return new Proxy(
    {},
    {
      get:
        (_, method) =>
        async (...args: unknown[]): Promise<unknown> =>
          structuredClone(await methods[method](...args.map(cross))),
    },
  );
}

export const importer = remote(new Importer());
export const session = remote(await Session.create(() => 0));
