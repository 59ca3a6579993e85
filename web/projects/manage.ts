// Renaming and deleting, for the open project or any other.
import { projectName } from '../../worker/formats/project/project.ts';
import { deleteProject, listProjects, renameProject } from '../storage/projects.ts';
import { isRemote } from '../store/source.ts';
import { discardChanges, flush, openProject } from './autosave.ts';
import { isOpenElsewhere } from './locks.ts';
import { createProject, switchTo } from './opening.ts';
import { markStored, useProject } from './store.ts';

/** No id means the open project, which has not been stored. */
export async function rename(id: string | undefined, typed: string): Promise<void> {
  const name = projectName(typed);
  const open = openProject();
  if (id) await renameProject(id, name);
  if (id === open.id) useProject.setState({ name: (open.name = name) });
  if (!id) await flush(true);
  markStored();
}

/** A save that failed for want of room is tried again. */
export async function freed(): Promise<void> {
  markStored();
  await flush();
}

/** The open one gives way to the one that was saved last, or to a new one. */
export async function remove(id: string): Promise<void> {
  const isOpen = id === openProject().id;
  if (await (isOpen ? openProject().isBorrowed() : isOpenElsewhere(id)))
    throw new Error('That project is open in another tab. Close it there first.');
  if (isOpen) {
    if (isRemote()) throw new Error('Make the simulation the source first.');
    await flush();
    discardChanges();
    const next = (await listProjects()).find((other) => other.id !== id);
    await (next ? switchTo(next.id).catch(() => createProject(false)) : createProject(false));
  }
  await deleteProject(id);
  await freed();
}
