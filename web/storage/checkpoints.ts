// Trainings' checkpoints. None is ever written over: each has a new key, and takes away only the one
// that it went on from. So two tabs that go on from the same one each keep their own.
import { type Schema, withDatabase } from './database.ts';

type Stored = Schema['checkpoints']['value'];
export type SavedTraining = Stored & { key: number };

/** All at once or not at all. Gives its key. One of another project's is not taken away. */
export function storeCheckpoint(value: Stored, replaces?: number): Promise<number> {
  return withDatabase(async (database) => {
    const { store, done } = database.transaction('checkpoints', 'readwrite', {
      durability: 'strict',
    });
    async function replace(old: number): Promise<void> {
      const { project = value.project } = (await store.get(old)) ?? {};
      if (project === value.project) await store.delete(old);
    }
    const [key] = await Promise.all([
      store.add(value),
      replaces !== undefined && replace(replaces),
      done,
    ]);
    return key;
  });
}

/** Newest first. Their blobs stay on disk until they are read. */
export function listCheckpoints(): Promise<SavedTraining[]> {
  return withDatabase(async (database) => {
    const { store } = database.transaction('checkpoints');
    const [keys, values] = await Promise.all([store.getAllKeys(), store.getAll()]);
    return values.map((value, i) => ({ ...value, key: keys[i] })).reverse();
  });
}

export function deleteCheckpoint(key: number): Promise<void> {
  return withDatabase((database) => database.delete('checkpoints', key));
}
