// What the studio keeps in the browser. Nothing in it leaves the device.
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Snapshot } from '../../worker/learning/training/page-training.ts';

export interface StoredFile {
  path: string;
  /** SHA-256, in hexadecimal. It is the content's key among the assets. */
  hash: string;
  size: number;
}

/** Whatever else a later format changes, it keeps `id`, `format`, `name` and `assets`. */
export interface ProjectRecord {
  id: string;
  format: number;
  name: string;
  /** Counts the saves. */
  revision: number;
  savedAt: number;
  files: StoredFile[];
  /** The hashes of its files, each once. */
  assets: string[];
}

export interface RecordingEntry {
  name: string;
  startedAt: number;
  seconds: number;
  messages: number;
  bytes: number;
  dropped: number;
  /** Whether its file has been given its summary. */
  isFinished: boolean;
}

export interface Schema extends DBSchema {
  /** Keys are counted up, and never used again. */
  checkpoints: { key: number; value: Snapshot & { savedAt: number; project?: string } };
  projects: { key: string; value: ProjectRecord; indexes: { assets: string } };
  assets: { key: string; value: Blob };
  recordings: { key: number; value: RecordingEntry };
  /** By recording, and by where in its MCAP file the part begins. */
  recordingParts: { key: [id: number, offset: number]; value: Blob };
}

type Database = IDBPDatabase<Schema>;

/** The database's version is how many of these it has had. Only ever add one, at the end. */
const UPGRADES: ((database: Database) => unknown)[] = [
  (database) => database.createObjectStore('checkpoints', { autoIncrement: true }),
  (database) => {
    const projects = database.createObjectStore('projects', { keyPath: 'id' });
    projects.createIndex('assets', 'assets', { multiEntry: true });
    database.createObjectStore('assets');
  },
  (database) => {
    database.createObjectStore('recordings', { autoIncrement: true });
    database.createObjectStore('recordingParts');
  },
];

/** Some browsers never answer. */
const OPEN_TIMEOUT_MS = 20_000;

function open(): Promise<Database> {
  return new Promise((resolve, reject) => {
    if (!globalThis.indexedDB) throw new DOMException('', 'NotSupportedError');
    const opening = openDB<Schema>('sultana', UPGRADES.length, {
      upgrade(upgraded, from) {
        for (const upgrade of UPGRADES.slice(from)) upgrade(upgraded);
      },
    });
    const timer = setTimeout(() => {
      reject(new DOMException('', 'TimeoutError'));
      opening.then((late) => late.close(), reject);
    }, OPEN_TIMEOUT_MS);
    void opening.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

/** It is open only for this work, so that no tab keeps a newer studio from upgrading it. */
export async function withDatabase<T>(work: (database: Database) => Promise<T>): Promise<T> {
  const database = await open();
  return work(database).finally(() => database.close());
}

/** As a clause. */
export function explainStorage(error: unknown): string {
  const name = error instanceof DOMException ? error.name : '';
  if (name === 'QuotaExceededError') return 'this browser’s storage is full';
  if (name === 'VersionError') return 'a newer Sultana has taken over this browser’s storage';
  return `this browser’s storage cannot be used${name && ` (${name})`}`;
}
