// What the studio shows of the open project, and which parts of it have changed.
import { create } from 'zustand';
import { Signal } from '../../worker/network/signal.ts';

/** Each is a folder of the project. */
export type PartName =
  'world' | 'messages' | 'policies' | 'clouds' | 'layout' | 'profiles' | 'training';

export interface ProjectNotice {
  text: string;
  /** The id of a project that was not opened, and may be tried again. */
  retry?: string;
}

interface ProjectState {
  /** Absent until it has been stored. */
  id?: string;
  name: string;
  /** `new` has had no change to save, and `off` has no storage to be saved in. */
  status: 'new' | 'saving' | 'saved' | 'failed' | 'off';
  /** Why it is `failed` or `off`, as a sentence. */
  fault?: string;
  /** Whether the notice of that has been dismissed. */
  heard?: boolean;
  notice?: ProjectNotice;
  /** Counts the changes to what is stored, for lists of it to follow. */
  stored: number;
}

export const FIRST_NAME = 'My project';

export const useProject = create<ProjectState>(() => ({
  name: FIRST_NAME,
  status: 'new',
  stored: 0,
}));

/** Those that have changed since they were last taken for a save. */
export const changedParts = new Set<PartName>();
export const partChanged = new Signal();

export function markChanged(part: PartName): void {
  changedParts.add(part);
  partChanged.emit();
}

export function markStored(): void {
  useProject.setState(({ stored }) => ({ stored: stored + 1 }));
}

export function announce(text: string, retry?: string): void {
  useProject.setState({ notice: { text, retry } });
}
