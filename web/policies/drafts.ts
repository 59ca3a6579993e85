// The policies as they are being edited. A manifest may be at odds with itself between two edits.
import { create } from 'zustand';
import { checkFit, outlineOf, type RobotOutline } from '../../worker/learning/policy/fit.ts';
import type { PolicyManifest } from '../../worker/learning/policy/manifest-types.ts';
import { markChanged } from '../projects/store.ts';
import { closePolicyEditor, usePolicies } from '../store/policies.ts';
import { report } from '../store/problems.ts';
import { useRemoteRobot } from '../store/remote-robot.ts';
import { currentRobot, useScene } from '../store/scene.ts';
import { isRemote } from '../store/source.ts';
import { type Draft, readDrafts } from './read-drafts.ts';

interface DraftsState {
  drafts: Draft[];
  /** The name of the one in the editor. */
  shown?: string;
  /** What is typed as the manifest's text, while that cannot be read. */
  unread?: { text: string; fault: string };
  /** Why the robot did not run it. */
  refusal?: string;
}

export const useDrafts = create<DraftsState>(() => ({ drafts: [] }));
useDrafts.subscribe(({ drafts, unread }, before) => {
  if (drafts !== before.drafts || unread !== before.unread) markChanged('policies');
});

export const shownDraft = ({ drafts, shown } = useDrafts.getState()): Draft | undefined =>
  drafts.find(({ name }) => name === shown);

export function faultsOf({ manifest, info, lack }: Draft, robot?: RobotOutline): string[] {
  return [...(lack ? [lack] : []), ...checkFit(manifest, info, robot)];
}

export function setDrafts(drafts: Draft[], shown?: string): void {
  useDrafts.setState({ drafts, shown }, true);
  const policies = drafts
    .filter((draft) => faultsOf(draft).length === 0)
    .map(({ name, manifest, model, externalData }) => ({ name, manifest, model, externalData }));
  usePolicies.setState({ policies });
}

/** Of the robot that the source serves. */
export function robotOutline(): (RobotOutline & { name: string }) | undefined {
  const scene = useScene.getState();
  const id = currentRobot(scene) ?? NaN;
  const object = scene.document.objects.get(id);
  const { looks } = useRemoteRobot.getState();
  if (isRemote()) return looks && { ...outlineOf(looks.model), name: looks.model.name };
  if (object?.kind !== 'robot') return undefined;
  return {
    ...outlineOf(object.model),
    name: object.name,
    floating: scene.robots.get(id)?.floating,
  };
}

export async function takeDropped(): Promise<void> {
  const { dropped } = usePolicies.getState();
  if (!dropped) return;
  const { drafts, problems } = await readDrafts(
    dropped,
    useDrafts.getState().drafts,
    robotOutline(),
  );
  if (usePolicies.getState().dropped !== dropped) return;
  report(...problems);
  const others = useDrafts
    .getState()
    .drafts.filter((old) => drafts.every(({ name }) => name !== old.name));
  if (drafts.length > 0) setDrafts([...drafts, ...others], drafts[0].name);
  else closePolicyEditor();
  usePolicies.setState({ dropped: undefined });
}

export function showDraft(shown: string): void {
  setDrafts(useDrafts.getState().drafts, shown);
}

export function removeDraft(removed: string): void {
  const drafts = useDrafts.getState().drafts.filter(({ name }) => name !== removed);
  setDrafts(drafts, drafts.at(0)?.name);
}

export function changeDraft(change: (draft: Draft) => Partial<Draft>): void {
  const { drafts, shown } = useDrafts.getState();
  setDrafts(
    drafts.map((draft) => (draft.name === shown ? { ...draft, ...change(draft) } : draft)),
    shown,
  );
}

export function changeManifest(change: (manifest: PolicyManifest) => PolicyManifest): void {
  changeDraft(({ manifest }) => ({ manifest: change(manifest) }));
}
