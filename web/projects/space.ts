// What the browser's storage holds.
import { listRecordings, type StoredRecording } from '../recording/library.ts';
import { listCheckpoints, type SavedTraining } from '../storage/checkpoints.ts';
import { checkRecord, listProjects, nameOf } from '../storage/projects.ts';
import { explain } from './autosave.ts';

export interface ProjectSummary {
  /** Absent for the open project, before it is stored. */
  id?: string;
  name: string;
  savedAt?: number;
  /** Without its checkpoints. What two projects share counts in both, and is stored once. */
  bytes?: number;
  /** Why this release cannot open it. */
  fault?: string;
}

export interface Space {
  projects: ProjectSummary[];
  /** Of all projects, with what they share counted once. */
  projectBytes: number;
  checkpoints: SavedTraining[];
  recordings: StoredRecording[];
  /** All three are absent where the browser does not tell, as on plain http. */
  usage?: number;
  quota?: number;
  persisted?: boolean;
}

export const sum = (sizes: Iterable<number>): number =>
  [...sizes].reduce((all, size) => all + size, 0);

export const sizeOf = ({ checkpoint, looks }: SavedTraining): number =>
  checkpoint.size + (looks?.size ?? 0);

/** Storage that cannot be read holds nothing. */
export async function measureSpace(): Promise<Space> {
  const storage = navigator.storage as Partial<StorageManager> | undefined;
  const [records, checkpoints, recordings, estimate, persisted] = await Promise.all([
    listProjects().catch(() => []),
    listCheckpoints().catch(() => []),
    listRecordings().catch(() => []),
    storage?.estimate?.().catch(() => undefined),
    storage?.persisted?.().catch(() => undefined),
  ]);
  const shared = new Map<string, number>();
  const projects = records.map((record): ProjectSummary => {
    const summary = { id: record.id, name: nameOf(record) };
    try {
      checkRecord(record);
    } catch (error) {
      return { ...summary, fault: explain(error) };
    }
    const sizes = new Map(record.files.map(({ hash, size }) => [hash, size]));
    for (const [hash, size] of sizes) shared.set(hash, size);
    const bytes = sum(sizes.values());
    return {
      ...summary,
      bytes,
      savedAt: Number.isFinite(record.savedAt) ? record.savedAt : undefined,
    };
  });
  return {
    projects,
    projectBytes: sum(shared.values()),
    checkpoints,
    recordings,
    usage: estimate?.usage,
    quota: estimate?.quota,
    persisted,
  };
}
