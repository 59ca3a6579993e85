// What the studio keeps in the browser. Nothing in it leaves the device.
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Snapshot } from '../../worker/learning/training/page-training.ts';

export interface Schema extends DBSchema {
  /** Keys are counted up, and never used again. */
  checkpoints: { key: number; value: Snapshot & { savedAt: number } };
}

type Database = IDBPDatabase<Schema>;

/** The database's version is how many of these it has had. Only ever add one, at the end. */
const UPGRADES: ((database: Database) => unknown)[] = [
  (database) => database.createObjectStore('checkpoints', { autoIncrement: true }),
];

/** It is open only for this work, so that no tab keeps a newer studio from upgrading it. */
export async function withDatabase<T>(work: (database: Database) => Promise<T>): Promise<T> {
  const database = await openDB<Schema>('sultana', UPGRADES.length, {
    upgrade(upgraded, from) {
      for (const upgrade of UPGRADES.slice(from)) upgrade(upgraded);
    },
  });
  return work(database).finally(() => database.close());
}

/** As a clause. */
export function explainStorage(error: unknown): string {
  const name = error instanceof DOMException ? error.name : '';
  if (name === 'QuotaExceededError') return 'this browser’s storage is full';
  if (name === 'VersionError') return 'a newer Sultana has taken over this browser’s storage';
  return `this browser’s storage cannot be used${name && ` (${name})`}`;
}
