// Projects in the database. Each change is one transaction, which is made whole or not at all.
import type { IDBPTransaction } from 'idb';
import { SourceError } from '../../worker/formats/problem.ts';
import {
  checkProjectFormat,
  PROJECT_FORMAT,
  type ProjectCheckpoint,
} from '../../worker/formats/project/project.ts';
import { type ProjectRecord, type Schema, type StoredFile, withDatabase } from './database.ts';

const STORES = ['projects', 'assets', 'checkpoints'] as const;
type Transaction<Stores extends readonly (typeof STORES)[number][]> = IDBPTransaction<
  Schema,
  Stores,
  'readwrite'
>;

export interface HashedFile extends StoredFile {
  content: Blob;
}

export interface ProjectSave {
  id: string;
  /** Of a new project. One that is stored keeps its own, which any tab may change. */
  name: string;
  /** The one that this save goes on from, and 0 for a new project. */
  revision: number;
  files: readonly HashedFile[];
}

function change<T, const Stores extends readonly (typeof STORES)[number][]>(
  stores: Stores,
  work: (transaction: Transaction<Stores>) => Promise<T>,
): Promise<T> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(stores, 'readwrite', { durability: 'strict' });
    // A request that is cut short says only that, and the transaction says why.
    const ended = transaction.done.then(
      () => undefined,
      (error: unknown) => transaction.error ?? error,
    );
    try {
      const result = await work(transaction);
      const failure = await ended;
      if (failure) throw failure;
      return result;
    } catch (error) {
      try {
        transaction.abort();
      } catch {
        // It has ended already.
      }
      await ended;
      throw transaction.error ?? error;
    }
  });
}

type Assets = Pick<Transaction<['projects', 'assets']>, 'objectStore'>;

/** Deletes those of these assets that no project has any more. */
async function collect(transaction: Assets, hashes: readonly string[]): Promise<void> {
  const users = transaction.objectStore('projects').index('assets');
  await Promise.all(
    hashes.map(async (hash) => {
      if ((await users.count(hash)) === 0) await transaction.objectStore('assets').delete(hash);
    }),
  );
}

/** Gives the record, or nothing if the stored project is no longer at that revision. */
async function write(transaction: Assets, save: ProjectSave): Promise<ProjectRecord | undefined> {
  const [projects, assets] = [
    transaction.objectStore('projects'),
    transaction.objectStore('assets'),
  ];
  const old = await projects.get(save.id);
  if (old ? old.revision !== save.revision || old.format > PROJECT_FORMAT : save.revision > 0)
    return undefined;
  const contents = new Map(save.files.map(({ hash, content }) => [hash, content]));
  const had = new Set(old?.assets);
  const record: ProjectRecord = {
    id: save.id,
    format: PROJECT_FORMAT,
    name: old?.name ?? (await unusedName(transaction, save.name)),
    revision: save.revision + 1,
    savedAt: Date.now(),
    files: save.files.map(({ path, hash, size }) => ({ path, hash, size })),
    assets: [...contents.keys()],
  };
  await Promise.all(
    [...contents].map(async ([hash, content]) => {
      if (!had.has(hash) && (await assets.count(hash)) === 0) await assets.add(content, hash);
    }),
  );
  await projects.put(record);
  await collect(
    transaction,
    [...had].filter((hash) => !contents.has(hash)),
  );
  return record;
}

async function unusedName(transaction: Assets, name: string): Promise<string> {
  const taken = new Set(
    (await transaction.objectStore('projects').getAll()).map((one) => one.name),
  );
  let unused = name;
  for (let n = 2; taken.has(unused); n++) unused = `${name} ${n}`;
  return unused;
}

/** Gives nothing, and changes nothing, if another tab has saved or deleted the project since. */
export function saveProject(save: ProjectSave): Promise<ProjectRecord | undefined> {
  return change(['projects', 'assets'], (transaction) => write(transaction as Assets, save));
}

/** Under an id of its own, so that it takes no other's place. */
export function addProject(
  name: string,
  files: readonly HashedFile[],
  checkpoints: readonly ProjectCheckpoint[] = [],
): Promise<ProjectRecord> {
  const id = newProjectId();
  // A training's checkpoint is large, and a save of the scene need not wait for one.
  const stores =
    checkpoints.length > 0 ? STORES : (['projects', 'assets'] as unknown as typeof STORES);
  return change(stores, async (transaction) => {
    const record = await write(transaction as Assets, { id, name, revision: 0, files });
    for (const checkpoint of checkpoints)
      await transaction.objectStore('checkpoints').add({ ...checkpoint, project: id });
    return record!;
  });
}

/** A page on plain http has no `randomUUID`. */
function newProjectId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(4)), (word) => word.toString(36)).join(
    '-',
  );
}

/** Last saved first. Any of them may be damaged, or a newer release's. */
export async function listProjects(): Promise<ProjectRecord[]> {
  const records = await withDatabase((database) => database.getAll('projects'));
  return records.sort((a, b) => b.savedAt - a.savedAt);
}

export function nameOf({ name }: ProjectRecord): string {
  return typeof name === 'string' ? name : 'Damaged project';
}

function isFile(file: unknown): file is StoredFile {
  const { path, hash, size } = Object(file) as Record<string, unknown>;
  return typeof path === 'string' && typeof hash === 'string' && typeof size === 'number';
}

function damage(record: ProjectRecord, what: string): SourceError {
  const cause = `the saved project is damaged: ${what}`;
  return new SourceError(
    { file: nameOf(record) },
    cause,
    'Import an export of it, if you have one.',
  );
}

/** Throws a `SourceError` if this release cannot use it. */
export function checkRecord(record: ProjectRecord): void {
  const { format, name, revision, files } = record;
  if (Number.isInteger(format)) checkProjectFormat(format, nameOf(record));
  const isWhole = format >= 1 && typeof name === 'string' && Number.isInteger(revision);
  if (!isWhole || !Array.isArray(files) || !files.every(isFile))
    throw damage(record, 'its list of files cannot be read');
}

/** Nothing if there is no such project. Its contents stay on disk until they are read. */
export function loadProject(
  id: string,
): Promise<(ProjectSave & { files: HashedFile[] }) | undefined> {
  return withDatabase(async (database) => {
    const transaction = database.transaction(['projects', 'assets']);
    const record = await transaction.objectStore('projects').get(id);
    if (!record) return undefined;
    checkRecord(record);
    const assets = transaction.objectStore('assets');
    const contents = await Promise.all(record.files.map(({ hash }) => assets.get(hash)));
    const files = record.files.map((file, i) => {
      const content = contents[i];
      if (content instanceof Blob && content.size === file.size) return { ...file, content };
      throw damage(record, `it has lost ${file.path}`);
    });
    return { id, name: record.name, revision: record.revision, files };
  });
}

/** Its revision stays, so that a tab that has it open carries on. */
export function renameProject(id: string, name: string): Promise<void> {
  return change(['projects'], async (transaction) => {
    const projects = transaction.objectStore('projects');
    const record = await projects.get(id);
    if (!record) return;
    checkRecord(record);
    await projects.put({ ...record, name });
  });
}

/** With its checkpoints, and the assets that no other project has. */
export function deleteProject(id: string): Promise<void> {
  return change(STORES, async (transaction) => {
    const record = await transaction.objectStore('projects').get(id);
    await transaction.objectStore('projects').delete(id);
    await collect(transaction as Assets, Array.isArray(record?.assets) ? record.assets : []);
    for await (const cursor of transaction.objectStore('checkpoints'))
      if (cursor.value.project === id) await cursor.delete();
  });
}
