// Puts a dump of the studio's database back into an IndexedDB in memory.
import 'fake-indexeddb/auto';
import { deleteDB, openDB } from 'idb';
import { sampleBytes, sampleText } from './samples.ts';

interface Store {
  options: IDBObjectStoreParameters;
  indexes?: [name: string, keyPath: string, options: IDBIndexParameters][];
  entries: [key: IDBValidKey, value: unknown][];
}

/** A blob is written as `{ base64 }`, or as `{ blob }` with the name of another sample. */
function revive(_key: string, value: { blob?: string; base64?: string } | null): unknown {
  if (value?.blob) return new Blob([sampleBytes(value.blob)]);
  return value?.base64 ? new Blob([Buffer.from(value.base64, 'base64')]) : value;
}

export async function restoreDatabase(name: string): Promise<void> {
  const dump = JSON.parse(sampleText(name), revive) as {
    version: number;
    stores: Record<string, Store>;
  };
  await deleteDB('sultana');
  const database = await openDB('sultana', dump.version, {
    upgrade(made) {
      for (const [title, { options, indexes = [], entries }] of Object.entries(dump.stores)) {
        const store = made.createObjectStore(title, options);
        for (const index of indexes) store.createIndex(...index);
        for (const [key, value] of entries)
          void store.add(value, options.keyPath ? undefined : key);
      }
    },
  });
  database.close();
}
