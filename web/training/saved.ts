// The checkpoints in this browser, and the latest one of this page's training.
import { create } from 'zustand';
import type { Snapshot } from '../../worker/learning/training/page-training.ts';
import { flush, openProject } from '../projects/autosave.ts';
import { markStored } from '../projects/store.ts';
import {
  deleteCheckpoint,
  listCheckpoints,
  type SavedTraining,
  storeCheckpoint,
} from '../storage/checkpoints.ts';
import { explainStorage } from '../storage/database.ts';

interface Saved {
  trainings: readonly SavedTraining[];
  /** It is held here whether or not it could be stored. */
  latest?: Snapshot;
  /** Of the stored checkpoint that the next one takes the place of. */
  key?: number;
  /** Why `latest` is not stored. */
  warning?: string;
}

export const useSaved = create<Saved>(() => ({ trainings: [] }));

/** Storage that cannot be read lists nothing. The first checkpoint then says why. */
export async function refreshSaved(): Promise<void> {
  useSaved.setState({ trainings: await listCheckpoints().catch(() => []) });
}

/** Says what this page's training goes on from. */
export function goOnFrom(latest?: Snapshot, key?: number): void {
  useSaved.setState({ latest, key, warning: undefined });
}

/** It never fails, so that the training goes on. */
export async function keep(latest: Snapshot): Promise<void> {
  try {
    await flush(true);
    const stored = { ...latest, savedAt: Date.now(), project: openProject().id };
    const key = await storeCheckpoint(stored, useSaved.getState().key);
    markStored();
    goOnFrom(latest, key);
  } catch (error) {
    const warning = `The last checkpoint is not saved: ${explainStorage(error)}. Training goes on, but closing this tab would lose it. Export the checkpoint, or delete a saved training.`;
    useSaved.setState({ latest, warning });
  }
  await refreshSaved();
}

export async function deleteSaved(key: number): Promise<void> {
  await deleteCheckpoint(key).finally(refreshSaved);
  await flush();
}
