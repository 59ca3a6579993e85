// Puts a project in the studio. It never connects, publishes or commands: only the simulation is told anything.
import type { ProjectFiles } from '../../worker/formats/project/project.ts';
import { loadProject, type ProjectSave } from '../storage/projects.ts';
import { inTurn } from '../store/imports.ts';
import { clearProblems } from '../store/problems.ts';
import { isRemote } from '../store/source.ts';
import { explain, flush, hasUnsavedChanges, openProject, refill } from './autosave.ts';
import { checkStorage } from './check-storage.ts';
import { isOpenElsewhere } from './locks.ts';
import { guardOpening, wasLeftOpening } from './memory.ts';
import { filesOf, OpenProject } from './open-project.ts';
import { PART_NAMES, PARTS } from './parts/parts.ts';
import { announce, FIRST_NAME, type PartName, useProject } from './store.ts';

const BESIDE_THE_SCENE = PART_NAMES.filter((part) => part !== 'world');

/** The open project, while its scene has not been shown. */
let sceneless: OpenProject | undefined;

/** Reads all of them before it changes anything, and gives the step that does. */
export async function readParts(
  files: ProjectFiles,
  parts: readonly PartName[] = PART_NAMES,
): Promise<() => Promise<void>> {
  const steps: (() => unknown)[] = [];
  for (const part of parts) steps.push(await PARTS[part].read(files));
  return async () => {
    for (const step of steps) await step();
  };
}

/** `show` is what `readParts` gave for its files. */
export async function enter(from: ProjectSave | string, show: () => Promise<void>): Promise<void> {
  await refill(async () => {
    await show();
    return new OpenProject(from);
  });
  useProject.setState({ notice: undefined });
  const entered = openProject();
  void entered.isBorrowed().then((borrowed) => {
    if (borrowed && openProject() === entered)
      announce(`“${entered.name}” is open in another tab. What you change here goes into a copy.`);
  });
}

async function enterNew(name: string, parts = PART_NAMES): Promise<void> {
  await enter(name, await readParts(new Map(), parts));
}

export class UnsavedChanges extends Error {}

/** Saves the open project, and throws if it must not be left. */
export async function leave(): Promise<void> {
  if (isRemote()) throw new Error('Make the simulation the source first.');
  await flush();
  if (hasUnsavedChanges() && useProject.getState().status === 'saving') await flush();
  if (hasUnsavedChanges())
    throw new UnsavedChanges(
      `“${openProject().name}” has changes that are not saved. Export it, or discard them.`,
    );
}

/** Whatever goes wrong, the stored project stays as it is, and the studio starts a new one. */
async function orNew(
  id: string,
  parts: readonly PartName[],
  open: () => Promise<unknown>,
): Promise<void> {
  try {
    if (wasLeftOpening(id) && !(await isOpenElsewhere(id)))
      throw new Error('The page crashed or hung the last time that it tried.');
    await open();
  } catch (error) {
    await Promise.all([enterNew(FIRST_NAME, parts), checkStorage()]);
    if (useProject.getState().status !== 'off')
      announce(`Your last project was not opened, and is left as it was. ${explain(error)}`, id);
  }
}

/** As the studio starts. Without `withScene`, that is left for `showLeftScene`. */
export async function reopen(id: string, withScene: boolean): Promise<void> {
  const parts = withScene ? PART_NAMES : BESIDE_THE_SCENE;
  await orNew(id, parts, async () => {
    const stored = await loadProject(id);
    if (!stored) return enterNew(FIRST_NAME, parts);
    return guardOpening(id, async () =>
      enter(stored, await readParts(filesOf(stored.files), parts)),
    );
  });
  if (!withScene) sceneless = openProject();
}

export async function showLeftScene(): Promise<void> {
  const project = openProject();
  if (project !== sceneless) return;
  sceneless = undefined;
  const show = (): Promise<void> =>
    refill(async () => {
      await (
        await readParts(project.files, ['world'])
      )();
      return project;
    });
  await flush();
  const { id } = project;
  await (id ? orNew(id, PART_NAMES, () => guardOpening(id, show)) : show());
}

/** The open project stays if the other is refused. */
export function switchTo(id: string): Promise<void> {
  return inTurn(async () => {
    if (id === openProject().id) return;
    await leave();
    const stored = await loadProject(id);
    if (!stored) throw new Error('Another tab has deleted that project.');
    clearProblems();
    await guardOpening(id, async () => {
      const show = await readParts(filesOf(stored.files));
      // Reading takes time, in which the studio can still be used.
      await leave();
      await enter(stored, show);
    });
  });
}

/** It is stored at its first change, or at once with `keep`. */
export function createProject(keep = true): Promise<void> {
  return inTurn(async () => {
    await leave();
    clearProblems();
    await enterNew(keep ? 'New project' : FIRST_NAME);
    if (keep) await flush(true);
  });
}
