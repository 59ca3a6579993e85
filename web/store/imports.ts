import { create } from 'zustand';
import { stem } from '../../worker/formats/paths.ts';
import { warning } from '../../worker/formats/problem.ts';
import { type DroppedFile, refusal } from '../../worker/studio/drop.ts';
import type { Import, Question } from '../../worker/studio/importer.ts';
import type { Parameters } from '../../worker/studio/read-file.ts';
import { fetchFile } from '../files/fetch.ts';
import { type GalleryScene, pathsOf } from '../files/gallery.ts';
import { saveFile } from '../files/save.ts';
import { addCloudFiles } from '../perception/layers/store.ts';
import { servingRobot } from '../pairing/serving-robot.ts';
import { type Intent, takeIn } from './arrivals.ts';
import { addDefinitions } from './definitions.ts';
import { offerParameterFile } from './parameter-file.ts';
import { offerPolicyFiles } from './policies.ts';
import { clearProblems, report, reportFailure, useProblems } from './problems.ts';
import { useScene } from './scene.ts';
import { isRemote, isReplay } from './source.ts';
import { closeDialog } from './view.ts';
import { importer, session } from './workers.ts';

interface ImportsState {
  /** How many drops are being read or are waiting their turn. */
  pending: number;
  /** What the latest drop needs to know, and what it was dropped for. */
  asking?: { question: Question; intent: Intent };
}

export const useImports = create<ImportsState>(() => ({ pending: 0 }));

let queue: Promise<unknown> = Promise.resolve();
let unclaimed = async (files: DroppedFile[]): Promise<DroppedFile[]> => files;

/** `take` has the first look at each drop, in that drop's turn, and gives back what it leaves. */
export function claimDrops(take: typeof unclaimed): void {
  const earlier = unclaimed;
  unclaimed = async (files) => take(await earlier(files));
}

export function importFiles(
  gather: () => DroppedFile[] | Promise<DroppedFile[]>,
  intent: Intent = 'replace',
): Promise<void> {
  return enqueue(intent, async () => {
    clearProblems();
    const all = await gather();
    const files = await unclaimed(all);
    if (files.length === 0 && all.length > 0) return { parameterFile: undefined };
    return importer.drop(files, pathsInScene());
  });
}

/** For the meshes and other files that the scene lacks. */
export function searchFolder(gather: () => DroppedFile[] | Promise<DroppedFile[]>): Promise<void> {
  return enqueue('replace', async () => {
    clearProblems();
    return importer.search(await gather(), pathsInScene());
  });
}

function pathsInScene(): string[] {
  const { file, objects } = useScene.getState().document;
  const paths = new Set([file, ...[...objects.values()].map(({ source }) => source?.path)]);
  return [...paths].filter((path) => path !== undefined);
}

export async function readGalleryScene(scene: GalleryScene): Promise<Import> {
  return importer.open(await Promise.all(pathsOf(scene).map(fetchFile)));
}

export function openGalleryScene(scene: GalleryScene): Promise<void> {
  const read = async (): Promise<Import> => {
    clearProblems();
    return readGalleryScene(scene);
  };
  return enqueue('replace', read, scene.controller);
}

export function answer(path: string, params?: Parameters): Promise<void> {
  const intent = useImports.getState().asking?.intent ?? 'replace';
  return enqueue(intent, () => importer.choose(path, params));
}

export function dismissQuestion(): void {
  useImports.setState({ asking: undefined });
}

/** Loads take turns, since each may build on the one before. */
export function inTurn<T>(job: () => Promise<T>): Promise<T> {
  useImports.setState(({ pending }) => ({ pending: pending + 1 }));
  const done = queue
    .then(job)
    .finally(() => useImports.setState(({ pending }) => ({ pending: pending - 1 })));
  queue = done.catch(() => {});
  return done;
}

function enqueue(intent: Intent, read: () => Promise<Import>, controller?: string): Promise<void> {
  closeDialog();
  dismissQuestion();
  return inTurn(() =>
    read()
      .catch(refusal)
      .then((outcome) => handle(outcome, intent, controller))
      .catch((error: unknown) => reportFailure('Loading', error)),
  );
}

async function handle(outcome: Import, intent: Intent, controller?: string): Promise<void> {
  dismissQuestion();
  report(...(outcome.skipped ?? []));
  if (outcome.definitions) addDefinitions(outcome.definitions);
  if (outcome.policyFiles) offerPolicyFiles(outcome.policyFiles);
  if (outcome.clouds) addCloudFiles(outcome.clouds);
  if ('problem' in outcome) return report(outcome.problem);
  if ('parameterFile' in outcome)
    return outcome.parameterFile && offerParameterFile(outcome.parameterFile);
  // The first scene may still be on its way when a robot is connected, unless that served the page.
  if (isRemote() && (useScene.getState().laws || servingRobot())) {
    const file = 'path' in outcome ? outcome.path : outcome.choices[0];
    const source = isReplay() ? 'a replay' : 'a robot on the network';
    const cause = `this was not loaded, since the source is ${source}`;
    return report(warning({ file }, cause, 'Go back to the simulation, and drop it again.'));
  }
  if (!('contents' in outcome))
    return useImports.setState({ asking: { question: outcome, intent } });
  useProblems.setState({ log: outcome.log });
  const problem = await takeIn(outcome, intent);
  if (problem) return report(problem);
  if (controller) await session.loadController(controller);
  await importer.accept();
}

/** Saves the scene as it starts, with its assets, as a zip. */
export async function exportScene(): Promise<void> {
  const scene = useScene.getState().document;
  const outcome = await importer
    .export(scene, stem(scene.file ?? 'world'))
    .catch((error: unknown) => reportFailure('Exporting', error));
  if (!outcome) return;
  if ('problem' in outcome) return report(outcome.problem);
  saveFile(outcome.name, outcome.zip as Uint8Array<ArrayBuffer>, 'application/zip');
}
