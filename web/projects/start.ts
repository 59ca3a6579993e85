// Opens the last project, or the first visit's scene. The code that saves is not needed to show that.
import { proxy } from 'comlink';
import { GALLERY } from '../files/gallery.ts';
import { useCameras } from '../perception/cameras/store.ts';
import { useLayers } from '../perception/layers/store.ts';
import { useDefinitions } from '../store/definitions.ts';
import { claimDrops, inTurn, openGalleryScene } from '../store/imports.ts';
import { usePlots } from '../store/plots.ts';
import { useRenderedCameras } from '../store/rendered-cameras.ts';
import { useScene } from '../store/scene.ts';
import { isRemote } from '../store/source.ts';
import { useViewSettings } from '../store/view-settings.ts';
import { useView } from '../store/view.ts';
import { session } from '../store/workers.ts';
import { lastProject } from './memory.ts';
import { useShelf } from './shelf.ts';
import { changedParts, markChanged, partChanged, type PartName, useProject } from './store.ts';

const MAY_BE_PROJECT = /(\.zip|sultana-project\.json)$/i;

let hasDropped = false;

function follow<T>(
  store: { subscribe(listener: (now: T, before: T) => void): unknown },
  part: PartName,
  ...keys: (keyof T)[]
): void {
  store.subscribe(
    (now, before) => keys.some((key) => now[key] !== before[key]) && markChanged(part),
  );
}

/** Policies mark their own changes, since their code loads with the first of them. */
function followChanges(): void {
  useScene.subscribe(({ document, posed }, before) => {
    // The first scene is no change, unless it was dropped.
    if ((before.laws || hasDropped) && (document !== before.document || posed !== before.posed))
      markChanged('world');
  });
  void session.watchTuning(proxy(() => markChanged('world')));
  follow(useDefinitions, 'messages', 'texts');
  follow(useLayers, 'clouds', 'files');
  follow(useLayers, 'layout', 'settings');
  follow(useCameras, 'layout', 'shown', 'raw');
  follow(usePlots, 'layout', 'series', 'seconds');
  follow(useViewSettings, 'layout', 'view');
  follow(useView, 'layout', 'chase', 'plan');
  follow(useRenderedCameras, 'layout', 'on');
  follow(useShelf, 'layout', 'docks');
  follow(useShelf, 'profiles', 'profiles');
  follow(useShelf, 'training', 'training');
}

/** A file may have been dropped meanwhile. */
async function showFirstScene(sceneWanted?: Promise<void>): Promise<void> {
  await sceneWanted;
  await inTurn(async () => {});
  if (!useScene.getState().laws) await openGalleryScene(GALLERY[0]);
}

/** The studio runs without it. */
function loadSaving(): Promise<typeof import('./opening.ts') | undefined> {
  return import('./opening.ts').catch(() => {
    const fault = 'The code that saves could not be fetched. Reload the page.';
    useProject.setState({ status: 'off', fault });
    return undefined;
  });
}

/** A first visit has nothing to save until it is used. A touch or key comes a little before the change. */
function loadSavingOnUse(): void {
  let loading: Promise<unknown> | undefined;
  const load = (): void => void (loading ??= loadSaving());
  for (const use of ['pointerdown', 'keydown'])
    addEventListener(use, load, { once: true, capture: true });
  partChanged.add(load);
  if (changedParts.size > 0) load();
}

/** `sceneWanted` is given by a studio that belongs to a robot, and leaves the scene until then. */
export async function startProjects(sceneWanted?: Promise<void>): Promise<void> {
  const id = lastProject();
  followChanges();
  claimDrops(async (files) => {
    hasDropped = true;
    if (id && !isRemote()) await (await loadSaving())?.showLeftScene();
    return files.some(({ path }) => MAY_BE_PROJECT.test(path))
      ? (await import('./transfer.ts')).takeProjects(files)
      : files;
  });

  if (!id) {
    const scene = showFirstScene(sceneWanted);
    if (!sceneWanted) await scene;
    loadSavingOnUse();
    // Without this check, the first save finds out.
    const checking = await import('./check-storage.ts').catch(() => undefined);
    await Promise.all([scene, checking?.checkStorage()]);
    return;
  }
  // A drop waits its turn behind the project, and so is made in it.
  await inTurn(async () => (await loadSaving())?.reopen(id, !sceneWanted));
  await sceneWanted;
  await inTurn(async () => (await loadSaving())?.showLeftScene());
  await showFirstScene();
}
