// Projects as zips, and copies of them.
import { extension } from '../../worker/formats/paths.ts';
import { SourceError } from '../../worker/formats/problem.ts';
import type { Project } from '../../worker/formats/project/project.ts';
import { safeName } from '../../worker/formats/world/export-files.ts';
import { withoutTokens } from '../../worker/network/admission.ts';
import type { DroppedFile } from '../../worker/studio/drop.ts';
import { saveFile } from '../files/save.ts';
import { listCheckpoints } from '../storage/checkpoints.ts';
import { addProject, loadProject } from '../storage/projects.ts';
import { explain, flush, openProject, presentFiles } from './autosave.ts';
import { guardOpening } from './memory.ts';
import { copyName, filesOf, hashed } from './open-project.ts';
import { enter, leave, readParts, UnsavedChanges } from './opening.ts';
import { pack } from './packer.ts';
import { announce, markStored, useProject } from './store.ts';

/** The open project is taken from the studio, so that it has what storage had no room for. */
async function gather(id: string | undefined): Promise<Project> {
  const own =
    id === undefined ? [] : (await listCheckpoints()).filter(({ project }) => project === id);
  const checkpoints = own
    .reverse()
    .map(({ key: _key, project: _project, ...checkpoint }) => checkpoint);
  const open = openProject();
  if (id === open.id) return { name: open.name, files: await presentFiles(), checkpoints };
  const stored = await loadProject(id!);
  if (!stored) throw new Error('Another tab has deleted that project.');
  return { name: stored.name, files: filesOf(stored.files), checkpoints };
}

/** No id means the open project, which has not been stored. */
export async function exportProject(id: string | undefined): Promise<void> {
  const open = openProject();
  const project = await gather(id).catch(async (error: unknown): Promise<Project> => {
    // Storage that cannot be read at all must not keep the work on screen from being exported.
    if (id !== open.id || !(error instanceof DOMException)) throw error;
    announce(`The export has no checkpoints. ${explain(error)}`);
    return { name: open.name, files: await presentFiles(), checkpoints: [] };
  });
  const zip = await pack((packer) => packer.zip(project));
  saveFile(`${safeName(withoutTokens(project.name), 'project')}.sultana.zip`, zip, zip.type);
}

export async function duplicateProject(id: string | undefined): Promise<void> {
  if (!id) await flush(true);
  const { name, files, checkpoints } = await gather(id ?? openProject().id);
  await addProject(copyName(name), await hashed(files), checkpoints);
  markStored();
}

/** It is read in full first, so that one that would not open is not stored. */
async function importProject({ name, files, checkpoints }: Project): Promise<void> {
  const show = await readParts(files);
  if (useProject.getState().status === 'off') {
    await leave();
    await enter(name, show);
    return;
  }
  const record = await addProject(name, await hashed(files), checkpoints);
  markStored();
  try {
    await leave();
  } catch (error) {
    return announce(`“${record.name}” is imported, and waits under Projects. ${explain(error)}`);
  }
  const stored = (await loadProject(record.id))!;
  await guardOpening(record.id, () => enter(stored, show));
  announce(`Imported “${record.name}” as a project of its own.`);
}

/**
 * Imports any projects among these files, and gives the rest. Call it in a drop's turn.
 * With `asksFirst`, `UnsavedChanges` is left to the caller.
 */
export async function takeProjects(
  files: DroppedFile[],
  asksFirst = false,
): Promise<DroppedFile[]> {
  async function take(project: Project | undefined, file: string): Promise<boolean> {
    if (!project) return false;
    await importProject(project).catch((error: unknown) => {
      if (error instanceof SourceError || (error instanceof UnsavedChanges && asksFirst))
        throw error;
      const cause = `the project was not imported. ${explain(error).slice(0, -1)}`;
      throw new SourceError({ file }, cause, 'See to that under Projects, and try again.');
    });
    return true;
  }

  if (await take(await pack((packer) => packer.folder(files)), files[0].path)) return [];
  const rest: DroppedFile[] = [];
  for (const file of files) {
    const project =
      extension(file.path) === 'zip' ? await pack((packer) => packer.unzip(file)) : undefined;
    if (!(await take(project, file.path))) rest.push(file);
  }
  return rest;
}
