// The recordings in this browser. Each is an entry, and its file as parts that are only ever added.
import { type RecordingEntry, withDatabase } from '../storage/database.ts';

export interface StoredRecording extends RecordingEntry {
  id: number;
  /** Whether some tab is still making it. */
  isRunning: boolean;
}

export class RecordingDeleted extends Error {}

const BOTH = ['recordings', 'recordingParts'] as const;
const partsOf = (id: number): IDBKeyRange => IDBKeyRange.bound([id, 0], [id, Infinity]);
const lockOf = (id: number): string => `sultana-recording-${id}`;
/** A page that is not served securely has none. */
const { locks } = Object(globalThis.navigator) as Partial<Navigator>;

/** Newest first, each with its size in `bytes`. */
export async function listRecordings(): Promise<StoredRecording[]> {
  const running = new Set((await locks?.query())?.held?.map(({ name }) => name));
  return withDatabase(async (database) => {
    const { store } = database.transaction('recordings');
    const [ids, entries] = await Promise.all([store.getAllKeys(), store.getAll()]);
    return ids
      .map((id, i) => ({ ...entries[i], id, isRunning: running.has(lockOf(id)) }))
      .reverse();
  });
}

/** It counts as running until `work` ends, or this tab does. */
export async function withNewRecording<T>(
  name: string,
  work: (id: number) => Promise<T>,
): Promise<T> {
  const empty = { seconds: 0, messages: 0, bytes: 0, dropped: 0, isFinished: false };
  const entry = { name, startedAt: Date.now(), ...empty };
  const id = await withDatabase((database) => database.add('recordings', entry));
  return locks ? locks.request(lockOf(id), () => work(id)) : work(id);
}

/** One transaction has the part and the entry's figures, so a crash or a full disk leaves both or neither. */
export function changeRecording(
  id: number,
  change: Partial<RecordingEntry>,
  part?: Blob,
): Promise<void> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(BOTH, 'readwrite');
    const [entries, parts] = [transaction.objectStore(BOTH[0]), transaction.objectStore(BOTH[1])];
    async function write(): Promise<void> {
      const entry = await entries.get(id);
      if (!entry) throw new RecordingDeleted('It has been deleted.');
      if (part) await parts.add(part, [id, entry.bytes]);
      await entries.put({ ...entry, ...change }, id);
    }
    // The transaction's own error is the cause, and a request's only that it was aborted.
    for (const outcome of await Promise.allSettled([transaction.done, write()]))
      if (outcome.status === 'rejected') throw transaction.error ?? outcome.reason;
  });
}

/** The browser reads the parts from its disk only as the file is read. */
export async function readRecording(id: number): Promise<Blob> {
  return new Blob(await withDatabase((database) => database.getAll('recordingParts', partsOf(id))));
}

export function deleteRecording(id: number): Promise<void> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(BOTH, 'readwrite');
    await Promise.all([
      transaction.objectStore('recordings').delete(id),
      transaction.objectStore('recordingParts').delete(partsOf(id)),
      transaction.done,
    ]);
  });
}
