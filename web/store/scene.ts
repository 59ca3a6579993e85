import { useMemo } from 'react';
import { create } from 'zustand';
import type { Problem } from '../../worker/formats/problem.ts';
import { emptyDocument, type SceneDocument } from '../../worker/studio/document.ts';
import type { JointAxis, RobotDescription } from '../../worker/robot/drive-layout.ts';
import type { BodyAddress, SceneReport } from '../../worker/studio/protocol.ts';
import { useProblems } from './problems.ts';
import { frameScene } from './view.ts';
import { session } from './workers.ts';

/** An object or a wire, or one body of a robot. */
export interface Selection {
  id: number;
  body?: number;
}

interface SceneState {
  document: SceneDocument;
  /** Absent until the first scene has loaded. */
  laws?: Omit<SceneReport, 'robots'>;
  robots: ReadonlyMap<number, RobotDescription>;
  targets: ReadonlyMap<number, readonly number[]>;
  /** By robot, the axes whose targets the user has set since the last reset. A project keeps those. */
  posed: ReadonlyMap<number, ReadonlySet<string>>;
  selection?: Selection;
  /** The robot that was selected or loaded last. */
  lastRobot?: number;
}

export const useScene = create<SceneState>(() => ({
  document: emptyDocument(),
  robots: new Map(),
  targets: new Map(),
  posed: new Map(),
}));

/** The robot that the joint panel drives, and that a dropped robot replaces. */
export function currentRobot({ robots, lastRobot }: SceneState): number | undefined {
  return lastRobot !== undefined && robots.has(lastRobot) ? lastRobot : [...robots.keys()].at(0);
}

export function select(selection: Selection | undefined): void {
  useScene.setState(({ robots, lastRobot }) => ({
    selection,
    lastRobot: selection && robots.has(selection.id) ? selection.id : lastRobot,
  }));
}

/** Or everything, if nothing is selected. */
export function frameSelection(): void {
  frameScene(useScene.getState().selection?.id);
}

export function canPush({ object: id, body }: BodyAddress): boolean {
  const { document, robots } = useScene.getState();
  const object = document.objects.get(id);
  if (object?.kind === 'body') return (object.bodyType ?? 'DYNAMIC') === 'DYNAMIC';
  return body > 0 || robots.get(id)?.floating === true;
}

/** Those of the latest thing asked for, then those of the files in the scene, newest first. */
export function useAllProblems(): Problem[] {
  const latest = useProblems((problems) => problems.latest);
  const ofRobot = useProblems((problems) => problems.ofRobot);
  const document = useScene((scene) => scene.document);
  return useMemo(() => {
    const ofObjects = [...document.objects.values()]
      .reverse()
      .flatMap(({ warnings = [] }) => warnings);
    // A duplicate shares its original's.
    return [...new Set([...latest, ...ofRobot, ...ofObjects, ...document.warnings])];
  }, [latest, ofRobot, document]);
}

/** Unlike their indices, these names outlast a fixing of the base. */
export function axisNames(id: number): [string, JointAxis][] {
  const joints = useScene.getState().robots.get(id)?.joints ?? [];
  return joints.flatMap(({ name, axes }) =>
    axes.map((axis): [string, JointAxis] => [axis.label ? `${name} ${axis.label}` : name, axis]),
  );
}

/** With no axis, all of them. */
function markPosed(id: number, axis?: number): void {
  const names = axisNames(id).flatMap(([name, { index }]) =>
    (axis ?? index) === index ? name : [],
  );
  useScene.setState(({ posed }) => ({
    posed: new Map(posed).set(id, new Set([...(posed.get(id) ?? []), ...names])),
  }));
}

export function forgetPoses(): void {
  if (useScene.getState().posed.size > 0) useScene.setState({ posed: new Map() });
}

export function setTarget(id: number, axis: number, value: number): void {
  const { targets } = useScene.getState();
  const own = targets.get(id);
  if (own) useScene.setState({ targets: new Map(targets).set(id, own.with(axis, value)) });
  markPosed(id, axis);
  void session.setTarget(id, axis, value);
}

export async function fetchTargets(): Promise<void> {
  const fetched = await session.getTargets();
  useScene.setState(({ targets }) => ({ targets: new Map([...targets, ...fetched]) }));
}

export function takeKeyframe(id: number, name: string): void {
  void session
    .takeKeyframe(id, name)
    .then(fetchTargets)
    .then(() => markPosed(id));
}
