// The training that the form describes: its robot and its settings.
import { create } from 'zustand';
import type { Scene } from '../../worker/formats/load-world.ts';
import type { DefinitionFile } from '../../worker/messages/message-files.ts';
import { toError } from '../../worker/network/errors.ts';
import { type DroppedFile, refusal } from '../../worker/studio/drop.ts';
import { fetchFile } from '../files/fetch.ts';
import { GALLERY, type GalleryScene } from '../files/gallery.ts';
import { shelve, useShelf } from '../projects/shelf.ts';
import { sceneRobotAlone } from '../rollouts/robot-alone.ts';
import { report } from '../store/problems.ts';
import { revealPanel } from '../store/view.ts';
import { SettingsForm } from './settings-form.ts';
import { ask } from './workers.ts';

const galleryScene = (wanted: string): GalleryScene => GALLERY.find(({ name }) => name === wanted)!;

/** By kind, with the scene that each is tried in. */
export const OWN_ROBOTS = {
  ballbot: { name: 'Meerkat', scene: galleryScene('ballbot') },
  quadruped: { name: 'Saluki', scene: galleryScene('flat-ground') },
};

export type RobotChoice = keyof typeof OWN_ROBOTS | 'scene';

interface SetUp {
  choice: RobotChoice;
  /** Of the scene's robot. Neither is known while it is being examined. */
  verdict: { kind?: string; unfit?: string };
  /** By kind. Empty until a worker has given the defaults. */
  forms: ReadonlyMap<string, SettingsForm>;
  /** Why the last thing asked for was not done. */
  fault?: string;
}

export const useSetUp = create<SetUp>(() => ({ choice: 'ballbot', verdict: {}, forms: new Map() }));

export const chosenKind = ({ choice, verdict }: SetUp): string | undefined =>
  choice === 'scene' ? verdict.kind : choice;
export const chosenForm = (setUp: SetUp): SettingsForm | undefined =>
  setUp.forms.get(chosenKind(setUp) ?? '');

/** Runs what a button asks for, and shows why if it fails. */
export function attempt(work: () => Promise<unknown>): Promise<unknown> {
  useSetUp.setState({ fault: undefined });
  return work().catch((error: unknown) => useSetUp.setState({ fault: toError(error).message }));
}

/** The open project has the settings, and another project brings its own. */
function keepInProject(kind: string, form: SettingsForm): void {
  let [held, loading] = ['', false];
  function load(): void {
    const text = useShelf.getState().training.get(kind) ?? '';
    if (text === held) return;
    [held, loading] = [text, true];
    try {
      form.reset();
      if (text) form.load({ path: `training/${kind}.yaml`, bytes: new TextEncoder().encode(text) });
    } catch (error) {
      report(refusal(error).problem);
    } finally {
      loading = false;
    }
  }
  load();
  useShelf.subscribe(load);
  form.onChange((text) => loading || shelve('training', kind, (held = text)));
}

export const formsReady = attempt(async () => {
  const defaults = await ask((training) => training.defaults());
  const forms = Array.from(defaults, ([kind, robot]) => [kind, new SettingsForm(robot)] as const);
  for (const [kind, form] of forms) keepInProject(kind, form);
  useSetUp.setState({ forms: new Map(forms) });
});

export async function examineSceneRobot(): Promise<void> {
  const [pending, alone] = [{}, sceneRobotAlone()];
  useSetUp.setState({ verdict: pending });
  const verdict = alone
    ? await ask((training) => training.examine(alone.scene)).then(
        (kind) => ({ kind }),
        (error: unknown) => ({
          unfit: `${alone.robot.name} cannot be trained: the MPC, which would teach it, drives only ballbots and quadrupeds. ${toError(error).message}`,
        }),
      )
    : { unfit: 'The scene has no robot. Drop a URDF or MJCF file.' };
  if (useSetUp.getState().verdict === pending) useSetUp.setState({ verdict });
}

export async function chosenRobot(): Promise<Scene | DroppedFile[]> {
  const { choice } = useSetUp.getState();
  if (choice === 'scene') return sceneRobotAlone()!.scene;
  const paths = OWN_ROBOTS[choice].scene.assets.filter((path) => path.startsWith('robots/'));
  return Promise.all(paths.map(fetchFile));
}

/** A faulty file is listed as a problem, and changes nothing. */
export async function loadSettingsFile(file: DefinitionFile): Promise<void> {
  await formsReady;
  const form = chosenForm(useSetUp.getState());
  if (!form) {
    const cause = 'these settings were not loaded, since the chosen robot cannot be trained';
    const remedy = 'Choose another under Training, and drop them again.';
    return report({ severity: 'warning', file: file.path, cause, remedy });
  }
  try {
    form.load(file);
    revealPanel('settings');
  } catch (error) {
    report(refusal(error).problem);
  }
}
